// SPDX-License-Identifier: GPL-2.0-or-later
/* What every kind of plane does: it keeps its buffer where the card can reach it. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "tfbvc_drv.h"
#include "tfbvc_gem.h"
#include "tfbvc_plane.h"

/* Clips the plane to the screen, which sets its src, dst and visible. */
int tfbvc_plane_check_unscaled(struct drm_plane_state *new, bool can_position)
{
	struct drm_crtc_state *crtc_state = NULL;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(new->state, new->crtc);

	return drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, can_position, true);
}

/* This is the last step of a commit that can fail. */
int tfbvc_plane_prepare_fb(struct drm_plane *plane, struct drm_plane_state *new)
{
	int i, ret = drm_gem_plane_helper_prepare_fb(plane, new);

	if (ret || !new->fb)
		return ret;

	for (i = 0; i < new->fb->format->num_planes; i++) {
		ret = tfbvc_map_get(tfbvc_gem_source(new->fb->obj[i]));
		if (ret)
			break;
	}

	while (ret && i--)
		tfbvc_map_put(tfbvc_gem_source(new->fb->obj[i]));

	return ret;
}

void tfbvc_plane_cleanup_fb(struct drm_plane *plane, struct drm_plane_state *old)
{
	int i;

	for (i = 0; old->fb && i < old->fb->format->num_planes; i++)
		tfbvc_map_put(tfbvc_gem_source(old->fb->obj[i]));
}

/* Hands the plane's buffer to the card. Returns the card's address of the first pixel shown. */
u32 tfbvc_plane_publish(const struct drm_plane_state *state)
{
	const struct drm_framebuffer *fb = state->fb;

	return tfbvc_map_publish(tfbvc_gem_source(fb->obj[0])) + fb->offsets[0] +
	       (state->src.y1 >> 16) * fb->pitches[0] +
	       (state->src.x1 >> 16) * drm_format_info_bpp(fb->format, 0) / BITS_PER_BYTE;
}

void tfbvc_fourccs_add(struct tfbvc_fourccs *list, u32 fourcc)
{
	unsigned int i;

	for (i = 0; i < list->count; i++)
		if (list->codes[i] == fourcc)
			return;

	if (!WARN_ON(list->count == ARRAY_SIZE(list->codes)))
		list->codes[list->count++] = fourcc;
}

struct drm_plane *tfbvc_plane_create(struct tfbvc_head *head, const struct tfbvc_plane_kind *kind,
				     const u32 *fourccs, unsigned int count)
{
	struct tfbvc_plane *plane;

	plane = drmm_universal_plane_alloc(&head->tfbvc->drm, struct tfbvc_plane, base,
					   BIT(head->index), kind->funcs, fourccs, count, NULL,
					   kind->type, NULL);
	if (IS_ERR(plane))
		return ERR_CAST(plane);

	plane->head = head;
	drm_plane_helper_add(&plane->base, kind->helper_funcs);
	drm_plane_enable_fb_damage_clips(&plane->base);

	return &plane->base;
}
