// SPDX-License-Identifier: GPL-2.0-or-later
/* Flips: when a commit's list runs, and when its event is sent. */

#include <linux/delay.h>

#include <drm/drm_atomic.h>
#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_print.h>
#include <drm/drm_vblank.h>

#include "tfbvc_drv.h"
#include "tfbvc_rider.h"

/* The line under the beam, and the next, whose address the chip may have taken. */
#define TFBVC_LINES_IN_FLIGHT	2

/* Ten of the longest frames */
#define TFBVC_FLIP_TIMEOUT_MS	500

/* The mixer keeps its buffers for a whole picture; only the chip's can be swapped. */
int tfbvc_flip_check_async(struct drm_atomic_commit *state, struct tfbvc_head *head)
{
	struct drm_crtc_state *old_crtc = drm_atomic_get_old_crtc_state(state, &head->crtc);
	struct drm_crtc_state *new_crtc = drm_atomic_get_new_crtc_state(state, &head->crtc);
	u32 fourcc = to_tfbvc_crtc_state(new_crtc)->fourcc;
	struct drm_plane_state *old, *new;
	const char *obstacle = NULL;
	struct drm_plane *plane;
	int i;

	if (drm_atomic_crtc_needs_modeset(new_crtc) ||
	    fourcc != to_tfbvc_crtc_state(old_crtc)->fourcc)
		obstacle = "changes the mode or the format";

	for_each_oldnew_plane_in_state(state, plane, old, new, i) {
		if (old->crtc != &head->crtc || old->fb == new->fb)
			continue;

		if (plane != head->primary || fourcc == TFBVC_ANY_FORMAT)
			obstacle = "is not of a plain primary plane";
		else if (!tfbvc_copies_frames(head->tfbvc) &&
			 old->fb && old->fb->pitches[0] != new->fb->pitches[0])
			obstacle = "changes the pitch";
	}

	if (obstacle)
		drm_dbg_kms(state->dev, "this asynchronous flip %s\n", obstacle);

	return obstacle ? -EINVAL : 0;
}

static void tfbvc_flip_send(struct tfbvc_head *head, struct drm_pending_vblank_event *event)
{
	scoped_guard(spinlock_irqsave, &head->crtc.dev->event_lock)
		drm_crtc_send_vblank_event(&head->crtc, event);

	drm_crtc_vblank_put(&head->crtc);
}

/* Sends @state's event at once, for a commit that no frame will follow. */
static void tfbvc_flip_skip(struct drm_crtc_state *state)
{
	if (!state->event)
		return;

	scoped_guard(spinlock_irq, &state->crtc->dev->event_lock)
		drm_crtc_send_vblank_event(state->crtc, state->event);

	state->event = NULL;
}

static void tfbvc_flip_set_ran(struct tfbvc_head *head)
{
	lockdep_assert_held(&head->crtc.dev->event_lock);

	head->flip_ran = true;
	if (READ_ONCE(head->nominal.total))
		head->flip_frame = readl(head->regs + TFBVC_LIST_FRAME);
}

/* Call this before reusing a list that has run: its status will then be another's. */
void tfbvc_flip_note_list_ran(struct tfbvc_head *head)
{
	spin_lock_irq(&head->crtc.dev->event_lock);
	if (head->flip_event && !head->flip_ran)
		tfbvc_flip_set_ran(head);
	spin_unlock_irq(&head->crtc.dev->event_lock);
}

static bool tfbvc_flip_is_done(struct tfbvc_head *head)
{
	if (!head->flip_ran) {
		if (tfbvc_list_pending(head))
			return false;
		tfbvc_flip_set_ran(head);
	}

	/* With a stretched porch, the list runs before its vblank is counted. */
	return !READ_ONCE(head->nominal.total) || head->flip_frame != tfbvc_read_frame(head) + 1;
}

/*
 * This handler can run a frame or more after its interrupt, so the interrupt
 * does not prove that the flip has happened: a commit may have come in between.
 * The list's own status does. It is read before the vblank is counted, so that
 * the event can never carry the number of a frame before the flip.
 */
void tfbvc_flip_irq(struct tfbvc_head *head)
{
	struct drm_pending_vblank_event *event = NULL;

	scoped_guard(spinlock, &head->crtc.dev->event_lock)
		if (head->flip_event && tfbvc_flip_is_done(head))
			swap(event, head->flip_event);

	drm_crtc_handle_vblank(&head->crtc);

	if (event)
		tfbvc_flip_send(head, event);
}

/* The capture that a list asks for goes with it. */
static void tfbvc_flip_drop_list(struct tfbvc_head *head)
{
	int idx;

	if (drm_dev_enter(head->crtc.dev, &idx)) {
		tfbvc_list_cancel(head);
		drm_dev_exit(idx);
	}
	tfbvc_writeback_abandon(head);
}

