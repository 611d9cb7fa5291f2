// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Whether a commit's buffers fit the address map. Without this check a commit that is too
 * large would pass TEST_ONLY, and then fail in prepare_fb.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_print.h>
#include <drm/drm_writeback.h>

#include "tfbvc_drv.h"
#include "tfbvc_gem.h"
#include "tfbvc_map_room.h"

/* Each plane can have three buffers, for YUV420, and each head a writeback job. */
#define TFBVC_MAX_COMMIT_BUFFERS	(TFBVC_MAX_HEADS * (3 * TFBVC_MAX_LAYERS + 1))

/* DRM's helper stalls a new commit until all but the CRTC's last one have been cleaned up. */
#define TFBVC_MAX_OPEN_COMMITS		2

/* A commit that has not reached the card in this time is taken to be waiting for a fence. */
#define TFBVC_WORKER_WAIT_MS		100

/*
 * Whether the buffers fit depends on where the gaps are, so the only sure test is to give
 * them their places. They keep those until others need the room, and the real commit then
 * finds them there.
 */
static int tfbvc_map_room_reserve(struct drm_atomic_commit *state)
{
	struct tfbvc_mapping *wanted[TFBVC_MAX_COMMIT_BUFFERS];
	struct drm_connector_state *output;
	struct drm_plane_state *plane_state;
	struct drm_connector *connector;
	int count = 0, ret = 0, i, j;
	struct drm_plane *plane;

	for_each_new_plane_in_state(state, plane, plane_state, i)
		for (j = 0; plane_state->fb && j < plane_state->fb->format->num_planes; j++)
			wanted[count++] = tfbvc_gem_source(plane_state->fb->obj[j]);

	for_each_new_connector_in_state(state, connector, output, i)
		if (output->writeback_job && output->writeback_job->fb)
			wanted[count++] = tfbvc_gem_target(output->writeback_job->fb->obj[0]);

	guard(mutex)(&to_tfbvc(state->dev)->map.lock);

	/* The buffers count as in use meanwhile, so that one is not evicted for another. */
	for (i = 0; i < count; i++)
		wanted[i]->users++;
	for (i = 0; i < count && !ret; i++)
		ret = tfbvc_map_reserve(wanted[i]);
	for (i = 0; i < count; i++)
		wanted[i]->users--;

	return ret;
}

/*
 * A commit holds the buffers that it took off the screen until its worker has cleaned up, which
 * can be after the client got its event. This waits for that. It passes over a commit that a
 * fence holds up, since that can last for any length of time.
 */
static int tfbvc_map_room_wait_for_commit(struct drm_crtc_commit *commit)
{
	unsigned long timeout = msecs_to_jiffies(TFBVC_WORKER_WAIT_MS);
	long ret = wait_for_completion_interruptible_timeout(&commit->hw_done, timeout);

	return ret <= 0 ? ret : wait_for_completion_interruptible(&commit->cleanup_done);
}

static int tfbvc_map_room_wait_for_crtc(struct drm_crtc *crtc)
{
	struct drm_crtc_commit *commit, *open[TFBVC_MAX_OPEN_COMMITS];
	unsigned int count = 0;
	int ret = 0;

	scoped_guard(spinlock, &crtc->commit_lock)
		list_for_each_entry(commit, &crtc->commit_list, commit_entry)
			if (count < ARRAY_SIZE(open))
				open[count++] = drm_crtc_commit_get(commit);

	while (count--) {
		ret = ret ?: tfbvc_map_room_wait_for_commit(open[count]);
		drm_crtc_commit_put(open[count]);
	}

	return ret;
}

int tfbvc_map_room_check(struct drm_atomic_commit *state)
{
	struct drm_crtc *crtc;
	int ret;

	if (!tfbvc_map_room_reserve(state))
		return 0;

	drm_for_each_crtc(crtc, state->dev) {
		ret = tfbvc_map_room_wait_for_crtc(crtc);
		if (ret)
			return ret;
	}

	ret = tfbvc_map_room_reserve(state);
	if (ret)
		drm_dbg_kms(state->dev, "the buffers do not fit the address map\n");

	return ret;
}
