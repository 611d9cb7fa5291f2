/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_MAP_DUMB_H
#define TFBVC_MAP_DUMB_H

#include <linux/types.h>

struct drm_device;
struct drm_file;

int tfbvc_map_dumb_offset(struct drm_file *file, struct drm_device *drm, u32 handle, u64 *offset);

#endif
