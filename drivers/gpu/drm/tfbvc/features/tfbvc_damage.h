/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_DAMAGE_H
#define TFBVC_DAMAGE_H

struct drm_device;
struct drm_file;
struct drm_format_info;
struct drm_mode_fb_cmd2;

/* Linux 6.12 does not pass the format's description. compat/ defines the symbol there. */
#ifdef TFBVC_LACKS_FB_FORMAT_INFO
struct drm_framebuffer *tfbvc_damage_create_fb(struct drm_device *drm, struct drm_file *file,
					       const struct drm_mode_fb_cmd2 *request);
#else
struct drm_framebuffer *tfbvc_damage_create_fb(struct drm_device *drm, struct drm_file *file,
					       const struct drm_format_info *info,
					       const struct drm_mode_fb_cmd2 *request);
#endif

#endif
