// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * When the card fails. While anyone waits for a head, a watchdog makes up for
 * lost interrupts and for a beam that stands, and ends flips that do not happen.
 * Their lists are then lost, so the head is restarted from its state.
 */

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_print.h>
#include <drm/drm_vblank.h>

#include "tfbvc_drv.h"

/* Four of the longest frames. Twice this is within DRM's own wait for a vblank. */
#define TFBVC_WATCH_MS		200

/* In any context. Lasts for as long as vblanks or captures are waited for. */
void tfbvc_watchdog_start(struct tfbvc_head *head)
{
	schedule_delayed_work(&head->watchdog, msecs_to_jiffies(TFBVC_WATCH_MS));
}

/* In any context. Not at once, so that a lasting fault leaves clients their turn. */
void tfbvc_restart_soon(struct tfbvc_head *head, const char *reason)
{
	drm_err_ratelimited(&head->tfbvc->drm, "head %u: %s\n", head->index, reason);
	queue_delayed_work(system_long_wq, &head->restart, msecs_to_jiffies(TFBVC_WATCH_MS));
}

/* Returns once the head has been set up again from its state. */
void tfbvc_restart_now(struct tfbvc_head *head)
{
	mod_delayed_work(system_long_wq, &head->restart, 0);
	flush_delayed_work(&head->restart);
}

static void tfbvc_restart_work(struct work_struct *work)
{
	struct tfbvc_head *head = container_of(work, struct tfbvc_head, restart.work);
	struct drm_device *drm = &head->tfbvc->drm;
	struct drm_modeset_acquire_ctx ctx;
	int ret;

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, ret);
	if (head->crtc.state->active)
		ret = drm_atomic_helper_reset_crtc(&head->crtc, &ctx);
	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);

	if (ret == -ENOMEM)
		tfbvc_restart_soon(head, "no memory to restart");
}

/* Whether FRAME has not moved in the time of two of the longest frames. */
static bool tfbvc_beam_stands(struct tfbvc_head *head, ktime_t now)
{
	u32 frame = readl(head->regs + TFBVC_FRAME);

	if (frame == head->watched_frame && head->watched_since)
		return ktime_ms_delta(now, head->watched_since) >= TFBVC_WATCH_MS / 2;

	head->watched_frame = frame;
	head->watched_since = ktime_get();
	return false;
}

static void tfbvc_watchdog_work(struct work_struct *work)
{
	struct tfbvc_head *head = container_of(work, struct tfbvc_head, watchdog.work);
	struct tfbvc_device *tfbvc = head->tfbvc;
	/* Taken first: what was due by now, the poll finds done. */
	ktime_t now = ktime_get();
	bool stands;
	int idx;

	/* Unplugging waits for the console's worker, and that for a vblank. */
	if (!drm_dev_enter(&tfbvc->drm, &idx)) {
		if (drm_crtc_handle_vblank(&head->crtc))
			tfbvc_watchdog_start(head);
		return;
	}

	tfbvc_irq_poll(tfbvc);
	stands = tfbvc_beam_stands(head, now);
	if (stands)
		tfbvc_vblank_stand_in(head);

	if (tfbvc_flip_abandon_if_due(head, now))
		tfbvc_restart_soon(head, "a flip timed out");
	else if (stands && tfbvc_writeback_pending(head))
		tfbvc_restart_soon(head, "a capture timed out");

	if (READ_ONCE(tfbvc->irq_enable) & TFBVC_IRQ_VIDEO(head->index) ||
	    tfbvc_writeback_pending(head))
		tfbvc_watchdog_start(head);
	drm_dev_exit(idx);
}

/* For a head that is off, which nobody can wait for. */
void tfbvc_watchdog_stop(struct tfbvc_head *head)
{
	cancel_delayed_work_sync(&head->watchdog);
	head->watched_since = 0;
}

void tfbvc_watchdog_init(struct tfbvc_head *head)
{
	INIT_DELAYED_WORK(&head->watchdog, tfbvc_watchdog_work);
	INIT_DELAYED_WORK(&head->restart, tfbvc_restart_work);
}
