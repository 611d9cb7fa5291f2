/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_DEBUGFS_H
#define TFBVC_DEBUGFS_H

struct tfbvc_device;

void tfbvc_debugfs_init(struct tfbvc_device *tfbvc);

#endif
