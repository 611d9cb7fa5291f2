// SPDX-License-Identifier: GPL-2.0-or-later
/* The writeback connector: the tap's capture of the first frame of a commit. */

#include <linux/wait_bit.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>

#include "tfbvc_drv.h"
#include "tfbvc_map.h"

/* Several frames at the slowest rate. */
#define TFBVC_CAPTURE_TIMEOUT_MS	500

static const u32 tfbvc_writeback_formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888 };

static struct drm_framebuffer *tfbvc_writeback_fb(struct drm_connector_state *state)
{
	return state && state->writeback_job ? state->writeback_job->fb : NULL;
}

static int tfbvc_writeback_get_modes(struct drm_connector *connector)
{
	const struct tfbvc_limits *limits = &to_tfbvc(connector->dev)->limits;

	return drm_add_modes_noedid(connector, limits->max_width, limits->max_height);
}

static int tfbvc_writeback_atomic_check(struct drm_connector *connector,
					struct drm_atomic_commit *state)
{
	struct drm_connector_state *new = drm_atomic_get_new_connector_state(state, connector);
	const struct drm_framebuffer *fb = tfbvc_writeback_fb(new);
	const struct drm_display_mode *mode;

	if (!fb || !new->crtc)
		return 0;

	mode = &drm_atomic_get_new_crtc_state(state, new->crtc)->mode;
	if (fb->width != mode->hdisplay || fb->height != mode->vdisplay) {
		drm_dbg_kms(connector->dev, "the writeback buffer is not the mode's size\n");
		return -EINVAL;
	}

	/* Commits come a field apart, so none would be sure of a whole picture. */
	if (mode->flags & DRM_MODE_FLAG_INTERLACE) {
		drm_dbg_kms(connector->dev, "no writeback in an interlaced mode\n");
		return -EINVAL;
	}

	return drm_atomic_helper_check_wb_connector_state(connector, state);
}

static int tfbvc_writeback_prepare_job(struct drm_writeback_connector *connector,
				       struct drm_writeback_job *job)
{
	int ret = job->fb ? tfbvc_map_get(tfbvc_target(job->fb->obj[0])) : 0;

	if (job->fb && !ret)
		atomic_inc(&to_tfbvc(connector->base.dev)->writeback_jobs);

	return ret;
}

/* This runs from a worker of DRM's, which knows nothing of the device's life. */
static void tfbvc_writeback_cleanup_job(struct drm_writeback_connector *connector,
					struct drm_writeback_job *job)
{
	atomic_t *jobs = &to_tfbvc(connector->base.dev)->writeback_jobs;

	if (!job->fb)
		return;

	tfbvc_map_put(tfbvc_target(job->fb->obj[0]));
	drm_framebuffer_put(job->fb);
	job->fb = NULL;

	if (atomic_dec_and_test(jobs))
		wake_up_var(jobs);
}

/* Waits until no such worker will touch the device again. */
void tfbvc_writeback_flush(struct tfbvc_device *tfbvc)
{
	wait_var_event(&tfbvc->writeback_jobs, !atomic_read(&tfbvc->writeback_jobs));
}

/* Ends the oldest jobs, until those that have ended number @count. */
static void tfbvc_writeback_complete(struct tfbvc_head *head, u32 count, int status)
{
	struct drm_writeback_job *job;

	lockdep_assert_held(&head->capture_lock);

	while (head->captures_ended != count && head->captures_ended != head->captures_queued) {
		job = list_first_entry(&head->writeback.job_queue, typeof(*job), list_entry);
		if (!status)
			tfbvc_map_retrieve(tfbvc_target(job->fb->obj[0]));
		drm_writeback_signal_completion(&head->writeback, status);
		head->captures_ended++;
	}

	head->capture_faulted &= head->captures_ended != head->captures_queued;
	wake_up_all(&head->capture_wait);
}

/* The handler can be late enough for two captures to have ended. */
void tfbvc_writeback_irq(struct tfbvc_head *head)
{
	scoped_guard(spinlock, &head->capture_lock)
		tfbvc_writeback_complete(head, readl(head->regs + TFBVC_CAPTURE_COUNT),
					 head->capture_faulted ? -EIO : 0);
}

/* From the handler. The card does not say whose access it was. */
void tfbvc_writeback_note_fault(struct tfbvc_head *head)
{
	scoped_guard(spinlock, &head->capture_lock)
		head->capture_faulted = head->captures_ended != head->captures_queued;
}

