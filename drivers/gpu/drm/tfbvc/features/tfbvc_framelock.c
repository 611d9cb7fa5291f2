// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Frame lock. A head that starts in the other head's mode runs in step with it, so that one
 * commit flips both in the same instant. The lock ends when either stops or varies its rate.
 */

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>

#include "tfbvc_drv.h"
#include "tfbvc_framelock.h"
#include "tfbvc_mode.h"

struct tfbvc_framelock {
	/* This is the mode while the other head may follow it, or zeros. start_lock guards it. */
	struct tfbvc_mode lockable;
};

static bool tfbvc_framelock_modes_match(struct tfbvc_device *tfbvc)
{
	const struct tfbvc_mode *first = &tfbvc->heads[0].features.framelock->lockable;
	const struct tfbvc_mode *second = &tfbvc->heads[1].features.framelock->lockable;

	lockdep_assert_held(&tfbvc->start_lock);

	return first->clock_khz && tfbvc_same_mode(first, second);
}

/* Starts the head in step with the other head if their modes match, and returns whether it did. */
bool tfbvc_framelock_start(struct tfbvc_head *head, const struct drm_crtc_state *state)
{
	const struct tfbvc_crtc_state *new = to_tfbvc_crtc_state(state);
	struct tfbvc_framelock *framelock = head->features.framelock;

	if (!framelock)
		return false;

	framelock->lockable = new->features.vrr_extra_lines ? (struct tfbvc_mode){ } :
							      new->setup.mode;
	if (!tfbvc_framelock_modes_match(head->tfbvc))
		return false;

	head->tfbvc->board->features->start_in_step(head->hw, &new->setup);

	return true;
}

/* Lets the heads run apart. Each has its own clock at the same rate, so no picture jumps. */
void tfbvc_framelock_end(struct tfbvc_head *head)
{
	struct tfbvc_device *tfbvc = head->tfbvc;
	int idx;

	if (!head->features.framelock)
		return;

	guard(mutex)(&tfbvc->start_lock);

	if (tfbvc_framelock_modes_match(tfbvc) && drm_dev_enter(&tfbvc->drm, &idx)) {
		tfbvc->board->features->leave_step(head->hw);
		drm_dev_exit(idx);
	}

	head->features.framelock->lockable = (struct tfbvc_mode){ };
}

int tfbvc_framelock_init(struct tfbvc_head *head)
{
	if (head->tfbvc->num_heads == 1)
		return 0;

	head->features.framelock = drmm_kzalloc(&head->tfbvc->drm, sizeof(struct tfbvc_framelock),
						GFP_KERNEL);

	return head->features.framelock ? 0 : -ENOMEM;
}
