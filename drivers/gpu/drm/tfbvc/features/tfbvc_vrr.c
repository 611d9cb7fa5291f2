// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Variable refresh. The vertical front porch is stretched until the frame is as long as the
 * monitor allows. A commit's list then skips what is left of the stretch, so that the next
 * picture begins as soon as there is something new to show.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_managed.h>

#include "tfbvc_drv.h"
#include "tfbvc_framelock.h"
#include "tfbvc_mode.h"
#include "tfbvc_vrr.h"

/**
 * struct tfbvc_vrr - a head's variable refresh
 * @min_hz: the monitor's lowest rate, or 0 if its rate cannot vary
 * @nominal_total: the mode's own vtotal, once the porch has been stretched; until then 0
 * @nominal_sync_start: the mode's own vsync_start, while @nominal_total is set
 *
 * Probing the connector writes @min_hz, and commits write the others. The interrupt handler
 * reads them too, so every access uses READ_ONCE() or WRITE_ONCE() in place of a lock.
 */
struct tfbvc_vrr {
	u32 min_hz;
	u32 nominal_total;
	u32 nominal_sync_start;
};

/* Call this after a new EDID. A head that is already stretching keeps its old limit. */
void tfbvc_vrr_update_range(struct tfbvc_head *head)
{
	const struct drm_monitor_range_info *range = &head->connector.display_info.monitor_range;
	bool capable = range->min_vfreq && range->min_vfreq < range->max_vfreq;

	if (!head->features.vrr)
		return;

	WRITE_ONCE(head->features.vrr->min_hz,
		   capable ? max_t(u32, range->min_vfreq, TFBVC_MIN_REFRESH_HZ) : 0);
	drm_connector_set_vrr_capable_property(&head->connector, capable);
}

/* VRR_ENABLED is only a wish. Where it cannot be met, the rate stays fixed. */
void tfbvc_vrr_check(struct tfbvc_head *head, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, &head->crtc);
	struct drm_crtc_state *base = drm_atomic_get_new_crtc_state(state, &head->crtc);
	struct tfbvc_crtc_state *new = to_tfbvc_crtc_state(base);
	const struct tfbvc_mode *mode = &new->setup.mode;
	u32 min_hz, max_lines;

	if (!head->features.vrr ||
	    (!drm_atomic_crtc_needs_modeset(base) && base->vrr_enabled == old->vrr_enabled))
		return;

	new->features.vrr_extra_lines = 0;
	min_hz = READ_ONCE(head->features.vrr->min_hz);
	if (!base->enable || !base->vrr_enabled || !min_hz || mode->interlaced ||
	    mode->v.sync_start == mode->v.display)
		return;

	max_lines = min_t(u32, mode->clock_khz * 1000 / mode->h.total / min_hz, U16_MAX);
	new->features.vrr_extra_lines = max(max_lines, mode->v.total) - mode->v.total;
}

/* A head starts with the mode's own porch, and its first list stretches that. */
void tfbvc_vrr_reset(struct tfbvc_head *head)
{
	if (head->features.vrr)
		WRITE_ONCE(head->features.vrr->nominal_total, 0);
}

/*
 * Adds the front porch to the commit list. Returns the line up to which the list may run in
 * a blanking that has already begun, or 0 if the list has to wait for the next blanking.
 */
u32 tfbvc_vrr_queue(struct tfbvc_head *head, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, &head->crtc);
	struct drm_crtc_state *base = drm_atomic_get_new_crtc_state(state, &head->crtc);
	struct tfbvc_crtc_state *new = to_tfbvc_crtc_state(base);
	const struct tfbvc_axis *v = &new->setup.mode.v;
	u32 stretch_now = 0;

	if (!drm_atomic_crtc_needs_modeset(base))
		stretch_now = to_tfbvc_crtc_state(old)->features.vrr_extra_lines;
	if (!stretch_now && !new->features.vrr_extra_lines)
		return 0;

	if (!stretch_now) {
		tfbvc_framelock_end(head);
		WRITE_ONCE(head->features.vrr->nominal_sync_start, v->sync_start);
		WRITE_ONCE(head->features.vrr->nominal_total, v->total);
	}

	head->tfbvc->board->features->queue_porch(head->hw, &new->setup,
						  new->features.vrr_extra_lines);

	return stretch_now ? v->display + stretch_now : 0;
}

static u32 tfbvc_vrr_nominal_total(const struct tfbvc_head *head)
{
	return head->features.vrr ? READ_ONCE(head->features.vrr->nominal_total) : 0;
}

/* Returns whether these values of BEAM and LINES were read in a stretched front porch. */
bool tfbvc_vrr_in_porch(const struct tfbvc_head *head, u32 beam, u32 lines)
{
	u32 nominal_total = tfbvc_vrr_nominal_total(head);
	u32 total = FIELD_GET(TFBVC_LINES_TOTAL, lines);
	u32 line = FIELD_GET(TFBVC_BEAM_LINE, beam);

	return nominal_total && total > nominal_total &&
	       line >= FIELD_GET(TFBVC_LINES_VISIBLE, lines) &&
	       line < READ_ONCE(head->features.vrr->nominal_sync_start) + total - nominal_total;
}

/*
 * DRM gives a vblank the time at which the next picture begins, and in a stretched porch that
 * time is not yet known. So the vblank is left out of @frame, a value of FRAME, until vsync.
 */
u32 tfbvc_vrr_adjust_frame(struct tfbvc_head *head, u32 frame)
{
	u32 beam, lines, frame_after = frame;
	int tries = 3;

	if (!tfbvc_vrr_nominal_total(head))
		return frame;

	/* The three registers have to be from the same frame. */
	do {
		frame = frame_after;
		beam = readl(head->regs + TFBVC_BEAM);
		lines = readl(head->regs + TFBVC_LINES);
		frame_after = readl(head->regs + TFBVC_FRAME);
	} while (frame != frame_after && --tries);

	return frame - tfbvc_vrr_in_porch(head, beam, lines);
}

int tfbvc_vrr_init(struct tfbvc_head *head)
{
	if (!(head->tfbvc->board->flags & TFBVC_BOARD_VARIABLE_REFRESH))
		return 0;

	head->features.vrr = drmm_kzalloc(&head->tfbvc->drm, sizeof(struct tfbvc_vrr), GFP_KERNEL);
	if (!head->features.vrr)
		return -ENOMEM;

	return drm_connector_attach_vrr_capable_property(&head->connector);
}
