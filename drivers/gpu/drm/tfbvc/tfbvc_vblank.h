/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_VBLANK_H
#define TFBVC_VBLANK_H

#include <drm/drm_crtc.h>

struct tfbvc_head;

struct tfbvc_vblank {
	/* This lock guards @beam_on, and is held while a timestamp is taken. */
	spinlock_t lock;
	bool beam_on;
	/* This counts the vblanks that FRAME lacks, because the card was reset or has failed. */
	atomic_t missed_frames;
};

u32 tfbvc_vblank_read_frame(struct tfbvc_head *head);
u32 tfbvc_vblank_counter(struct drm_crtc *crtc);
bool tfbvc_vblank_scanout_position(struct drm_crtc *crtc, bool in_vblank_irq, int *vpos, int *hpos,
				   ktime_t *stime, ktime_t *etime,
				   const struct drm_display_mode *mode);
bool tfbvc_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
			    bool in_vblank_irq);
void tfbvc_vblank_on(struct tfbvc_head *head);
void tfbvc_vblank_off(struct tfbvc_head *head);

#endif
