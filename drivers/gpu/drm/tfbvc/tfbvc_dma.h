/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_DMA_H
#define TFBVC_DMA_H

#include <linux/dma-direction.h>
#include <linux/types.h>

struct device;

/**
 * struct tfbvc_dma - a buffer's bus addresses, under &tfbvc_map.lock
 * @obj: the buffer
 * @direction: which way the card moves its bytes
 * @sgt: the addresses, or NULL while the buffer is not mapped
 * @attachment: where @sgt came from, if the buffer is imported
 */
struct tfbvc_dma {
	struct drm_gem_object *obj;
	enum dma_data_direction direction;
	struct sg_table *sgt;
	struct dma_buf_attachment *attachment;
};

int tfbvc_dma_init(struct device *dev);
int tfbvc_dma_map(struct tfbvc_dma *dma);
void tfbvc_dma_unmap(struct tfbvc_dma *dma);
bool tfbvc_dma_may_bounce(const struct tfbvc_dma *dma);
void tfbvc_dma_sync_for_card(const struct tfbvc_dma *dma);

#endif