bool tfbvc_writeback_pending(struct tfbvc_head *head)
{
	return READ_ONCE(head->captures_ended) != READ_ONCE(head->captures_queued);
}

/* Fails the jobs that the tap will now never do, and counts from where it stands. */
void tfbvc_writeback_abandon(struct tfbvc_head *head)
{
	u32 count = 0;
	int idx;

	if (drm_dev_enter(&head->tfbvc->drm, &idx)) {
		writel(0, head->regs + TFBVC_CAPTURE_SIZE);
		count = readl(head->regs + TFBVC_CAPTURE_COUNT);
		drm_dev_exit(idx);
	}

	scoped_guard(spinlock_irq, &head->capture_lock) {
		tfbvc_writeback_complete(head, head->captures_queued, -EIO);
		head->captures_queued = count;
		head->captures_ended = count;
	}
}

/* A commit is done a frame before its capture is; the beam must go on that long. */
void tfbvc_writeback_drain(struct tfbvc_head *head)
{
	wait_event_timeout(head->capture_wait, !tfbvc_writeback_pending(head),
			   msecs_to_jiffies(TFBVC_CAPTURE_TIMEOUT_MS));
	tfbvc_writeback_abandon(head);
}

/* Adds the commit's job, if it has one, to its commit list. */
void tfbvc_writeback_queue(struct tfbvc_head *head, struct drm_atomic_commit *state)
{
	struct drm_connector_state *new;
	struct drm_framebuffer *fb;
	int idx;

	new = drm_atomic_get_new_connector_state(state, &head->writeback.base);
	fb = tfbvc_writeback_fb(new);
	if (!fb)
		return;

	scoped_guard(spinlock_irq, &head->capture_lock) {
		drm_writeback_queue_job(&head->writeback, new);
		head->captures_queued++;
	}

	if (!drm_dev_enter(&head->tfbvc->drm, &idx)) {
		tfbvc_writeback_abandon(head);
		return;
	}

	tfbvc_list_write_head(head, TFBVC_CAPTURE_ADDRESS,
			      tfbvc_map_publish(tfbvc_target(fb->obj[0])) + fb->offsets[0]);
	tfbvc_list_write_head(head, TFBVC_CAPTURE_PITCH, fb->pitches[0]);
	tfbvc_list_write_head(head, TFBVC_CAPTURE_SIZE, FIELD_PREP(TFBVC_WIDTH, fb->width) |
						       FIELD_PREP(TFBVC_HEIGHT, fb->height));
	drm_dev_exit(idx);
}

static const struct drm_connector_helper_funcs tfbvc_writeback_helper_funcs = {
	.get_modes = tfbvc_writeback_get_modes,
	.atomic_check = tfbvc_writeback_atomic_check,
	.prepare_writeback_job = tfbvc_writeback_prepare_job,
	.cleanup_writeback_job = tfbvc_writeback_cleanup_job,
};

static const struct drm_connector_funcs tfbvc_writeback_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

int tfbvc_writeback_init(struct tfbvc_head *head)
{
	struct drm_encoder *encoder = &head->writeback_encoder;
	struct drm_device *drm = &head->tfbvc->drm;
	u32 formats[ARRAY_SIZE(tfbvc_writeback_formats)];
	int count = 0, i, ret;

	/* DRM makes a framebuffer only in a format that some plane has. */
	for (i = 0; i < ARRAY_SIZE(formats); i++)
		if (drm_any_plane_has_format(drm, tfbvc_writeback_formats[i],
					     DRM_FORMAT_MOD_LINEAR))
			formats[count++] = tfbvc_writeback_formats[i];

	spin_lock_init(&head->capture_lock);
	init_waitqueue_head(&head->capture_wait);

	ret = drmm_encoder_init(drm, encoder, NULL, DRM_MODE_ENCODER_VIRTUAL, NULL);
	if (ret)
		return ret;

	encoder->possible_crtcs = drm_crtc_mask(&head->crtc);
	encoder->possible_clones = drm_encoder_mask(encoder) | drm_encoder_mask(&head->encoder);
	head->encoder.possible_clones = encoder->possible_clones;

	drm_connector_helper_add(&head->writeback.base, &tfbvc_writeback_helper_funcs);

	return drmm_writeback_connector_init(drm, &head->writeback, &tfbvc_writeback_funcs, encoder,
					     formats, count);
}
