// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Buffers, and their places in the carrier's address map.
 *
 * A buffer is entered when it is first shown and then stays, so that flipping
 * between buffers costs nothing for each page. Those not in use are evicted
 * only when the map is full.
 */

#include <linux/dma-buf.h>
#include <linux/dma-mapping.h>
#include <linux/io-64-nonatomic-hi-lo.h>
#include <linux/module.h>
#include <linux/slab.h>

#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_prime.h>
#include <drm/drm_print.h>

#include "tfbvc_drv.h"

/**
 * struct tfbvc_gem - a buffer
 * @base: the base class
 * @node: its pages in the address map, if it has any
 * @link: in the card's list of those that have bus addresses
 * @users: the plane states that need it to stay there
 */
struct tfbvc_gem {
	struct drm_gem_shmem_object base;
	struct drm_mm_node node;
	struct list_head link;
	unsigned int users;
};

#define to_tfbvc_gem(obj)	container_of(obj, struct tfbvc_gem, base.base)

static u64 __iomem *tfbvc_gem_entries(struct tfbvc_device *tfbvc, struct tfbvc_gem *gem)
{
	return tfbvc->carrier + TFBVC_MAP + gem->node.start * TFBVC_MAP_ENTRY_BYTES;
}

static void tfbvc_gem_write_entries(struct tfbvc_device *tfbvc, struct tfbvc_gem *gem)
{
	u64 __iomem *entry = tfbvc_gem_entries(tfbvc, gem);
	u64 __iomem *end = entry + gem->node.size;
	struct scatterlist *sg;
	unsigned int i, offset;
	int idx;

	if (!drm_dev_enter(&tfbvc->drm, &idx))
		return;

	for_each_sgtable_dma_sg(gem->base.sgt, sg, i)
		for (offset = 0; offset < sg_dma_len(sg) && entry < end; offset += TFBVC_PAGE_BYTES)
			writeq_relaxed((sg_dma_address(sg) + offset) | TFBVC_MAP_VALID, entry++);

	drm_dev_exit(idx);
}

static void tfbvc_gem_evict(struct tfbvc_device *tfbvc, struct tfbvc_gem *gem)
{
	int idx;

	lockdep_assert_held(&tfbvc->map_lock);

	if (drm_dev_enter(&tfbvc->drm, &idx)) {
		memset_io(tfbvc_gem_entries(tfbvc, gem), 0, gem->node.size * TFBVC_MAP_ENTRY_BYTES);
		drm_dev_exit(idx);
	}

	drm_mm_remove_node(&gem->node);
}

static int tfbvc_gem_enter(struct tfbvc_device *tfbvc, struct tfbvc_gem *gem)
{
	size_t pages = gem->base.base.size / TFBVC_PAGE_BYTES;
	struct drm_mm_node *node, *next;
	struct scatterlist *sg;
	unsigned int i;
	int ret;

	for_each_sgtable_dma_sg(gem->base.sgt, sg, i) {
		if (!IS_ALIGNED(sg_dma_address(sg) | sg_dma_len(sg), TFBVC_PAGE_BYTES)) {
			drm_dbg_kms(&tfbvc->drm, "the buffer is not made of whole pages\n");
			return -EINVAL;
		}
	}

	if (drm_mm_insert_node(&tfbvc->map, &gem->node, pages)) {
		drm_mm_for_each_node_safe(node, next, &tfbvc->map) {
			struct tfbvc_gem *other = container_of(node, struct tfbvc_gem, node);

			if (!other->users)
				tfbvc_gem_evict(tfbvc, other);
		}

		ret = drm_mm_insert_node(&tfbvc->map, &gem->node, pages);
		if (ret)
			return ret;
	}

	tfbvc_gem_write_entries(tfbvc, gem);

	return 0;
}

static int tfbvc_gem_map_plugged(struct drm_gem_object *obj)
{
	struct tfbvc_device *tfbvc = to_tfbvc(obj->dev);
	struct tfbvc_gem *gem = to_tfbvc_gem(obj);
	struct sg_table *sgt;
	int ret;

	sgt = drm_gem_shmem_get_pages_sgt(&gem->base);
	if (IS_ERR(sgt))
		return PTR_ERR(sgt);

	guard(mutex)(&tfbvc->map_lock);

	list_move(&gem->link, &tfbvc->dma_buffers);
	if (!drm_mm_node_allocated(&gem->node)) {
		ret = tfbvc_gem_enter(tfbvc, gem);
		if (ret)
			return ret;
	}

	gem->users++;

	return 0;
}

/* Keeps @obj in the address map until tfbvc_gem_unmap(). */
int tfbvc_gem_map(struct drm_gem_object *obj)
{
	int idx, ret;

	/* The console still commits as it is taken down, and warns of any error. */
	if (!drm_dev_enter(obj->dev, &idx)) {
		guard(mutex)(&to_tfbvc(obj->dev)->map_lock);
		to_tfbvc_gem(obj)->users++;
		return 0;
	}

	ret = tfbvc_gem_map_plugged(obj);
	drm_dev_exit(idx);
	return ret;
}

static void tfbvc_gem_unmap(struct drm_gem_object *obj)
{
	guard(mutex)(&to_tfbvc(obj->dev)->map_lock);

	to_tfbvc_gem(obj)->users--;
}

int tfbvc_fb_map(struct drm_framebuffer *fb)
{
	int i, ret;

	for (i = 0; i < fb->format->num_planes; i++) {
		ret = tfbvc_gem_map(fb->obj[i]);
		if (ret) {
			while (i--)
				tfbvc_gem_unmap(fb->obj[i]);
			return ret;
		}
	}

	return 0;
}

