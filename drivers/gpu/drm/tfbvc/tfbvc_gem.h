/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_GEM_H
#define TFBVC_GEM_H

#include <drm/drm_gem_shmem_helper.h>

#include "tfbvc_map.h"

/*
 * A buffer has one mapping for the card to read, and one for the card to write. Ending a
 * writable mapping can copy a bounce buffer over whatever the client has drawn since.
 */
struct tfbvc_gem {
	struct drm_gem_shmem_object base;
	struct tfbvc_mapping source;
	struct tfbvc_mapping target;
};

static inline struct tfbvc_mapping *tfbvc_gem_source(struct drm_gem_object *obj)
{
	return &container_of(obj, struct tfbvc_gem, base.base)->source;
}

static inline struct tfbvc_mapping *tfbvc_gem_target(struct drm_gem_object *obj)
{
	return &container_of(obj, struct tfbvc_gem, base.base)->target;
}

struct drm_gem_object *tfbvc_gem_create_object(struct drm_device *drm, size_t size);

#endif
