/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_MODE_H
#define TFBVC_MODE_H

#include <drm/drm_crtc.h>
#include <drm/drm_fourcc.h>

#include "tfbvc_features.h"

/* The chips show black: the primary plane is off, or a feature shows it. */
#define TFBVC_NO_PICTURE	DRM_FORMAT_INVALID

/**
 * struct tfbvc_crtc_state - a CRTC's state, which the CRTC's modeset lock guards
 * @base: DRM's part
 * @fourcc: the format of the primary plane that the chips show, or TFBVC_NO_PICTURE
 * @setup: the mode as fitted to the board; valid while the CRTC is enabled
 * @features: the features' part
 */
struct tfbvc_crtc_state {
	struct drm_crtc_state base;
	u32 fourcc;
	struct tfbvc_setup setup;
	struct tfbvc_features_crtc_state features;
};

#define to_tfbvc_crtc_state(ptr)	container_of_const(ptr, struct tfbvc_crtc_state, base)

bool tfbvc_mode_fit(struct tfbvc_head *head, const struct drm_display_mode *mode, u32 fourcc,
		    struct tfbvc_setup *setup);
int tfbvc_mode_check(struct tfbvc_head *head, struct drm_atomic_commit *state);
void tfbvc_mode_adjust(struct drm_crtc_state *state);

#endif
