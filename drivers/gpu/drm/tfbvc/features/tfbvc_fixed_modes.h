/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_FIXED_MODES_H
#define TFBVC_FIXED_MODES_H

struct tfbvc_head;

void tfbvc_fixed_modes_init(struct tfbvc_head *head);

#endif
