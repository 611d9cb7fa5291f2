/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_SHADOW_H
#define TFBVC_SHADOW_H

#include <drm/drm_gem_atomic_helper.h>

struct drm_framebuffer;

#define TFBVC_SHADOW_PLANE_FUNCS						\
	.atomic_create_state = tfbvc_shadow_create_state,			\
	.atomic_duplicate_state = drm_gem_duplicate_shadow_plane_state,	\
	.atomic_destroy_state = drm_gem_destroy_shadow_plane_state

struct drm_plane_state *tfbvc_shadow_create_state(struct drm_plane *plane);
int tfbvc_shadow_sync_for_cpu(struct drm_framebuffer *fb);
int tfbvc_shadow_map(struct drm_plane_state *new);

#endif
