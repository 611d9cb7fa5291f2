// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Starting and stopping a head's timing. One that starts in the other's mode is
 * locked to it, until either stops or takes to a varying rate.
 */

#include "tfbvc_drv.h"

static struct tfbvc_head *tfbvc_other_head(struct tfbvc_head *head)
{
	return &head->tfbvc->heads[!head->index];
}

static bool tfbvc_timing_is_shared(struct tfbvc_head *head)
{
	const struct tfbvc_mode *ours = &head->lockable, *other = &tfbvc_other_head(head)->lockable;

	lockdep_assert_held(&head->tfbvc->timing_lock);

	return ours->clock_khz && tfbvc_same_mode(ours, other);
}

void tfbvc_timing_start(struct tfbvc_head *head, const struct tfbvc_crtc_state *state)
{
	const struct tfbvc_board *board = head->tfbvc->board;

	guard(mutex)(&head->tfbvc->timing_lock);

	WRITE_ONCE(head->nominal.total, 0);
	head->lockable = state->extra_lines ? (struct tfbvc_mode){ } : state->setup.mode;

	if (tfbvc_timing_is_shared(head))
		board->start_in_step(head, &state->setup);
	else
		board->start(head, &state->setup);
}

/* Each has its own clock at the same rate already, so neither picture jumps. */
void tfbvc_timing_unlock(struct tfbvc_head *head)
{
	guard(mutex)(&head->tfbvc->timing_lock);

	if (tfbvc_timing_is_shared(head))
		head->tfbvc->board->unlock(head->tfbvc);

	head->lockable = (struct tfbvc_mode){ };
}

void tfbvc_timing_stop(struct tfbvc_head *head)
{
	tfbvc_timing_unlock(head);
	head->tfbvc->board->stop(head);
	tfbvc_set_clock(head, 0);
}
