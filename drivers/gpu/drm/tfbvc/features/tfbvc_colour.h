/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_COLOUR_H
#define TFBVC_COLOUR_H

#include <linux/types.h>

struct drm_atomic_commit;
struct drm_crtc_state;
struct tfbvc_head;

int tfbvc_colour_init(struct tfbvc_head *head);
bool tfbvc_colour_needs_deep_path(const struct drm_crtc_state *state);
unsigned int tfbvc_colour_stages(const struct drm_crtc_state *state);
int tfbvc_colour_check(struct tfbvc_head *head, struct drm_atomic_commit *state);
void tfbvc_colour_queue(struct tfbvc_head *head, struct drm_atomic_commit *state);
void tfbvc_colour_clear(struct tfbvc_head *head);

#endif
