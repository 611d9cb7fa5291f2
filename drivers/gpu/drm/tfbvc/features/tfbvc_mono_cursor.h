/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_MONO_CURSOR_H
#define TFBVC_MONO_CURSOR_H

#include <linux/types.h>

struct drm_framebuffer;
struct drm_plane;
struct tfbvc_head;

int tfbvc_mono_cursor_init(struct tfbvc_head *head, struct drm_plane **plane);
bool tfbvc_mono_cursor_takes(const struct drm_framebuffer *fb);

#endif
