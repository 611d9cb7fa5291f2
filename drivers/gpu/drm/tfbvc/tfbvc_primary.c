// SPDX-License-Identifier: GPL-2.0-or-later
/* The primary plane as the chip's own scan-out. */

#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_format_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_print.h>

#include "tfbvc_drv.h"

static bool tfbvc_primary_is_plain(const struct drm_plane_state *state,
				   const struct drm_display_mode *mode)
{
	return state->crtc_x <= 0 && state->crtc_x + (s64)state->crtc_w >= mode->hdisplay &&
	       state->crtc_y <= 0 && state->crtc_y + (s64)state->crtc_h >= mode->vdisplay &&
	       state->src_w == (u64)state->crtc_w << 16 &&
	       state->src_h == (u64)state->crtc_h << 16 &&
	       state->rotation == DRM_MODE_ROTATE_0 && state->alpha == DRM_BLEND_ALPHA_OPAQUE;
}

/* Whether the chip can show this format with no help from the mixer. */
bool tfbvc_primary_has_format(const struct tfbvc_device *tfbvc, u32 fourcc)
{
	const struct tfbvc_chip *chip = tfbvc->board->chip;
	unsigned int i;

	for (i = 0; i < chip->num_formats; i++)
		if (chip->formats[i].fourcc == fourcc)
			return true;

	return fourcc == DRM_FORMAT_XRGB8888;
}

/*
 * The format in which the chip scans out the primary plane, or TFBVC_ANY_FORMAT
 * if that is off or has to borrow a layer of the mixer.
 */
u32 tfbvc_primary_fourcc(const struct drm_crtc_state *crtc_state)
{
	const struct tfbvc_device *tfbvc = to_tfbvc(crtc_state->crtc->dev);
	const struct drm_plane_state *state = NULL, *each;
	unsigned int lowest_zpos = UINT_MAX;
	struct drm_plane *plane;
	u32 fourcc;

	drm_atomic_crtc_state_for_each_plane_state(plane, each, crtc_state) {
		lowest_zpos = min(lowest_zpos, each->zpos);
		if (plane->type == DRM_PLANE_TYPE_PRIMARY)
			state = each;
	}

	if (!state || !state->fb)
		return TFBVC_ANY_FORMAT;

	fourcc = state->fb->format->format;
	if (!tfbvc_layer_count(tfbvc))
		return fourcc;

	/* The chip's picture lies under every layer. */
	if (state->zpos > lowest_zpos || !tfbvc_primary_is_plain(state, &crtc_state->mode))
		return TFBVC_ANY_FORMAT;

	/* Layers pass through the palette too, so it must be a table for 8 bits. */
	if (hweight32(crtc_state->plane_mask) > 1)
		return fourcc == DRM_FORMAT_XRGB8888 ? fourcc : TFBVC_ANY_FORMAT;

	return tfbvc_primary_has_format(tfbvc, fourcc) ? fourcc : TFBVC_ANY_FORMAT;
}

bool tfbvc_primary_is_converted(const struct drm_plane_state *state,
				const struct tfbvc_crtc_state *crtc_state)
{
	const struct tfbvc_format *format = crtc_state->setup.format;

	return state->visible && (crtc_state->fourcc != format->fourcc ||
				  (format->split && crtc_state->base.gamma_lut));
}

int tfbvc_primary_check(struct drm_plane_state *state, const struct tfbvc_crtc_state *crtc_state)
{
	struct drm_shadow_plane_state *shadow = to_drm_shadow_plane_state(state);
	struct drm_device *drm = state->plane->dev;

	if (crtc_state->base.enable && !state->visible) {
		drm_dbg_kms(drm, "the primary plane must cover the picture\n");
		return -EINVAL;
	}

	if ((state->src.x1 >> 16) * drm_format_info_bpp(state->fb->format, 0) % BITS_PER_BYTE) {
		drm_dbg_kms(drm, "the first pixel must begin a byte\n");
		return -EINVAL;
	}

	/* The conversion needs a line's scratch space, and cannot fail later. */
	if (tfbvc_primary_is_converted(state, crtc_state) &&
	    !drm_format_conv_state_reserve(&shadow->fmtcnv_state,
					   2 * state->fb->width * sizeof(u32), GFP_KERNEL))
		return -ENOMEM;

	return 0;
}

/*
 * Adds what shows the frame that is at this address of the board's. If @in_place,
 * the frame takes the place of the one on show, even under the beam.
 */
void tfbvc_primary_queue_frame(struct tfbvc_head *head, const struct tfbvc_setup *setup,
			       u32 address, u32 pitch_bytes, bool in_place)
{
	const struct tfbvc_board *board = head->tfbvc->board;

	if (board->queue_frame) {
		board->queue_frame(head, setup, address, pitch_bytes, in_place);
		return;
	}

	if (tfbvc_copies_frames(head->tfbvc)) {
		address = tfbvc_vram_queue_copy(head, setup, address, pitch_bytes, in_place);
		pitch_bytes = setup->pitch_bytes;
	}

	if (!in_place)
		board->queue_scanout(head, setup, address, pitch_bytes);
	else if (address != head->scanout_address)
		board->queue_displace(head, address - head->scanout_address);

	head->scanout_address = address;
}

void tfbvc_primary_queue(const struct drm_plane_state *old, struct drm_plane_state *new,
			 const struct tfbvc_crtc_state *crtc_state)
{
	struct tfbvc_head *head = to_tfbvc_head(new->crtc);
	const struct tfbvc_setup *setup = &crtc_state->setup;
	bool tears = crtc_state->base.async_flip;

	if (tfbvc_primary_is_converted(new, crtc_state))
		tfbvc_primary_queue_frame(head, setup,
					  tfbvc_vram_convert(head, crtc_state, old, new),
					  setup->pitch_bytes, tears);
	else
		tfbvc_primary_queue_frame(head, setup, tfbvc_plane_address(new),
					  new->fb->pitches[0], tears);
}
