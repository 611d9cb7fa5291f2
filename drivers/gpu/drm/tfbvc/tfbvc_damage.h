/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_DAMAGE_H
#define TFBVC_DAMAGE_H

#include "tfbvc_timing.h"

struct drm_clip_rect;
struct drm_file;
struct drm_framebuffer;
struct tfbvc_head;

/**
 * struct tfbvc_damage - a plane that is to be copied into video memory again
 * @setup: the head's mode and format
 * @address: the board's address of the plane's first pixel
 * @pitch_bytes: the distance between its rows there
 *
 * &tfbvc_device.list_lock guards it.
 */
struct tfbvc_damage {
	struct tfbvc_setup setup;
	u32 address;
	u32 pitch_bytes;
};

int tfbvc_fb_dirty(struct drm_framebuffer *fb, struct drm_file *file, unsigned int flags,
		   unsigned int colour, struct drm_clip_rect *clips, unsigned int num_clips);
void tfbvc_damage_queue(struct tfbvc_head *head, u32 riders);

#endif
