// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * DIRTYFB, by which a client says that it has drawn into the buffer on show.
 *
 * DRM's helper makes a blocking commit of each call, and Xorg can make hundreds of
 * calls for one picture. Here no call waits for a frame. On a board that copies, the
 * plane's copy becomes a rider (see tfbvc_rider.c). The carrier reads the buffer only
 * as it makes that copy, so one copy shows all the damage up to then.
 */

#include <linux/dma-resv.h>

#include <drm/drm_atomic.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>

#include "tfbvc_damage.h"
#include "tfbvc_drv.h"
#include "tfbvc_map.h"
#include "tfbvc_rider.h"

/* Adds the copies among @riders to the commit list. */
void tfbvc_damage_queue(struct tfbvc_head *head, u32 riders)
{
	const struct tfbvc_damage *primary = &head->primary_damage;
	const struct tfbvc_damage *overlay = &head->overlay_damage;

	if (riders & TFBVC_RIDER(DRM_PLANE_TYPE_PRIMARY))
		tfbvc_primary_queue_frame(head, &primary->setup, primary->address,
					  primary->pitch_bytes, true);

	if (riders & TFBVC_RIDER(DRM_PLANE_TYPE_OVERLAY))
		head->tfbvc->board->overlay->queue(head, &overlay->setup, overlay->address,
						   overlay->pitch_bytes);
}

/* Returns the board's address of the converted frame. No clip at all means everything. */
static u32 tfbvc_damage_convert(struct tfbvc_head *head, struct drm_plane_state *state,
				const struct drm_clip_rect *clips, unsigned int num_clips)
{
	const struct tfbvc_crtc_state *crtc_state = to_tfbvc_crtc_state(state->crtc->state);
	struct drm_rect clip = DRM_RECT_INIT(0, 0, state->fb->width, state->fb->height);
	unsigned int i;

	if (!num_clips)
		tfbvc_vram_convert_rect(head, crtc_state, state, clip);

	for (i = 0; i < num_clips; i++) {
		clip = (struct drm_rect){ clips[i].x1, clips[i].y1, clips[i].x2, clips[i].y2 };
		tfbvc_vram_convert_rect(head, crtc_state, state, clip);
	}

	return tfbvc_map_publish(tfbvc_source(head->staging));
}

static void tfbvc_damage_send(struct drm_plane_state *state, const struct drm_clip_rect *clips,
			      unsigned int num_clips)
{
	const struct tfbvc_crtc_state *crtc_state = to_tfbvc_crtc_state(state->crtc->state);
	struct tfbvc_head *head = to_tfbvc_head(state->crtc);
	struct tfbvc_damage damage = { .setup = crtc_state->setup };
	enum drm_plane_type type = state->plane->type;

	guard(mutex)(&head->tfbvc->list_lock);

	if (type == DRM_PLANE_TYPE_CURSOR) {
		tfbvc_riders_send(head, tfbvc_sprite_update(head, state));
		return;
	}

	if (!state->visible)
		return;

	if (type == DRM_PLANE_TYPE_PRIMARY && tfbvc_primary_is_converted(state, crtc_state)) {
		damage.address = tfbvc_damage_convert(head, state, clips, num_clips);
		damage.pitch_bytes = damage.setup.pitch_bytes;
	} else {
		damage.address = tfbvc_plane_address(state);
		damage.pitch_bytes = state->fb->pitches[0];
	}

	if (tfbvc_riders_are_due(head, TFBVC_RIDER(type)))
		return;

	if (type == DRM_PLANE_TYPE_PRIMARY)
		head->primary_damage = damage;
	else
		head->overlay_damage = damage;
	tfbvc_riders_send(head, TFBVC_RIDER(type));
}

static int tfbvc_damage_plane(struct drm_plane_state *state, const struct drm_clip_rect *clips,
			      unsigned int num_clips)
{
	struct drm_crtc_commit *commit = state->crtc->state->commit;
	int idx, ret;

	/* The last commit must have built its list, which takes long only behind a fence. */
	ret = commit ? wait_for_completion_interruptible(&commit->hw_done) : 0;
	if (ret)
		return ret;

	ret = tfbvc_fb_sync_for_cpu(state->fb);
	if (!ret && drm_dev_enter(state->plane->dev, &idx)) {
		tfbvc_damage_send(state, clips, num_clips);
		drm_dev_exit(idx);
	}

	return ret;
}

/* A client may report damage that another device is still drawing, and reports it only once. */
static int tfbvc_damage_wait_for_drawing(struct drm_framebuffer *fb)
{
	long ret = 0;
	int i;

	for (i = 0; i < fb->format->num_planes && ret >= 0; i++)
		ret = dma_resv_wait_timeout(fb->obj[i]->resv, DMA_RESV_USAGE_WRITE, true,
					    MAX_SCHEDULE_TIMEOUT);

	return ret < 0 ? ret : 0;
}

int tfbvc_fb_dirty(struct drm_framebuffer *fb, struct drm_file *file, unsigned int flags,
		   unsigned int colour, struct drm_clip_rect *clips, unsigned int num_clips)
{
	struct drm_device *drm = fb->dev;
	struct drm_modeset_acquire_ctx ctx;
	struct drm_plane *plane;
	int ret;

	/* The console calls from a worker, and gathers its damage while that waits. */
	if (!file)
		return drm_atomic_helper_dirtyfb(fb, file, flags, colour, clips, num_clips);

	ret = tfbvc_damage_wait_for_drawing(fb);
	if (ret)
		return ret;

	/* The beam reads the client's own pages, unless the kernel has put others in between. */
	if (!tfbvc_copies_frames(to_tfbvc(drm))) {
		tfbvc_map_publish_fb(fb);
		return 0;
	}

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, DRM_MODESET_ACQUIRE_INTERRUPTIBLE, ret);
	drm_for_each_plane(plane, drm)
		if (!ret && plane->state->fb == fb && plane->state->crtc->state->active)
			ret = tfbvc_damage_plane(plane->state, clips, num_clips);
	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);

	return ret;
}
