/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_RIDER_H
#define TFBVC_RIDER_H

#include <linux/types.h>

struct tfbvc_head;

/* A head can have one rider of each kind. They are put into a list in this order. */
enum tfbvc_rider {
	TFBVC_RIDER_SPRITE_IMAGE,
	TFBVC_RIDER_CURSOR,
	TFBVC_RIDER_PRIMARY,
	TFBVC_RIDER_OVERLAY,
	TFBVC_RIDER_KINDS
};

int tfbvc_riders_init(struct tfbvc_head *head);
void tfbvc_riders_register(struct tfbvc_head *head, enum tfbvc_rider rider,
			   void (*queue)(struct tfbvc_head *head));

/* The rest need &tfbvc_device.list_lock. @riders has BIT(kind) for each kind that is meant. */

/* These are for the commit that is building a list. */
void tfbvc_riders_take_over(struct tfbvc_head *head);
void tfbvc_riders_replace(struct tfbvc_head *head, u32 riders);
void tfbvc_riders_add(struct tfbvc_head *head, u32 riders);
void tfbvc_riders_queue(struct tfbvc_head *head);

/* These are for updates between commits. */
bool tfbvc_riders_are_due(struct tfbvc_head *head, u32 riders);
void tfbvc_riders_send(struct tfbvc_head *head, u32 riders);

#endif
