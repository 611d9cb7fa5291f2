// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The two halves of an atomic commit. The check may refuse, and changes nothing on the screen.
 * The tail, which drm_atomic_helper_commit() calls, programs the card and cannot fail.
 */

#include <linux/dma-fence.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>

#include "tfbvc_commit.h"
#include "tfbvc_drv.h"
#include "tfbvc_mode.h"

int tfbvc_commit_check(struct drm_device *drm, struct drm_atomic_commit *state)
{
	bool from_cursor_ioctl = state->legacy_cursor_update;
	struct drm_crtc_state *crtc_state;
	struct drm_crtc *crtc;
	int i, ret;

	tfbvc_features_begin_check(state);

	/* Fitting the mode can turn a flip into a modeset, so it comes before the helper. */
	for_each_new_crtc_in_state(state, crtc, crtc_state, i) {
		ret = tfbvc_mode_check(to_tfbvc_head(crtc), state);
		if (ret)
			return ret;
	}

	/* With this flag, the helpers would free a buffer that the beam still reads. */
	state->legacy_cursor_update = false;

	return drm_atomic_helper_check(drm, state) ?:
	       tfbvc_features_check_commit(state, from_cursor_ioctl);
}

void tfbvc_commit_tail(struct drm_atomic_commit *state)
{
	struct drm_device *drm = state->dev;
	/* Reclaim can wait for our out-fence, so lockdep checks that we allocate no memory. */
	bool fence_cookie = dma_fence_begin_signalling();

	/* Heads start before planes are updated, because only a running head runs its list. */
	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);

	scoped_guard(mutex, &to_tfbvc(drm)->list_lock) {
		drm_atomic_helper_commit_planes(drm, state, DRM_PLANE_COMMIT_ACTIVE_ONLY);
		tfbvc_flips_start(state);
	}

	drm_atomic_helper_commit_hw_done(state);
	dma_fence_end_signalling(fence_cookie);

	/* The beam reads the old buffers until the list has run, however late that is. */
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}
