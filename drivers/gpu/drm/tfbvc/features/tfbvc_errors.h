/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_ERRORS_H
#define TFBVC_ERRORS_H

struct tfbvc_device;

void tfbvc_errors_irq(struct tfbvc_device *tfbvc);

#endif
