/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_CONVERT_H
#define TFBVC_CONVERT_H

#include <linux/iosys-map.h>

#include <drm/drm_rect.h>

struct drm_plane_state;
struct tfbvc_crtc_state;
struct tfbvc_head;

int tfbvc_convert_init(struct tfbvc_head *head);
bool tfbvc_convert_is_needed(const struct drm_plane_state *state,
			     const struct tfbvc_crtc_state *crtc_state);
int tfbvc_convert_reserve(struct drm_plane_state *state);
void tfbvc_convert_rect(struct tfbvc_head *head, const struct tfbvc_crtc_state *crtc_state,
			struct drm_plane_state *state, struct drm_rect clip);
void tfbvc_convert_damage(struct tfbvc_head *head, const struct tfbvc_crtc_state *crtc_state,
			  const struct drm_plane_state *old, struct drm_plane_state *new);
u32 tfbvc_convert_publish(struct tfbvc_head *head);
struct iosys_map tfbvc_convert_pixels(struct tfbvc_head *head);

#endif
