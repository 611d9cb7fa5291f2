/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_CURSOR_H
#define TFBVC_CURSOR_H

#include <linux/types.h>

struct drm_atomic_commit;
struct drm_modeset_acquire_ctx;
struct drm_plane;
struct drm_plane_state;
struct tfbvc_head;
struct tfbvc_plane_kind;

struct drm_plane *tfbvc_cursor_create(struct tfbvc_head *head, const struct tfbvc_plane_kind *kind,
				      u32 max_size, const u32 *fourccs, unsigned int count);
int tfbvc_cursor_check(struct drm_plane_state *new);
int tfbvc_cursor_disable_plane(struct drm_plane *plane, struct drm_modeset_acquire_ctx *ctx);
bool tfbvc_cursor_can_be_async(struct drm_atomic_commit *state);
int tfbvc_cursor_wait_for_async(struct drm_plane_state *new);
void tfbvc_cursor_finish_async(struct drm_plane *plane, struct drm_atomic_commit *state);

#endif
