/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_FLIP_H
#define TFBVC_FLIP_H

#include <linux/ktime.h>

struct drm_atomic_commit;
struct drm_crtc_state;
struct tfbvc_head;

/**
 * struct tfbvc_flip - the flip that a head is waiting for, under &drm_device.event_lock
 * @event: what is sent once the list has run; NULL while there is no flip
 * @started: when GO was written
 * @ran: whether the list is known to have run
 * @frame: the carrier's frame counter when the list ran
 */
struct tfbvc_flip {
	struct drm_pending_vblank_event *event;
	ktime_t started;
	bool ran;
	u32 frame;
};

void tfbvc_flips_start(struct drm_atomic_commit *state);
void tfbvc_flip_irq(struct tfbvc_head *head);
void tfbvc_flip_send_now(struct drm_crtc_state *state);
void tfbvc_flip_note_list_ran(struct tfbvc_head *head);
void tfbvc_flip_drop_list(struct tfbvc_head *head);
bool tfbvc_flip_abandon_if_older(struct tfbvc_head *head, ktime_t time);

static inline void tfbvc_flip_abandon(struct tfbvc_head *head)
{
	tfbvc_flip_abandon_if_older(head, KTIME_MAX);
}

#endif
