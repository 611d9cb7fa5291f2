// SPDX-License-Identifier: GPL-2.0-or-later
/* An overlay plane that is the chips' own second plane, on a card with no mixer. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>

#include "tfbvc_copy.h"
#include "tfbvc_mode.h"
#include "tfbvc_overlay.h"
#include "tfbvc_rider.h"
#include "tfbvc_tear.h"

struct tfbvc_overlay {
	const struct tfbvc_overlay_ops *ops;
	/* The overlay's rider copies this picture. &tfbvc_device.list_lock guards it. */
	struct tfbvc_copy_source redraw;
};

static int tfbvc_overlay_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct tfbvc_overlay *overlay = to_tfbvc_plane(plane)->head->features.overlay;
	struct drm_crtc_state *crtc_state;
	const struct drm_color_lut *lut;
	const char *obstacle;
	int ret;

	ret = tfbvc_plane_check_unscaled(new, true);
	if (ret || !new->visible)
		return ret;

	crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);
	lut = crtc_state->gamma_lut ? crtc_state->gamma_lut->data : NULL;
	obstacle = overlay->ops->obstacle(new, to_tfbvc_crtc_state(crtc_state)->fourcc, lut);
	if (obstacle)
		drm_dbg_kms(plane->dev, "the overlay %s\n", obstacle);

	return obstacle ? -EINVAL : 0;
}

static void tfbvc_overlay_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct tfbvc_head *head = to_tfbvc_plane(plane)->head;
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &head->crtc);
	const struct tfbvc_overlay_ops *ops = head->features.overlay->ops;
	struct tfbvc_overlay_place place = { };
	int idx;

	if (new->visible) {
		place.area = new->dst;
		/* Only the primary plane can lie lower, and a visible overlay always has one. */
		place.in_front = new->normalized_zpos > 0;
		place.alpha = new->alpha;
	}

	tfbvc_riders_replace(head, BIT(TFBVC_RIDER_OVERLAY));
	ops->place(head->hw, &place);
	if (!new->visible || !drm_dev_enter(plane->dev, &idx))
		return;

	ops->queue_copy(head->hw, &to_tfbvc_crtc_state(crtc_state)->setup, tfbvc_plane_publish(new),
			new->fb->pitches[0]);
	drm_dev_exit(idx);
}

static const struct drm_plane_helper_funcs tfbvc_overlay_helper_funcs = {
	.atomic_check = tfbvc_overlay_atomic_check,
	.prepare_fb = tfbvc_plane_prepare_fb,
	.atomic_update = tfbvc_overlay_atomic_update,
	.cleanup_fb = tfbvc_plane_cleanup_fb,
};

static const struct drm_plane_funcs tfbvc_overlay_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	TFBVC_PLANE_STATE_FUNCS,
	TFBVC_TEAR_PLANE_FUNCS,
};

static const struct tfbvc_plane_kind tfbvc_overlay_kind = {
	DRM_PLANE_TYPE_OVERLAY, &tfbvc_overlay_funcs, &tfbvc_overlay_helper_funcs,
};

static void tfbvc_overlay_queue_rider(struct tfbvc_head *head)
{
	const struct tfbvc_overlay *overlay = head->features.overlay;

	overlay->ops->queue_copy(head->hw, &overlay->redraw.setup, overlay->redraw.address,
				 overlay->redraw.pitch_bytes);
}

/* Shows what a client has drawn into the visible plane. */
void tfbvc_overlay_redraw(struct drm_plane_state *state)
{
	struct tfbvc_head *head = to_tfbvc_head(state->crtc);
	struct tfbvc_copy_source source = {
		.setup = to_tfbvc_crtc_state(state->crtc->state)->setup,
		.address = tfbvc_plane_publish(state),
		.pitch_bytes = state->fb->pitches[0],
	};

	if (!tfbvc_riders_are_due(head, BIT(TFBVC_RIDER_OVERLAY))) {
		head->features.overlay->redraw = source;
		tfbvc_riders_send(head, BIT(TFBVC_RIDER_OVERLAY));
	}
}

/*
 * The primary plane gets no alpha. The chips would fade it to their own black, which is
 * lighter than a client's. A check could not refuse that either, since the commit that takes
 * a closed overlay from under the primary must not fail.
 */
static int tfbvc_overlay_add_properties(struct drm_plane *overlay, struct drm_plane *primary)
{
	/* This also brings the overlay into a commit that changes only the primary's zpos. */
	overlay->dev->mode_config.normalize_zpos = true;

	return drm_plane_create_zpos_property(primary, 0, 0, TFBVC_OVERLAY_TOP_ZPOS) ?:
	       drm_plane_create_zpos_property(overlay, TFBVC_OVERLAY_TOP_ZPOS, 0,
					      TFBVC_OVERLAY_TOP_ZPOS) ?:
	       drm_plane_create_alpha_property(overlay);
}

int tfbvc_overlay_init(struct tfbvc_head *head)
{
	const struct tfbvc_overlay_ops *ops = head->tfbvc->board->features->overlay;
	struct tfbvc_overlay *overlay;
	struct drm_plane *plane;

	if (!ops || !ops->present(&head->tfbvc->limits))
		return 0;

	overlay = drmm_kzalloc(&head->tfbvc->drm, sizeof(*overlay), GFP_KERNEL);
	if (!overlay)
		return -ENOMEM;

	overlay->ops = ops;
	head->features.overlay = overlay;
	tfbvc_riders_register(head, TFBVC_RIDER_OVERLAY, tfbvc_overlay_queue_rider);

	plane = tfbvc_plane_create(head, &tfbvc_overlay_kind, ops->formats, ops->num_formats);

	return PTR_ERR_OR_ZERO(plane) ?: tfbvc_overlay_add_properties(plane, head->primary);
}
