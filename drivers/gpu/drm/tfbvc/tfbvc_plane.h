/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_PLANE_H
#define TFBVC_PLANE_H

#include <drm/drm_plane.h>

struct tfbvc_crtc_state;
struct tfbvc_head;

#define TFBVC_MAX_PLANE_FORMATS	48

#define TFBVC_PLANE_STATE_FUNCS							\
	.atomic_create_state = drm_atomic_helper_plane_create_state,		\
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,	\
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state

/* A plane belongs to one head for good. */
struct tfbvc_plane {
	struct drm_plane base;
	struct tfbvc_head *head;
};

#define to_tfbvc_plane(ptr)	container_of(ptr, struct tfbvc_plane, base)

/* Each kind of plane has its own hooks. tfbvc_primary.c has the kind to read first. */
struct tfbvc_plane_kind {
	enum drm_plane_type type;
	const struct drm_plane_funcs *funcs;
	const struct drm_plane_helper_funcs *helper_funcs;
};

struct tfbvc_fourccs {
	u32 codes[TFBVC_MAX_PLANE_FORMATS];
	unsigned int count;
};

void tfbvc_fourccs_add(struct tfbvc_fourccs *list, u32 fourcc);
struct drm_plane *tfbvc_plane_create(struct tfbvc_head *head, const struct tfbvc_plane_kind *kind,
				     const u32 *fourccs, unsigned int count);
int tfbvc_plane_check_unscaled(struct drm_plane_state *new, bool can_position);
int tfbvc_plane_prepare_fb(struct drm_plane *plane, struct drm_plane_state *new);
void tfbvc_plane_cleanup_fb(struct drm_plane *plane, struct drm_plane_state *old);
u32 tfbvc_plane_publish(const struct drm_plane_state *state);

#endif
