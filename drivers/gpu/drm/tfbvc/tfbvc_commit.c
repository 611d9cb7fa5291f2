// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The order of a commit, and which thread runs it.
 *
 * The helper gives a nonblocking commit to a worker, which wakes once to start it
 * and once to clean up. In a guest that is a good part of a flip's cost. A plain flip
 * waits for nothing, so it is started in the ioctl, and cleaned up by the next.
 */

#include <linux/dma-fence.h>
#include <linux/dma-resv.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>

#include "tfbvc_drv.h"

/* How long the old buffers are kept if no other commit comes */
#define TFBVC_RETIRE_MS		50

static void tfbvc_commit_start(struct drm_atomic_commit *state)
{
	struct drm_device *drm = state->dev;

	/* Planes go through the commit list, which runs only under a live beam. */
	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	scoped_guard(mutex, &to_tfbvc(drm)->list_lock) {
		drm_atomic_helper_commit_planes(drm, state, DRM_PLANE_COMMIT_ACTIVE_ONLY);
		tfbvc_flips_start(state);
	}
	drm_atomic_helper_commit_hw_done(state);
}

static void tfbvc_commit_finish(struct drm_atomic_commit *state)
{
	/* The old buffers are read until the list has run, however late that is. */
	drm_atomic_helper_wait_for_flip_done(state->dev, state);
	drm_atomic_helper_cleanup_planes(state->dev, state);
}

void tfbvc_commit_tail(struct drm_atomic_commit *state)
{
	tfbvc_commit_start(state);
	tfbvc_commit_finish(state);
}

static void tfbvc_commit_retire(struct drm_atomic_commit *state)
{
	tfbvc_commit_finish(state);
	drm_atomic_helper_commit_cleanup_done(state);
	drm_atomic_commit_put(state);
}

void tfbvc_commit_retire_work(struct work_struct *work)
{
	struct tfbvc_head *head = container_of(work, struct tfbvc_head, retire.work);
	struct drm_atomic_commit *state = xchg(&head->retiring, NULL);

	if (state)
		tfbvc_commit_retire(state);
}

/* Waits for every plain flip, and lets go of the buffers that each took off the screen. */
void tfbvc_commit_retire_all(struct tfbvc_device *tfbvc)
{
	unsigned int i;

	for (i = 0; i < tfbvc->num_heads; i++)
		flush_delayed_work(&tfbvc->heads[i].retire);
}

static void tfbvc_commit_retire_later(struct tfbvc_head *head, struct drm_atomic_commit *state,
				      unsigned int delay_ms)
{
	int idx;

	/* Removal has flushed the work for the last time, or is about to. */
	if (!drm_dev_enter(state->dev, &idx)) {
		tfbvc_commit_retire(state);
		return;
	}

	smp_store_release(&head->retiring, state); /* Pairs with each xchg(). */
	mod_delayed_work(system_long_wq, &head->retire, msecs_to_jiffies(delay_ms));
	drm_dev_exit(idx);
}

/* Returns false if the head's last plain flip is still pending. */
static bool tfbvc_commit_retire_last(struct tfbvc_head *head)
{
	struct drm_atomic_commit *last = xchg(&head->retiring, NULL);

	if (!last)
		return true;

	if (!completion_done(&last->crtcs[head->index].commit->flip_done)) {
		tfbvc_commit_retire_later(head, last, 0);
		return false;
	}

	tfbvc_commit_retire(last);
	return true;
}

static bool tfbvc_plane_is_ready(const struct drm_plane_state *state)
{
	int i;

	for (i = 0; state->fb && i < state->fb->format->num_planes; i++)
		if (!dma_resv_test_signaled(state->fb->obj[i]->resv, DMA_RESV_USAGE_WRITE))
			return false;

	return !state->fence || dma_fence_is_signaled(state->fence);
}

/* With no fence to wait for, no sleep, and no pixels for the CPU to convert */
static bool tfbvc_commit_is_plain(struct drm_atomic_commit *state, struct tfbvc_head *head)
{
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &head->crtc);
	struct drm_plane_state *plane_state;
	struct drm_plane *plane;
	int i;

	if (state->async_update || !crtc_state->active || crtc_state->async_flip ||
	    drm_atomic_crtc_needs_modeset(crtc_state))
		return false;

	for_each_new_plane_in_state(state, plane, plane_state, i)
		if (!tfbvc_plane_is_ready(plane_state) || tfbvc_plane_needs_cpu(plane_state))
			return false;

	return true;
}

static int tfbvc_commit_plain(struct drm_atomic_commit *state, struct tfbvc_head *head)
{
	struct drm_device *drm = state->dev;
	int ret;

	ret = drm_atomic_helper_setup_commit(state, true) ?:
	      drm_atomic_helper_prepare_planes(drm, state);
	if (ret)
		return ret;

	ret = drm_atomic_helper_wait_for_fences(drm, state, true) ?:
	      drm_atomic_helper_swap_state(state, true);
	if (ret) {
		drm_atomic_helper_unprepare_planes(drm, state);
		return ret;
	}

	drm_atomic_helper_wait_for_dependencies(state);
	tfbvc_commit_start(state);
	tfbvc_commit_retire_later(head, drm_atomic_commit_get(state), TFBVC_RETIRE_MS);

	return 0;
}

int tfbvc_commit(struct drm_device *drm, struct drm_atomic_commit *state, bool nonblock)
{
	struct drm_crtc_state *crtc_state;
	struct tfbvc_head *head = NULL;
	unsigned int heads = 0;
	struct drm_crtc *crtc;
	bool idle = true;
	int i;

	for_each_new_crtc_in_state(state, crtc, crtc_state, i) {
		head = to_tfbvc_head(crtc);
		idle &= tfbvc_commit_retire_last(head);
		heads++;
	}

	if (nonblock && idle && heads == 1 && tfbvc_commit_is_plain(state, head))
		return tfbvc_commit_plain(state, head);

	return drm_atomic_helper_commit(drm, state, nonblock);
}
