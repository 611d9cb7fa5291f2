/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_KMS_H
#define TFBVC_KMS_H

struct tfbvc_device;

int tfbvc_kms_init(struct tfbvc_device *tfbvc);

#endif
