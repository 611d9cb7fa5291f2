/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_MAP_H
#define TFBVC_MAP_H

#include <linux/dma-direction.h>

#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_mm.h>

struct drm_atomic_commit;
struct drm_framebuffer;
struct tfbvc_device;

/**
 * struct tfbvc_mapping - a buffer's place in the carrier's address map
 * @obj: the buffer
 * @direction: which way the card moves its bytes
 * @node: its pages in the address map, if it has been given any
 * @sgt: its bus addresses, or NULL while the map's entries are not filled in
 * @attachment: where @sgt came from, if the buffer is imported
 * @users: those that need it to stay there: plane states, writeback jobs, a
 *	cursor's old pictures, and a head for its staging buffer
 *
 * &tfbvc_device.map_lock guards the last four. A user may read them without it.
 */
struct tfbvc_mapping {
	struct drm_gem_object *obj;
	enum dma_data_direction direction;
	struct drm_mm_node node;
	struct sg_table *sgt;
	struct dma_buf_attachment *attachment;
	unsigned int users;
};

/**
 * struct tfbvc_gem - a buffer
 * @base: the base class
 * @source: its mapping for the card to read, as a plane's picture
 * @target: its mapping for the card to write, as a writeback job's
 *
 * The two are apart because ending a mapping that the card may write can copy a
 * bounce buffer over whatever the client has drawn since.
 */
struct tfbvc_gem {
	struct drm_gem_shmem_object base;
	struct tfbvc_mapping source;
	struct tfbvc_mapping target;
};

static inline struct tfbvc_mapping *tfbvc_source(struct drm_gem_object *obj)
{
	return &container_of(obj, struct tfbvc_gem, base.base)->source;
}

static inline struct tfbvc_mapping *tfbvc_target(struct drm_gem_object *obj)
{
	return &container_of(obj, struct tfbvc_gem, base.base)->target;
}

int tfbvc_map_init(struct tfbvc_device *tfbvc);
void tfbvc_map_restore(struct tfbvc_device *tfbvc);
int tfbvc_map_check(struct drm_atomic_commit *state);

int tfbvc_map_get(struct tfbvc_mapping *mapping);
void tfbvc_map_hold(struct tfbvc_mapping *mapping);
void tfbvc_map_put(struct tfbvc_mapping *mapping);
void tfbvc_map_forget(struct tfbvc_mapping *mapping);
int tfbvc_map_get_fb(struct drm_framebuffer *fb);
void tfbvc_map_put_fb(struct drm_framebuffer *fb);

u32 tfbvc_map_address(const struct tfbvc_mapping *mapping);
u32 tfbvc_map_publish(const struct tfbvc_mapping *mapping);
void tfbvc_map_retrieve(const struct tfbvc_mapping *mapping);
void tfbvc_map_publish_fb(struct drm_framebuffer *fb);

#endif
