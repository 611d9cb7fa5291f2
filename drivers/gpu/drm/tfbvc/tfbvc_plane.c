// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The planes. Each has a layer of the mixer, if the board has one, but the
 * primary uses its own only for what the chip cannot show.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>

#include "tfbvc_cursor.h"
#include "tfbvc_drv.h"
#include "tfbvc_map.h"
#include "tfbvc_rider.h"

/* The CRTC's new state if the chip scans this plane out, and else NULL. */
static const struct tfbvc_crtc_state *tfbvc_plane_on_chip(struct drm_atomic_commit *state,
							  const struct drm_plane_state *new)
{
	const struct tfbvc_crtc_state *crtc_state;

	if (new->plane->type != DRM_PLANE_TYPE_PRIMARY || !new->crtc)
		return NULL;

	crtc_state = to_tfbvc_crtc_state(drm_atomic_get_new_crtc_state(state, new->crtc));

	return crtc_state->fourcc == TFBVC_ANY_FORMAT ? NULL : crtc_state;
}

static bool tfbvc_plane_is_sprite(const struct drm_plane *plane)
{
	return plane->type == DRM_PLANE_TYPE_CURSOR && tfbvc_has_sprite(to_tfbvc(plane->dev));
}

static bool tfbvc_plane_is_chips_overlay(const struct drm_plane *plane)
{
	return plane->type == DRM_PLANE_TYPE_OVERLAY && !tfbvc_layer_count(to_tfbvc(plane->dev));
}

/* The board's address of the top left pixel that is shown. */
u32 tfbvc_plane_address(const struct drm_plane_state *state)
{
	const struct drm_framebuffer *fb = state->fb;

	return tfbvc_map_publish(tfbvc_source(fb->obj[0])) + fb->offsets[0] +
	       (state->src.y1 >> 16) * fb->pitches[0] +
	       (state->src.x1 >> 16) * drm_format_info_bpp(fb->format, 0) / BITS_PER_BYTE;
}

static int tfbvc_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	const struct tfbvc_crtc_state *on_chip = tfbvc_plane_on_chip(state, new);
	bool scales = !on_chip && plane->type != DRM_PLANE_TYPE_CURSOR &&
		      !tfbvc_plane_is_chips_overlay(plane);
	u32 cursor_size = to_tfbvc(plane->dev)->cursor_size;
	struct drm_crtc_state *crtc_state = NULL;
	int ret;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);

	ret = drm_atomic_helper_check_plane_state(new, crtc_state,
						  scales ? 1 : DRM_PLANE_NO_SCALING,
						  scales ? INT_MAX : DRM_PLANE_NO_SCALING,
						  !on_chip, true);
	if (ret || !new->fb)
		return ret;

	if (plane->type == DRM_PLANE_TYPE_CURSOR && max(new->crtc_w, new->crtc_h) > cursor_size) {
		drm_dbg_kms(plane->dev, "the cursor is larger than %ux%u\n", cursor_size,
			    cursor_size);
		return -EINVAL;
	}

	if (tfbvc_plane_is_sprite(plane))
		return tfbvc_sprite_check(new, crtc_state);

	if (tfbvc_plane_is_chips_overlay(plane))
		return tfbvc_overlay_check(new, to_tfbvc_crtc_state(crtc_state));

	return on_chip ? tfbvc_primary_check(new, on_chip) : tfbvc_layer_check(new);
}

static int tfbvc_plane_prepare_fb(struct drm_plane *plane, struct drm_plane_state *new)
{
	int ret = drm_gem_plane_helper_prepare_fb(plane, new);

	if (!ret && new->state->async_update)
		ret = tfbvc_cursor_prepare_async(new);
	if (!ret && new->fb)
		ret = tfbvc_map_get_fb(new->fb);

	return ret;
}

static void tfbvc_plane_cleanup_fb(struct drm_plane *plane, struct drm_plane_state *old)
{
	if (old->fb)
		tfbvc_map_put_fb(old->fb);
}

/* The CPU reads a buffer only to convert it; any other flip needs no vmap. */
bool tfbvc_plane_needs_cpu(const struct drm_plane_state *new)
{
	const struct tfbvc_crtc_state *on_chip = tfbvc_plane_on_chip(new->state, new);

	return tfbvc_plane_is_sprite(new->plane) ||
	       (on_chip && tfbvc_primary_is_converted(new, on_chip));
}

static int tfbvc_plane_begin_fb_access(struct drm_plane *plane, struct drm_plane_state *new)
{
	if (!new->fb || !tfbvc_plane_needs_cpu(new))
		return 0;

	return tfbvc_fb_sync_for_cpu(new->fb) ?: drm_gem_begin_shadow_fb_access(plane, new);
}

/* Turning the chip's picture off is the CRTC's job: it can take the palette. */
static void tfbvc_plane_atomic_update(struct drm_plane *base, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, base);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, base);
	const struct tfbvc_crtc_state *on_chip = tfbvc_plane_on_chip(state, new);
	struct tfbvc_plane *plane = to_tfbvc_plane(base);
	u32 layer[TFBVC_LAYER_REGS] = { };
	int idx;

	if (!drm_dev_enter(base->dev, &idx))
		return;

	tfbvc_riders_replace(plane->head, TFBVC_RIDER(base->type));
	if (on_chip)
		tfbvc_primary_queue(old, new, on_chip);

	if (tfbvc_plane_is_sprite(base)) {
		/* The list has room for a sprite's picture only once, so it is always a rider. */
		tfbvc_riders_add(plane->head, tfbvc_sprite_update(plane->head, new));
	} else if (tfbvc_plane_is_chips_overlay(base)) {
		tfbvc_overlay_queue(plane->head, state, new);
	} else if (tfbvc_layer_count(plane->head->tfbvc)) {
		if (!on_chip)
			tfbvc_layer_describe(new, layer);
		tfbvc_layer_queue(plane->head, plane->layer, layer);
	}

	drm_dev_exit(idx);
}

