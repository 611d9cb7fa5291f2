// SPDX-License-Identifier: GPL-2.0-or-later
/* An overlay that is the chip's own second plane, on a board with no mixer. */

#include <drm/drm_atomic.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_print.h>

#include "tfbvc_drv.h"

int tfbvc_overlay_check(const struct drm_plane_state *state,
			const struct tfbvc_crtc_state *crtc_state)
{
	struct drm_device *drm = state->plane->dev;
	const char *obstacle;

	if (!state->visible)
		return 0;

	obstacle = to_tfbvc(drm)->board->overlay->obstacle(state, crtc_state);
	if (obstacle)
		drm_dbg_kms(drm, "the overlay %s\n", obstacle);

	return obstacle ? -EINVAL : 0;
}

void tfbvc_overlay_queue(struct tfbvc_head *head, struct drm_atomic_commit *state,
			 const struct drm_plane_state *new)
{
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &head->crtc);

	head->overlay_area = new->visible ? new->dst : (struct drm_rect){ };
	if (new->visible)
		head->tfbvc->board->overlay->queue(head, &to_tfbvc_crtc_state(crtc_state)->setup,
						   tfbvc_plane_address(new), new->fb->pitches[0]);
}
