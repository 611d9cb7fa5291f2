// SPDX-License-Identifier: GPL-2.0-or-later
/* The CRTC: a head's dot clock and timing generator, and its commit list. */

#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_drv.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>
#include <drm/drm_vblank.h>

#include "tfbvc_cursor.h"
#include "tfbvc_drv.h"
#include "tfbvc_rider.h"

static enum drm_mode_status tfbvc_crtc_mode_valid(struct drm_crtc *crtc,
						  const struct drm_display_mode *mode)
{
	struct tfbvc_setup setup;

	return tfbvc_fit_mode(to_tfbvc(crtc->dev), mode, TFBVC_ANY_FORMAT, &setup) ?
	       MODE_OK : MODE_BAD;
}

static void tfbvc_crtc_adjust_mode(struct drm_crtc_state *state)
{
	const struct tfbvc_mode *fitted = &to_tfbvc_crtc_state(state)->setup.mode;
	struct drm_display_mode *mode = &state->adjusted_mode;

	mode->clock = fitted->clock_khz;
	mode->hsync_start = fitted->h.sync_start;
	mode->hsync_end = fitted->h.sync_end;
	mode->htotal = fitted->h.total;
	mode->vsync_start = fitted->v.sync_start;
	mode->vsync_end = fitted->v.sync_end;
	mode->vtotal = fitted->v.total;
	drm_mode_set_crtcinfo(mode, 0);
}

static int tfbvc_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, crtc);
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct tfbvc_head *head = to_tfbvc_head(crtc);

	if (new->gamma_lut && drm_color_lut_size(new->gamma_lut) != TFBVC_GAMMA_SIZE) {
		drm_dbg_kms(crtc->dev, "GAMMA_LUT has %d entries, not %d\n",
			    drm_color_lut_size(new->gamma_lut), TFBVC_GAMMA_SIZE);
		return -EINVAL;
	}

	if (tfbvc_mixer_check(to_tfbvc_crtc_state(new)))
		return -EINVAL;

	if (new->enable && drm_atomic_crtc_needs_modeset(new))
		tfbvc_crtc_adjust_mode(new);

	tfbvc_vrr_check(head, to_tfbvc_crtc_state(old), to_tfbvc_crtc_state(new));

	return new->async_flip ? tfbvc_flip_check_async(state, head) : 0;
}

/* On return, this write and those before it have reached the card. */
void tfbvc_set_clock(struct tfbvc_head *head, u32 clock_hz)
{
	writel(clock_hz, head->regs + TFBVC_CLOCK_HZ);
	readl(head->regs + TFBVC_CLOCK_HZ);
}

static void tfbvc_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct tfbvc_head *head = to_tfbvc_head(crtc);
	int idx;

	/* The card may have been reset since its captures were last counted. */
	tfbvc_writeback_abandon(head);

	if (drm_dev_enter(crtc->dev, &idx)) {
		tfbvc_crc_restore(head);
		tfbvc_timing_start(head, to_tfbvc_crtc_state(new));
		drm_dev_exit(idx);
	}

	tfbvc_vblank_on(head);
}

static void tfbvc_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct tfbvc_head *head = to_tfbvc_head(crtc);
	int idx;

	tfbvc_flip_abandon(head);
	tfbvc_writeback_drain(head);
	tfbvc_vblank_off(head);
	tfbvc_watchdog_stop(head);
	head->overlay_area = (struct drm_rect){ };

	if (drm_dev_enter(crtc->dev, &idx)) {
		tfbvc_list_cancel(head);
		tfbvc_timing_stop(head);
		tfbvc_mixer_stop(head);
		drm_dev_exit(idx);
	}

	tfbvc_cursor_stop(head);
}

static void tfbvc_crtc_atomic_begin(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct tfbvc_head *head = to_tfbvc_head(crtc);
	int idx;

	/* A flip is still armed here only if DRM gave up before the watchdog could run. */
	tfbvc_flip_abandon(head);

	if (drm_dev_enter(crtc->dev, &idx)) {
		tfbvc_riders_begin_list(head);
		drm_dev_exit(idx);
	}
}

