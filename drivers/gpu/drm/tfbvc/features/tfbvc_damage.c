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
#include <drm/drm_gem_framebuffer_helper.h>

#include "tfbvc_copy.h"
#include "tfbvc_damage.h"
#include "tfbvc_gem.h"
#include "tfbvc_mono_cursor.h"
#include "tfbvc_overlay.h"
#include "tfbvc_shadow.h"
#include "tfbvc_sprite.h"

static void tfbvc_damage_redraw(struct drm_plane_state *state, const struct drm_clip_rect *clips,
				unsigned int num_clips)
{
	enum drm_plane_type type = state->plane->type;

	guard(mutex)(&to_tfbvc(state->plane->dev)->list_lock);

	/* A sprite that is off the screen takes the new picture too, since a move sends none. */
	if (type == DRM_PLANE_TYPE_CURSOR)
		tfbvc_sprite_redraw(state);
	else if (type == DRM_PLANE_TYPE_OVERLAY && state->visible)
		tfbvc_overlay_redraw(state);
	else if (state->visible)
		tfbvc_copy_redraw(state, clips, num_clips);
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

	ret = tfbvc_shadow_sync_for_cpu(state->fb);
	if (!ret && drm_dev_enter(state->plane->dev, &idx)) {
		tfbvc_damage_redraw(state, clips, num_clips);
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

/* The beam reads the client's own pages, so only a bounce buffer has to be brought up to date. */
static void tfbvc_damage_publish(struct drm_framebuffer *fb)
{
	int i;

	guard(mutex)(&to_tfbvc(fb->dev)->map.lock);

	for (i = 0; i < fb->format->num_planes; i++)
		if (tfbvc_gem_source(fb->obj[i])->dma.sgt)
			tfbvc_map_publish(tfbvc_gem_source(fb->obj[i]));
}

static int tfbvc_damage_dirty(struct drm_framebuffer *fb, struct drm_file *file, unsigned int flags,
			      unsigned int colour, struct drm_clip_rect *clips,
			      unsigned int num_clips)
{
	struct drm_device *drm = fb->dev;
	struct drm_modeset_acquire_ctx ctx;
	struct drm_plane *plane;
	int ret;

	/* The text console calls from a worker, and gathers more damage while that waits. */
	if (!file)
		return drm_atomic_helper_dirtyfb(fb, file, flags, colour, clips, num_clips);

	ret = tfbvc_damage_wait_for_drawing(fb);
	if (ret)
		return ret;

	/* That cursor's picture has to pass the check, and so needs a commit. */
	if (tfbvc_mono_cursor_takes(fb))
		return drm_atomic_helper_dirtyfb(fb, file, flags, colour, clips, num_clips);

	if (!tfbvc_copies_frames(to_tfbvc(drm))) {
		tfbvc_damage_publish(fb);
		return 0;
	}

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, DRM_MODESET_ACQUIRE_INTERRUPTIBLE, ret);
	drm_for_each_plane(plane, drm)
		if (!ret && plane->state->fb == fb && plane->state->crtc->state->active)
			ret = tfbvc_damage_plane(plane->state, clips, num_clips);
	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);

	return ret;
}

static const struct drm_framebuffer_funcs tfbvc_damage_fb_funcs = {
	.destroy = drm_gem_fb_destroy,
	.create_handle = drm_gem_fb_create_handle,
	.dirty = tfbvc_damage_dirty,
};

/* This is drm_gem_fb_create_with_dirty(), but with our DIRTYFB. */
#ifdef TFBVC_LACKS_FB_FORMAT_INFO
struct drm_framebuffer *tfbvc_damage_create_fb(struct drm_device *drm, struct drm_file *file,
					       const struct drm_mode_fb_cmd2 *request)
{
	return drm_gem_fb_create_with_funcs(drm, file, request, &tfbvc_damage_fb_funcs);
}
#else
struct drm_framebuffer *tfbvc_damage_create_fb(struct drm_device *drm, struct drm_file *file,
					       const struct drm_format_info *info,
					       const struct drm_mode_fb_cmd2 *request)
{
	return drm_gem_fb_create_with_funcs(drm, file, info, request, &tfbvc_damage_fb_funcs);
}
#endif
