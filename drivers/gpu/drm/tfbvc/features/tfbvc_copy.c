// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The primary plane of a board whose chips can show only video memory. It takes the place of
 * tfbvc_primary.c's kind. The commit list copies each frame there, and then shows the copy.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "tfbvc_convert.h"
#include "tfbvc_copy.h"
#include "tfbvc_mode.h"
#include "tfbvc_panic.h"
#include "tfbvc_primary.h"
#include "tfbvc_rider.h"
#include "tfbvc_shadow.h"
#include "tfbvc_tear.h"

/**
 * struct tfbvc_copy - a head's frames in video memory, under &tfbvc_device.list_lock
 * @shown_address: the card's address of the last copy, or 0 before the first
 * @redraw: what the primary plane's rider copies
 */
struct tfbvc_copy {
	u32 shown_address;
	struct tfbvc_copy_source redraw;
};

/* Frames go to the two halves of video memory in turn. A larger one is overwritten in blanking. */
static u32 tfbvc_copy_next_address(struct tfbvc_head *head, const struct tfbvc_setup *setup)
{
	u32 half_bytes = head->tfbvc->limits.vram_bytes / 2;

	if (head->features.copy->shown_address != TFBVC_VRAM_ADDRESS ||
	    setup->pitch_bytes * setup->mode.v.display > half_bytes)
		return TFBVC_VRAM_ADDRESS;

	return TFBVC_VRAM_ADDRESS + half_bytes;
}

static void tfbvc_copy_queue_rows(struct tfbvc_head *head, const struct tfbvc_copy_source *source,
				  u32 to_address)
{
	const struct tfbvc_setup *setup = &source->setup;
	const u32 words[TFBVC_COPY_WORDS] = {
		[TFBVC_COPY_SOURCE] = source->address,
		[TFBVC_COPY_SOURCE_PITCH] = source->pitch_bytes,
		[TFBVC_COPY_VRAM_OFFSET] = to_address - TFBVC_VRAM_ADDRESS,
		[TFBVC_COPY_VRAM_PITCH] = setup->pitch_bytes,
		[TFBVC_COPY_ROW_BYTES] = setup->mode.h.display * setup->format->bits /
					 BITS_PER_BYTE,
		[TFBVC_COPY_ROWS] = setup->mode.v.display,
	};

	tfbvc_list_append(&head->list, TFBVC_OP_COPY, 0, words, ARRAY_SIZE(words));
}

/* Copies a frame and shows it. With @in_place it overwrites the frame on show. */
void tfbvc_copy_queue_frame(struct tfbvc_head *head, const struct tfbvc_copy_source *source,
			    bool in_place)
{
	const struct tfbvc_board *board = head->tfbvc->board;
	const struct tfbvc_setup *setup = &source->setup;
	struct tfbvc_copy *copy = head->features.copy;

	if (board->flags & TFBVC_BOARD_OWN_LAYOUT) {
		board->features->queue_frame(head->hw, setup, source->address, source->pitch_bytes,
					     in_place);
	} else if (in_place) {
		tfbvc_copy_queue_rows(head, source, copy->shown_address);
	} else {
		copy->shown_address = tfbvc_copy_next_address(head, setup);
		tfbvc_copy_queue_rows(head, source, copy->shown_address);
		board->queue_scanout(head->hw, setup, copy->shown_address, setup->pitch_bytes);
	}
}

/* Hands the client's buffer to the card, or the staging buffer if the frame is converted. */
static struct tfbvc_copy_source tfbvc_copy_publish(const struct drm_plane_state *state,
						   const struct tfbvc_crtc_state *crtc_state)
{
	struct tfbvc_copy_source source = { .setup = crtc_state->setup };

	if (tfbvc_convert_is_needed(state, crtc_state)) {
		source.address = tfbvc_convert_publish(to_tfbvc_plane(state->plane)->head);
		source.pitch_bytes = source.setup.pitch_bytes;
	} else {
		source.address = tfbvc_plane_publish(state);
		source.pitch_bytes = state->fb->pitches[0];
	}

	return source;
}

static int tfbvc_copy_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	const struct tfbvc_crtc_state *crtc_state = tfbvc_primary_on_chips(state, new);
	int ret;

	if (!crtc_state)
		return tfbvc_plane_check_unscaled(new, false);

	ret = tfbvc_primary_check(new, crtc_state);
	if (ret || !tfbvc_convert_is_needed(new, crtc_state))
		return ret;

	return tfbvc_convert_reserve(new);
}

