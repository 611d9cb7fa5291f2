// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The carrier's address map, through which the card reaches buffers.
 *
 * A buffer is entered when it is first shown and then stays, so that flipping
 * between buffers costs nothing for each page. Buffers that are not in use are
 * evicted only when the map is full.
 */

#include <linux/dma-buf.h>
#include <linux/dma-mapping.h>
#include <linux/io-64-nonatomic-hi-lo.h>
#include <linux/module.h>
#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_managed.h>
#include <drm/drm_print.h>

#include "tfbvc_drv.h"
#include "tfbvc_map.h"

#define to_tfbvc_mapping(ptr)	container_of(ptr, struct tfbvc_mapping, node)

static struct tfbvc_device *tfbvc_map_device(const struct tfbvc_mapping *mapping)
{
	return to_tfbvc(mapping->obj->dev);
}

/* An exporter may keep an attachment's mapping until it is detached, so each has its own. */
static struct sg_table *tfbvc_map_dma_imported(struct tfbvc_mapping *mapping)
{
	struct dma_buf *dma_buf = mapping->obj->import_attach->dmabuf;
	struct sg_table *sgt;

	mapping->attachment = dma_buf_attach(dma_buf, mapping->obj->dev->dev);
	if (IS_ERR(mapping->attachment))
		return ERR_CAST(mapping->attachment);

	sgt = dma_buf_map_attachment_unlocked(mapping->attachment, mapping->direction);
	if (IS_ERR(sgt))
		dma_buf_detach(dma_buf, mapping->attachment);

	return sgt;
}

static struct sg_table *tfbvc_map_dma_own(struct tfbvc_mapping *mapping)
{
	struct drm_gem_shmem_object *shmem = to_drm_gem_shmem_obj(mapping->obj);
	struct sg_table *sgt;
	int ret;

	ret = drm_gem_shmem_pin(shmem);
	if (ret)
		return ERR_PTR(ret);

	sgt = drm_gem_shmem_get_sg_table(shmem);
	if (IS_ERR(sgt)) {
		drm_gem_shmem_unpin(shmem);
		return sgt;
	}

	ret = dma_map_sgtable(mapping->obj->dev->dev, sgt, mapping->direction,
			      DMA_ATTR_SKIP_CPU_SYNC);
	if (ret) {
		sg_free_table(sgt);
		kfree(sgt);
		drm_gem_shmem_unpin(shmem);
		return ERR_PTR(-ENOMEM);
	}

	return sgt;
}

static void tfbvc_map_dma_end(struct tfbvc_mapping *mapping)
{
	struct drm_gem_object *obj = mapping->obj;
	struct sg_table *sgt = mapping->sgt;

	mapping->sgt = NULL;
	if (drm_gem_is_imported(obj)) {
		dma_buf_unmap_attachment_unlocked(mapping->attachment, sgt, mapping->direction);
		dma_buf_detach(obj->import_attach->dmabuf, mapping->attachment);
	} else {
		dma_unmap_sgtable(obj->dev->dev, sgt, mapping->direction, DMA_ATTR_SKIP_CPU_SYNC);
		sg_free_table(sgt);
		kfree(sgt);
		drm_gem_shmem_unpin(to_drm_gem_shmem_obj(obj));
	}
}

static u64 __iomem *tfbvc_map_entries(const struct tfbvc_mapping *mapping)
{
	return tfbvc_map_device(mapping)->carrier + TFBVC_MAP +
	       mapping->node.start * TFBVC_MAP_ENTRY_BYTES;
}

static void tfbvc_map_write_entries(const struct tfbvc_mapping *mapping)
{
	u64 __iomem *entry = tfbvc_map_entries(mapping);
	u64 __iomem *end = entry + mapping->node.size;
	struct scatterlist *sg;
	unsigned int i, offset;

	for_each_sgtable_dma_sg(mapping->sgt, sg, i)
		for (offset = 0; offset < sg_dma_len(sg) && entry < end; offset += TFBVC_PAGE_BYTES)
			writeq_relaxed((sg_dma_address(sg) + offset) | TFBVC_MAP_VALID, entry++);
}

