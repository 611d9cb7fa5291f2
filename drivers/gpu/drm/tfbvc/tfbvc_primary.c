// SPDX-License-Identifier: GPL-2.0-or-later
/* The primary plane, which the chips scan out of the client's own pages. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>

#include "features/tfbvc_panic.h"
#include "features/tfbvc_tear.h"
#include "tfbvc_drv.h"
#include "tfbvc_mode.h"
#include "tfbvc_primary.h"

/* Returns the CRTC's new state if the chips are to show the plane, and else NULL. */
const struct tfbvc_crtc_state *tfbvc_primary_on_chips(struct drm_atomic_commit *state,
						      const struct drm_plane_state *new)
{
	const struct tfbvc_crtc_state *crtc_state;

	if (!new->crtc)
		return NULL;

	crtc_state = to_tfbvc_crtc_state(drm_atomic_get_new_crtc_state(state, new->crtc));

	return crtc_state->fourcc == TFBVC_NO_PICTURE ? NULL : crtc_state;
}

/* The chips have a start address and a pitch, so they can pan but neither scale nor position. */
int tfbvc_primary_check(struct drm_plane_state *new, const struct tfbvc_crtc_state *crtc_state)
{
	int ret = tfbvc_plane_check_unscaled(new, false);

	if (ret)
		return ret;

	if (crtc_state->base.enable && !new->visible) {
		drm_dbg_kms(new->plane->dev, "the primary plane must cover the picture\n");
		return -EINVAL;
	}

	if ((new->src.x1 >> 16) * drm_format_info_bpp(new->fb->format, 0) % BITS_PER_BYTE) {
		drm_dbg_kms(new->plane->dev, "the first pixel must begin a byte\n");
		return -EINVAL;
	}

	return 0;
}

static int tfbvc_primary_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	const struct tfbvc_crtc_state *crtc_state = tfbvc_primary_on_chips(state, new);

	return crtc_state ? tfbvc_primary_check(new, crtc_state) :
			    tfbvc_features_check_primary(plane, state);
}

/* A plane that goes off needs nothing here, since the CRTC's flush makes the picture black. */
static void tfbvc_primary_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	const struct tfbvc_crtc_state *crtc_state = tfbvc_primary_on_chips(state, new);
	struct tfbvc_head *head = to_tfbvc_plane(plane)->head;
	int idx;

	if (!drm_dev_enter(plane->dev, &idx))
		return;

	if (crtc_state && !crtc_state->base.async_flip)
		head->tfbvc->board->queue_scanout(head->hw, &crtc_state->setup,
						  tfbvc_plane_publish(new), new->fb->pitches[0]);
	tfbvc_features_update_primary(head, state);

	drm_dev_exit(idx);
}

static const struct drm_plane_helper_funcs tfbvc_primary_helper_funcs = {
	.atomic_check = tfbvc_primary_atomic_check,
	.prepare_fb = tfbvc_plane_prepare_fb,
	.atomic_update = tfbvc_primary_atomic_update,
	.cleanup_fb = tfbvc_plane_cleanup_fb,
	TFBVC_PANIC_PLANE_HELPER_FUNCS,
};

static const struct drm_plane_funcs tfbvc_primary_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	TFBVC_PLANE_STATE_FUNCS,
	TFBVC_TEAR_PLANE_FUNCS,
};

const struct tfbvc_plane_kind tfbvc_primary_kind = {
	DRM_PLANE_TYPE_PRIMARY, &tfbvc_primary_funcs, &tfbvc_primary_helper_funcs,
};

/* The plane offers the chips' own formats, after those that are in @fourccs already. */
int tfbvc_primary_init(struct tfbvc_head *head, const struct tfbvc_plane_kind *kind,
		       struct tfbvc_fourccs *fourccs)
{
	const struct tfbvc_chip *chip = head->tfbvc->board->chip;
	const struct tfbvc_format *format;

	for (format = chip->formats; format < chip->formats + chip->num_formats; format++)
		if (format->offered && tfbvc_has_format(&head->tfbvc->limits, format))
			tfbvc_fourccs_add(fourccs, format->fourcc);

	head->primary = tfbvc_plane_create(head, kind, fourccs->codes, fourccs->count);

	return PTR_ERR_OR_ZERO(head->primary);
}
