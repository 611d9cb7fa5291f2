// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What the cursor planes share: tfbvc_layer_cursor.c's, tfbvc_sprite.c's and tfbvc_mono_cursor.c's.
 *
 * A legacy cursor ioctl has to return at once, and must not delay a flip. So it takes DRM's
 * asynchronous path, which changes the plane's state in place and has no commit to wait for.
 * The update reaches the card as a rider: see tfbvc_rider.c.
 */

#include <linux/dma-fence.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>
#include <drm/drm_vblank.h>

#include "tfbvc_cursor.h"
#include "tfbvc_drv.h"
#include "tfbvc_plane.h"

struct drm_plane *tfbvc_cursor_create(struct tfbvc_head *head, const struct tfbvc_plane_kind *kind,
				      u32 max_size, const u32 *fourccs, unsigned int count)
{
	head->tfbvc->drm.mode_config.cursor_width = max_size;
	head->tfbvc->drm.mode_config.cursor_height = max_size;

	return tfbvc_plane_create(head, kind, fourccs, count);
}

int tfbvc_cursor_check(struct drm_plane_state *new)
{
	u32 max_size = new->plane->dev->mode_config.cursor_width;
	int ret = tfbvc_plane_check_unscaled(new, true);

	if (!ret && new->fb && max(new->crtc_w, new->crtc_h) > max_size) {
		drm_dbg_kms(new->plane->dev, "the cursor is larger than %ux%u\n", max_size,
			    max_size);
		return -EINVAL;
	}

	return ret;
}

/*
 * Moving a hidden cursor, or hiding it again, ends here. DRM's helper would make an ordinary
 * commit of that, which waits for the last flip that included the plane.
 */
int tfbvc_cursor_disable_plane(struct drm_plane *plane, struct drm_modeset_acquire_ctx *ctx)
{
	drm_modeset_lock_assert_held(&plane->mutex);

	return plane->state->crtc ? drm_atomic_helper_disable_plane(plane, ctx) : 0;
}

/*
 * This stands in for drm_atomic_helper_async_check(), which would make the update wait for a
 * frame whenever the cursor is shown or hidden, or the last commit's worker is late.
 */
bool tfbvc_cursor_can_be_async(struct drm_atomic_commit *state)
{
	struct drm_crtc_state *old, *new;
	struct drm_crtc *crtc;
	int i;

	/* A legacy cursor ioctl brings at most one CRTC into the atomic state. */
	for_each_oldnew_crtc_in_state(state, crtc, old, new, i) {
		bool starting = drm_atomic_crtc_needs_modeset(old) && old->commit &&
				!completion_done(&old->commit->flip_done);

		/* A cursor without this hook is updated only by ordinary commits. */
		if (!crtc->cursor->helper_private->atomic_async_update)
			return false;

		/* The primary plane is in the state if it moves between the chips and the mixer. */
		return old->active && !starting && !drm_atomic_crtc_needs_modeset(new) &&
		       !drm_atomic_get_new_plane_state(state, crtc->primary);
	}

	return false;
}

/* Call this from prepare_fb, once @new has its fence. Neither wait here is for a frame. */
int tfbvc_cursor_wait_for_async(struct drm_plane_state *new)
{
	struct drm_plane_state *old = new->plane->state;
	int ret;

	if (!new->state->async_update)
		return 0;

	/* The last commit's worker reads the state that we are about to change. */
	ret = old->commit ? wait_for_completion_interruptible(&old->commit->hw_done) : 0;
	if (!ret && new->fence && new->fb != old->fb)
		ret = dma_fence_wait(new->fence, true);

	return ret;
}

/* Ends atomic_async_update, by copying the new state into the plane's present one. */
void tfbvc_cursor_finish_async(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc *crtc = &to_tfbvc_plane(plane)->head->crtc;
	struct drm_plane_state *present = plane->state;

	/* DRM's helper goes on to clean up @new, so that state gets the old framebuffer. */
	swap(present->fb, new->fb);
	present->crtc = new->crtc;
	present->crtc_x = new->crtc_x;
	present->crtc_y = new->crtc_y;
	present->crtc_w = new->crtc_w;
	present->crtc_h = new->crtc_h;
	present->src_x = new->src_x;
	present->src_y = new->src_y;
	present->src_w = new->src_w;
	present->src_h = new->src_h;
	present->src = new->src;
	present->dst = new->dst;
	present->visible = new->visible;
	crtc->state->plane_mask = drm_atomic_get_new_crtc_state(state, crtc)->plane_mask;

	/*
	 * A client may wait for one vblank to be sure that the update is on show. A vblank
	 * from before the update, whose interrupt is late, must not end that wait.
	 */
	if (READ_ONCE(drm_crtc_vblank_crtc(crtc)->enabled))
		drm_crtc_accurate_vblank_count(crtc);
}
