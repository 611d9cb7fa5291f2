/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the C80 board's files share. */

#ifndef TFBVC_C80_H
#define TFBVC_C80_H

#include "tfbvc_drv.h"

extern const struct tfbvc_sprite_ops tfbvc_c80_sprite_ops;

void tfbvc_c80_tvp_queue(struct tfbvc_head *head, u8 index, u8 value);

#endif
