// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Restarting a head. When the card has lost a commit, its registers no longer match DRM's
 * state. A modeset to that same state writes them all again.
 */

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_managed.h>
#include <drm/drm_print.h>

#include "tfbvc_drv.h"
#include "tfbvc_restart.h"

/* A restart holds every modeset lock. The delay gives clients a turn while a fault lasts. */
#define TFBVC_RESTART_DELAY_MS	200

struct tfbvc_restart {
	struct tfbvc_head *head;
	struct delayed_work work;
};

/* Logs the reason and schedules a restart. This may be called in any context. */
void tfbvc_restart_soon(struct tfbvc_head *head, const char *reason)
{
	drm_err_ratelimited(&head->tfbvc->drm, "head %u: %s\n", head->index, reason);
	queue_delayed_work(system_long_wq, &head->features.restart->work,
			   msecs_to_jiffies(TFBVC_RESTART_DELAY_MS));
}

/* Returns once the head has been restarted. */
void tfbvc_restart_now(struct tfbvc_head *head)
{
	mod_delayed_work(system_long_wq, &head->features.restart->work, 0);
	flush_delayed_work(&head->features.restart->work);
}

void tfbvc_restart_disable(struct tfbvc_head *head)
{
	disable_delayed_work_sync(&head->features.restart->work);
}

void tfbvc_restart_enable(struct tfbvc_head *head)
{
	enable_delayed_work(&head->features.restart->work);
}

static void tfbvc_restart_work(struct work_struct *work)
{
	struct tfbvc_head *head = container_of(work, struct tfbvc_restart, work.work)->head;
	struct drm_device *drm = &head->tfbvc->drm;
	struct drm_modeset_acquire_ctx ctx;
	int ret;

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, ret);
	if (head->crtc.state->active)
		ret = drm_atomic_helper_reset_crtc(&head->crtc, &ctx);
	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);

	if (ret == -ENOMEM)
		tfbvc_restart_soon(head, "no memory to restart");
	else if (ret)
		drm_info(drm, "head %u stays off: its monitor or link no longer takes the mode\n",
			 head->index);
}

int tfbvc_restart_init(struct tfbvc_head *head)
{
	struct tfbvc_restart *restart;

	restart = drmm_kzalloc(&head->tfbvc->drm, sizeof(*restart), GFP_KERNEL);
	if (!restart)
		return -ENOMEM;

	restart->head = head;
	INIT_DELAYED_WORK(&restart->work, tfbvc_restart_work);
	head->features.restart = restart;

	return 0;
}
