// SPDX-License-Identifier: GPL-2.0-or-later
/* Time as the beam tells it: vblank counts and timestamps. */

#include <drm/drm_drv.h>
#include <drm/drm_vblank.h>

#include "tfbvc_drv.h"

int tfbvc_vblank_enable(struct drm_crtc *crtc)
{
	struct tfbvc_head *head = to_tfbvc_head(crtc);
	int idx;

	/* With the card gone, the watchdog alone counts vblanks until the head is off. */
	tfbvc_watchdog_start(head);
	if (!drm_dev_enter(crtc->dev, &idx))
		return 0;

	/* The status bit is set in every frame, whether anyone listens or not. */
	writel(TFBVC_IRQ_VIDEO(head->index), head->tfbvc->carrier + TFBVC_IRQ_STATUS);
	tfbvc_irq_clear_chip(head);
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

/*
 * DRM times a vblank as it counts it, and while the front porch is stretched
 * nobody knows when the next picture will begin. So it is counted after that.
 */
u32 tfbvc_read_frame(struct tfbvc_head *head)
{
	u32 frame, beam, lines;
	int tries = 3;

	do {
		frame = readl(head->regs + TFBVC_FRAME);
		if (!READ_ONCE(head->nominal.total))
			return frame;

		beam = readl(head->regs + TFBVC_BEAM);
		lines = readl(head->regs + TFBVC_LINES);
	} while (frame != readl(head->regs + TFBVC_FRAME) && --tries);

	return frame - tfbvc_vrr_in_porch(head, beam, lines);
}

u32 tfbvc_vblank_counter(struct drm_crtc *crtc)
{
	struct tfbvc_head *head = to_tfbvc_head(crtc);
	u32 last = drm_crtc_vblank_crtc(crtc)->last;
	u32 frame;
	int idx;

	/* With the card gone, each look finds a new frame. */
	if (!drm_dev_enter(crtc->dev, &idx))
		return last + 1;

	frame = tfbvc_read_frame(head) + atomic_read(&head->missed_frames);
	drm_dev_exit(idx);

	/* A reset clears FRAME, which DRM would take for a leap of billions of frames. */
	if ((s32)(frame - last) < 0) {
		atomic_add(last - frame, &head->missed_frames);
		return last;
	}

	return frame;
}

/* Counts a vblank for a beam that stands, so that those who wait for one get it. */
void tfbvc_vblank_stand_in(struct tfbvc_head *head)
{
	atomic_inc(&head->missed_frames);
	drm_crtc_handle_vblank(&head->crtc);
}

bool tfbvc_scanout_position(struct drm_crtc *crtc, bool in_vblank_irq, int *vpos, int *hpos,
			    ktime_t *stime, ktime_t *etime, const struct drm_display_mode *mode)
{
	struct tfbvc_head *head = to_tfbvc_head(crtc);
	u32 beam, lines;
	int idx;

	if (!drm_dev_enter(crtc->dev, &idx))
		return false;

	if (stime)
		*stime = ktime_get();
	beam = readl(head->regs + TFBVC_BEAM);
	if (etime)
		*etime = ktime_get();

	lines = readl(head->regs + TFBVC_LINES);
	drm_dev_exit(idx);

	*hpos = FIELD_GET(TFBVC_BEAM_DOT, beam);
	if (head->tfbvc->board->line_dots)
		*hpos = *hpos * mode->crtc_htotal / head->tfbvc->board->line_dots;

	/* The carrier's lines begin at hsync, and DRM's at the first pixel. */
	*hpos -= mode->crtc_htotal - mode->crtc_hsync_start;
	*vpos = FIELD_GET(TFBVC_BEAM_LINE, beam);
	if (*vpos >= FIELD_GET(TFBVC_LINES_VISIBLE, lines) &&
	    !tfbvc_vrr_in_porch(head, beam, lines))
		*vpos -= FIELD_GET(TFBVC_LINES_TOTAL, lines);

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
