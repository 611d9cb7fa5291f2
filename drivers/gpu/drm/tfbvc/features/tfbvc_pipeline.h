/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_PIPELINE_H
#define TFBVC_PIPELINE_H

#include <drm/drm_plane.h>

#ifndef TFBVC_LACKS_COLOROP
static inline bool tfbvc_pipeline_is_on(const struct drm_plane_state *state)
{
	return state->color_pipeline;
}

int tfbvc_pipeline_init(struct drm_plane *plane);
void tfbvc_pipeline_drop_unknown(struct drm_atomic_commit *state);
int tfbvc_pipeline_check(const struct drm_plane_state *state);
int tfbvc_pipeline_check_commit(struct drm_atomic_commit *state);
int tfbvc_pipeline_wait_for_readers(struct drm_atomic_commit *state);
unsigned int tfbvc_pipeline_stages(struct drm_atomic_commit *commit,
				   const struct drm_plane_state *state);
void tfbvc_pipeline_write(struct drm_plane *plane, struct drm_atomic_commit *state,
			  unsigned int layer);
#endif

#endif
