/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_RIDER_H
#define TFBVC_RIDER_H

#include <linux/bits.h>

#include <drm/drm_plane.h>

struct tfbvc_head;

/* A head can have one rider for each type of plane, and one for a sprite's picture. */
#define TFBVC_RIDER(plane_type)		BIT(plane_type)
#define TFBVC_RIDER_SPRITE_IMAGE	BIT(DRM_PLANE_TYPE_CURSOR + 1)

/**
 * struct tfbvc_riders - the updates at the end of a head's commit list
 * @first_word: where the commit's own commands end, and the riders' begin
 * @aboard: the riders that the list has, if it has not run yet
 * @replaced: the riders of those planes that the commit's own commands update
 *
 * &tfbvc_device.list_lock guards all three.
 */
struct tfbvc_riders {
	unsigned int first_word;
	u32 aboard;
	u32 replaced;
};

/* For the commit that is building a list */
void tfbvc_riders_begin_list(struct tfbvc_head *head);
void tfbvc_riders_replace(struct tfbvc_head *head, u32 riders);
void tfbvc_riders_add(struct tfbvc_head *head, u32 riders);
void tfbvc_riders_end_list(struct tfbvc_head *head);

/* For updates between commits */
bool tfbvc_riders_are_due(struct tfbvc_head *head, u32 riders);
void tfbvc_riders_send(struct tfbvc_head *head, u32 riders);

#endif