static const struct drm_plane_helper_funcs tfbvc_plane_helper_funcs = {
	.atomic_check = tfbvc_plane_atomic_check,
	.prepare_fb = tfbvc_plane_prepare_fb,
	.cleanup_fb = tfbvc_plane_cleanup_fb,
	.begin_fb_access = tfbvc_plane_begin_fb_access,
	.end_fb_access = drm_gem_end_shadow_fb_access,
	.atomic_update = tfbvc_plane_atomic_update,
	.atomic_async_update = tfbvc_cursor_async_update,
	.get_scanout_buffer = PTR_IF(IS_ENABLED(CONFIG_DRM_PANIC), tfbvc_panic_get_buffer),
	.panic_flush = PTR_IF(IS_ENABLED(CONFIG_DRM_PANIC), tfbvc_panic_flush),
};

static bool tfbvc_plane_can_tear(struct drm_plane *plane, u32 format, u64 modifier)
{
	return plane->type == DRM_PLANE_TYPE_PRIMARY && modifier == DRM_FORMAT_MOD_LINEAR &&
	       tfbvc_primary_has_format(to_tfbvc(plane->dev), format);
}

static const struct drm_plane_funcs tfbvc_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = tfbvc_disable_plane,
	.format_mod_supported_async = tfbvc_plane_can_tear,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

struct tfbvc_fourccs {
	u32 codes[TFBVC_LAYER_FORMATS + TFBVC_MAX_FORMATS];
	unsigned int count;
};

static void tfbvc_fourccs_add(struct tfbvc_fourccs *list, u32 fourcc)
{
	unsigned int i;

	for (i = 0; i < list->count; i++)
		if (list->codes[i] == fourcc)
			return;

	list->codes[list->count++] = fourcc;
}

static struct tfbvc_fourccs tfbvc_plane_fourccs(const struct tfbvc_device *tfbvc,
						enum drm_plane_type type)
{
	const struct tfbvc_chip *chip = tfbvc->board->chip;
	/* Every board takes XRGB8888, if only by converting it. */
	struct tfbvc_fourccs list = { { DRM_FORMAT_XRGB8888 }, 1 };
	unsigned int i;

	if (type == DRM_PLANE_TYPE_CURSOR)
		return (struct tfbvc_fourccs){ { DRM_FORMAT_ARGB8888 }, 1 };

	if (type == DRM_PLANE_TYPE_OVERLAY && !tfbvc_layer_count(tfbvc)) {
		list.count = tfbvc->board->overlay->num_formats;
		memcpy(list.codes, tfbvc->board->overlay->formats, list.count * sizeof(u32));
		return list;
	}

	for (i = 0; tfbvc_layer_count(tfbvc) && i < TFBVC_LAYER_FORMATS; i++)
		tfbvc_fourccs_add(&list, tfbvc_layer_formats[i]);

	for (i = 0; type == DRM_PLANE_TYPE_PRIMARY && i < chip->num_formats; i++)
		if (chip->formats[i].offered && tfbvc_has_format(&tfbvc->limits, &chip->formats[i]))
			tfbvc_fourccs_add(&list, chip->formats[i].fourcc);

	return list;
}

static struct drm_plane *tfbvc_plane_create(struct tfbvc_head *head, enum drm_plane_type type,
					    unsigned int layer)
{
	struct tfbvc_fourccs fourccs = tfbvc_plane_fourccs(head->tfbvc, type);
	struct tfbvc_plane *plane;
	int ret = 0;

	plane = drmm_universal_plane_alloc(&head->tfbvc->drm, struct tfbvc_plane, base,
					   BIT(head->index), &tfbvc_plane_funcs, fourccs.codes,
					   fourccs.count, NULL, type, NULL);
	if (IS_ERR(plane))
		return ERR_CAST(plane);

	plane->head = head;
	plane->layer = layer;
	drm_plane_helper_add(&plane->base, &tfbvc_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&plane->base);

	if (tfbvc_layer_count(head->tfbvc))
		ret = tfbvc_layer_add_properties(&plane->base, layer);
	else if (type == DRM_PLANE_TYPE_CURSOR)
		ret = drm_plane_create_blend_mode_property(&plane->base,
							   BIT(DRM_MODE_BLEND_PREMULTI));

	return ret ? ERR_PTR(ret) : &plane->base;
}

int tfbvc_planes_init(struct tfbvc_head *head)
{
	struct tfbvc_device *tfbvc = head->tfbvc;
	struct drm_plane *overlay;
	unsigned int layer;

	head->primary = tfbvc_plane_create(head, DRM_PLANE_TYPE_PRIMARY, 0);
	if (IS_ERR(head->primary))
		return PTR_ERR(head->primary);

	for (layer = 1; layer <= tfbvc->num_overlays; layer++) {
		overlay = tfbvc_plane_create(head, DRM_PLANE_TYPE_OVERLAY, layer);
		if (IS_ERR(overlay))
			return PTR_ERR(overlay);
	}

	if (tfbvc->cursor_size)
		head->cursor = tfbvc_plane_create(head, DRM_PLANE_TYPE_CURSOR, layer);

	return PTR_ERR_OR_ZERO(head->cursor);
}
