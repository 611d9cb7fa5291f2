// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Conversion by the CPU, for a board that cannot show XRGB8888 in the present mode.
 *
 * The result goes into a staging buffer in guest memory, from which the commit list copies
 * it to video memory. The buffer keeps the last frame, so only the damage is converted.
 */

#include <drm/drm_damage_helper.h>
#include <drm/drm_format_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_managed.h>

#include "tfbvc_convert.h"
#include "tfbvc_drv.h"
#include "tfbvc_gem.h"
#include "tfbvc_mode.h"

/* The members are constant after probe. &tfbvc_device.list_lock guards the buffer's pixels. */
struct tfbvc_convert {
	struct drm_gem_object *staging;
	struct iosys_map pixels;
};

bool tfbvc_convert_is_needed(const struct drm_plane_state *state,
			     const struct tfbvc_crtc_state *crtc_state)
{
	const struct tfbvc_format *format = crtc_state->setup.format;

	/* A split format bypasses the palette, so its gamma has to go into the pixels. */
	return state->visible && (crtc_state->fourcc != format->fourcc ||
				  (format->split && crtc_state->base.gamma_lut));
}

/* DRM's converters need scratch space for a line, which the commit's tail cannot allocate. */
int tfbvc_convert_reserve(struct drm_plane_state *state)
{
	return drm_format_conv_state_reserve(&to_drm_shadow_plane_state(state)->fmtcnv_state,
					     2 * state->fb->width * sizeof(u32), GFP_KERNEL) ?
	       0 : -ENOMEM;
}

/* Converts what is on show of @clip, which is a rectangle of the framebuffer. */
void tfbvc_convert_rect(struct tfbvc_head *head, const struct tfbvc_crtc_state *crtc_state,
			struct drm_plane_state *state, struct drm_rect clip)
{
	const struct drm_property_blob *lut = crtc_state->base.gamma_lut;
	const struct tfbvc_setup *setup = &crtc_state->setup;
	struct drm_shadow_plane_state *shadow = to_drm_shadow_plane_state(state);
	struct drm_rect shown = DRM_RECT_INIT(state->src.x1 >> 16, state->src.y1 >> 16,
					      setup->mode.h.display, setup->mode.v.display);
	struct iosys_map dst = tfbvc_convert_pixels(head);
	typeof(drm_fb_xrgb8888_to_rgb332) *convert;

	if (!drm_rect_intersect(&clip, &shown))
		return;

	switch (setup->format->fourcc) {
	case DRM_FORMAT_RGB565:
		convert = drm_fb_xrgb8888_to_rgb565;
		break;
	case DRM_FORMAT_XRGB1555:
		convert = drm_fb_xrgb8888_to_xrgb1555;
		break;
	default:
		convert = drm_fb_xrgb8888_to_rgb332;
	}

	iosys_map_incr(&dst, (clip.y1 - shown.y1) * setup->pitch_bytes +
			     (clip.x1 - shown.x1) * setup->format->bits / BITS_PER_BYTE);
	if (crtc_state->fourcc == setup->format->fourcc)
		drm_fb_memcpy(&dst, &setup->pitch_bytes, shadow->data, state->fb, &clip);
	else
		convert(&dst, &setup->pitch_bytes, shadow->data, state->fb, &clip,
			&shadow->fmtcnv_state);

	if (setup->format->split && lut)
		head->tfbvc->board->features->apply_gamma(dst.vaddr, setup->pitch_bytes,
							  drm_rect_width(&clip),
							  drm_rect_height(&clip), lut->data);
}

/* Converts what a commit has changed. */
void tfbvc_convert_damage(struct tfbvc_head *head, const struct tfbvc_crtc_state *crtc_state,
			  const struct drm_plane_state *old, struct drm_plane_state *new)
{
	struct drm_rect clip = DRM_RECT_INIT(0, 0, new->fb->width, new->fb->height);
	struct drm_atomic_helper_damage_iter iter;

	/* Damage is relative to the last frame, which the buffer holds only if it was converted. */
	if (old->visible && old->fb->format == new->fb->format &&
	    !crtc_state->base.color_mgmt_changed) {
		drm_atomic_helper_damage_iter_init(&iter, old, new);
		drm_atomic_for_each_plane_damage(&iter, &clip)
			tfbvc_convert_rect(head, crtc_state, new, clip);
	} else {
		tfbvc_convert_rect(head, crtc_state, new, clip);
	}
}

/* Hands the staging buffer to the card, and returns the card's address of it. */
u32 tfbvc_convert_publish(struct tfbvc_head *head)
{
	return tfbvc_map_publish(tfbvc_gem_source(head->features.convert->staging));
}

/* Returns the CPU's view of the staging buffer. Its pitch is that of the head's setup. */
struct iosys_map tfbvc_convert_pixels(struct tfbvc_head *head)
{
	return head->features.convert->pixels;
}

static void tfbvc_convert_release(struct drm_device *drm, void *data)
{
	struct tfbvc_convert *convert = data;

	if (iosys_map_is_set(&convert->pixels))
		drm_gem_vunmap(convert->staging, &convert->pixels);

	drm_gem_object_put(convert->staging);
}

int tfbvc_convert_init(struct tfbvc_head *head)
{
	struct drm_device *drm = &head->tfbvc->drm;
	struct drm_gem_shmem_object *staging;
	struct tfbvc_convert *convert;

	convert = drmm_kzalloc(drm, sizeof(*convert), GFP_KERNEL);
	if (!convert)
		return -ENOMEM;

	staging = drm_gem_shmem_create(drm, head->tfbvc->limits.bank_bytes);
	if (IS_ERR(staging))
		return PTR_ERR(staging);

	convert->staging = &staging->base;
	head->features.convert = convert;

	return drmm_add_action_or_reset(drm, tfbvc_convert_release, convert) ?:
	       drm_gem_vmap(convert->staging, &convert->pixels) ?:
	       tfbvc_map_get(tfbvc_gem_source(convert->staging));
}
