/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_SPRITE_H
#define TFBVC_SPRITE_H

struct drm_plane;
struct drm_plane_state;
struct tfbvc_head;

int tfbvc_sprite_init(struct tfbvc_head *head, struct drm_plane **plane);
void tfbvc_sprite_redraw(struct drm_plane_state *state);

#endif