/* The CPU reads a buffer only to convert it, so any other flip is spared the vmap. */
static int tfbvc_copy_prepare_fb(struct drm_plane *plane, struct drm_plane_state *new)
{
	const struct tfbvc_crtc_state *crtc_state = tfbvc_primary_on_chips(new->state, new);
	int ret = tfbvc_plane_prepare_fb(plane, new);

	if (ret || !crtc_state || !tfbvc_convert_is_needed(new, crtc_state))
		return ret;

	ret = tfbvc_shadow_map(new);
	if (ret)
		tfbvc_plane_cleanup_fb(plane, new);

	return ret;
}

static void tfbvc_copy_cleanup_fb(struct drm_plane *plane, struct drm_plane_state *old)
{
	drm_gem_end_shadow_fb_access(plane, old);
	tfbvc_plane_cleanup_fb(plane, old);
}

static void tfbvc_copy_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	const struct tfbvc_crtc_state *crtc_state = tfbvc_primary_on_chips(state, new);
	struct tfbvc_head *head = to_tfbvc_plane(plane)->head;
	struct tfbvc_copy_source source;
	int idx;

	tfbvc_riders_replace(head, BIT(TFBVC_RIDER_PRIMARY));
	if (!crtc_state || !drm_dev_enter(plane->dev, &idx))
		return;

	if (tfbvc_convert_is_needed(new, crtc_state))
		tfbvc_convert_damage(head, crtc_state, old, new);

	source = tfbvc_copy_publish(new, crtc_state);
	tfbvc_copy_queue_frame(head, &source, crtc_state->base.async_flip);
	drm_dev_exit(idx);
}

static const struct drm_plane_helper_funcs tfbvc_copy_helper_funcs = {
	.atomic_check = tfbvc_copy_atomic_check,
	.prepare_fb = tfbvc_copy_prepare_fb,
	.atomic_update = tfbvc_copy_atomic_update,
	.cleanup_fb = tfbvc_copy_cleanup_fb,
	TFBVC_PANIC_PLANE_HELPER_FUNCS,
};

static const struct drm_plane_funcs tfbvc_copy_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	TFBVC_SHADOW_PLANE_FUNCS,
	TFBVC_TEAR_PLANE_FUNCS,
};

const struct tfbvc_plane_kind tfbvc_copy_primary_kind = {
	DRM_PLANE_TYPE_PRIMARY, &tfbvc_copy_funcs, &tfbvc_copy_helper_funcs,
};

static void tfbvc_copy_queue_rider(struct tfbvc_head *head)
{
	tfbvc_copy_queue_frame(head, &head->features.copy->redraw, true);
}

/* Shows what a client has drawn into the visible plane. No clip at all means everything. */
void tfbvc_copy_redraw(struct drm_plane_state *state, const struct drm_clip_rect *clips,
		       unsigned int num_clips)
{
	const struct tfbvc_crtc_state *crtc_state = to_tfbvc_crtc_state(state->crtc->state);
	struct drm_rect rect = DRM_RECT_INIT(0, 0, state->fb->width, state->fb->height);
	struct tfbvc_head *head = to_tfbvc_head(state->crtc);
	struct tfbvc_copy_source source;
	const struct drm_clip_rect *clip;

	if (tfbvc_convert_is_needed(state, crtc_state)) {
		if (!num_clips)
			tfbvc_convert_rect(head, crtc_state, state, rect);

		for (clip = clips; clip < clips + num_clips; clip++) {
			rect = (struct drm_rect){ clip->x1, clip->y1, clip->x2, clip->y2 };
			tfbvc_convert_rect(head, crtc_state, state, rect);
		}
	}

	source = tfbvc_copy_publish(state, crtc_state);
	if (!tfbvc_riders_are_due(head, BIT(TFBVC_RIDER_PRIMARY))) {
		head->features.copy->redraw = source;
		tfbvc_riders_send(head, BIT(TFBVC_RIDER_PRIMARY));
	}
}

int tfbvc_copy_init(struct tfbvc_head *head)
{
	struct drm_device *drm = &head->tfbvc->drm;

	if (!tfbvc_copies_frames(head->tfbvc))
		return 0;

	head->features.copy = drmm_kzalloc(drm, sizeof(struct tfbvc_copy), GFP_KERNEL);
	if (!head->features.copy)
		return -ENOMEM;

	tfbvc_riders_register(head, TFBVC_RIDER_PRIMARY, tfbvc_copy_queue_rider);

	return tfbvc_convert_init(head);
}
