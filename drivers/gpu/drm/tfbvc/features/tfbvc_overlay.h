/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_OVERLAY_H
#define TFBVC_OVERLAY_H

#define TFBVC_OVERLAY_TOP_ZPOS	1

struct drm_plane_state;
struct tfbvc_head;

int tfbvc_overlay_init(struct tfbvc_head *head);
void tfbvc_overlay_redraw(struct drm_plane_state *state);

#endif
