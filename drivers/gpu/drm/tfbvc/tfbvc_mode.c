// SPDX-License-Identifier: GPL-2.0-or-later
/* From DRM's mode, and the primary plane's format, to the setup in a CRTC's state. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_print.h>

#include "tfbvc_drv.h"
#include "tfbvc_mode.h"

/* This is tfbvc_fit() for DRM's modes. The reason for a refusal goes to the debug log. */
bool tfbvc_mode_fit(struct tfbvc_head *head, const struct drm_display_mode *mode, u32 fourcc,
		    struct tfbvc_setup *setup)
{
	struct tfbvc_device *tfbvc = head->tfbvc;
	struct tfbvc_mode wanted = {
		.clock_khz = mode->clock,
		.h = { mode->hdisplay, mode->hsync_start, mode->hsync_end, mode->htotal,
		       mode->flags & DRM_MODE_FLAG_PHSYNC },
		.v = { mode->vdisplay, mode->vsync_start, mode->vsync_end, mode->vtotal,
		       mode->flags & DRM_MODE_FLAG_PVSYNC },
		.interlaced = mode->flags & DRM_MODE_FLAG_INTERLACE,
	};
	struct tfbvc_refusal why;

	if (tfbvc_features_find_timing(head, mode, &wanted, &why) &&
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

static u32 tfbvc_mode_scanout_fourcc(const struct drm_crtc_state *crtc_state)
{
	const struct drm_plane_state *state;
	struct drm_plane *plane;

	drm_atomic_crtc_state_for_each_plane_state(plane, state, crtc_state)
		if (plane->type == DRM_PLANE_TYPE_PRIMARY && state->fb &&
		    !tfbvc_features_show_primary(crtc_state, state))
			return state->fb->format->format;

	return TFBVC_NO_PICTURE;
}

/* Fills in our part of the head's new CRTC state, or refuses the mode. */
int tfbvc_mode_check(struct tfbvc_head *head, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, &head->crtc);
	struct drm_crtc_state *base = drm_atomic_get_new_crtc_state(state, &head->crtc);
	bool same_mode = old->enable && drm_mode_equal(&base->mode, &old->mode);
	struct tfbvc_crtc_state *new = to_tfbvc_crtc_state(base);
	struct tfbvc_device *tfbvc = head->tfbvc;
	u32 old_step_dots = new->setup.step_dots;
	bool same_format;
	int ret = 0;

	new->fourcc = tfbvc_mode_scanout_fourcc(base);
	same_format = new->fourcc == to_tfbvc_crtc_state(old)->fourcc;

	/* Planes that depend on what has changed join the commit, to be checked and sent again. */
	if (base->enable && tfbvc->board->flags & TFBVC_BOARD_PLANES_HOLD_COLOURS &&
	    (!same_format || base->color_mgmt_changed))
		ret = drm_atomic_add_affected_planes(state, &head->crtc);
	if (!ret && (!same_format || !same_mode))
		ret = PTR_ERR_OR_ZERO(drm_atomic_get_plane_state(state, head->primary));
	if (ret || !base->enable)
		return ret;

	/* With no picture, and no mixer to show other planes, the timing can stay as it is. */
	if (new->fourcc == TFBVC_NO_PICTURE && same_mode && !(tfbvc->limits.caps & TFBVC_CAP_MIXER))
		return 0;

	if (!tfbvc_mode_fit(head, &base->mode,
			    new->fourcc == TFBVC_NO_PICTURE ? TFBVC_ANY_FORMAT : new->fourcc,
			    &new->setup))
		return -EINVAL;

	/* Some chips count a line in memory words, so that a new depth needs a new timing. */
	if (new->setup.step_dots != old_step_dots)
		base->mode_changed = true;

	return 0;
}

/* Tells DRM the mode as the board has rounded it, from which DRM computes timestamps. */
void tfbvc_mode_adjust(struct drm_crtc_state *state)
{
	const struct tfbvc_mode *fitted = &to_tfbvc_crtc_state(state)->setup.mode;
	struct drm_display_mode *mode = &state->adjusted_mode;

	mode->clock = fitted->clock_khz;
	mode->hdisplay = fitted->h.display;
	mode->hsync_start = fitted->h.sync_start;
	mode->hsync_end = fitted->h.sync_end;
	mode->htotal = fitted->h.total;
	mode->vdisplay = fitted->v.display;
	mode->vsync_start = fitted->v.sync_start;
	mode->vsync_end = fitted->v.sync_end;
	mode->vtotal = fitted->v.total;
	drm_mode_set_crtcinfo(mode, CRTC_NO_DBLSCAN | CRTC_NO_VSCAN);
}
