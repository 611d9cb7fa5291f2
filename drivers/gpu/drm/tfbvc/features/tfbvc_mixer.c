// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The carrier's mixer, which blends its layers over the chips' picture. Each overlay plane is
 * a layer. The primary plane has a layer too, which it uses for what the chips cannot show.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>

#include "tfbvc_colour.h"
#include "tfbvc_fitter.h"
#include "tfbvc_layer.h"
#include "tfbvc_mixer.h"
#include "tfbvc_mode.h"
#include "tfbvc_pipeline.h"
#include "tfbvc_primary.h"
#include "tfbvc_tear.h"

/* Two of the layers are the primary plane's and the cursor's. */
#define TFBVC_MAX_OVERLAYS	(TFBVC_MAX_LAYERS - 2)

static bool tfbvc_mixer_fills_screen_as_is(const struct drm_plane_state *state,
					   const struct drm_display_mode *mode)
{
	int width, height;

	drm_mode_get_hv_timing(mode, &width, &height);

	return state->crtc_x <= 0 && state->crtc_x + (s64)state->crtc_w >= width &&
	       state->crtc_y <= 0 && state->crtc_y + (s64)state->crtc_h >= height &&
	       state->src_w == (u64)state->crtc_w << 16 &&
	       state->src_h == (u64)state->crtc_h << 16 &&
	       state->rotation == DRM_MODE_ROTATE_0 && state->alpha == DRM_BLEND_ALPHA_OPAQUE;
}

/* Returns whether the primary plane needs its layer, in which case the chips show black. */
bool tfbvc_mixer_takes_primary(const struct drm_crtc_state *crtc_state,
			       const struct drm_plane_state *primary)
{
	const struct tfbvc_device *tfbvc = to_tfbvc(crtc_state->crtc->dev);
	u32 fourcc = primary->fb->format->format;
	const struct drm_plane_state *other;
	struct drm_plane *plane;

	if (!tfbvc_has_mixer(tfbvc))
		return false;

	/* The chips' picture lies under every layer. */
	drm_atomic_crtc_state_for_each_plane_state(plane, other, crtc_state)
		if (other->zpos < primary->zpos)
			return true;

	if (!tfbvc_mixer_fills_screen_as_is(primary, &crtc_state->mode) ||
	    tfbvc_pipeline_is_on(primary) ||
	    tfbvc_fitter_is_needed(to_tfbvc_head(crtc_state->crtc), &crtc_state->mode))
		return true;

	/* What the mixer makes of the chips' picture needs 8-bit components, in the palette too. */
	if (hweight32(crtc_state->plane_mask) > 1 || crtc_state->degamma_lut || crtc_state->ctm)
		return fourcc != DRM_FORMAT_XRGB8888;

	return !tfbvc_chip_takes(tfbvc->board->chip, fourcc);
}

/* This is the atomic_check of an overlay, and of a primary plane that the chips do not show. */
int tfbvc_mixer_check_plane(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);

	return drm_atomic_helper_check_plane_state(new, crtc_state, 1, INT_MAX, true, true) ?:
	       tfbvc_layer_check(new);
}

/*
 * Returns how many pixels the mixer reads and writes for a layer in one picture:
 *
 *	source width * max(source height, rows) + columns * rows
 *
 * Here columns and rows are the layer's size on the screen, cut to the mode's. A 100x100 source
 * scaled to 2000x200 in a mode of 1024x768 costs 100 * 200 + 1024 * 200 pixels. After a quarter
 * turn the columns count in place of the rows, and a pipeline adds more.
 */
static u32 tfbvc_mixer_layer_cost(struct drm_atomic_commit *commit,
				  const struct drm_plane_state *state,
				  const struct tfbvc_mode *timing)
{
	u32 columns = umin(state->crtc_w, timing->h.display);
	u32 rows = umin(state->crtc_h, timing->v.display);
	u32 lines = drm_rotation_90_or_270(state->rotation) ? columns : rows;

	return DIV_ROUND_UP(state->src_w, 1 << 16) * umax(state->src_h >> 16, lines) +
	       columns * rows +
	       TFBVC_STAGES_COST(tfbvc_pipeline_stages(commit, state), columns * rows);
}

/* Returns why the mixer cannot show @layer on this head, or NULL if it can. */
static const char *tfbvc_mixer_obstacle(const struct drm_crtc_state *head,
					const struct drm_plane_state *layer)
{
	bool is_indexed = layer->fb->format->is_color_indexed;

	if (is_indexed &&
	    (hweight32(head->plane_mask) > 1 || layer->alpha != DRM_BLEND_ALPHA_OPAQUE))
		return "an indexed primary must be opaque and alone";
	if (is_indexed && (tfbvc_colour_needs_deep_path(head) || tfbvc_pipeline_is_on(layer)))
		return "an indexed primary takes no colour operation but its palette";
	if (drm_rotation_90_or_270(layer->rotation) && head->mode.flags & DRM_MODE_FLAG_INTERLACE)
		return "a quarter turn needs a progressive mode";

	return NULL;
}

