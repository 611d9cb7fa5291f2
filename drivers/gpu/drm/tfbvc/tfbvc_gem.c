// SPDX-License-Identifier: GPL-2.0-or-later
/* Buffers: the shmem helper's objects, each with its places in the address map. */

#include <linux/slab.h>

#include "tfbvc_gem.h"

static void tfbvc_gem_free(struct drm_gem_object *obj)
{
	tfbvc_map_forget(tfbvc_gem_source(obj));
	tfbvc_map_forget(tfbvc_gem_target(obj));
	drm_gem_shmem_object_free(obj);
}

static const struct drm_gem_object_funcs tfbvc_gem_funcs = {
	.free = tfbvc_gem_free,
	.print_info = drm_gem_shmem_object_print_info,
	.pin = drm_gem_shmem_object_pin,
	.unpin = drm_gem_shmem_object_unpin,
	.get_sg_table = drm_gem_shmem_object_get_sg_table,
	.vmap = drm_gem_shmem_object_vmap,
	.vunmap = drm_gem_shmem_object_vunmap,
	.mmap = drm_gem_shmem_object_mmap,
	.vm_ops = &drm_gem_shmem_vm_ops,
};

struct drm_gem_object *tfbvc_gem_create_object(struct drm_device *drm, size_t size)
{
	struct tfbvc_gem *gem = kzalloc_obj(*gem);
	struct drm_gem_object *obj;

	if (!gem)
		return ERR_PTR(-ENOMEM);

	obj = &gem->base.base;
	obj->funcs = &tfbvc_gem_funcs;
	gem->source.dma = (struct tfbvc_dma){ .obj = obj, .direction = DMA_TO_DEVICE };
	/* Writeback leaves the bytes between its rows alone, so a bounce buffer needs them too. */
	gem->target.dma = (struct tfbvc_dma){ .obj = obj, .direction = DMA_BIDIRECTIONAL };

	return obj;
}
