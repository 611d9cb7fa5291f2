// SPDX-License-Identifier: GPL-2.0-or-later
/* Flips: when a commit's list runs, and when the client gets its event. */

#include <drm/drm_atomic.h>
#include <drm/drm_drv.h>
#include <drm/drm_vblank.h>

#include "tfbvc_drv.h"

/* One head's part in a commit. @state is NULL if the head has no list to run. */
struct tfbvc_go {
	struct drm_crtc_state *state;
	bool has_event;
	/* With variable refresh, the list may run in the present blanking, up to this line. */
	u32 latest_line;
};

static void tfbvc_flips_go(struct tfbvc_device *tfbvc, const struct tfbvc_go *go)
{
	u32 at_next_blanking = 0;
	unsigned int i;

	/*
	 * The interrupt handler takes this lock too. If it could see the event before GO,
	 * it would find no list pending, and send the event for a flip that has not happened.
	 */
	spin_lock_irq(&tfbvc->drm.event_lock);

	for (i = 0; i < tfbvc->num_heads; i++) {
		if (go[i].latest_line)
			tfbvc_list_go(&tfbvc->heads[i].list, TFBVC_GO_AT_BLANK, go[i].latest_line);
		else if (go[i].state)
			at_next_blanking |= BIT(i);
	}

	/* One write gives GO to all heads, so that blanking cannot come between two of them. */
	writel(at_next_blanking, tfbvc->carrier + TFBVC_GO_HEADS);

	for (i = 0; i < tfbvc->num_heads; i++) {
		if (go[i].has_event) {
			tfbvc->heads[i].flip = (struct tfbvc_flip){ .started = ktime_get() };
			swap(tfbvc->heads[i].flip.event, go[i].state->event);
		}
	}

	spin_unlock_irq(&tfbvc->drm.event_lock);
}

/* Sends a commit's event at once, if no flip has taken it. */
void tfbvc_flip_send_now(struct drm_crtc_state *state)
{
	if (!state->event)
		return;

	scoped_guard(spinlock_irq, &state->crtc->dev->event_lock)
		drm_crtc_send_vblank_event(state->crtc, state->event);
	state->event = NULL;
}

/* Starts the commit's lists, and leaves their events to the interrupt handler. */
void tfbvc_flips_start(struct drm_atomic_commit *state)
{
	struct tfbvc_go gos[TFBVC_MAX_HEADS] = { };
	struct drm_crtc_state *new;
	struct drm_crtc *crtc;
	int i, idx;

	if (drm_dev_enter(state->dev, &idx)) {
		for_each_new_crtc_in_state(state, crtc, new, i) {
			struct tfbvc_head *head = to_tfbvc_head(crtc);
			struct tfbvc_go *go = &gos[head->index];

			if (!new->active || tfbvc_features_end_list(head, state, &go->latest_line))
				continue;

			tfbvc_list_end(&head->list);
			go->state = new;
			/* The reference keeps the interrupt on until the event has been sent. */
			go->has_event = new->event && !drm_crtc_vblank_get(crtc);
		}

		tfbvc_flips_go(to_tfbvc(state->dev), gos);
		drm_dev_exit(idx);
	}

	/* No interrupt will come for a head that is off, or for a card that is gone. */
	for_each_new_crtc_in_state(state, crtc, new, i)
		tfbvc_flip_send_now(new);
}

/* Call this before reusing a list that has run, since its status will then be the new list's. */
void tfbvc_flip_note_list_ran(struct tfbvc_head *head)
{
	lockdep_assert_held(&head->crtc.dev->event_lock);

	if (head->flip.event && !head->flip.ran) {
		head->flip.ran = true;
		head->flip.frame = readl(head->regs + TFBVC_LIST_FRAME);
	}
}

static bool tfbvc_flip_is_done(struct tfbvc_head *head)
{
	if (!tfbvc_list_pending(&head->list))
		tfbvc_flip_note_list_ran(head);

	/* Only variable refresh, which counts a vblank late, can make the second test false. */
	return head->flip.ran && head->flip.frame != tfbvc_vblank_read_frame(head) + 1;
}

static void tfbvc_flip_send(struct tfbvc_head *head, struct drm_pending_vblank_event *event)
{
	scoped_guard(spinlock_irqsave, &head->crtc.dev->event_lock)
		drm_crtc_send_vblank_event(&head->crtc, event);

	drm_crtc_vblank_put(&head->crtc);
}

/*
 * This handler can run a frame or more after its interrupt, and a commit may have come in
 * between. So only the list's status proves that the flip has happened. The status is read
 * before the vblank is counted, so that the event never has the number of an earlier frame.
 */
void tfbvc_flip_irq(struct tfbvc_head *head)
{
	struct drm_pending_vblank_event *event = NULL;

	scoped_guard(spinlock, &head->crtc.dev->event_lock)
		if (head->flip.event && tfbvc_flip_is_done(head))
			swap(event, head->flip.event);

	drm_crtc_handle_vblank(&head->crtc);

	if (event)
		tfbvc_flip_send(head, event);
}

void tfbvc_flip_drop_list(struct tfbvc_head *head)
{
	int idx;

	if (drm_dev_enter(head->crtc.dev, &idx)) {
		tfbvc_list_cancel(&head->list);
		drm_dev_exit(idx);
	}
	tfbvc_features_list_dropped(head);
}

/* Completes a flip that started before @time, without the card. Returns whether there was one. */
bool tfbvc_flip_abandon_if_older(struct tfbvc_head *head, ktime_t time)
{
	struct drm_pending_vblank_event *event = NULL;

	scoped_guard(spinlock_irq, &head->crtc.dev->event_lock)
		if (ktime_before(head->flip.started, time))
			swap(event, head->flip.event);
	if (!event)
		return false;

	/* The next commit waits for this event, so the dropped list cannot be that commit's. */
	tfbvc_flip_drop_list(head);
	tfbvc_flip_send(head, event);
	return true;
}
