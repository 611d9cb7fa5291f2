/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_MAP_H
#define TFBVC_MAP_H

#include <linux/mutex.h>

#include <drm/drm_mm.h>

#include "tfbvc_dma.h"

struct tfbvc_device;

struct tfbvc_map {
	/* This lock guards @pages, the carrier's table and each &struct tfbvc_mapping. */
	struct mutex lock;
	struct drm_mm pages;
};

/**
 * struct tfbvc_mapping - a buffer's place in the address map
 * @dma: its bus addresses, while the carrier's table holds them
 * @node: its pages in the map, if it has been given any
 * @users: how many need it to stay there. A user may read the mapping without the lock.
 */
struct tfbvc_mapping {
	struct tfbvc_dma dma;
	struct drm_mm_node node;
	unsigned int users;
};

#define to_tfbvc_mapping(ptr)	container_of(ptr, struct tfbvc_mapping, node)

int tfbvc_map_init(struct tfbvc_device *tfbvc);
void tfbvc_map_write_entries(const struct tfbvc_mapping *mapping);
int tfbvc_map_reserve(struct tfbvc_mapping *mapping);
int tfbvc_map_get(struct tfbvc_mapping *mapping);
void tfbvc_map_put(struct tfbvc_mapping *mapping);
void tfbvc_map_forget(struct tfbvc_mapping *mapping);
u32 tfbvc_map_publish(const struct tfbvc_mapping *mapping);

#endif
