/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_VRR_H
#define TFBVC_VRR_H

#include <linux/types.h>

struct drm_atomic_commit;
struct tfbvc_head;

int tfbvc_vrr_init(struct tfbvc_head *head);
void tfbvc_vrr_update_range(struct tfbvc_head *head);
void tfbvc_vrr_check(struct tfbvc_head *head, struct drm_atomic_commit *state);
void tfbvc_vrr_reset(struct tfbvc_head *head);
u32 tfbvc_vrr_queue(struct tfbvc_head *head, struct drm_atomic_commit *state);
bool tfbvc_vrr_in_porch(const struct tfbvc_head *head, u32 beam, u32 lines);
u32 tfbvc_vrr_adjust_frame(struct tfbvc_head *head, u32 frame);

#endif
