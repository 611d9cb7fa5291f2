/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_LAYER_CURSOR_H
#define TFBVC_LAYER_CURSOR_H

struct drm_plane;
struct tfbvc_head;

int tfbvc_layer_cursor_init(struct tfbvc_head *head, struct drm_plane **plane);
void tfbvc_layer_cursor_stop(struct tfbvc_head *head);
void tfbvc_layer_cursor_flush(struct tfbvc_head *head);

#endif
