// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * MAP_DUMB for imported buffers. DRM's own refuses them, but llvmpipe maps them this way to
 * texture from them. The shmem helper passes such a mapping on to the exporter.
 */

#include <drm/drm_gem.h>

#include "tfbvc_map_dumb.h"

int tfbvc_map_dumb_offset(struct drm_file *file, struct drm_device *drm, u32 handle, u64 *offset)
{
	struct drm_gem_object *obj = drm_gem_object_lookup(file, handle);

	if (!obj)
		return -ENOENT;

	*offset = drm_vma_node_offset_addr(&obj->vma_node);
	drm_gem_object_put(obj);

	return 0;
}