static void tfbvc_crtc_queue_colours(struct tfbvc_head *head, const struct tfbvc_crtc_state *old,
				     const struct tfbvc_crtc_state *new)
{
	const struct drm_property_blob *lut = new->base.gamma_lut;
	const struct tfbvc_board *board = head->tfbvc->board;

	if (!drm_atomic_crtc_needs_modeset(&new->base) && !new->base.color_mgmt_changed &&
	    new->fourcc == old->fourcc)
		return;

	board->queue_colours(head, &new->setup, lut ? lut->data : NULL);
	if (new->fourcc == TFBVC_ANY_FORMAT && board->queue_black)
		board->queue_black(head, &new->setup);
}

static void tfbvc_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, crtc);
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct tfbvc_head *head = to_tfbvc_head(crtc);
	int idx;

	tfbvc_writeback_queue(head, state);

	if (!drm_dev_enter(crtc->dev, &idx))
		return;

	tfbvc_crtc_queue_colours(head, to_tfbvc_crtc_state(old), to_tfbvc_crtc_state(new));
	if (head->tfbvc->board->queue_commit)
		head->tfbvc->board->queue_commit(head, to_tfbvc_crtc_state(new));
	drm_dev_exit(idx);
}

static const struct drm_crtc_helper_funcs tfbvc_crtc_helper_funcs = {
	.mode_valid = tfbvc_crtc_mode_valid,
	.atomic_check = tfbvc_crtc_atomic_check,
	.atomic_enable = tfbvc_crtc_atomic_enable,
	.atomic_disable = tfbvc_crtc_atomic_disable,
	.atomic_begin = tfbvc_crtc_atomic_begin,
	.atomic_flush = tfbvc_crtc_atomic_flush,
	.get_scanout_position = tfbvc_scanout_position,
};

static void tfbvc_crtc_destroy_state(struct drm_crtc *crtc, struct drm_crtc_state *state)
{
	__drm_atomic_helper_crtc_destroy_state(state);
	kfree(to_tfbvc_crtc_state(state));
}

static void tfbvc_crtc_reset(struct drm_crtc *crtc)
{
	struct tfbvc_crtc_state *state = kzalloc_obj(*state);

	if (crtc->state)
		tfbvc_crtc_destroy_state(crtc, crtc->state);

	__drm_atomic_helper_crtc_reset(crtc, state ? &state->base : NULL);
}

static struct drm_crtc_state *tfbvc_crtc_duplicate_state(struct drm_crtc *crtc)
{
	struct tfbvc_crtc_state *state;

	if (!crtc->state)
		return NULL;

	state = kmemdup(to_tfbvc_crtc_state(crtc->state), sizeof(*state), GFP_KERNEL);
	if (!state)
		return NULL;

	__drm_atomic_helper_crtc_duplicate_state(crtc, &state->base);

	return &state->base;
}

static const struct drm_crtc_funcs tfbvc_crtc_funcs = {
	.reset = tfbvc_crtc_reset,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = tfbvc_crtc_duplicate_state,
	.atomic_destroy_state = tfbvc_crtc_destroy_state,
	.enable_vblank = tfbvc_vblank_enable,
	.disable_vblank = tfbvc_vblank_disable,
	.get_vblank_counter = tfbvc_vblank_counter,
	.get_vblank_timestamp = tfbvc_vblank_timestamp,
	.get_crc_sources = tfbvc_crc_sources,
	.verify_crc_source = tfbvc_crc_verify_source,
	.set_crc_source = tfbvc_crc_set_source,
};

int tfbvc_crtc_init(struct tfbvc_head *head)
{
	struct drm_crtc *crtc = &head->crtc;
	int ret;

	spin_lock_init(&head->beam_lock);
	tfbvc_watchdog_init(head);

	ret = drmm_crtc_init_with_planes(&head->tfbvc->drm, crtc, head->primary, head->cursor,
					 &tfbvc_crtc_funcs, NULL);
	if (ret) {
		/* With no memory for its CRC source, DRM leaves it listed, and later oopses. */
		if (crtc->head.next)
			drm_crtc_cleanup(crtc);
		return ret;
	}

	drm_crtc_helper_add(crtc, &tfbvc_crtc_helper_funcs);
	drm_crtc_enable_color_mgmt(crtc, 0, false, TFBVC_GAMMA_SIZE);

	return drm_mode_crtc_set_gamma_size(crtc, TFBVC_GAMMA_SIZE);
}
