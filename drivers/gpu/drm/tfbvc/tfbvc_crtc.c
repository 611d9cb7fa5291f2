// SPDX-License-Identifier: GPL-2.0-or-later
/* The CRTC, which starts and stops a head, and puts the colours into a commit's list. */

#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_drv.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>

#include "features/tfbvc_crc.h"
#include "tfbvc_crtc.h"
#include "tfbvc_drv.h"
#include "tfbvc_mode.h"
#include "tfbvc_quirks.h"

static enum drm_mode_status tfbvc_crtc_mode_valid(struct drm_crtc *crtc,
						  const struct drm_display_mode *mode)
{
	struct tfbvc_setup setup;

	return tfbvc_mode_fit(to_tfbvc_head(crtc), mode, TFBVC_ANY_FORMAT, &setup) ?
	       MODE_OK : MODE_BAD;
}

static int tfbvc_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	if (new->gamma_lut && drm_color_lut_size(new->gamma_lut) != TFBVC_GAMMA_SIZE) {
		drm_dbg_kms(crtc->dev, "GAMMA_LUT has %d entries, not %d\n",
			    drm_color_lut_size(new->gamma_lut), TFBVC_GAMMA_SIZE);
		return -EINVAL;
	}

	if (new->enable && drm_atomic_crtc_needs_modeset(new))
		tfbvc_mode_adjust(new);

	return tfbvc_features_check_head(to_tfbvc_head(crtc), state);
}

static void tfbvc_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct tfbvc_head *head = to_tfbvc_head(crtc);
	int idx;

	if (drm_dev_enter(crtc->dev, &idx)) {
		mutex_lock(&head->tfbvc->start_lock);
		if (!tfbvc_features_start(head, new))
			head->tfbvc->board->start(head->hw, &to_tfbvc_crtc_state(new)->setup);
		mutex_unlock(&head->tfbvc->start_lock);
		drm_dev_exit(idx);
	}

	tfbvc_vblank_on(head);
}

static void tfbvc_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct tfbvc_head *head = to_tfbvc_head(crtc);
	int idx;

	tfbvc_flip_abandon(head);
	tfbvc_features_before_stop(head);
	tfbvc_vblank_off(head);

	if (drm_dev_enter(crtc->dev, &idx)) {
		tfbvc_list_cancel(&head->list);
		head->tfbvc->board->stop(head->hw);
		tfbvc_set_clock(head->hw, 0);
		drm_dev_exit(idx);
	}

	tfbvc_features_after_stop(head);
}

static void tfbvc_crtc_atomic_begin(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct tfbvc_head *head = to_tfbvc_head(crtc);

	/* The last flip is still pending only if the card has failed, and DRM gave up waiting. */
	tfbvc_flip_abandon(head);

	tfbvc_features_begin_list(head);
	tfbvc_list_begin(&head->list);
}

static void tfbvc_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, crtc);
	struct drm_crtc_state *base = drm_atomic_get_new_crtc_state(state, crtc);
	const struct tfbvc_board *board = to_tfbvc(crtc->dev)->board;
	struct tfbvc_crtc_state *new = to_tfbvc_crtc_state(base);
	struct tfbvc_head *head = to_tfbvc_head(crtc);
	int idx;

	tfbvc_features_flush(head, state);

	if (!drm_dev_enter(crtc->dev, &idx))
		return;

	if (drm_atomic_crtc_needs_modeset(base) || base->color_mgmt_changed ||
	    new->fourcc != to_tfbvc_crtc_state(old)->fourcc) {
		board->queue_colours(head->hw, &new->setup,
				     base->gamma_lut ? base->gamma_lut->data : NULL);
		/* Black follows the colours, because a board may make it with its palette. */
		if (new->fourcc == TFBVC_NO_PICTURE)
			board->queue_black(head->hw, &new->setup);
	}

	if (board->queue_finish)
		board->queue_finish(head->hw, &new->setup);

	drm_dev_exit(idx);
}

static const struct drm_crtc_helper_funcs tfbvc_crtc_helper_funcs = {
	.mode_valid = tfbvc_crtc_mode_valid,
	.atomic_check = tfbvc_crtc_atomic_check,
	.atomic_enable = tfbvc_crtc_atomic_enable,
	.atomic_disable = tfbvc_crtc_atomic_disable,
	.atomic_begin = tfbvc_crtc_atomic_begin,
	.atomic_flush = tfbvc_crtc_atomic_flush,
	.get_scanout_position = tfbvc_vblank_scanout_position,
};

static struct drm_crtc_state *tfbvc_crtc_create_state(struct drm_crtc *crtc)
{
	struct tfbvc_crtc_state *state = kzalloc_obj(*state);

	if (!state)
		return ERR_PTR(-ENOMEM);

	__drm_atomic_helper_crtc_state_init(&state->base, crtc);

	return &state->base;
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

static void tfbvc_crtc_destroy_state(struct drm_crtc *crtc, struct drm_crtc_state *state)
{
	__drm_atomic_helper_crtc_destroy_state(state);
	kfree(to_tfbvc_crtc_state(state));
}

static const struct drm_crtc_funcs tfbvc_crtc_funcs = {
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_create_state = tfbvc_crtc_create_state,
	.atomic_duplicate_state = tfbvc_crtc_duplicate_state,
	.atomic_destroy_state = tfbvc_crtc_destroy_state,
	.enable_vblank = tfbvc_irq_enable_vblank,
	.disable_vblank = tfbvc_irq_disable_vblank,
	.get_vblank_counter = tfbvc_vblank_counter,
	.get_vblank_timestamp = tfbvc_vblank_timestamp,
	TFBVC_CRC_CRTC_FUNCS,
};

int tfbvc_crtc_init(struct tfbvc_head *head, struct drm_plane *cursor)
{
	struct drm_crtc *crtc = &head->crtc;
	int ret;

	spin_lock_init(&head->vblank.lock);

	ret = drmm_crtc_init_with_planes(&head->tfbvc->drm, crtc, head->primary, cursor,
					 &tfbvc_crtc_funcs, NULL);
	if (ret) {
		tfbvc_quirk_crtc_init_failed(crtc);
		return ret;
	}

	drm_crtc_helper_add(crtc, &tfbvc_crtc_helper_funcs);
	drm_crtc_enable_color_mgmt(crtc, 0, false, TFBVC_GAMMA_SIZE);

	return drm_mode_crtc_set_gamma_size(crtc, TFBVC_GAMMA_SIZE);
}
