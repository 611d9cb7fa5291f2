/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_PRIMARY_H
#define TFBVC_PRIMARY_H

#include "tfbvc_plane.h"

extern const struct tfbvc_plane_kind tfbvc_primary_kind;

const struct tfbvc_crtc_state *tfbvc_primary_on_chips(struct drm_atomic_commit *state,
						      const struct drm_plane_state *new);
int tfbvc_primary_check(struct drm_plane_state *new, const struct tfbvc_crtc_state *crtc_state);
int tfbvc_primary_init(struct tfbvc_head *head, const struct tfbvc_plane_kind *kind,
		       struct tfbvc_fourccs *fourccs);

#endif
