// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Modes that are not the timing on the cable: those that repeat lines or pixels, and those that
 * are smaller than a fixed panel. The chips run the cable's timing. The mixer puts the planes in
 * the top left corner of that picture, and the carrier's fitter stretches the corner.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_managed.h>

#include "regs/tfbvc_output_regs.h"
#include "tfbvc_drv.h"
#include "tfbvc_fitter.h"
#include "tfbvc_fitter_timing.h"
#include "tfbvc_mode.h"

/* From now on, a mode of another size is shown in this timing. */
int tfbvc_fitter_set_panel(struct tfbvc_head *head, const struct tfbvc_mode *timing)
{
	struct tfbvc_mode *copy;

	if (!(head->tfbvc->limits.caps & TFBVC_CAP_FITTER))
		return 0;

	copy = drmm_kmalloc(&head->tfbvc->drm, sizeof(*copy), GFP_KERNEL);
	if (!copy)
		return -ENOMEM;

	*copy = *timing;
	head->features.panel_timing = copy;

	return 0;
}

static bool tfbvc_fitter_scales(const struct tfbvc_head *head, const struct drm_display_mode *mode)
{
	const struct tfbvc_mode *panel = head->features.panel_timing;

	return panel && (mode->hdisplay != panel->h.display || mode->vdisplay != panel->v.display);
}

static u32 tfbvc_fitter_pixel_copies(const struct drm_display_mode *mode)
{
	return mode->flags & DRM_MODE_FLAG_DBLCLK ? 2 : 1;
}

static u32 tfbvc_fitter_line_copies(const struct drm_display_mode *mode)
{
	return (mode->flags & DRM_MODE_FLAG_DBLSCAN ? 2 : 1) * (mode->vscan ?: 1);
}

bool tfbvc_fitter_is_needed(const struct tfbvc_head *head, const struct drm_display_mode *mode)
{
	return tfbvc_fitter_scales(head, mode) ||
	       tfbvc_fitter_pixel_copies(mode) * tfbvc_fitter_line_copies(mode) > 1;
}

/* Frame packing sends both eyes' pictures as one, with the length of a blanking between them. */
static void tfbvc_fitter_pack_frames(struct tfbvc_mode *timing)
{
	timing->clock_khz *= 2;
	timing->v.display += timing->v.total;
	timing->v.sync_start += timing->v.total;
	timing->v.sync_end += timing->v.total;
	timing->v.total *= 2;
}

/* @timing comes in with the numbers of @mode, and goes out as what the chips must run. */
bool tfbvc_fitter_find_timing(struct tfbvc_head *head, const struct drm_display_mode *mode,
			      struct tfbvc_mode *timing, struct tfbvc_refusal *why)
{
	const struct tfbvc_mode *panel = head->features.panel_timing;
	bool can_be_stereo = head->connector.stereo_allowed && !tfbvc_fitter_is_needed(head, mode);

	if (!tfbvc_supported(why, "stereo", can_be_stereo || !drm_mode_is_stereo(mode)))
		return false;

	if ((mode->flags & DRM_MODE_FLAG_3D_MASK) == DRM_MODE_FLAG_3D_FRAME_PACKING)
		tfbvc_fitter_pack_frames(timing);

	if (!tfbvc_fitter_scales(head, mode))
		return tfbvc_fitter_repeat(&head->tfbvc->limits, timing,
					   tfbvc_fitter_pixel_copies(mode),
					   tfbvc_fitter_line_copies(mode), why);

	*timing = *panel;

	return tfbvc_at_most(why, "the width", mode->hdisplay, panel->h.display, "pixels") &&
	       tfbvc_at_most(why, "the height", mode->vdisplay, panel->v.display, "lines");
}

/* Returns whether the cable carries the same signal in both states. */
static bool tfbvc_fitter_same_signal(const struct tfbvc_crtc_state *old,
				     const struct tfbvc_crtc_state *new)
{
	return tfbvc_same_mode(&old->setup.mode, &new->setup.mode) &&
	       old->features.dp_bpc == new->features.dp_bpc &&
	       old->base.vrr_enabled == new->base.vrr_enabled;
}

/* A panel's new mode that keeps the signal changes only layers and the fitter, as a flip can. */
void tfbvc_fitter_spare_modesets(struct drm_atomic_commit *state)
{
	struct drm_crtc_state *old, *new;
	struct drm_crtc *crtc;
	int i;

	for_each_oldnew_crtc_in_state(state, crtc, old, new, i)
		if (to_tfbvc_head(crtc)->features.panel_timing && old->active && new->active &&
		    !new->connectors_changed &&
		    tfbvc_fitter_same_signal(to_tfbvc_crtc_state(old), to_tfbvc_crtc_state(new)))
			new->mode_changed = false;
}

/* Returns the part of the screen that the mode fills. "None" leaves scaling to us, too. */
static struct drm_rect tfbvc_fitter_area(const struct tfbvc_crtc_state *state)
{
	u32 screen_width = state->setup.mode.h.display, screen_height = state->setup.mode.v.display;
	const struct drm_display_mode *mode = &state->base.mode;
	u32 width = screen_width, height = screen_height;

	if (state->features.scaling_mode == DRM_MODE_SCALE_CENTER) {
		width = mode->hdisplay;
		height = mode->vdisplay;
	} else if (state->features.scaling_mode == DRM_MODE_SCALE_ASPECT) {
		width = clamp(screen_height * mode->hdisplay / mode->vdisplay, 1, screen_width);
		height = clamp(screen_width * mode->vdisplay / mode->hdisplay, 1, screen_height);
	}

	return DRM_RECT_INIT((screen_width - width) / 2, (screen_height - height) / 2, width,
			     height);
}

void tfbvc_fitter_queue(struct tfbvc_head *head, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, &head->crtc);
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, &head->crtc);
	struct drm_rect area;

	if (!tfbvc_fitter_is_needed(head, &new->mode)) {
		if (tfbvc_fitter_is_needed(head, &old->mode) && old->active)
			tfbvc_list_write_head(&head->list, TFBVC_FIT_SOURCE, 0);
		return;
	}

	area = tfbvc_fitter_area(to_tfbvc_crtc_state(new));
	tfbvc_list_write_head(&head->list, TFBVC_FIT_SOURCE,
			      FIELD_PREP(TFBVC_WIDTH, new->mode.hdisplay) |
			      FIELD_PREP(TFBVC_HEIGHT, new->mode.vdisplay));
	tfbvc_list_write_head(&head->list, TFBVC_FIT_POSITION,
			      FIELD_PREP(TFBVC_FIT_X, area.x1) | FIELD_PREP(TFBVC_FIT_Y, area.y1));
	tfbvc_list_write_head(&head->list, TFBVC_FIT_SIZE,
			      FIELD_PREP(TFBVC_WIDTH, drm_rect_width(&area)) |
			      FIELD_PREP(TFBVC_HEIGHT, drm_rect_height(&area)));
}

/* Turns the fitter off without a list. This takes no lock, so that a panic can call it. */
void tfbvc_fitter_clear(struct tfbvc_head *head)
{
	if (head->tfbvc->limits.caps & TFBVC_CAP_FITTER)
		writel(0, head->regs + TFBVC_FIT_SOURCE);
}
