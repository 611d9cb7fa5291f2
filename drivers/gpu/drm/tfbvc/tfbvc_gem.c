// SPDX-License-Identifier: GPL-2.0-or-later
/* Buffers: the shmem helper's objects, each with its places in the address map. */

#include <linux/dma-buf.h>
#include <linux/dma-resv.h>
#include <linux/slab.h>

#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "tfbvc_drv.h"
#include "tfbvc_map.h"

static void tfbvc_gem_free(struct drm_gem_object *obj)
{
	tfbvc_map_forget(tfbvc_source(obj));
	tfbvc_map_forget(tfbvc_target(obj));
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
	gem->source = (struct tfbvc_mapping){ .obj = obj, .direction = DMA_TO_DEVICE };
	/* A capture leaves the bytes between its rows as they were, so both ways count. */
	gem->target = (struct tfbvc_mapping){ .obj = obj, .direction = DMA_BIDIRECTIONAL };

	return obj;
}

/*
 * The helper refuses imported buffers, which llvmpipe maps this way to texture
 * from them. The shmem helper passes the mapping on to the exporter.
 */
int tfbvc_gem_map_offset(struct drm_file *file, struct drm_device *drm, u32 handle, u64 *offset)
{
	struct drm_gem_object *obj = drm_gem_object_lookup(file, handle);

	if (!obj)
		return -ENOENT;

	*offset = drm_vma_node_offset_addr(&obj->vma_node);
	drm_gem_object_put(obj);

	return 0;
}

/*
 * Lets an imported buffer's exporter bring the CPU's caches up to date.
 *
 * dma_buf_begin_cpu_access() also waits, without limit, for the buffer's implicit
 * fences. A commit's tail must not do that: the client may have overruled those
 * fences with IN_FENCE_FD, and one of them can be the commit's own out-fence. So
 * this is called from the ioctl, and leaves a buffer that is still being drawn alone.
 */
int tfbvc_fb_sync_for_cpu(struct drm_framebuffer *fb)
{
	int ret;

	if (!dma_resv_test_signaled(fb->obj[0]->resv, DMA_RESV_USAGE_WRITE))
		return 0;

	ret = drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE);
	if (!ret)
		drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);

	return ret;
}