static void tfbvc_map_evict(struct tfbvc_mapping *mapping)
{
	int idx;

	lockdep_assert_held(&tfbvc_map_device(mapping)->map_lock);

	if (mapping->sgt) {
		if (drm_dev_enter(mapping->obj->dev, &idx)) {
			memset_io(tfbvc_map_entries(mapping), 0,
				  mapping->node.size * TFBVC_MAP_ENTRY_BYTES);
			drm_dev_exit(idx);
		}
		tfbvc_map_dma_end(mapping);
	}

	if (drm_mm_node_allocated(&mapping->node))
		drm_mm_remove_node(&mapping->node);
}

/* Finds @mapping its place in the map, which takes no memory and no register write. */
static int tfbvc_map_reserve(struct tfbvc_mapping *mapping)
{
	struct drm_mm *map = &tfbvc_map_device(mapping)->map;
	size_t pages = mapping->obj->size / TFBVC_PAGE_BYTES;
	struct drm_mm_node *node, *next;

	if (drm_mm_node_allocated(&mapping->node) ||
	    !drm_mm_insert_node(map, &mapping->node, pages))
		return 0;

	drm_mm_for_each_node_safe(node, next, map)
		if (!to_tfbvc_mapping(node)->users)
			tfbvc_map_evict(to_tfbvc_mapping(node));

	return drm_mm_insert_node(map, &mapping->node, pages);
}

static int tfbvc_map_enter(struct tfbvc_mapping *mapping)
{
	struct scatterlist *sg;
	struct sg_table *sgt;
	unsigned int i;
	int ret;

	ret = tfbvc_map_reserve(mapping);
	if (ret)
		return ret;

	sgt = drm_gem_is_imported(mapping->obj) ? tfbvc_map_dma_imported(mapping) :
						  tfbvc_map_dma_own(mapping);
	if (IS_ERR(sgt))
		return PTR_ERR(sgt);

	mapping->sgt = sgt;
	for_each_sgtable_dma_sg(sgt, sg, i) {
		if (!IS_ALIGNED(sg_dma_address(sg) | sg_dma_len(sg), TFBVC_PAGE_BYTES)) {
			drm_dbg_kms(mapping->obj->dev, "the buffer is not made of whole pages\n");
			tfbvc_map_dma_end(mapping);
			return -EINVAL;
		}
	}

	tfbvc_map_write_entries(mapping);

	return 0;
}

/* Keeps the buffer in the address map until tfbvc_map_put(). */
int tfbvc_map_get(struct tfbvc_mapping *mapping)
{
	int idx, ret = 0;

	guard(mutex)(&tfbvc_map_device(mapping)->map_lock);

	/* With the card gone this succeeds, since the console still commits and would warn. */
	if (!mapping->sgt && drm_dev_enter(mapping->obj->dev, &idx)) {
		ret = tfbvc_map_enter(mapping);
		drm_dev_exit(idx);
	}

	if (!ret)
		mapping->users++;

	return ret;
}

/* Like tfbvc_map_get(), for a mapping that has a user already. */
void tfbvc_map_hold(struct tfbvc_mapping *mapping)
{
	guard(mutex)(&tfbvc_map_device(mapping)->map_lock);

	mapping->users++;
}

void tfbvc_map_put(struct tfbvc_mapping *mapping)
{
	guard(mutex)(&tfbvc_map_device(mapping)->map_lock);

	/* Bounce pages come from a small pool that all devices share, so none are kept idle. */
	if (!--mapping->users && mapping->sgt &&
	    dma_need_sync(mapping->obj->dev->dev, sg_dma_address(mapping->sgt->sgl)))
		tfbvc_map_evict(mapping);
}

/* Takes a buffer that is being freed out of the map. */
void tfbvc_map_forget(struct tfbvc_mapping *mapping)
{
	guard(mutex)(&tfbvc_map_device(mapping)->map_lock);

	tfbvc_map_evict(mapping);
}

int tfbvc_map_get_fb(struct drm_framebuffer *fb)
{
	int i, ret;

	for (i = 0; i < fb->format->num_planes; i++) {
		ret = tfbvc_map_get(tfbvc_source(fb->obj[i]));
		if (ret) {
			while (i--)
				tfbvc_map_put(tfbvc_source(fb->obj[i]));
			return ret;
		}
	}

	return 0;
}

void tfbvc_map_put_fb(struct drm_framebuffer *fb)
{
	int i;

	for (i = 0; i < fb->format->num_planes; i++)
		tfbvc_map_put(tfbvc_source(fb->obj[i]));
}

