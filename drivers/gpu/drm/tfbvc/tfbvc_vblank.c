// SPDX-License-Identifier: GPL-2.0-or-later
/* Time as the beam tells it: vblank counts, timestamps, and when a flip is done. */

#include <drm/drm_drv.h>
#include <drm/drm_vblank.h>

#include "tfbvc_drv.h"

int tfbvc_vblank_enable(struct drm_crtc *crtc)
{
	struct tfbvc_head *head = to_tfbvc_head(crtc);
	int idx;

	if (!drm_dev_enter(crtc->dev, &idx))
		return -ENODEV;

	/* The status bit is set in every frame, whether anyone listens or not. */
	writel(TFBVC_IRQ_VIDEO(head->index), head->tfbvc->carrier + TFBVC_IRQ_STATUS);
	tfbvc_irq_enable(head->tfbvc, TFBVC_IRQ_VIDEO(head->index));
	drm_dev_exit(idx);

	return 0;
}

void tfbvc_vblank_disable(struct drm_crtc *crtc)
{
	struct tfbvc_head *head = to_tfbvc_head(crtc);
	int idx;

	if (drm_dev_enter(crtc->dev, &idx)) {
		tfbvc_irq_disable(head->tfbvc, TFBVC_IRQ_VIDEO(head->index));
		drm_dev_exit(idx);
	}
}

u32 tfbvc_vblank_counter(struct drm_crtc *crtc)
{
	u32 frame = drm_crtc_vblank_crtc(crtc)->last;
	int idx;

	if (drm_dev_enter(crtc->dev, &idx)) {
		frame = readl(to_tfbvc_head(crtc)->regs + TFBVC_FRAME);
		drm_dev_exit(idx);
	}

	return frame;
}

bool tfbvc_scanout_position(struct drm_crtc *crtc, bool in_vblank_irq, int *vpos, int *hpos,
			    ktime_t *stime, ktime_t *etime, const struct drm_display_mode *mode)
{
	int fields = mode->flags & DRM_MODE_FLAG_INTERLACE ? 2 : 1;
	u32 beam;
	int idx;

	if (!drm_dev_enter(crtc->dev, &idx))
		return false;

	if (stime)
		*stime = ktime_get();
	beam = readl(to_tfbvc_head(crtc)->regs + TFBVC_BEAM);
	if (etime)
		*etime = ktime_get();

	drm_dev_exit(idx);

	/* The carrier's lines begin at hsync, and DRM's at the first pixel. */
	*hpos = FIELD_GET(TFBVC_BEAM_DOT, beam);
	*hpos -= mode->crtc_htotal - mode->crtc_hsync_start;
	*vpos = FIELD_GET(TFBVC_BEAM_LINE, beam);
	if (*vpos >= mode->crtc_vdisplay / fields)
		*vpos -= DIV_ROUND_UP(mode->crtc_vtotal, fields);

	return true;
}

/*
 * The helper warns if it is asked between drm_crtc_vblank_off() and the next
 * mode. Both our interrupt and a commit queued behind a modeset can ask then.
 */
bool tfbvc_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
			    bool in_vblank_irq)
{
	struct tfbvc_head *head = to_tfbvc_head(crtc);
	unsigned long flags;
	bool valid;

	spin_lock_irqsave(&head->beam_lock, flags);
	valid = head->beam_on &&
		drm_crtc_vblank_helper_get_vblank_timestamp(crtc, max_error, time, in_vblank_irq);
	spin_unlock_irqrestore(&head->beam_lock, flags);

	return valid;
}

void tfbvc_vblank_on(struct tfbvc_head *head)
{
	scoped_guard(spinlock_irq, &head->beam_lock)
		head->beam_on = true;

	drm_crtc_vblank_on(&head->crtc);
}

void tfbvc_vblank_off(struct tfbvc_head *head)
{
	/* The last vblank is counted while it can still be given its time. */
	drm_crtc_accurate_vblank_count(&head->crtc);

	scoped_guard(spinlock_irq, &head->beam_lock)
		head->beam_on = false;

	drm_crtc_vblank_off(&head->crtc);
}

static void tfbvc_flip_send(struct tfbvc_head *head, struct drm_pending_vblank_event *event)
{
	scoped_guard(spinlock_irqsave, &head->crtc.dev->event_lock)
		drm_crtc_send_vblank_event(&head->crtc, event);

	drm_crtc_vblank_put(&head->crtc);
}

/*
 * This handler can run a frame or more after its interrupt, so the interrupt
 * does not prove that the flip has happened: a commit may have come in between.
 * The list's own status does. It is read before the vblank is counted, so that
 * the event can never carry the number of a frame before the flip.
 */
void tfbvc_vblank_irq(struct tfbvc_head *head)
{
	struct drm_pending_vblank_event *event = NULL;

	scoped_guard(spinlock, &head->crtc.dev->event_lock)
		if (head->flip_event && !tfbvc_list_pending(head))
			swap(event, head->flip_event);

	drm_crtc_handle_vblank(&head->crtc);

	if (event)
		tfbvc_flip_send(head, event);
}

/* Starts the commit list, and leaves @state's event to the interrupt. */
void tfbvc_flip_arm(struct tfbvc_head *head, struct drm_crtc_state *state)
{
	bool interrupts = state->event && !drm_crtc_vblank_get(&head->crtc);

	/* Under the lock, the handler sees both GO and the event, or neither. */
	scoped_guard(spinlock_irq, &head->crtc.dev->event_lock) {
		tfbvc_list_go(head);
		if (interrupts)
			swap(head->flip_event, state->event);
	}

	tfbvc_flip_skip(state);
}

/* Completes an armed flip that the hardware has not, and now never will. */
void tfbvc_flip_abandon(struct tfbvc_head *head)
{
	struct drm_pending_vblank_event *event = NULL;
	int idx;

	scoped_guard(spinlock_irq, &head->crtc.dev->event_lock)
		swap(event, head->flip_event);

	if (!event)
		return;

	if (drm_dev_enter(head->crtc.dev, &idx)) {
		tfbvc_list_cancel(head);
		drm_dev_exit(idx);
	}

	tfbvc_flip_send(head, event);
}

/* Sends @state's event at once, for a commit that no frame will follow. */
void tfbvc_flip_skip(struct drm_crtc_state *state)
{
	if (!state->event)
		return;

	scoped_guard(spinlock_irq, &state->crtc->dev->event_lock)
		drm_crtc_send_vblank_event(state->crtc, state->event);

	state->event = NULL;
}
