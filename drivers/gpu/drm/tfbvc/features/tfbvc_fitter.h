/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_FITTER_H
#define TFBVC_FITTER_H

#include <linux/types.h>

struct drm_atomic_commit;
struct drm_display_mode;
struct tfbvc_head;
struct tfbvc_mode;
struct tfbvc_refusal;

int tfbvc_fitter_set_panel(struct tfbvc_head *head, const struct tfbvc_mode *timing);
bool tfbvc_fitter_is_needed(const struct tfbvc_head *head, const struct drm_display_mode *mode);
bool tfbvc_fitter_find_timing(struct tfbvc_head *head, const struct drm_display_mode *mode,
			      struct tfbvc_mode *timing, struct tfbvc_refusal *why);
void tfbvc_fitter_spare_modesets(struct drm_atomic_commit *state);
void tfbvc_fitter_queue(struct tfbvc_head *head, struct drm_atomic_commit *state);
void tfbvc_fitter_clear(struct tfbvc_head *head);

#endif
