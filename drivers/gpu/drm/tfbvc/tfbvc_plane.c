// SPDX-License-Identifier: GPL-2.0-or-later
/* The primary plane: the picture that the chip itself scans out. */

#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_format_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>

#include "tfbvc_drv.h"

static const struct tfbvc_setup *tfbvc_plane_setup(struct drm_atomic_commit *state,
						   const struct drm_plane_state *plane_state)
{
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, plane_state->crtc);

	return &to_tfbvc_crtc_state(crtc_state)->setup;
}

static bool tfbvc_plane_is_converted(struct drm_atomic_commit *state,
				     const struct drm_plane_state *plane_state)
{
	return plane_state->visible &&
	       plane_state->fb->format->format !=
	       tfbvc_plane_setup(state, plane_state)->format->fourcc;
}

static int tfbvc_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_shadow_plane_state *shadow = to_drm_shadow_plane_state(new);
	struct drm_crtc_state *crtc_state = NULL;
	int ret;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);

	ret = drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						  DRM_PLANE_NO_SCALING, false, true);
	if (ret)
		return ret;

	if (new->fb && crtc_state->enable && !new->visible) {
		drm_dbg_kms(plane->dev, "the primary plane must cover the picture\n");
		return -EINVAL;
	}

	if (new->fb && (new->src.x1 >> 16) * drm_format_info_bpp(new->fb->format, 0) % 8) {
		drm_dbg_kms(plane->dev, "the first pixel must begin a byte\n");
		return -EINVAL;
	}

	/* The conversion needs a line's scratch space, and cannot fail later. */
	if (tfbvc_plane_is_converted(state, new) &&
	    !drm_format_conv_state_reserve(&shadow->fmtcnv_state, 2 * new->fb->pitches[0],
					   GFP_KERNEL))
		return -ENOMEM;

	return 0;
}

static int tfbvc_plane_prepare_fb(struct drm_plane *plane, struct drm_plane_state *new)
{
	int ret;

	if (!new->fb)
		return 0;

	ret = drm_gem_plane_helper_prepare_fb(plane, new);
	if (ret)
		return ret;

	return tfbvc_gem_map(new->fb->obj[0]);
}

static void tfbvc_plane_cleanup_fb(struct drm_plane *plane, struct drm_plane_state *old)
{
	if (old->fb)
		tfbvc_gem_unmap(old->fb->obj[0]);
}

/* The CPU reads a buffer only to convert it; any other flip needs no vmap. */
static int tfbvc_plane_begin_fb_access(struct drm_plane *plane, struct drm_plane_state *new)
{
	if (!tfbvc_plane_is_converted(new->state, new))
		return 0;

	return drm_gem_begin_shadow_fb_access(plane, new);
}

/* The board's address of the plane's top left pixel. */
static u32 tfbvc_plane_address(const struct drm_plane_state *state)
{
	const struct drm_framebuffer *fb = state->fb;

	return tfbvc_gem_publish(fb->obj[0]) + fb->offsets[0] +
	       (state->src.y1 >> 16) * fb->pitches[0] +
	       (state->src.x1 >> 16) * drm_format_info_bpp(fb->format, 0) / BITS_PER_BYTE;
}

static void tfbvc_plane_queue(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	const struct tfbvc_setup *setup = tfbvc_plane_setup(state, new);
	struct tfbvc_head *head = to_tfbvc_head(new->crtc);
	u32 address, pitch_bytes;

	if (tfbvc_plane_is_converted(state, new)) {
		address = tfbvc_vram_convert(head, setup, old, new);
		pitch_bytes = setup->pitch_bytes;
	} else {
		address = tfbvc_plane_address(new);
		pitch_bytes = new->fb->pitches[0];
	}

	if (tfbvc_copies_frames(head->tfbvc)) {
		address = tfbvc_vram_queue_copy(head, setup, address, pitch_bytes);
		pitch_bytes = setup->pitch_bytes;
	}

	head->tfbvc->board->queue_scanout(head, address, pitch_bytes);
}

static void tfbvc_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	int idx;

	/* Going dark is the CRTC's job: on some boards it takes the palette. */
	if (!drm_atomic_get_new_plane_state(state, plane)->visible)
		return;

	if (drm_dev_enter(plane->dev, &idx)) {
		tfbvc_plane_queue(plane, state);
		drm_dev_exit(idx);
	}
}

static const struct drm_plane_helper_funcs tfbvc_plane_helper_funcs = {
	.atomic_check = tfbvc_plane_atomic_check,
	.prepare_fb = tfbvc_plane_prepare_fb,
	.cleanup_fb = tfbvc_plane_cleanup_fb,
	.begin_fb_access = tfbvc_plane_begin_fb_access,
	.end_fb_access = drm_gem_end_shadow_fb_access,
	.atomic_update = tfbvc_plane_atomic_update,
};

static const struct drm_plane_funcs tfbvc_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

int tfbvc_primary_init(struct tfbvc_head *head)
{
	const struct tfbvc_chip *chip = head->tfbvc->board->chip;
	u32 fourccs[1 + TFBVC_MAX_FORMATS] = { DRM_FORMAT_XRGB8888 };
	unsigned int i, count = 1;
	struct drm_plane *plane;

	/* Every board takes XRGB8888, if only by converting it. */
	for (i = 0; i < chip->num_formats; i++)
		if (chip->formats[i].offered && chip->formats[i].fourcc != DRM_FORMAT_XRGB8888)
			fourccs[count++] = chip->formats[i].fourcc;

	plane = __drmm_universal_plane_alloc(&head->tfbvc->drm, sizeof(*plane), 0, 0,
					     &tfbvc_plane_funcs, fourccs, count, NULL,
					     DRM_PLANE_TYPE_PRIMARY, NULL);
	if (IS_ERR(plane))
		return PTR_ERR(plane);

	drm_plane_helper_add(plane, &tfbvc_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(plane);
	head->primary = plane;

	return 0;
}
