/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The places where the core calls the features, which are the things that a KMS driver can
 * do without. features/tfbvc_features.c says who is called at each. To follow a modeset or
 * a flip, read each call as doing nothing, and as giving the answer that is named here.
 */

#ifndef TFBVC_FEATURES_H
#define TFBVC_FEATURES_H

#include "features/tfbvc_features_state.h"
#include "tfbvc_timing.h"

struct drm_atomic_commit;
struct drm_crtc_state;
struct drm_display_mode;
struct drm_plane;
struct drm_plane_state;
struct tfbvc_device;
struct tfbvc_head;

/* Changes @timing where the chips cannot run the mode as it is. Without features: true. */
bool tfbvc_features_find_timing(struct tfbvc_head *head, const struct drm_display_mode *mode,
				struct tfbvc_mode *timing, struct tfbvc_refusal *why);

/* Before a commit's tail. Without features the first answer is false, and the others are 0. */
void tfbvc_features_begin_check(struct drm_atomic_commit *state);
bool tfbvc_features_show_primary(const struct drm_crtc_state *crtc_state,
				 const struct drm_plane_state *primary);
int tfbvc_features_check_primary(struct drm_plane *plane, struct drm_atomic_commit *state);
int tfbvc_features_check_head(struct tfbvc_head *head, struct drm_atomic_commit *state);
int tfbvc_features_check_commit(struct drm_atomic_commit *state, bool from_cursor_ioctl);
int tfbvc_features_before_commit(struct drm_atomic_commit *state);

/* In a modeset. The first returns whether a feature has started the chips: false. */
bool tfbvc_features_start(struct tfbvc_head *head, const struct drm_crtc_state *state);
void tfbvc_features_before_stop(struct tfbvc_head *head);
void tfbvc_features_after_stop(struct tfbvc_head *head);

/* While a commit builds its list. The last returns whether the list needs no GO: false. */
void tfbvc_features_begin_list(struct tfbvc_head *head);
void tfbvc_features_update_primary(struct tfbvc_head *head, struct drm_atomic_commit *state);
void tfbvc_features_flush(struct tfbvc_head *head, struct drm_atomic_commit *state);
bool tfbvc_features_end_list(struct tfbvc_head *head, struct drm_atomic_commit *state,
			     u32 *latest_line);

/* For variable refresh. Without features the answers are @frame and false. */
u32 tfbvc_features_adjust_frame(struct tfbvc_head *head, u32 frame);
bool tfbvc_features_in_stretched_porch(struct tfbvc_head *head, u32 beam, u32 lines);

/* As things happen */
void tfbvc_features_irq(struct tfbvc_device *tfbvc, u32 status);
void tfbvc_features_vblank_enabled(struct tfbvc_head *head);
void tfbvc_features_list_dropped(struct tfbvc_head *head);
void tfbvc_features_edid_changed(struct tfbvc_head *head);

#endif
