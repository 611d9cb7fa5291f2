// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Frames for the boards that can show only their own memory.
 *
 * The carrier does the copy, as part of the commit list. The CPU's share is to
 * convert XRGB8888 where the board lacks it, into a buffer that keeps the last
 * frame, so that only the damage needs converting.
 */

#include <linux/unaligned.h>

#include <drm/drm_damage_helper.h>
#include <drm/drm_format_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>

#include "tfbvc_drv.h"
#include "tfbvc_map.h"

/* For XRGB1555 on a chip that has no table for it */
static void tfbvc_vram_apply_gamma(u8 *row, u32 pitch_bytes, const struct drm_rect *clip,
				   const struct drm_color_lut *lut)
{
	u16 red[32], green[32], blue[32], pixel;
	int level, x, y;
	u8 rgb[3];

	for (level = 0; level < 32; level++) {
		tfbvc_palette_entry(DRM_FORMAT_XRGB1555, lut, level << 3, rgb);
		red[level] = rgb[0] >> 3 << 10;
		green[level] = rgb[1] >> 3 << 5;
		blue[level] = rgb[2] >> 3;
	}

	for (y = clip->y1; y < clip->y2; y++, row += pitch_bytes) {
		for (x = 0; x < drm_rect_width(clip); x++) {
			pixel = get_unaligned_le16(row + 2 * x);
			pixel = red[pixel >> 10 & 31] | green[pixel >> 5 & 31] | blue[pixel & 31];
			put_unaligned_le16(pixel, row + 2 * x);
		}
	}
}

/* Converts what is on show of @clip, a rectangle of the framebuffer. */
void tfbvc_vram_convert_rect(struct tfbvc_head *head, const struct tfbvc_crtc_state *crtc_state,
			     struct drm_plane_state *state, struct drm_rect clip)
{
	const struct drm_property_blob *lut = crtc_state->base.gamma_lut;
	const struct tfbvc_setup *setup = &crtc_state->setup;
	struct drm_shadow_plane_state *shadow = to_drm_shadow_plane_state(state);
	struct drm_rect shown = DRM_RECT_INIT(state->src.x1 >> 16, state->src.y1 >> 16,
					      setup->mode.h.display, setup->mode.v.display);
	struct iosys_map dst = head->staging_map;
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
		tfbvc_vram_apply_gamma(dst.vaddr, setup->pitch_bytes, &clip, lut->data);
}

/* Returns the board's address of the converted frame, whose pitch is the setup's. */
u32 tfbvc_vram_convert(struct tfbvc_head *head, const struct tfbvc_crtc_state *crtc_state,
		       const struct drm_plane_state *old, struct drm_plane_state *new)
{
	struct drm_rect clip = DRM_RECT_INIT(0, 0, new->fb->width, new->fb->height);
	struct drm_atomic_helper_damage_iter iter;

	/* Damage is relative to the last frame, which we have only if we converted it. */
	if (old->visible && old->fb->format == new->fb->format &&
	    !crtc_state->base.color_mgmt_changed) {
		drm_atomic_helper_damage_iter_init(&iter, old, new);
		drm_atomic_for_each_plane_damage(&iter, &clip)
			tfbvc_vram_convert_rect(head, crtc_state, new, clip);
	} else {
		tfbvc_vram_convert_rect(head, crtc_state, new, clip);
	}

	return tfbvc_map_publish(tfbvc_source(head->staging));
}

/* The other of two buffers where two fit; the only one, in blanking, where not. */
static u32 tfbvc_vram_next_address(struct tfbvc_head *head, const struct tfbvc_setup *setup)
{
	u32 half_bytes = head->tfbvc->limits.vram_bytes / 2;

	if (head->scanout_address != TFBVC_VRAM_ADDRESS ||
	    setup->pitch_bytes * setup->mode.v.display > half_bytes)
		return TFBVC_VRAM_ADDRESS;

	return TFBVC_VRAM_ADDRESS + half_bytes;
}

/*
 * Queues the copy of a frame, over the one on show if @in_place, and returns the
 * board's address of that copy.
 */
u32 tfbvc_vram_queue_copy(struct tfbvc_head *head, const struct tfbvc_setup *setup,
			  u32 address, u32 pitch_bytes, bool in_place)
{
	u32 copy_address = in_place ? head->scanout_address : tfbvc_vram_next_address(head, setup);
	const u32 copy[TFBVC_COPY_WORDS] = {
		[TFBVC_COPY_SOURCE] = address,
		[TFBVC_COPY_SOURCE_PITCH] = pitch_bytes,
		[TFBVC_COPY_VRAM_OFFSET] = copy_address - TFBVC_VRAM_ADDRESS,
		[TFBVC_COPY_VRAM_PITCH] = setup->pitch_bytes,
		[TFBVC_COPY_ROW_BYTES] = setup->mode.h.display * setup->format->bits /
					 BITS_PER_BYTE,
		[TFBVC_COPY_ROWS] = setup->mode.v.display,
	};

	tfbvc_list_copy(head, copy);

	return copy_address;
}

static void tfbvc_vram_release(struct drm_device *drm, void *data)
{
	struct tfbvc_head *head = data;

	if (iosys_map_is_set(&head->staging_map))
		drm_gem_vunmap(head->staging, &head->staging_map);

	drm_gem_object_put(head->staging);
}

int tfbvc_vram_init(struct tfbvc_head *head)
{
	struct drm_device *drm = &head->tfbvc->drm;
	struct drm_gem_shmem_object *staging;
	int ret;

	staging = drm_gem_shmem_create(drm, head->tfbvc->limits.bank_bytes);
	if (IS_ERR(staging))
		return PTR_ERR(staging);

	head->staging = &staging->base;
	ret = drmm_add_action_or_reset(drm, tfbvc_vram_release, head);
	if (ret)
		return ret;

	ret = drm_gem_vmap(head->staging, &head->staging_map);
	if (ret)
		return ret;

	return tfbvc_map_get(tfbvc_source(head->staging));
}
