/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_COPY_H
#define TFBVC_COPY_H

#include "tfbvc_drv.h"
#include "tfbvc_plane.h"

struct drm_clip_rect;

/**
 * struct tfbvc_copy_source - a picture that a rider is to copy into video memory
 * @setup: the head's mode and format
 * @address: the card's address of the first pixel
 * @pitch_bytes: the distance between the rows there
 */
struct tfbvc_copy_source {
	struct tfbvc_setup setup;
	u32 address;
	u32 pitch_bytes;
};

extern const struct tfbvc_plane_kind tfbvc_copy_primary_kind;

static inline bool tfbvc_copies_frames(const struct tfbvc_device *tfbvc)
{
	return !(tfbvc->limits.caps & TFBVC_CAP_MAP_SCANOUT);
}

int tfbvc_copy_init(struct tfbvc_head *head);
void tfbvc_copy_queue_frame(struct tfbvc_head *head, const struct tfbvc_copy_source *source,
			    bool in_place);
void tfbvc_copy_redraw(struct drm_plane_state *state, const struct drm_clip_rect *clips,
		       unsigned int num_clips);

#endif
