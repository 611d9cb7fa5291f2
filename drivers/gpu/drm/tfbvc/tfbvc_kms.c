// SPDX-License-Identifier: GPL-2.0-or-later
/* The mode configuration: the heads, and which commits are allowed. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>
#include <drm/drm_vblank.h>

#include "tfbvc_cursor.h"
#include "tfbvc_damage.h"
#include "tfbvc_drv.h"
#include "tfbvc_map.h"

/* Room for two of the widest pictures side by side, as Xorg lays them out. */
#define TFBVC_MAX_FB_SIZE	8192

/* Like tfbvc_fit(), for DRM's modes, with the reason in the debug log. */
bool tfbvc_fit_mode(struct tfbvc_device *tfbvc, const struct drm_display_mode *mode,
		    u32 fourcc, struct tfbvc_setup *setup)
{
	const struct tfbvc_mode wanted = {
		.clock_khz = mode->clock,
		.h = { mode->hdisplay, mode->hsync_start, mode->hsync_end, mode->htotal,
		       mode->flags & DRM_MODE_FLAG_PHSYNC },
		.v = { mode->vdisplay, mode->vsync_start, mode->vsync_end, mode->vtotal,
		       mode->flags & DRM_MODE_FLAG_PVSYNC },
		.interlaced = mode->flags & DRM_MODE_FLAG_INTERLACE,
	};
	bool repeats = mode->flags & (DRM_MODE_FLAG_DBLSCAN | DRM_MODE_FLAG_DBLCLK) ||
		       mode->vscan > 1;
	struct tfbvc_refusal why;

	if (tfbvc_supported(&why, "repeating lines or pixels", !repeats) &&
	    tfbvc_supported(&why, "stereo", !drm_mode_is_stereo(mode)) &&
	    tfbvc_fit(tfbvc->board->chip, &tfbvc->limits, &wanted, fourcc, setup, &why))
		return true;

	if (why.relation == TFBVC_UNSUPPORTED)
		drm_dbg_kms(&tfbvc->drm, "refused " DRM_MODE_FMT ": %s %s\n", DRM_MODE_ARG(mode),
			    why.what, tfbvc_relation_text(why.relation));
	else
		drm_dbg_kms(&tfbvc->drm, "refused " DRM_MODE_FMT ": %s, %u %s, %s %u\n",
			    DRM_MODE_ARG(mode), why.what, why.value, why.unit,
			    tfbvc_relation_text(why.relation), why.limit);

	return false;
}

static int tfbvc_fit_crtc(struct drm_atomic_commit *state, struct tfbvc_head *head)
{
	struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, &head->crtc);
	struct drm_crtc_state *base = drm_atomic_get_new_crtc_state(state, &head->crtc);
	bool same_mode = old->enable && drm_mode_equal(&base->mode, &old->mode);
	struct tfbvc_crtc_state *new = to_tfbvc_crtc_state(base);
	u32 old_step_dots = new->setup.step_dots;
	int ret;

	/* The mode and the other planes decide whether the chip can show the primary. */
	new->fourcc = tfbvc_primary_fourcc(base);
	if (!same_mode || new->fourcc != to_tfbvc_crtc_state(old)->fourcc) {
		ret = PTR_ERR_OR_ZERO(drm_atomic_get_plane_state(state, head->primary));
		if (ret)
			return ret;
	}

	if (!base->enable)
		return 0;

	/* A chip's own overlay depends on these two, and a split frame has gamma built in. */
	if (head->tfbvc->board->queue_commit &&
	    (base->color_mgmt_changed || new->fourcc != to_tfbvc_crtc_state(old)->fourcc)) {
		ret = drm_atomic_add_affected_planes(state, &head->crtc);
		if (ret)
			return ret;
	}

	/* With nothing to show at all, the timing can stay as it is. */
	if (new->fourcc == TFBVC_ANY_FORMAT && same_mode && !tfbvc_layer_count(head->tfbvc))
		return 0;

	if (!tfbvc_fit_mode(head->tfbvc, &base->mode, new->fourcc, &new->setup))
		return -EINVAL;

	/* Where the chip counts in bus loads, another depth is another timing. */
	if (new->setup.step_dots != old_step_dots)
		base->mode_changed = true;

	return 0;
}

