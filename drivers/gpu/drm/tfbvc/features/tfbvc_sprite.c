// SPDX-License-Identifier: GPL-2.0-or-later
/* The cursor plane on the chips' own sprite, which has two colours and no alpha. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>

#include "tfbvc_cursor.h"
#include "tfbvc_drv.h"
#include "tfbvc_plane.h"
#include "tfbvc_rider.h"
#include "tfbvc_shadow.h"
#include "tfbvc_sprite.h"
#include "tfbvc_tear.h"

#define TFBVC_TRANSPARENT	U32_MAX
#define TFBVC_SPRITE_RIDERS	(BIT(TFBVC_RIDER_SPRITE_IMAGE) | BIT(TFBVC_RIDER_CURSOR))

/* This is the cursor as its riders are to show it. &tfbvc_device.list_lock guards it. */
struct tfbvc_sprite {
	struct tfbvc_sprite_image image;
	bool shown;
	int x;
	int y;
};

/* A pixel that is at least half opaque counts as opaque, with its alpha divided out. */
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

/* Orders colours by brightness. The colour itself is in the low bits, and breaks ties. */
static u64 tfbvc_sprite_rank(u32 colour)
{
	u64 brightness = 3 * (colour >> 16) + 6 * (colour >> 8 & 0xff) + (colour & 0xff);

	return brightness << 24 | colour;
}

/* Keeps the picture's darkest and brightest colours, and gives each pixel the nearer one. */
static void tfbvc_sprite_reduce(struct tfbvc_sprite_image *image, struct drm_plane_state *state)
{
	u64 darkest = U64_MAX, brightest = 0, rank;
	unsigned int x, y;
	u32 colour;

	for (y = 0; y < state->crtc_h; y++) {
		for (x = 0; x < state->crtc_w; x++) {
			colour = tfbvc_sprite_pixel(state, x, y);
			if (colour == TFBVC_TRANSPARENT)
				continue;

			image->opaque[y] |= BIT_ULL(TFBVC_SPRITE_SIZE - 1 - x);
			darkest = min(darkest, tfbvc_sprite_rank(colour));
			brightest = max(brightest, tfbvc_sprite_rank(colour));
		}
	}

	for (y = 0; y < state->crtc_h; y++) {
		for (x = 0; x < state->crtc_w; x++) {
			rank = tfbvc_sprite_rank(tfbvc_sprite_pixel(state, x, y));
			if (2 * rank > darkest + brightest)
				image->second[y] |= BIT_ULL(TFBVC_SPRITE_SIZE - 1 - x);
		}
		image->second[y] &= image->opaque[y];
	}

	image->colours[0] = darkest & GENMASK(23, 0);
	image->colours[1] = brightest & GENMASK(23, 0);
}

static void tfbvc_sprite_move(struct tfbvc_sprite *sprite, const struct drm_plane_state *state)
{
	sprite->x = state->crtc_x;
	sprite->y = state->crtc_y;
}

static void tfbvc_sprite_load(struct tfbvc_sprite *sprite, struct drm_plane_state *state)
{
	memset(sprite, 0, sizeof(*sprite));
	if (state->fb) {
		sprite->shown = true;
		tfbvc_sprite_reduce(&sprite->image, state);
		tfbvc_sprite_move(sprite, state);
	}
}

/* Sends the cursor's picture and place again. */
void tfbvc_sprite_redraw(struct drm_plane_state *state)
{
	struct tfbvc_head *head = to_tfbvc_plane(state->plane)->head;

	tfbvc_sprite_load(head->features.sprite, state);
	tfbvc_riders_send(head, TFBVC_SPRITE_RIDERS);
}

static void tfbvc_sprite_queue_image(struct tfbvc_head *head)
{
	const struct tfbvc_sprite *sprite = head->features.sprite;

	head->tfbvc->board->features->sprite->queue_image(head->hw,
							  sprite->shown ? &sprite->image : NULL);
}

static void tfbvc_sprite_queue_position(struct tfbvc_head *head)
{
	const struct tfbvc_sprite *sprite = head->features.sprite;

	head->tfbvc->board->features->sprite->queue_position(head->hw, sprite->x, sprite->y);
}

static int tfbvc_sprite_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	int ret = tfbvc_cursor_check(new);

	if (ret || !new->fb)
		return ret;

	if (drm_atomic_get_new_crtc_state(state, new->crtc)->mode.flags & DRM_MODE_FLAG_INTERLACE) {
		drm_dbg_kms(plane->dev, "no cursor in an interlaced mode on this board\n");
		return -EINVAL;
	}

	return 0;
}

