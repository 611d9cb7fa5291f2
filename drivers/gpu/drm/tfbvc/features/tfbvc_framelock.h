/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_FRAMELOCK_H
#define TFBVC_FRAMELOCK_H

#include <linux/types.h>

struct drm_crtc_state;
struct tfbvc_head;

int tfbvc_framelock_init(struct tfbvc_head *head);
bool tfbvc_framelock_start(struct tfbvc_head *head, const struct drm_crtc_state *state);
void tfbvc_framelock_end(struct tfbvc_head *head);

#endif