/* Checks what concerns all of a head's layers together. */
int tfbvc_mixer_check(struct tfbvc_head *head, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, &head->crtc);
	const struct tfbvc_mode *timing = &to_tfbvc_crtc_state(new)->setup.mode;
	u32 budget = TFBVC_MIXER_BUDGET(max(timing->h.display * timing->v.display,
					    TFBVC_MIXER_LEAST_PICTURE));
	bool is_deep = tfbvc_colour_needs_deep_path(new);
	const struct drm_plane_state *layer;
	struct drm_plane *plane;
	const char *obstacle;
	u64 pixels = 0;

	if (!tfbvc_has_mixer(head->tfbvc))
		return 0;

	drm_atomic_crtc_state_for_each_plane_state(plane, layer, new) {
		if (plane == head->primary && to_tfbvc_crtc_state(new)->fourcc != TFBVC_NO_PICTURE)
			continue;

		obstacle = tfbvc_mixer_obstacle(new, layer);
		if (obstacle) {
			drm_dbg_kms(state->dev, "%s\n", obstacle);
			return -EINVAL;
		}

		is_deep |= tfbvc_layer_is_extended(layer);
		pixels += tfbvc_mixer_layer_cost(state, layer, timing);
	}

	if (is_deep)
		pixels += TFBVC_STAGES_COST(tfbvc_colour_stages(new),
					    timing->h.display * timing->v.display);

	if (pixels > budget) {
		drm_dbg_kms(state->dev, "the layers have %llu pixels, above %u\n", pixels, budget);
		return -EINVAL;
	}

	return 0;
}

void tfbvc_mixer_update_primary(struct tfbvc_head *head, struct drm_atomic_commit *state)
{
	if (!tfbvc_has_mixer(head->tfbvc))
		return;

	if (tfbvc_primary_on_chips(state, drm_atomic_get_new_plane_state(state, head->primary)))
		tfbvc_layer_queue(head->primary, &(struct tfbvc_layer){ });
	else
		tfbvc_layer_atomic_update(head->primary, state);
}

/* Turns all of the mixer and the fitter off, with no list and no lock, for a panic's sake. */
void tfbvc_mixer_clear(struct tfbvc_head *head)
{
	struct drm_plane *plane;

	if (!tfbvc_has_mixer(head->tfbvc))
		return;

	tfbvc_colour_clear(head);
	tfbvc_fitter_clear(head);
	drm_for_each_plane(plane, &head->tfbvc->drm)
		if (to_tfbvc_plane(plane)->head == head)
			writel(0, head->regs + TFBVC_LAYER(tfbvc_layer_number(plane)) +
				  TFBVC_LAYER_CONTROL);
}

/* A plane that goes off while its head is off gets no list to say so, so all go off now. */
void tfbvc_mixer_stop(struct tfbvc_head *head)
{
	int idx;

	if (drm_dev_enter(&head->tfbvc->drm, &idx)) {
		tfbvc_mixer_clear(head);
		drm_dev_exit(idx);
	}
}

static const struct drm_plane_helper_funcs tfbvc_mixer_overlay_helper_funcs = {
	.atomic_check = tfbvc_mixer_check_plane,
	.prepare_fb = tfbvc_plane_prepare_fb,
	.atomic_update = tfbvc_layer_atomic_update,
	.cleanup_fb = tfbvc_plane_cleanup_fb,
};

static const struct drm_plane_funcs tfbvc_mixer_overlay_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	TFBVC_PLANE_STATE_FUNCS,
	TFBVC_TEAR_PLANE_FUNCS,
};

static const struct tfbvc_plane_kind tfbvc_mixer_overlay_kind = {
	DRM_PLANE_TYPE_OVERLAY, &tfbvc_mixer_overlay_funcs, &tfbvc_mixer_overlay_helper_funcs,
};

/* Gives the primary plane a layer's properties, and creates the overlays. */
int tfbvc_mixer_init(struct tfbvc_head *head)
{
	u32 overlays = min(readl(head->tfbvc->carrier + TFBVC_OVERLAYS), TFBVC_MAX_OVERLAYS);
	struct tfbvc_fourccs fourccs = { };
	struct drm_plane *plane;
	unsigned int i;
	int ret;

	tfbvc_layer_add_formats(head->tfbvc, &fourccs);

	ret = tfbvc_layer_add_properties(head->primary, overlays);
	for (i = 0; i < overlays && !ret; i++) {
		plane = tfbvc_plane_create(head, &tfbvc_mixer_overlay_kind, fourccs.codes,
					   fourccs.count);
		ret = PTR_ERR_OR_ZERO(plane) ?: tfbvc_layer_add_properties(plane, overlays);
	}

	return ret;
}
