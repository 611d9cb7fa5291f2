// SPDX-License-Identifier: GPL-2.0-or-later
/* Asynchronous flips, whose list runs at once. The picture tears where the beam is. */

#include <linux/delay.h>

#include <drm/drm_atomic.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_print.h>
#include <drm/drm_vblank.h>

#include "tfbvc_drv.h"
#include "tfbvc_mode.h"
#include "tfbvc_primary.h"
#include "tfbvc_restart.h"
#include "tfbvc_rider.h"
#include "tfbvc_tear.h"

/* The chips still read the line under the beam, and may have taken the next line's address. */
#define TFBVC_LINES_IN_FLIGHT	2

bool tfbvc_tear_supports_format(struct drm_plane *plane, u32 format, u64 modifier)
{
	return plane->type == DRM_PLANE_TYPE_PRIMARY && modifier == DRM_FORMAT_MOD_LINEAR &&
	       tfbvc_chip_takes(to_tfbvc(plane->dev)->board->chip, format);
}

/* Only the chips' own picture can change under the beam; the mixer latches its layers. */
int tfbvc_tear_check(struct tfbvc_head *head, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *old_crtc = drm_atomic_get_old_crtc_state(state, &head->crtc);
	struct drm_crtc_state *new_crtc = drm_atomic_get_new_crtc_state(state, &head->crtc);
	u32 fourcc = to_tfbvc_crtc_state(new_crtc)->fourcc;
	struct drm_plane_state *old, *new;
	const char *obstacle = NULL;
	struct drm_plane *plane;
	int i;

	if (!new_crtc->async_flip)
		return 0;

	if (drm_atomic_crtc_needs_modeset(new_crtc) ||
	    fourcc != to_tfbvc_crtc_state(old_crtc)->fourcc)
		obstacle = "changes the mode or the format";

	for_each_oldnew_plane_in_state(state, plane, old, new, i) {
		if (old->crtc != &head->crtc || old->fb == new->fb)
			continue;

		if (plane != head->primary || fourcc == TFBVC_NO_PICTURE)
			obstacle = "is not of a primary plane that the chips show";
		else if (head->tfbvc->limits.caps & TFBVC_CAP_MAP_SCANOUT &&
			 old->fb && old->fb->pitches[0] != new->fb->pitches[0])
			obstacle = "changes the pitch";
	}

	if (obstacle)
		drm_dbg_kms(state->dev, "this asynchronous flip %s\n", obstacle);

	return obstacle ? -EINVAL : 0;
}

/* This is for chips that read the client's pages. tfbvc_copy.c tears by copying in place. */
void tfbvc_tear_queue(struct tfbvc_head *head, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, head->primary);
	const struct tfbvc_crtc_state *crtc_state = tfbvc_primary_on_chips(state, new);

	if (crtc_state && crtc_state->base.async_flip)
		head->tfbvc->board->features->queue_tear(head->hw, tfbvc_plane_publish(new));
}

/*
 * If the commit is an asynchronous flip, this runs its list, waits until the beam has left the
 * old buffer, sends the event, and returns true. The head's list is then empty again.
 */
bool tfbvc_tear_run(struct tfbvc_head *head, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, &head->crtc);
	const struct tfbvc_mode *mode = &to_tfbvc_crtc_state(new)->setup.mode;

	if (!new->async_flip)
		return false;

	tfbvc_riders_queue(head);
	tfbvc_list_end(&head->list);
	tfbvc_list_go(&head->list, TFBVC_GO_NOW, 0);

	if (tfbvc_list_pending(&head->list)) {
		tfbvc_flip_drop_list(head);
		tfbvc_restart_soon(head, "an asynchronous flip did not happen");
	}

	/* The read after the sleep makes the card's beam catch up with the time that has passed. */
	fsleep(DIV_ROUND_UP(TFBVC_LINES_IN_FLIGHT * mode->h.total * 1000, mode->clock_khz) + 1);
	readl(head->regs + TFBVC_BEAM);

	/* The event has the number and the time of the frame that was torn. */
	drm_crtc_accurate_vblank_count(&head->crtc);
	tfbvc_flip_send_now(new);

	tfbvc_riders_take_over(head);
	tfbvc_list_begin(&head->list);

	return true;
}

void tfbvc_tear_init(struct tfbvc_device *tfbvc)
{
	tfbvc->drm.mode_config.async_page_flip = true;
}
