// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The watchdog, which keeps clients from waiting for ever on a card that has failed. While
 * anyone waits for a head, it handles interrupts that were lost, counts vblanks for a beam
 * that stands still, and ends flips that do not happen.
 */

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "tfbvc_drv.h"
#include "tfbvc_restart.h"
#include "tfbvc_watchdog.h"
#include "tfbvc_writeback.h"

#define TFBVC_LONGEST_FRAME_MS	(1000 / TFBVC_MIN_REFRESH_HZ)
/* Two of these periods have to fit into DRM's own wait for a vblank, after which DRM warns. */
#define TFBVC_WATCH_MS		(4 * TFBVC_LONGEST_FRAME_MS)
#define TFBVC_STANDSTILL_MS	(2 * TFBVC_LONGEST_FRAME_MS)
#define TFBVC_FLIP_TIMEOUT_MS	(10 * TFBVC_LONGEST_FRAME_MS)

/**
 * struct tfbvc_watchdog - a head's watchdog
 * @head: the head
 * @work: runs every TFBVC_WATCH_MS
 * @frame: the carrier's FRAME as @work last saw it
 * @since: when @work first saw that value, or 0
 *
 * Only @work touches @frame and @since, unless it has been cancelled.
 */
struct tfbvc_watchdog {
	struct tfbvc_head *head;
	struct delayed_work work;
	u32 frame;
	ktime_t since;
};

/* The watchdog then goes on while vblanks or captures are waited for. Any context may call. */
void tfbvc_watchdog_start(struct tfbvc_head *head)
{
	schedule_delayed_work(&head->features.watchdog->work, msecs_to_jiffies(TFBVC_WATCH_MS));
}

/* Call this for a head that is off, since nobody can wait for that. */
void tfbvc_watchdog_stop(struct tfbvc_head *head)
{
	cancel_delayed_work_sync(&head->features.watchdog->work);
	head->features.watchdog->since = 0;
}

/* Stops the watchdog for good. */
void tfbvc_watchdog_disable(struct tfbvc_head *head)
{
	disable_delayed_work_sync(&head->features.watchdog->work);
}

static bool tfbvc_watchdog_beam_stands(struct tfbvc_watchdog *watchdog, ktime_t now)
{
	u32 frame = readl(watchdog->head->regs + TFBVC_FRAME);

	if (frame == watchdog->frame && watchdog->since)
		return ktime_ms_delta(now, watchdog->since) >= TFBVC_STANDSTILL_MS;

	watchdog->frame = frame;
	watchdog->since = ktime_get();
	return false;
}

static void tfbvc_watchdog_work(struct work_struct *work)
{
	struct tfbvc_watchdog *watchdog = container_of(work, struct tfbvc_watchdog, work.work);
	struct tfbvc_head *head = watchdog->head;
	struct tfbvc_device *tfbvc = head->tfbvc;
	/* The time is taken before the poll, which then completes any flip that is only late. */
	ktime_t now = ktime_get();
	bool stands;
	int idx;

	/* drm_dev_unplug() waits for the text console's worker, which may wait for a vblank. */
	if (!drm_dev_enter(&tfbvc->drm, &idx)) {
		if (drm_crtc_handle_vblank(&head->crtc))
			tfbvc_watchdog_start(head);
		return;
	}

	/* The card sends no second MSI until the status bit of a lost one has been cleared. */
	tfbvc_irq_poll(tfbvc);

	stands = tfbvc_watchdog_beam_stands(watchdog, now);
	if (stands) {
		atomic_inc(&head->vblank.missed_frames);
		drm_crtc_handle_vblank(&head->crtc);
	}

	if (tfbvc_flip_abandon_if_older(head, ktime_sub_ms(now, TFBVC_FLIP_TIMEOUT_MS)))
		tfbvc_restart_soon(head, "a flip timed out");
	else if (stands && tfbvc_writeback_pending(head))
		tfbvc_restart_soon(head, "a capture timed out");

	if (READ_ONCE(tfbvc->irq.enabled) & TFBVC_IRQ_VIDEO(head->index) ||
	    tfbvc_writeback_pending(head))
		tfbvc_watchdog_start(head);
	drm_dev_exit(idx);
}

int tfbvc_watchdog_init(struct tfbvc_head *head)
{
	struct tfbvc_watchdog *watchdog;

	watchdog = drmm_kzalloc(&head->tfbvc->drm, sizeof(*watchdog), GFP_KERNEL);
	if (!watchdog)
		return -ENOMEM;

	watchdog->head = head;
	INIT_DELAYED_WORK(&watchdog->work, tfbvc_watchdog_work);
	head->features.watchdog = watchdog;

	return 0;
}
