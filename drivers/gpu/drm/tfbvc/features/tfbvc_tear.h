/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_TEAR_H
#define TFBVC_TEAR_H

#include <linux/types.h>

struct drm_atomic_commit;
struct drm_plane;
struct tfbvc_device;
struct tfbvc_head;

#define TFBVC_TEAR_PLANE_FUNCS	.format_mod_supported_async = tfbvc_tear_supports_format

void tfbvc_tear_init(struct tfbvc_device *tfbvc);
bool tfbvc_tear_supports_format(struct drm_plane *plane, u32 format, u64 modifier);
int tfbvc_tear_check(struct tfbvc_head *head, struct drm_atomic_commit *state);
void tfbvc_tear_queue(struct tfbvc_head *head, struct drm_atomic_commit *state);
bool tfbvc_tear_run(struct tfbvc_head *head, struct drm_atomic_commit *state);

#endif