static int tfbvc_atomic_check(struct drm_device *drm, struct drm_atomic_commit *state)
{
	bool from_cursor_ioctl = state->legacy_cursor_update;
	struct drm_crtc_state *crtc_state;
	struct drm_crtc *crtc;
	int i, ret;

	/* This can turn a flip into a modeset, so the helper comes after it. */
	for_each_new_crtc_in_state(state, crtc, crtc_state, i) {
		ret = tfbvc_fit_crtc(state, to_tfbvc_head(crtc));
		if (ret)
			return ret;
	}

	/* With this flag, the helpers would free a buffer that the beam still reads. */
	state->legacy_cursor_update = false;

	ret = drm_atomic_helper_check(drm, state) ?: tfbvc_map_check(state);
	if (ret == -ENOSPC) {
		/* Buffers that have left the screen may still be holding the room. */
		tfbvc_commit_retire_all(to_tfbvc(drm));
		ret = tfbvc_map_check(state);
	}
	if (!ret && from_cursor_ioctl)
		state->async_update = tfbvc_cursor_can_be_async(state);

	return ret;
}

static const struct drm_framebuffer_funcs tfbvc_fb_funcs = {
	.destroy = drm_gem_fb_destroy,
	.create_handle = drm_gem_fb_create_handle,
	.dirty = tfbvc_fb_dirty,
};

static struct drm_framebuffer *tfbvc_fb_create(struct drm_device *drm, struct drm_file *file,
					       const struct drm_format_info *info,
					       const struct drm_mode_fb_cmd2 *request)
{
	return drm_gem_fb_create_with_funcs(drm, file, info, request, &tfbvc_fb_funcs);
}

static const struct drm_mode_config_funcs tfbvc_mode_config_funcs = {
	.fb_create = tfbvc_fb_create,
	.atomic_check = tfbvc_atomic_check,
	.atomic_commit = tfbvc_commit,
};

static const struct drm_mode_config_helper_funcs tfbvc_mode_config_helper_funcs = {
	.atomic_commit_tail = tfbvc_commit_tail,
};

static int tfbvc_head_init(struct tfbvc_device *tfbvc, unsigned int index)
{
	struct tfbvc_head *head = &tfbvc->heads[index];
	int ret;

	head->tfbvc = tfbvc;
	head->index = index;
	head->regs = tfbvc->carrier + TFBVC_HEAD(index);
	INIT_DELAYED_WORK(&head->retire, tfbvc_commit_retire_work);
	tfbvc_cursor_init(head);

	if (tfbvc_copies_frames(tfbvc)) {
		ret = tfbvc_vram_init(head);
		if (ret)
			return ret;
	}

	ret = tfbvc_planes_init(head);
	if (ret)
		return ret;

	ret = tfbvc_crtc_init(head);
	if (ret)
		return ret;

	return tfbvc_output_init(head);
}

/* A reset has no way to say that it found no memory. */
static bool tfbvc_has_all_states(struct tfbvc_device *tfbvc)
{
	struct drm_plane *plane;
	struct tfbvc_head *head;

	drm_for_each_plane(plane, &tfbvc->drm)
		if (!plane->state)
			return false;

	for (head = tfbvc->heads; head < tfbvc->heads + tfbvc->num_heads; head++)
		if (!head->crtc.state || !head->connector.state || !head->writeback.base.state)
			return false;

	return true;
}

int tfbvc_kms_init(struct tfbvc_device *tfbvc)
{
	struct drm_device *drm = &tfbvc->drm;
	struct drm_mode_config *config = &drm->mode_config;
	unsigned int i;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	ret = drmm_mutex_init(drm, &tfbvc->list_lock) ?:
	      drmm_mutex_init(drm, &tfbvc->timing_lock);
	if (ret)
		return ret;

	config->min_width = 1;
	config->min_height = 1;
	config->max_width = TFBVC_MAX_FB_SIZE;
	config->max_height = TFBVC_MAX_FB_SIZE;
	config->cursor_width = tfbvc->cursor_size;
	config->cursor_height = tfbvc->cursor_size;
	config->preferred_depth = 24;
	config->async_page_flip = true;
	config->funcs = &tfbvc_mode_config_funcs;
	config->helper_private = &tfbvc_mode_config_helper_funcs;

	for (i = 0; i < tfbvc->num_heads; i++) {
		ret = tfbvc_head_init(tfbvc, i);
		if (ret)
			return ret;
	}

	/* Last, so that a client's list of connectors begins with the monitors. */
	for (i = 0; i < tfbvc->num_heads; i++) {
		ret = tfbvc_writeback_init(&tfbvc->heads[i]);
		if (ret)
			return ret;
	}

	/* The counter and the timestamps need no interrupt, so an idle head has none. */
	drm->vblank_disable_immediate = true;
	drm->max_vblank_count = U32_MAX;
	ret = drm_vblank_init(drm, tfbvc->num_heads);
	if (ret)
		return ret;

	drm_mode_config_reset(drm);

	return tfbvc_has_all_states(tfbvc) ? 0 : -ENOMEM;
}
