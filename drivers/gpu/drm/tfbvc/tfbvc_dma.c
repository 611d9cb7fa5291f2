// SPDX-License-Identifier: GPL-2.0-or-later
/* The kernel's DMA API for a buffer, which is our own shmem pages or an imported dma-buf. */

#include <linux/dma-buf.h>
#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/slab.h>

#include <drm/drm_device.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_print.h>

#include "regs/tfbvc_carrier_regs.h"
#include "tfbvc_dma.h"

/* An exporter may keep a mapping until it is detached, so each mapping has its own attachment. */
static struct sg_table *tfbvc_dma_map_imported(struct tfbvc_dma *dma)
{
	struct dma_buf *dma_buf = dma->obj->import_attach->dmabuf;
	struct sg_table *sgt;

	dma->attachment = dma_buf_attach(dma_buf, dma->obj->dev->dev);
	if (IS_ERR(dma->attachment))
		return ERR_CAST(dma->attachment);

	sgt = dma_buf_map_attachment_unlocked(dma->attachment, dma->direction);
	if (IS_ERR(sgt))
		dma_buf_detach(dma_buf, dma->attachment);

	return sgt;
}

static struct sg_table *tfbvc_dma_map_own(struct tfbvc_dma *dma)
{
	struct drm_gem_shmem_object *shmem = to_drm_gem_shmem_obj(dma->obj);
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

	if (dma_map_sgtable(dma->obj->dev->dev, sgt, dma->direction, DMA_ATTR_SKIP_CPU_SYNC)) {
		sg_free_table(sgt);
		kfree(sgt);
		drm_gem_shmem_unpin(shmem);
		return ERR_PTR(-ENOMEM);
	}

	return sgt;
}

void tfbvc_dma_unmap(struct tfbvc_dma *dma)
{
	struct drm_gem_object *obj = dma->obj;

	if (drm_gem_is_imported(obj)) {
		dma_buf_unmap_attachment_unlocked(dma->attachment, dma->sgt, dma->direction);
		dma_buf_detach(obj->import_attach->dmabuf, dma->attachment);
	} else {
		dma_unmap_sgtable(obj->dev->dev, dma->sgt, dma->direction, DMA_ATTR_SKIP_CPU_SYNC);
		sg_free_table(dma->sgt);
		kfree(dma->sgt);
		drm_gem_shmem_unpin(to_drm_gem_shmem_obj(obj));
	}

	dma->sgt = NULL;
}

/* Pins the buffer's pages, and gets their bus addresses. */
int tfbvc_dma_map(struct tfbvc_dma *dma)
{
	struct scatterlist *sg;
	struct sg_table *sgt;
	unsigned int i;

	sgt = drm_gem_is_imported(dma->obj) ? tfbvc_dma_map_imported(dma) : tfbvc_dma_map_own(dma);
	if (IS_ERR(sgt))
		return PTR_ERR(sgt);

	dma->sgt = sgt;
	for_each_sgtable_dma_sg(sgt, sg, i) {
		if (!IS_ALIGNED(sg_dma_address(sg) | sg_dma_len(sg), TFBVC_PAGE_BYTES)) {
			drm_dbg_kms(dma->obj->dev, "the buffer is not made of whole pages\n");
			tfbvc_dma_unmap(dma);
			return -EINVAL;
		}
	}

	return 0;
}

/* Whether the card may be seeing a copy of the buffer, which the kernel makes on each sync. */
bool tfbvc_dma_may_bounce(const struct tfbvc_dma *dma)
{
	return dma->sgt && dma_need_sync(dma->obj->dev->dev, sg_dma_address(dma->sgt->sgl));
}

void tfbvc_dma_sync_for_card(const struct tfbvc_dma *dma)
{
	dma_sync_sgtable_for_device(dma->obj->dev->dev, dma->sgt, dma->direction);
}

int tfbvc_dma_init(struct device *dev)
{
	dma_set_max_seg_size(dev, UINT_MAX);

	return dma_set_mask_and_coherent(dev, DMA_BIT_MASK(64));
}

MODULE_IMPORT_NS("DMA_BUF");
