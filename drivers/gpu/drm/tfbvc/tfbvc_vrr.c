// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Variable refresh. The front porch is stretched until the frame is as long as
 * the monitor allows, and each commit list skips what is left of the stretch.
 */

#include <drm/drm_atomic.h>

#include "tfbvc_drv.h"

/* After a new EDID. A head that is already stretching keeps the old limit. */
void tfbvc_vrr_update_range(struct tfbvc_head *head)
{
	const struct drm_monitor_range_info *range = &head->connector.display_info.monitor_range;
	bool capable = head->tfbvc->board->queue_porch && range->min_vfreq &&
		       range->min_vfreq < range->max_vfreq;

	WRITE_ONCE(head->vrr_min_hz,
		   capable ? max_t(u32, range->min_vfreq, TFBVC_MIN_REFRESH_HZ) : 0);
	drm_connector_set_vrr_capable_property(&head->connector, capable);
}

/* VRR_ENABLED is only a wish: where it cannot be met, the rate stays fixed. */
void tfbvc_vrr_check(struct tfbvc_head *head, const struct tfbvc_crtc_state *old,
		     struct tfbvc_crtc_state *new)
{
	const struct tfbvc_mode *mode = &new->setup.mode;
	u32 min_hz = READ_ONCE(head->vrr_min_hz);
	u32 max_lines;

	if (!drm_atomic_crtc_needs_modeset(&new->base) &&
	    new->base.vrr_enabled == old->base.vrr_enabled)
		return;

	new->extra_lines = 0;
	if (!new->base.enable || !new->base.vrr_enabled || !min_hz || mode->interlaced ||
	    mode->v.sync_start == mode->v.display)
		return;

	max_lines = min_t(u32, mode->clock_khz * 1000 / mode->h.total / min_hz, U16_MAX);
	new->extra_lines = max(max_lines, mode->v.total) - mode->v.total;
}

/*
 * Adds the front porch to the commit list. Returns the line up to which the list
 * may run in a blanking that has already begun, or 0.
 */
u32 tfbvc_vrr_queue(struct tfbvc_head *head, const struct tfbvc_crtc_state *old,
		    const struct tfbvc_crtc_state *new)
{
	const struct tfbvc_axis *v = &new->setup.mode.v;
	u32 stretch_now = drm_atomic_crtc_needs_modeset(&new->base) ? 0 : old->extra_lines;

	if (!stretch_now && !new->extra_lines)
		return 0;

	if (!stretch_now) {
		tfbvc_timing_unlock(head);
		WRITE_ONCE(head->nominal.sync_start, v->sync_start);
		WRITE_ONCE(head->nominal.total, v->total);
	}

	head->tfbvc->board->queue_porch(head, &new->setup, new->extra_lines);

	return stretch_now ? v->display + stretch_now : 0;
}

/* Whether these values of BEAM and LINES are from a stretched front porch. */
bool tfbvc_vrr_in_porch(const struct tfbvc_head *head, u32 beam, u32 lines)
{
	u32 nominal_total = READ_ONCE(head->nominal.total);
	u32 total = FIELD_GET(TFBVC_LINES_TOTAL, lines);
	u32 line = FIELD_GET(TFBVC_BEAM_LINE, beam);

	return nominal_total && total > nominal_total &&
	       line >= FIELD_GET(TFBVC_LINES_VISIBLE, lines) &&
	       line < READ_ONCE(head->nominal.sync_start) + total - nominal_total;
}
