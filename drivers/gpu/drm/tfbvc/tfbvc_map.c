// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The address map: the carrier's page table, through which the card reaches guest memory.
 *
 * A buffer is entered when it is first shown and then stays, so that flipping between
 * buffers writes no entry. Buffers that have no user are evicted only when the map is full.
 */

#include <linux/io-64-nonatomic-hi-lo.h>
#include <linux/scatterlist.h>

#include <drm/drm_drv.h>
#include <drm/drm_gem.h>
#include <drm/drm_managed.h>

#include "tfbvc_drv.h"

static struct tfbvc_device *tfbvc_map_device(const struct tfbvc_mapping *mapping)
{
	return to_tfbvc(mapping->dma.obj->dev);
}

static u64 __iomem *tfbvc_map_entries(const struct tfbvc_mapping *mapping)
{
	return tfbvc_map_device(mapping)->carrier + TFBVC_MAP +
	       mapping->node.start * TFBVC_MAP_ENTRY_BYTES;
}

void tfbvc_map_write_entries(const struct tfbvc_mapping *mapping)
{
	u64 __iomem *entry = tfbvc_map_entries(mapping);
	u64 __iomem *end = entry + mapping->node.size;
	struct scatterlist *sg;
	unsigned int i, offset;

	for_each_sgtable_dma_sg(mapping->dma.sgt, sg, i)
		for (offset = 0; offset < sg_dma_len(sg) && entry < end; offset += TFBVC_PAGE_BYTES)
			writeq_relaxed((sg_dma_address(sg) + offset) | TFBVC_MAP_VALID, entry++);
}

static void tfbvc_map_evict(struct tfbvc_mapping *mapping)
{
	int idx;

	lockdep_assert_held(&tfbvc_map_device(mapping)->map.lock);

	if (mapping->dma.sgt) {
		if (drm_dev_enter(mapping->dma.obj->dev, &idx)) {
			memset_io(tfbvc_map_entries(mapping), 0,
				  mapping->node.size * TFBVC_MAP_ENTRY_BYTES);
			drm_dev_exit(idx);
		}
		tfbvc_dma_unmap(&mapping->dma);
	}

	if (drm_mm_node_allocated(&mapping->node))
		drm_mm_remove_node(&mapping->node);
}

/* Finds the buffer a place in the map, but does not yet fill in its entries. */
int tfbvc_map_reserve(struct tfbvc_mapping *mapping)
{
	struct tfbvc_map *map = &tfbvc_map_device(mapping)->map;
	size_t pages = mapping->dma.obj->size / TFBVC_PAGE_BYTES;
	struct drm_mm_node *node, *next;

	lockdep_assert_held(&map->lock);

	if (drm_mm_node_allocated(&mapping->node) ||
	    !drm_mm_insert_node(&map->pages, &mapping->node, pages))
		return 0;

	drm_mm_for_each_node_safe(node, next, &map->pages)
		if (!to_tfbvc_mapping(node)->users)
			tfbvc_map_evict(to_tfbvc_mapping(node));

	return drm_mm_insert_node(&map->pages, &mapping->node, pages);
}

/* Keeps the buffer in the map until tfbvc_map_put(). This cannot fail if it has a user already. */
int tfbvc_map_get(struct tfbvc_mapping *mapping)
{
	int idx, ret = 0;

	guard(mutex)(&tfbvc_map_device(mapping)->map.lock);

	/* With the card gone we succeed, since the console still commits and would warn. */
	if (!mapping->dma.sgt && drm_dev_enter(mapping->dma.obj->dev, &idx)) {
		ret = tfbvc_map_reserve(mapping) ?: tfbvc_dma_map(&mapping->dma);
		if (!ret)
			tfbvc_map_write_entries(mapping);
		drm_dev_exit(idx);
	}

	if (!ret)
		mapping->users++;

	return ret;
}

void tfbvc_map_put(struct tfbvc_mapping *mapping)
{
	guard(mutex)(&tfbvc_map_device(mapping)->map.lock);

	/* Bounce pages come from a small pool that all devices share, so none are kept idle. */
	if (!--mapping->users && tfbvc_dma_may_bounce(&mapping->dma))
		tfbvc_map_evict(mapping);
}

/* Takes a buffer that is being freed out of the map. */
void tfbvc_map_forget(struct tfbvc_mapping *mapping)
{
	guard(mutex)(&tfbvc_map_device(mapping)->map.lock);

	tfbvc_map_evict(mapping);
}

/* Hands what the CPU drew in the buffer to the card, and returns the card's address of it. */
u32 tfbvc_map_publish(const struct tfbvc_mapping *mapping)
{
	tfbvc_dma_sync_for_card(&mapping->dma);

	return mapping->node.start * TFBVC_PAGE_BYTES;
}

/*
 * Buffers can outlive the BARs and the IOMMU domain: a client's after an unplug, and our
 * own after a probe that failed, where drm_dev_enter() would not stop us. So all go now.
 */
static void tfbvc_map_unbind(void *data)
{
	struct drm_mm_node *node, *next;
	struct tfbvc_map *map = data;

	guard(mutex)(&map->lock);

	drm_mm_for_each_node_safe(node, next, &map->pages)
		tfbvc_map_evict(to_tfbvc_mapping(node));
}

static void tfbvc_map_release(struct drm_device *drm, void *pages)
{
	drm_mm_takedown(pages);
}

int tfbvc_map_init(struct tfbvc_device *tfbvc)
{
	u32 pages = min_t(u32, readl(tfbvc->carrier + TFBVC_MAP_PAGES),
			  (TFBVC_CARRIER_BYTES - TFBVC_MAP) / TFBVC_MAP_ENTRY_BYTES);
	struct drm_device *drm = &tfbvc->drm;
	int ret;

	if (!pages)
		return dev_err_probe(drm->dev, -ENODEV, "the carrier has no address map\n");

	ret = tfbvc_dma_init(drm->dev) ?: drmm_mutex_init(drm, &tfbvc->map.lock);
	if (ret)
		return ret;

	drm_mm_init(&tfbvc->map.pages, 0, pages);

	return drmm_add_action_or_reset(drm, tfbvc_map_release, &tfbvc->map.pages) ?:
	       devm_add_action_or_reset(drm->dev, tfbvc_map_unbind, &tfbvc->map);
}