static int tfbvc_sprite_prepare_fb(struct drm_plane *plane, struct drm_plane_state *new)
{
	/* The exporter's caches are synced only for a finished picture, so the wait comes first. */
	return drm_gem_plane_helper_prepare_fb(plane, new) ?:
	       tfbvc_cursor_wait_for_async(new) ?:
	       tfbvc_shadow_map(new);
}

/* A list has room for the picture only once, so even a commit sends the sprite as a rider. */
static void tfbvc_sprite_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct tfbvc_head *head = to_tfbvc_plane(plane)->head;

	tfbvc_sprite_load(head->features.sprite, drm_atomic_get_new_plane_state(state, plane));
	tfbvc_riders_add(head, TFBVC_SPRITE_RIDERS);
}

static bool tfbvc_sprite_only_moves(const struct drm_plane_state *old,
				    const struct drm_plane_state *new)
{
	struct drm_rect old_source = drm_plane_state_src(old);
	struct drm_rect new_source = drm_plane_state_src(new);

	return new->fb == old->fb && drm_rect_equals(&new_source, &old_source);
}

static void tfbvc_sprite_async_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_shadow_plane_state *shadow = to_drm_shadow_plane_state(plane->state);
	struct tfbvc_head *head = to_tfbvc_plane(plane)->head;
	int idx;

	if (drm_dev_enter(plane->dev, &idx)) {
		mutex_lock(&head->tfbvc->list_lock);
		if (tfbvc_sprite_only_moves(plane->state, new)) {
			tfbvc_sprite_move(head->features.sprite, new);
			tfbvc_riders_send(head, BIT(TFBVC_RIDER_CURSOR));
		} else {
			tfbvc_sprite_redraw(new);
		}
		mutex_unlock(&head->tfbvc->list_lock);
		drm_dev_exit(idx);
	}

	/* The two states are about to swap framebuffers, and each mapping goes with its own. */
	swap(shadow->map[0], to_drm_shadow_plane_state(new)->map[0]);
	swap(shadow->data[0], to_drm_shadow_plane_state(new)->data[0]);
	tfbvc_cursor_finish_async(plane, state);
}

/* Only the CPU reads the cursor's buffer, so its pages are never handed to the card. */
static const struct drm_plane_helper_funcs tfbvc_sprite_helper_funcs = {
	.atomic_check = tfbvc_sprite_atomic_check,
	.prepare_fb = tfbvc_sprite_prepare_fb,
	.atomic_update = tfbvc_sprite_atomic_update,
	.atomic_async_update = tfbvc_sprite_async_update,
	.cleanup_fb = drm_gem_end_shadow_fb_access,
};

static const struct drm_plane_funcs tfbvc_sprite_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = tfbvc_cursor_disable_plane,
	TFBVC_SHADOW_PLANE_FUNCS,
	TFBVC_TEAR_PLANE_FUNCS,
};

static const struct tfbvc_plane_kind tfbvc_sprite_kind = {
	DRM_PLANE_TYPE_CURSOR, &tfbvc_sprite_funcs, &tfbvc_sprite_helper_funcs,
};

int tfbvc_sprite_init(struct tfbvc_head *head, struct drm_plane **plane)
{
	static const u32 fourcc = DRM_FORMAT_ARGB8888;
	struct tfbvc_device *tfbvc = head->tfbvc;
	u32 max_size = min(readl(tfbvc->carrier + TFBVC_CURSOR_SIZE), TFBVC_SPRITE_SIZE);

	if (!tfbvc->board->features->sprite || !max_size)
		return 0;

	head->features.sprite = drmm_kzalloc(&tfbvc->drm, sizeof(struct tfbvc_sprite), GFP_KERNEL);
	if (!head->features.sprite)
		return -ENOMEM;

	tfbvc_riders_register(head, TFBVC_RIDER_SPRITE_IMAGE, tfbvc_sprite_queue_image);
	tfbvc_riders_register(head, TFBVC_RIDER_CURSOR, tfbvc_sprite_queue_position);

	*plane = tfbvc_cursor_create(head, &tfbvc_sprite_kind, max_size, &fourcc, 1);

	return PTR_ERR_OR_ZERO(*plane) ?:
	       drm_plane_create_blend_mode_property(*plane, BIT(DRM_MODE_BLEND_PREMULTI));
}
