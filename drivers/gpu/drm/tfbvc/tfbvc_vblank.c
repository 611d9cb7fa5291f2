// SPDX-License-Identifier: GPL-2.0-or-later
/* Vblank counts and timestamps. They are read from the card, so a late interrupt alters neither. */

#include <drm/drm_drv.h>
#include <drm/drm_vblank.h>

#include "tfbvc_drv.h"

u32 tfbvc_vblank_read_frame(struct tfbvc_head *head)
{
	return tfbvc_features_adjust_frame(head, readl(head->regs + TFBVC_FRAME));
}

u32 tfbvc_vblank_counter(struct drm_crtc *crtc)
{
	struct tfbvc_head *head = to_tfbvc_head(crtc);
	u32 last = drm_crtc_vblank_crtc(crtc)->last;
	u32 frame;
	int idx;

	/* With the card gone, each call finds a new frame, so that no client waits for ever. */
	if (!drm_dev_enter(crtc->dev, &idx))
		return last + 1;

	frame = tfbvc_vblank_read_frame(head) + atomic_read(&head->vblank.missed_frames);
	drm_dev_exit(idx);

	/* A reset clears FRAME, which DRM would take for a leap of billions of frames. */
	if ((s32)(frame - last) < 0) {
		atomic_add(last - frame, &head->vblank.missed_frames);
		return last;
	}

	return frame;
}

bool tfbvc_vblank_scanout_position(struct drm_crtc *crtc, bool in_vblank_irq, int *vpos, int *hpos,
				   ktime_t *stime, ktime_t *etime,
				   const struct drm_display_mode *mode)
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

	/* In blanking, DRM wants the lines until the next picture, as a negative number. */
	*vpos = FIELD_GET(TFBVC_BEAM_LINE, beam);
	if (*vpos >= FIELD_GET(TFBVC_LINES_VISIBLE, lines) &&
	    !tfbvc_features_in_stretched_porch(head, beam, lines))
		*vpos -= FIELD_GET(TFBVC_LINES_TOTAL, lines);

	return true;
}

/*
 * DRM's helper warns if it is called between drm_crtc_vblank_off() and the next mode. Both
 * our interrupt handler and a commit that is queued behind a modeset can get here then.
 */
bool tfbvc_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
			    bool in_vblank_irq)
{
	struct tfbvc_vblank *vblank = &to_tfbvc_head(crtc)->vblank;
	bool valid = false;

	scoped_guard(spinlock_irqsave, &vblank->lock)
		valid = vblank->beam_on &&
			drm_crtc_vblank_helper_get_vblank_timestamp(crtc, max_error, time,
								    in_vblank_irq);

	return valid;
}

void tfbvc_vblank_on(struct tfbvc_head *head)
{
	scoped_guard(spinlock_irq, &head->vblank.lock)
		head->vblank.beam_on = true;

	drm_crtc_vblank_on(&head->crtc);
}

void tfbvc_vblank_off(struct tfbvc_head *head)
{
	/* The last vblank is counted while it can still be given its time. */
	drm_crtc_accurate_vblank_count(&head->crtc);

	scoped_guard(spinlock_irq, &head->vblank.lock)
		head->vblank.beam_on = false;

	drm_crtc_vblank_off(&head->crtc);
}
