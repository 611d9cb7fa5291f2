/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_PANIC_H
#define TFBVC_PANIC_H

struct drm_plane;
struct drm_scanout_buffer;
struct tfbvc_device;

#define TFBVC_PANIC_PLANE_HELPER_FUNCS							\
	.get_scanout_buffer = PTR_IF(IS_ENABLED(CONFIG_DRM_PANIC), tfbvc_panic_get_buffer),	\
	.panic_flush = PTR_IF(IS_ENABLED(CONFIG_DRM_PANIC), tfbvc_panic_flush)

int tfbvc_panic_get_buffer(struct drm_plane *plane, struct drm_scanout_buffer *sb);
void tfbvc_panic_flush(struct drm_plane *plane);

#ifdef CONFIG_DRM_PANIC
int tfbvc_panic_init(struct tfbvc_device *tfbvc);
#else
static inline int tfbvc_panic_init(struct tfbvc_device *tfbvc)
{
	return 0;
}
#endif

#endif