/* Runs the list under the beam, and waits until that has left the old buffer. */
static void tfbvc_flip_tear(struct tfbvc_head *head, struct drm_crtc_state *state)
{
	const struct tfbvc_mode *mode = &to_tfbvc_crtc_state(state)->setup.mode;

	tfbvc_riders_end_list(head);
	tfbvc_list_go(head, TFBVC_GO_NOW, 0);

	/* Each read makes sure that the card has got as far as we have. */
	if (tfbvc_list_pending(head)) {
		tfbvc_flip_drop_list(head);
		tfbvc_restart_soon(head, "an asynchronous flip did not happen");
	}
	fsleep(DIV_ROUND_UP(TFBVC_LINES_IN_FLIGHT * mode->h.total * 1000, mode->clock_khz) + 1);
	readl(head->regs + TFBVC_BEAM);

	/* The event has the number and the time of the frame that was torn. */
	drm_crtc_accurate_vblank_count(&head->crtc);
	tfbvc_flip_skip(state);

	/* A stretched porch still has to be ended, by a list of its own. */
	tfbvc_riders_begin_list(head);
}

/* How a head's list is to be started, if at all */
struct tfbvc_flip {
	struct drm_crtc_state *state;
	u32 latest_line;
	bool interrupts;
};

static struct tfbvc_flip tfbvc_flip_prepare(struct tfbvc_head *head, struct drm_crtc_state *old,
					    struct drm_crtc_state *new)
{
	struct tfbvc_flip flip = { };

	if (new->async_flip)
		tfbvc_flip_tear(head, new);

	flip.latest_line = tfbvc_vrr_queue(head, to_tfbvc_crtc_state(old),
					   to_tfbvc_crtc_state(new));
	if (new->async_flip && !flip.latest_line)
		return flip;

	tfbvc_riders_end_list(head);
	flip.state = new;
	flip.interrupts = new->event && !drm_crtc_vblank_get(&head->crtc);

	return flip;
}

static void tfbvc_flips_go(struct tfbvc_device *tfbvc, const struct tfbvc_flip *flips)
{
	u32 at_next_blank = 0;
	unsigned int i;

	/* Under this lock, the handler sees both GO and the event, or neither. */
	spin_lock_irq(&tfbvc->drm.event_lock);

	for (i = 0; i < tfbvc->num_heads; i++) {
		if (flips[i].interrupts) {
			swap(tfbvc->heads[i].flip_event, flips[i].state->event);
			tfbvc->heads[i].flip_ran = false;
		}

		if (flips[i].latest_line)
			tfbvc_list_go(&tfbvc->heads[i], TFBVC_GO_AT_BLANK, flips[i].latest_line);
		else if (flips[i].state)
			at_next_blank |= BIT(i);
	}

	/* In one write, so that blanking cannot come between two locked heads. */
	writel(at_next_blank, tfbvc->carrier + TFBVC_GO_HEADS);
	for (i = 0; i < tfbvc->num_heads; i++)
		if (flips[i].interrupts)
			tfbvc->heads[i].flip_deadline = ktime_add_ms(ktime_get(),
								     TFBVC_FLIP_TIMEOUT_MS);

	spin_unlock_irq(&tfbvc->drm.event_lock);
}

/* Starts the commit's lists, and leaves their events to the interrupt. */
void tfbvc_flips_start(struct drm_atomic_commit *state)
{
	struct tfbvc_flip flips[TFBVC_MAX_HEADS] = { };
	struct drm_crtc_state *old, *new;
	struct tfbvc_head *head;
	struct drm_crtc *crtc;
	int i, idx;

	if (drm_dev_enter(state->dev, &idx)) {
		for_each_oldnew_crtc_in_state(state, crtc, old, new, i) {
			head = to_tfbvc_head(crtc);
			if (new->active)
				flips[head->index] = tfbvc_flip_prepare(head, old, new);
		}

		tfbvc_flips_go(to_tfbvc(state->dev), flips);
		drm_dev_exit(idx);
	}

	for_each_new_crtc_in_state(state, crtc, new, i)
		tfbvc_flip_skip(new);
}

/* Completes an overdue flip without the hardware. Returns whether there was one. */
bool tfbvc_flip_abandon_if_due(struct tfbvc_head *head, ktime_t now)
{
	struct drm_pending_vblank_event *event = NULL;

	scoped_guard(spinlock_irq, &head->crtc.dev->event_lock)
		if (ktime_after(now, head->flip_deadline))
			swap(event, head->flip_event);
	if (!event)
		return false;

	/*
	 * The next commit waits for this event, so no other commit's list can be cancelled
	 * here. A rider can be, but the head is then restarted from its state, or goes off.
	 */
	tfbvc_flip_drop_list(head);
	tfbvc_flip_send(head, event);
	return true;
}
