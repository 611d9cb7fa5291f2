// SPDX-License-Identifier: GPL-2.0-or-later
/* Which features act at each of the places in tfbvc_features.h, and in what order. */

#include <drm/drm_atomic.h>
#include <drm/drm_drv.h>

#include "connectors/tfbvc_connector.h"
#include "tfbvc_budget.h"
#include "tfbvc_colour.h"
#include "tfbvc_crc.h"
#include "tfbvc_cursor.h"
#include "tfbvc_drv.h"
#include "tfbvc_errors.h"
#include "tfbvc_fitter.h"
#include "tfbvc_framelock.h"
#include "tfbvc_hotplug.h"
#include "tfbvc_input.h"
#include "tfbvc_layer_cursor.h"
#include "tfbvc_map_room.h"
#include "tfbvc_mixer.h"
#include "tfbvc_pipeline.h"
#include "tfbvc_rider.h"
#include "tfbvc_tear.h"
#include "tfbvc_vrr.h"
#include "tfbvc_watchdog.h"
#include "tfbvc_writeback.h"

bool tfbvc_features_find_timing(struct tfbvc_head *head, const struct drm_display_mode *mode,
				struct tfbvc_mode *timing, struct tfbvc_refusal *why)
{
	return tfbvc_fitter_find_timing(head, mode, timing, why);
}

void tfbvc_features_begin_check(struct drm_atomic_commit *state)
{
	tfbvc_pipeline_drop_unknown(state);
}

bool tfbvc_features_show_primary(const struct drm_crtc_state *crtc_state,
				 const struct drm_plane_state *primary)
{
	return tfbvc_mixer_takes_primary(crtc_state, primary);
}

int tfbvc_features_check_primary(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	return tfbvc_mixer_check_plane(plane, state);
}

int tfbvc_features_check_head(struct tfbvc_head *head, struct drm_atomic_commit *state)
{
	tfbvc_vrr_check(head, state);

	return tfbvc_colour_check(head, state) ?: tfbvc_mixer_check(head, state) ?:
	       tfbvc_tear_check(head, state);
}

int tfbvc_features_check_commit(struct drm_atomic_commit *state, bool from_cursor_ioctl)
{
	int ret = from_cursor_ioctl ? 0 : tfbvc_budget_check(state);

	tfbvc_fitter_spare_modesets(state);
	ret = ret ?: tfbvc_map_room_check(state) ?: tfbvc_pipeline_check_commit(state);
	if (!ret && from_cursor_ioctl)
		state->async_update = tfbvc_cursor_can_be_async(state);

	return ret;
}

/* Unlike the check, this is skipped for TEST_ONLY, and so may wait. */
int tfbvc_features_before_commit(struct drm_atomic_commit *state)
{
	return tfbvc_pipeline_wait_for_readers(state);
}

bool tfbvc_features_start(struct tfbvc_head *head, const struct drm_crtc_state *state)
{
	/* The card may have been reset since its captures were last counted. */
	tfbvc_writeback_abandon(head);
	tfbvc_crc_restore(head);
	tfbvc_vrr_reset(head);

	return tfbvc_framelock_start(head, state);
}

void tfbvc_features_before_stop(struct tfbvc_head *head)
{
	tfbvc_writeback_drain(head);
	tfbvc_framelock_end(head);
}

void tfbvc_features_after_stop(struct tfbvc_head *head)
{
	tfbvc_watchdog_stop(head);
	tfbvc_mixer_stop(head);
	tfbvc_layer_cursor_stop(head);
}

void tfbvc_features_begin_list(struct tfbvc_head *head)
{
	tfbvc_riders_take_over(head);
}

void tfbvc_features_update_primary(struct tfbvc_head *head, struct drm_atomic_commit *state)
{
	tfbvc_tear_queue(head, state);
	tfbvc_mixer_update_primary(head, state);
}

void tfbvc_features_flush(struct tfbvc_head *head, struct drm_atomic_commit *state)
{
	const struct tfbvc_connector_kind *kind = head->features.connector;
	const struct drm_connector_state *output;
	int idx;

	tfbvc_writeback_queue(head, state);
	if (!drm_dev_enter(state->dev, &idx))
		return;

	tfbvc_colour_queue(head, state);
	tfbvc_fitter_queue(head, state);

	/* A head can run for writeback alone, and its transmitter is then off. */
	output = drm_atomic_get_new_connector_state(state, &head->connector);
	if (kind->queue_packets && output && output->crtc)
		kind->queue_packets(head, state);
	drm_dev_exit(idx);
}

bool tfbvc_features_end_list(struct tfbvc_head *head, struct drm_atomic_commit *state,
			     u32 *latest_line)
{
	bool torn = tfbvc_tear_run(head, state);

	/* After a tearing flip, a stretched porch still has to be ended by a second list. */
	*latest_line = tfbvc_vrr_queue(head, state);
	if (torn && !*latest_line)
		return true;

	tfbvc_riders_queue(head);

	return false;
}

u32 tfbvc_features_adjust_frame(struct tfbvc_head *head, u32 frame)
{
	return tfbvc_vrr_adjust_frame(head, frame);
}

bool tfbvc_features_in_stretched_porch(struct tfbvc_head *head, u32 beam, u32 lines)
{
	return tfbvc_vrr_in_porch(head, beam, lines);
}

void tfbvc_features_irq(struct tfbvc_device *tfbvc, u32 status)
{
	unsigned int i;

	/* Errors come first, so that a capture which has faulted is not reported as a success. */
	if (status & TFBVC_IRQ_ERROR)
		tfbvc_errors_irq(tfbvc);
	if (status & TFBVC_IRQ_INPUT)
		tfbvc_input_report(tfbvc, TFBVC_INPUT_SIGNAL_CHANGED);
	if (status & TFBVC_IRQ_LIST(TFBVC_INPUT_HEAD))
		tfbvc_input_report(tfbvc, TFBVC_INPUT_LIST_RAN);

	for (i = 0; i < tfbvc->num_heads; i++) {
		if (status & TFBVC_IRQ_VIDEO(i))
			tfbvc_crc_irq(&tfbvc->heads[i]);
		if (status & TFBVC_IRQ_CAPTURE(i))
			tfbvc_writeback_irq(&tfbvc->heads[i]);
		if (status & TFBVC_IRQ_MONITOR(i))
			tfbvc_hotplug_report(&tfbvc->heads[i]);
		if (status & TFBVC_IRQ_SINK(i))
			tfbvc_hotplug_check_link(&tfbvc->heads[i]);
	}
}

void tfbvc_features_vblank_enabled(struct tfbvc_head *head)
{
	tfbvc_watchdog_start(head);
}

void tfbvc_features_list_dropped(struct tfbvc_head *head)
{
	/* The list may have held the commands that start a capture. */
	tfbvc_writeback_abandon(head);
}

void tfbvc_features_edid_changed(struct tfbvc_head *head)
{
	if (head->features.connector->edid_changed)
		head->features.connector->edid_changed(head);
	tfbvc_vrr_update_range(head);
}
