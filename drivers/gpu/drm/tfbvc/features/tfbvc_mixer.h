/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_MIXER_H
#define TFBVC_MIXER_H

#include "tfbvc_drv.h"

static inline bool tfbvc_has_mixer(const struct tfbvc_device *tfbvc)
{
	return tfbvc->limits.caps & TFBVC_CAP_MIXER;
}

int tfbvc_mixer_init(struct tfbvc_head *head);
bool tfbvc_mixer_takes_primary(const struct drm_crtc_state *crtc_state,
			       const struct drm_plane_state *primary);
int tfbvc_mixer_check_plane(struct drm_plane *plane, struct drm_atomic_commit *state);
int tfbvc_mixer_check(struct tfbvc_head *head, struct drm_atomic_commit *state);
void tfbvc_mixer_update_primary(struct tfbvc_head *head, struct drm_atomic_commit *state);
void tfbvc_mixer_clear(struct tfbvc_head *head);
void tfbvc_mixer_stop(struct tfbvc_head *head);

#endif
