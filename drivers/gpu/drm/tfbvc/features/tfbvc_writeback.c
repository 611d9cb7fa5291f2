// SPDX-License-Identifier: GPL-2.0-or-later
/* The writeback connector. The carrier's tap captures a commit's first frame into a buffer. */

#include <linux/dma-mapping.h>
#include <linux/wait_bit.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_writeback.h>

#include "tfbvc_drv.h"
#include "tfbvc_gem.h"
#include "tfbvc_stages.h"
#include "tfbvc_writeback.h"

/* This is ten frames at the slowest rate. */
#define TFBVC_CAPTURE_TIMEOUT_MS	500

/**
 * struct tfbvc_writeback - a head's writeback connector
 * @connector: the connector
 * @encoder: its encoder
 * @lock: guards the next three members, and keeps them in step with DRM's queue of jobs
 * @queued: the jobs so far, counted as the carrier's CAPTURE_COUNT counts
 * @ended: how many of those jobs have been signalled
 * @faulted: whether the card has faulted while jobs were outstanding
 * @wait: woken when a job is signalled
 * @mapped_jobs: the jobs that hold a buffer in the address map
 */
struct tfbvc_writeback {
	struct drm_writeback_connector connector;
	struct drm_encoder encoder;
	spinlock_t lock; /* This lock guards @queued, @ended and @faulted. */
	u32 queued;
	u32 ended;
	bool faulted;
	wait_queue_head_t wait;
	atomic_t mapped_jobs;
};

#define to_tfbvc_writeback(ptr)	container_of(ptr, struct tfbvc_writeback, connector)

/* Only a card with the deep path can write more than the first two. */
#define TFBVC_PLAIN_WRITEBACK_FORMATS	2

static const u32 tfbvc_writeback_formats[] = {
	DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_XBGR8888, DRM_FORMAT_ABGR8888,
	DRM_FORMAT_RGB565, DRM_FORMAT_XRGB2101010, DRM_FORMAT_ARGB2101010, DRM_FORMAT_XBGR2101010,
	DRM_FORMAT_ABGR2101010, DRM_FORMAT_XRGB16161616, DRM_FORMAT_ARGB16161616,
	DRM_FORMAT_XBGR16161616, DRM_FORMAT_ABGR16161616,
};

static void tfbvc_writeback_sync_for_cpu(const struct drm_framebuffer *fb)
{
	const struct tfbvc_dma *dma = &tfbvc_gem_target(fb->obj[0])->dma;

	dma_sync_sgtable_for_cpu(fb->dev->dev, dma->sgt, dma->direction);
}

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

	/* A picture takes two fields, and the next commit can come between them. */
	if (mode->flags & DRM_MODE_FLAG_INTERLACE) {
		drm_dbg_kms(connector->dev, "no writeback in an interlaced mode\n");
		return -EINVAL;
	}

	return drm_atomic_helper_check_wb_connector_state(connector, state);
}

static int tfbvc_writeback_prepare_job(struct drm_writeback_connector *connector,
				       struct drm_writeback_job *job)
{
	int ret = job->fb ? tfbvc_map_get(tfbvc_gem_target(job->fb->obj[0])) : 0;

	if (job->fb && !ret)
		atomic_inc(&to_tfbvc_writeback(connector)->mapped_jobs);

	return ret;
}

/* DRM calls this from a worker that holds no reference on the device. */
static void tfbvc_writeback_cleanup_job(struct drm_writeback_connector *connector,
					struct drm_writeback_job *job)
{
	atomic_t *jobs = &to_tfbvc_writeback(connector)->mapped_jobs;

	if (!job->fb)
		return;

	tfbvc_map_put(tfbvc_gem_target(job->fb->obj[0]));
	drm_framebuffer_put(job->fb);
	job->fb = NULL;

	if (atomic_dec_and_test(jobs))
		wake_up_var(jobs);
}

/* Waits until DRM's workers have cleaned up every job, and will not touch the device again. */
void tfbvc_writeback_flush(struct tfbvc_head *head)
{
	atomic_t *jobs = &head->features.writeback->mapped_jobs;

	wait_var_event(jobs, !atomic_read(jobs));
}

/* Signals the oldest jobs with @status, until @count jobs have ended or none is left. */
static void tfbvc_writeback_complete(struct tfbvc_writeback *writeback, u32 count, int status)
{
	struct drm_writeback_job *job;

	lockdep_assert_held(&writeback->lock);

	while (writeback->ended != count && writeback->ended != writeback->queued) {
		job = list_first_entry(&writeback->connector.job_queue, typeof(*job), list_entry);
		if (!status)
			tfbvc_writeback_sync_for_cpu(job->fb);
		drm_writeback_signal_completion(&writeback->connector, status);
		writeback->ended++;
	}

	writeback->faulted &= writeback->ended != writeback->queued;
	wake_up_all(&writeback->wait);
}

/* The handler can be late enough for two captures to have ended, so it asks for the count. */
void tfbvc_writeback_irq(struct tfbvc_head *head)
{
	struct tfbvc_writeback *writeback = head->features.writeback;

	scoped_guard(spinlock, &writeback->lock)
		tfbvc_writeback_complete(writeback, readl(head->regs + TFBVC_CAPTURE_COUNT),
					 writeback->faulted ? -EIO : 0);
}