void tfbvc_fb_unmap(struct drm_framebuffer *fb)
{
	int i;

	for (i = 0; i < fb->format->num_planes; i++)
		tfbvc_gem_unmap(fb->obj[i]);
}

u32 tfbvc_gem_address(struct drm_gem_object *obj)
{
	return to_tfbvc_gem(obj)->node.start * TFBVC_PAGE_BYTES;
}

/* Hands what the CPU drew in a mapped buffer to the board, and says where it is. */
u32 tfbvc_gem_publish(struct drm_gem_object *obj)
{
	struct tfbvc_gem *gem = to_tfbvc_gem(obj);

	/* The shmem helper never syncs. An imported buffer is its exporter's job. */
	if (!drm_gem_is_imported(obj))
		dma_sync_sgtable_for_device(obj->dev->dev, gem->base.sgt, DMA_BIDIRECTIONAL);

	return tfbvc_gem_address(obj);
}

/* The way back, for what the board has written. */
void tfbvc_gem_retrieve(struct drm_gem_object *obj)
{
	if (!drm_gem_is_imported(obj))
		dma_sync_sgtable_for_cpu(obj->dev->dev, to_tfbvc_gem(obj)->base.sgt,
					 DMA_BIDIRECTIONAL);
}

/* The helper would unmap only when the buffer is freed, which can be after the card has gone. */
static void tfbvc_gem_withdraw(struct tfbvc_device *tfbvc, struct tfbvc_gem *gem)
{
	struct drm_gem_object *obj = &gem->base.base;
	struct sg_table *sgt = gem->base.sgt;

	if (drm_mm_node_allocated(&gem->node))
		tfbvc_gem_evict(tfbvc, gem);

	list_del_init(&gem->link);
	gem->base.sgt = NULL;
	if (sgt && drm_gem_is_imported(obj)) {
		dma_buf_unmap_attachment_unlocked(obj->import_attach, sgt, DMA_BIDIRECTIONAL);
	} else if (sgt) {
		dma_unmap_sgtable(obj->dev->dev, sgt, DMA_BIDIRECTIONAL, 0);
		sg_free_table(sgt);
		kfree(sgt);
	}
}

static void tfbvc_gem_free(struct drm_gem_object *obj)
{
	struct tfbvc_device *tfbvc = to_tfbvc(obj->dev);
	struct tfbvc_gem *gem = to_tfbvc_gem(obj);

	scoped_guard(mutex, &tfbvc->map_lock)
		tfbvc_gem_withdraw(tfbvc, gem);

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

	if (!gem)
		return ERR_PTR(-ENOMEM);

	INIT_LIST_HEAD(&gem->link);
	gem->base.base.funcs = &tfbvc_gem_funcs;

	return &gem->base.base;
}

/* An imported buffer has its bus addresses from the start. */
struct drm_gem_object *tfbvc_gem_import(struct drm_device *drm, struct dma_buf *dma_buf)
{
	struct tfbvc_device *tfbvc = to_tfbvc(drm);
	struct drm_gem_object *obj;
	int idx;

	if (!drm_dev_enter(drm, &idx))
		return ERR_PTR(-ENODEV);

	obj = drm_gem_prime_import(drm, dma_buf);
	if (!IS_ERR(obj)) {
		scoped_guard(mutex, &tfbvc->map_lock)
			list_move(&to_tfbvc_gem(obj)->link, &tfbvc->dma_buffers);
	}
	drm_dev_exit(idx);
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

/* A reset empties the carrier's table. */
void tfbvc_gem_resume(struct tfbvc_device *tfbvc)
{
	struct drm_mm_node *node;

	guard(mutex)(&tfbvc->map_lock);

	drm_mm_for_each_node(node, &tfbvc->map)
		tfbvc_gem_write_entries(tfbvc, container_of(node, struct tfbvc_gem, node));
}

/*
 * Buffers can outlive the BARs and the IOMMU domain: a client's after an unplug, and
 * our own after a probe that failed, where drm_dev_enter() would not stop us.
 */
static void tfbvc_gem_unbind(void *data)
{
	struct tfbvc_device *tfbvc = data;
	struct tfbvc_gem *gem, *next;

	guard(mutex)(&tfbvc->map_lock);
	list_for_each_entry_safe(gem, next, &tfbvc->dma_buffers, link)
		tfbvc_gem_withdraw(tfbvc, gem);
}

static void tfbvc_gem_release(struct drm_device *drm, void *map)
{
	drm_mm_takedown(map);
}

int tfbvc_gem_init(struct tfbvc_device *tfbvc)
{
	u32 pages = min_t(u32, readl(tfbvc->carrier + TFBVC_MAP_PAGES),
			  (TFBVC_CARRIER_BYTES - TFBVC_MAP) / TFBVC_MAP_ENTRY_BYTES);
	struct drm_device *drm = &tfbvc->drm;
	int ret;

	if (!pages)
		return dev_err_probe(drm->dev, -ENODEV, "the carrier has no address map\n");

	ret = dma_set_mask_and_coherent(drm->dev, DMA_BIT_MASK(64));
	if (ret)
		return ret;

	dma_set_max_seg_size(drm->dev, UINT_MAX);

	ret = drmm_mutex_init(drm, &tfbvc->map_lock);
	if (ret)
		return ret;

	drm_mm_init(&tfbvc->map, 0, pages);

	INIT_LIST_HEAD(&tfbvc->dma_buffers);
	return drmm_add_action_or_reset(drm, tfbvc_gem_release, &tfbvc->map) ?:
	       devm_add_action_or_reset(drm->dev, tfbvc_gem_unbind, tfbvc);
}

MODULE_IMPORT_NS("DMA_BUF");
