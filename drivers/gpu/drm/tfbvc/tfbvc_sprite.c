// SPDX-License-Identifier: GPL-2.0-or-later
/* The cursor plane on a board's own sprite, which has two colours and no alpha. */

#include <drm/drm_atomic.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_print.h>

#include "tfbvc_drv.h"
#include "tfbvc_rider.h"

#define TFBVC_TRANSPARENT	U32_MAX

int tfbvc_sprite_check(const struct drm_plane_state *state,
		       const struct drm_crtc_state *crtc_state)
{
	if (crtc_state->mode.flags & DRM_MODE_FLAG_INTERLACE) {
		drm_dbg_kms(state->plane->dev, "no cursor in an interlaced mode on this board\n");
		return -EINVAL;
	}

	return 0;
}

/* What is at least half opaque counts as opaque, with its alpha divided out. */
static u32 tfbvc_sprite_pixel(struct drm_plane_state *state, unsigned int x, unsigned int y)
{
	size_t offset = ((state->src_y >> 16) + y) * state->fb->pitches[0] +
			((state->src_x >> 16) + x) * sizeof(u32);
	u8 bgra[4];
	u32 colour = 0;
	int i;

	iosys_map_memcpy_from(bgra, &to_drm_shadow_plane_state(state)->data[0], offset,
			      sizeof(bgra));
	if (bgra[3] <= U8_MAX / 2)
		return TFBVC_TRANSPARENT;

	for (i = 2; i >= 0; i--)
		colour = colour << 8 | min(bgra[i] * U8_MAX / bgra[3], U8_MAX);

	return colour;
}

/* Orders colours by brightness; no two rank the same. */
static u64 tfbvc_sprite_rank(u32 colour)
{
	u64 brightness = 3 * (colour >> 16) + 6 * (colour >> 8 & 0xff) + (colour & 0xff);

	return brightness << 24 | colour;
}

/* Keeps the darkest and the brightest colour, and makes each pixel the nearer. */
static void tfbvc_sprite_reduce(struct tfbvc_sprite *sprite, struct drm_plane_state *state)
{
	u64 darkest = U64_MAX, brightest = 0, rank;
	unsigned int x, y;
	u32 colour;

	for (y = 0; y < state->crtc_h; y++) {
		for (x = 0; x < state->crtc_w; x++) {
			colour = tfbvc_sprite_pixel(state, x, y);
			if (colour == TFBVC_TRANSPARENT)
				continue;

			sprite->opaque[y] |= BIT_ULL(TFBVC_SPRITE_SIZE - 1 - x);
			darkest = min(darkest, tfbvc_sprite_rank(colour));
			brightest = max(brightest, tfbvc_sprite_rank(colour));
		}
	}

	for (y = 0; y < state->crtc_h; y++) {
		for (x = 0; x < state->crtc_w; x++) {
			rank = tfbvc_sprite_rank(tfbvc_sprite_pixel(state, x, y));
			if (2 * rank > darkest + brightest)
				sprite->second[y] |= BIT_ULL(TFBVC_SPRITE_SIZE - 1 - x);
		}
		sprite->second[y] &= sprite->opaque[y];
	}

	sprite->colours[0] = darkest & GENMASK(23, 0);
	sprite->colours[1] = brightest & GENMASK(23, 0);
}

void tfbvc_sprite_move(struct tfbvc_head *head, const struct drm_plane_state *state)
{
	head->sprite.x = state->crtc_x;
	head->sprite.y = state->crtc_y;
}

/* Takes the cursor's picture and place from @state, and returns the riders that show them. */
u32 tfbvc_sprite_update(struct tfbvc_head *head, struct drm_plane_state *state)
{
	memset(&head->sprite, 0, sizeof(head->sprite));
	if (state->fb) {
		head->sprite.shown = true;
		tfbvc_sprite_reduce(&head->sprite, state);
		tfbvc_sprite_move(head, state);
	}

	return TFBVC_RIDER(DRM_PLANE_TYPE_CURSOR) | TFBVC_RIDER_SPRITE_IMAGE;
}

void tfbvc_sprite_queue(struct tfbvc_head *head, bool with_image)
{
	const struct tfbvc_sprite_ops *ops = head->tfbvc->board->sprite;
	const struct tfbvc_sprite *sprite = &head->sprite;

	if (with_image)
		ops->queue_image(head, sprite->shown ? sprite : NULL);

	ops->queue_position(head, sprite->x, sprite->y);
}