/* Makes the outstanding jobs end with an error. Only the interrupt handler calls this. */
void tfbvc_writeback_note_fault(struct tfbvc_head *head)
{
	struct tfbvc_writeback *writeback = head->features.writeback;

	scoped_guard(spinlock, &writeback->lock)
		writeback->faulted = writeback->ended != writeback->queued;
}

bool tfbvc_writeback_pending(struct tfbvc_head *head)
{
	struct tfbvc_writeback *writeback = head->features.writeback;

	return READ_ONCE(writeback->ended) != READ_ONCE(writeback->queued);
}

/* Fails the jobs that the tap will now never do, and counts on from the tap's own count. */
void tfbvc_writeback_abandon(struct tfbvc_head *head)
{
	struct tfbvc_writeback *writeback = head->features.writeback;
	u32 count = 0;
	int idx;

	if (drm_dev_enter(&head->tfbvc->drm, &idx)) {
		writel(0, head->regs + TFBVC_CAPTURE_SIZE);
		count = readl(head->regs + TFBVC_CAPTURE_COUNT);
		drm_dev_exit(idx);
	}

	scoped_guard(spinlock_irq, &writeback->lock) {
		tfbvc_writeback_complete(writeback, writeback->queued, -EIO);
		writeback->queued = count;
		writeback->ended = count;
	}
}

/* A commit is done a frame before its capture is, so a head waits for that before it stops. */
void tfbvc_writeback_drain(struct tfbvc_head *head)
{
	wait_event_timeout(head->features.writeback->wait, !tfbvc_writeback_pending(head),
			   msecs_to_jiffies(TFBVC_CAPTURE_TIMEOUT_MS));
	tfbvc_writeback_abandon(head);
}

/* Adds the commit's job, if it has one, to the commit list. */
void tfbvc_writeback_queue(struct tfbvc_head *head, struct drm_atomic_commit *state)
{
	struct tfbvc_writeback *writeback = head->features.writeback;
	struct drm_connector_state *new;
	struct drm_framebuffer *fb;
	int idx;

	new = drm_atomic_get_new_connector_state(state, &writeback->connector.base);
	fb = tfbvc_writeback_fb(new);
	if (!fb)
		return;

	scoped_guard(spinlock_irq, &writeback->lock) {
		drm_writeback_queue_job(&writeback->connector, new);
		writeback->queued++;
	}

	if (!drm_dev_enter(&head->tfbvc->drm, &idx)) {
		tfbvc_writeback_abandon(head);
		return;
	}

	tfbvc_list_write_head(&head->list, TFBVC_CAPTURE_ADDRESS,
			      tfbvc_map_publish(tfbvc_gem_target(fb->obj[0])) + fb->offsets[0]);
	if (tfbvc_has_deep_path(head->tfbvc))
		tfbvc_list_write_head(&head->list, TFBVC_CAPTURE_FOURCC, fb->format->format);
	tfbvc_list_write_head(&head->list, TFBVC_CAPTURE_PITCH, fb->pitches[0]);
	tfbvc_list_write_head(&head->list, TFBVC_CAPTURE_SIZE,
			      FIELD_PREP(TFBVC_WIDTH, fb->width) |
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
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_create_state = drm_atomic_helper_connector_create_state,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

int tfbvc_writeback_init(struct tfbvc_head *head)
{
	struct drm_device *drm = &head->tfbvc->drm;
	int offered = tfbvc_has_deep_path(head->tfbvc) ? ARRAY_SIZE(tfbvc_writeback_formats) :
							 TFBVC_PLAIN_WRITEBACK_FORMATS;
	u32 formats[ARRAY_SIZE(tfbvc_writeback_formats)];
	struct tfbvc_writeback *writeback;
	struct drm_encoder *encoder;
	int count = 0, i, ret;

	/* DRM makes a framebuffer only in a format that some plane has. */
	for (i = 0; i < offered; i++)
		if (drm_any_plane_has_format(drm, tfbvc_writeback_formats[i],
					     DRM_FORMAT_MOD_LINEAR))
			formats[count++] = tfbvc_writeback_formats[i];

	writeback = drmm_kzalloc(drm, sizeof(*writeback), GFP_KERNEL);
	if (!writeback)
		return -ENOMEM;

	spin_lock_init(&writeback->lock);
	init_waitqueue_head(&writeback->wait);
	head->features.writeback = writeback;

	encoder = &writeback->encoder;
	ret = drmm_encoder_init(drm, encoder, NULL, DRM_MODE_ENCODER_VIRTUAL, NULL);
	if (ret)
		return ret;

	encoder->possible_crtcs = drm_crtc_mask(&head->crtc);
	encoder->possible_clones = drm_encoder_mask(encoder) | drm_encoder_mask(&head->encoder);
	head->encoder.possible_clones = encoder->possible_clones;

	drm_connector_helper_add(&writeback->connector.base, &tfbvc_writeback_helper_funcs);

	return drmm_writeback_connector_init(drm, &writeback->connector, &tfbvc_writeback_funcs,
					     encoder, formats, count);
}
