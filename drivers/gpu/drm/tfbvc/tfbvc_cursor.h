/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_CURSOR_H
#define TFBVC_CURSOR_H

#include <linux/list.h>
#include <linux/workqueue.h>

#include "regs/tfbvc_carrier_regs.h"

struct drm_atomic_commit;
struct drm_modeset_acquire_ctx;
struct drm_plane;
struct drm_plane_state;
struct tfbvc_head;

/**
 * struct tfbvc_cursor - what a head keeps for cursor updates that skip the commit queue
 * @layer: the registers of the cursor's layer, as its rider is to write them
 * @old_pictures: buffers that have been replaced, but that the mixer may still read,
 *	oldest first
 * @release: lets go of those, a few frames later
 * @spare: the next entry of @old_pictures, made while an update can still fail; under
 *	the cursor plane's lock
 *
 * &tfbvc_device.list_lock guards @layer and @old_pictures.
 */
struct tfbvc_cursor {
	u32 layer[TFBVC_LAYER_REGS];
	struct list_head old_pictures;
	struct delayed_work release;
	struct tfbvc_old_picture *spare;
};

void tfbvc_cursor_init(struct tfbvc_head *head);
void tfbvc_cursor_stop(struct tfbvc_head *head);
bool tfbvc_cursor_can_be_async(struct drm_atomic_commit *state);
int tfbvc_disable_plane(struct drm_plane *plane, struct drm_modeset_acquire_ctx *ctx);
int tfbvc_cursor_prepare_async(struct drm_plane_state *new);
void tfbvc_cursor_async_update(struct drm_plane *plane, struct drm_atomic_commit *state);
void tfbvc_cursor_queue(struct tfbvc_head *head, u32 riders);

#endif
