/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_CRTC_H
#define TFBVC_CRTC_H

struct drm_plane;
struct tfbvc_head;

int tfbvc_crtc_init(struct tfbvc_head *head, struct drm_plane *cursor);

#endif