/* Each plane can have two buffers, for NV12, and each head a writeback job. */
#define TFBVC_MAX_COMMIT_BUFFERS	(TFBVC_MAX_HEADS * (2 * TFBVC_MAX_LAYERS + 1))

/*
 * Refuses a commit whose buffers do not fit the map beside those on show. Whether they
 * fit depends on where the gaps are, so the only sure test is to give them their places.
 * They keep those until others need the room, and the real commit then finds them there.
 */
int tfbvc_map_check(struct drm_atomic_commit *state)
{
	struct tfbvc_mapping *wanted[TFBVC_MAX_COMMIT_BUFFERS];
	struct drm_connector_state *connector_state;
	struct drm_plane_state *plane_state;
	struct drm_connector *connector;
	int count = 0, ret = 0, i, j;
	struct drm_plane *plane;

	for_each_new_plane_in_state(state, plane, plane_state, i)
		for (j = 0; plane_state->fb && j < plane_state->fb->format->num_planes; j++)
			wanted[count++] = tfbvc_source(plane_state->fb->obj[j]);

	for_each_new_connector_in_state(state, connector, connector_state, i)
		if (connector_state->writeback_job && connector_state->writeback_job->fb)
			wanted[count++] = tfbvc_target(connector_state->writeback_job->fb->obj[0]);

	guard(mutex)(&to_tfbvc(state->dev)->map_lock);

	/* They count as in use meanwhile, so that one is not evicted for another. */
	for (i = 0; i < count; i++)
		wanted[i]->users++;
	for (i = 0; i < count && !ret; i++)
		ret = tfbvc_map_reserve(wanted[i]);
	for (i = 0; i < count; i++)
		wanted[i]->users--;

	if (ret)
		drm_dbg_kms(state->dev, "the buffers do not fit the address map\n");

	return ret;
}

u32 tfbvc_map_address(const struct tfbvc_mapping *mapping)
{
	return mapping->node.start * TFBVC_PAGE_BYTES;
}

/* Hands what the CPU drew in a mapped buffer to the card, and says where it is. */
u32 tfbvc_map_publish(const struct tfbvc_mapping *mapping)
{
	dma_sync_sgtable_for_device(mapping->obj->dev->dev, mapping->sgt, mapping->direction);

	return tfbvc_map_address(mapping);
}

/* Hands what the card wrote in a mapped buffer to the CPU. */
void tfbvc_map_retrieve(const struct tfbvc_mapping *mapping)
{
	dma_sync_sgtable_for_cpu(mapping->obj->dev->dev, mapping->sgt, mapping->direction);
}

/* Publishes a framebuffer that may or may not be on show. */
void tfbvc_map_publish_fb(struct drm_framebuffer *fb)
{
	int i;

	guard(mutex)(&to_tfbvc(fb->dev)->map_lock);

	for (i = 0; i < fb->format->num_planes; i++)
		if (tfbvc_source(fb->obj[i])->sgt)
			tfbvc_map_publish(tfbvc_source(fb->obj[i]));
}

/* Fills the carrier's table in again, after a reset has emptied it. */
void tfbvc_map_restore(struct tfbvc_device *tfbvc)
{
	struct drm_mm_node *node;

	guard(mutex)(&tfbvc->map_lock);

	drm_mm_for_each_node(node, &tfbvc->map)
		if (to_tfbvc_mapping(node)->sgt)
			tfbvc_map_write_entries(to_tfbvc_mapping(node));
}

/*
 * Buffers can outlive the BARs and the IOMMU domain: a client's after an unplug, and
 * our own after a probe that failed, where drm_dev_enter() would not stop us.
 */
static void tfbvc_map_unbind(void *data)
{
	struct tfbvc_device *tfbvc = data;
	struct drm_mm_node *node, *next;

	guard(mutex)(&tfbvc->map_lock);

	drm_mm_for_each_node_safe(node, next, &tfbvc->map)
		tfbvc_map_evict(to_tfbvc_mapping(node));
}

static void tfbvc_map_release(struct drm_device *drm, void *map)
{
	drm_mm_takedown(map);
}

int tfbvc_map_init(struct tfbvc_device *tfbvc)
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

	return drmm_add_action_or_reset(drm, tfbvc_map_release, &tfbvc->map) ?:
	       devm_add_action_or_reset(drm->dev, tfbvc_map_unbind, tfbvc);
}

MODULE_IMPORT_NS("DMA_BUF");
