// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The cursor plane on the mixer's top layer.
 *
 * The mixer reads the client's own buffer. An asynchronous update gives the old buffer back
 * to DRM at once, so this file holds on to it until the mixer has stopped reading it.
 */

#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "tfbvc_cursor.h"
#include "tfbvc_drv.h"
#include "tfbvc_gem.h"
#include "tfbvc_layer.h"
#include "tfbvc_layer_cursor.h"
#include "tfbvc_pipeline.h"
#include "tfbvc_plane.h"
#include "tfbvc_rider.h"
#include "tfbvc_tear.h"

/*
 * Any list that runs two frames after an update has that update's rider, or a newer one.
 * An interlaced picture can go on reading the old buffer for one field more.
 */
#define TFBVC_RIDER_FRAMES		2
#define TFBVC_OLD_PICTURE_FRAMES	3
#define TFBVC_RELEASE_MS		100

/**
 * struct tfbvc_old_picture - a buffer that the cursor no longer shows
 * @link: its place in &tfbvc_layer_cursor.old_pictures
 * @obj: the buffer, with a reference and a use of the map
 * @frame: the carrier's FRAME when the buffer was replaced
 * @head_stopped: whether the head has gone off since, so that nothing reads the buffer
 */
struct tfbvc_old_picture {
	struct list_head link;
	struct drm_gem_object *obj;
	u32 frame;
	bool head_stopped;
};

/**
 * struct tfbvc_layer_cursor - what a head keeps for asynchronous cursor updates
 * @head: the head
 * @layer: the registers that the cursor's rider writes; under &tfbvc_device.list_lock
 * @old_pictures: the buffers that the mixer may still read, oldest first; under the same lock
 * @release: lets go of those buffers, a few frames later
 * @spare: the next entry of @old_pictures, allocated while an update can still fail; under
 *	the cursor plane's modeset lock
 */
struct tfbvc_layer_cursor {
	struct tfbvc_head *head;
	struct tfbvc_layer layer;
	struct list_head old_pictures;
	struct delayed_work release;
	struct tfbvc_old_picture *spare;
};

static bool tfbvc_old_picture_is_unread(struct tfbvc_head *head,
					const struct tfbvc_old_picture *picture)
{
	bool unread = picture->head_stopped;
	s32 list_age;
	u32 age;
	int idx;

	if (!unread && drm_dev_enter(&head->tfbvc->drm, &idx)) {
		list_age = readl(head->regs + TFBVC_LIST_FRAME) - picture->frame;
		age = readl(head->regs + TFBVC_FRAME) - picture->frame;
		/* Frames alone prove nothing, since a failing card can run its list late. */
		unread = age >= TFBVC_OLD_PICTURE_FRAMES &&
			 (list_age >= TFBVC_RIDER_FRAMES || !tfbvc_list_pending(&head->list));
		drm_dev_exit(idx);
	}

	return unread;
}

static void tfbvc_layer_cursor_release_later(struct tfbvc_layer_cursor *cursor)
{
	queue_delayed_work(system_long_wq, &cursor->release, msecs_to_jiffies(TFBVC_RELEASE_MS));
}

static void tfbvc_layer_cursor_release_work(struct work_struct *work)
{
	struct tfbvc_layer_cursor *cursor = container_of(work, typeof(*cursor), release.work);
	struct tfbvc_old_picture *picture, *next;
	LIST_HEAD(unread);

	scoped_guard(mutex, &cursor->head->tfbvc->list_lock) {
		list_for_each_entry_safe(picture, next, &cursor->old_pictures, link) {
			if (!tfbvc_old_picture_is_unread(cursor->head, picture))
				break;
			list_move(&picture->link, &unread);
		}

		if (!list_empty(&cursor->old_pictures))
			tfbvc_layer_cursor_release_later(cursor);
	}

	list_for_each_entry_safe(picture, next, &unread, link) {
		tfbvc_map_put(tfbvc_gem_source(picture->obj));
		drm_gem_object_put(picture->obj);
		kfree(picture);
	}
}

static void tfbvc_layer_cursor_keep(struct tfbvc_layer_cursor *cursor, struct drm_gem_object *obj)
{
	struct tfbvc_old_picture *picture = cursor->spare;

	cursor->spare = NULL;
	picture->obj = obj;
	drm_gem_object_get(obj);
	/* This cannot fail, because the plane's present state still uses the mapping. */
	tfbvc_map_get(tfbvc_gem_source(obj));

	guard(mutex)(&cursor->head->tfbvc->list_lock);

	picture->frame = readl(cursor->head->regs + TFBVC_FRAME);
	list_add_tail(&picture->link, &cursor->old_pictures);
	tfbvc_layer_cursor_release_later(cursor);
}

/*
 * Call this once the head's beam has stopped. The worker does the freeing, because that takes
 * locks which a commit's tail must not take.
 */
void tfbvc_layer_cursor_stop(struct tfbvc_head *head)
{
	struct tfbvc_layer_cursor *cursor = head->features.layer_cursor;
	struct tfbvc_old_picture *picture;

	if (!cursor)
		return;

	guard(mutex)(&head->tfbvc->list_lock);

	list_for_each_entry(picture, &cursor->old_pictures, link)
		picture->head_stopped = true;

	if (!list_empty(&cursor->old_pictures))
		mod_delayed_work(system_long_wq, &cursor->release, 0);
}

/* Lets go of all the old pictures before it returns. The beam must have stopped. */
void tfbvc_layer_cursor_flush(struct tfbvc_head *head)
{
	struct tfbvc_layer_cursor *cursor = head->features.layer_cursor;

	if (!cursor)
		return;

	tfbvc_layer_cursor_stop(head);
	flush_delayed_work(&cursor->release);
}

static int tfbvc_layer_cursor_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);

	return tfbvc_cursor_check(new) ?: tfbvc_layer_check(new);
}

/* Returns whether the update takes a buffer off the screen. */
static bool tfbvc_layer_cursor_drops_buffer(const struct drm_plane_state *new)
{
	const struct drm_framebuffer *old = new->plane->state->fb;

	return old && (!new->fb || new->fb->obj[0] != old->obj[0]);
}

static int tfbvc_layer_cursor_prepare_fb(struct drm_plane *plane, struct drm_plane_state *new)
{
	struct tfbvc_layer_cursor *cursor = to_tfbvc_plane(plane)->head->features.layer_cursor;
	int ret;

	if (new->state->async_update && tfbvc_layer_cursor_drops_buffer(new) && !cursor->spare) {
		cursor->spare = kzalloc_obj(*cursor->spare);
		if (!cursor->spare)
			return -ENOMEM;
	}

	ret = tfbvc_plane_prepare_fb(plane, new);
	if (ret)
		return ret;

	ret = tfbvc_cursor_wait_for_async(new);
	if (ret)
		tfbvc_plane_cleanup_fb(plane, new);

	return ret;
}

static void tfbvc_layer_cursor_atomic_update(struct drm_plane *plane,
					     struct drm_atomic_commit *state)
{
	tfbvc_riders_replace(to_tfbvc_plane(plane)->head, BIT(TFBVC_RIDER_CURSOR));
	tfbvc_layer_atomic_update(plane, state);
}

static void tfbvc_layer_cursor_async_update(struct drm_plane *plane,
					    struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct tfbvc_head *head = to_tfbvc_plane(plane)->head;
	struct tfbvc_layer_cursor *cursor = head->features.layer_cursor;
	int idx;

	if (drm_dev_enter(plane->dev, &idx)) {
		scoped_guard(mutex, &head->tfbvc->list_lock) {
			/* While the cursor is hidden, a commit can change its pipeline unseen. */
			if (new->fb && !plane->state->fb)
				tfbvc_pipeline_write(plane, state, tfbvc_layer_number(plane));
			cursor->layer = tfbvc_layer_publish(new);
			tfbvc_riders_send(head, BIT(TFBVC_RIDER_CURSOR));
		}

		if (tfbvc_layer_cursor_drops_buffer(new))
			tfbvc_layer_cursor_keep(cursor, plane->state->fb->obj[0]);
		drm_dev_exit(idx);
	}

	tfbvc_cursor_finish_async(plane, state);
}

static void tfbvc_layer_cursor_queue_rider(struct tfbvc_head *head)
{
	tfbvc_layer_queue(head->crtc.cursor, &head->features.layer_cursor->layer);
}

static const struct drm_plane_helper_funcs tfbvc_layer_cursor_helper_funcs = {
	.atomic_check = tfbvc_layer_cursor_atomic_check,
	.prepare_fb = tfbvc_layer_cursor_prepare_fb,
	.atomic_update = tfbvc_layer_cursor_atomic_update,
	.atomic_async_update = tfbvc_layer_cursor_async_update,
	.cleanup_fb = tfbvc_plane_cleanup_fb,
};

static const struct drm_plane_funcs tfbvc_layer_cursor_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = tfbvc_cursor_disable_plane,
	TFBVC_PLANE_STATE_FUNCS,
	TFBVC_TEAR_PLANE_FUNCS,
};

static const struct tfbvc_plane_kind tfbvc_layer_cursor_kind = {
	DRM_PLANE_TYPE_CURSOR, &tfbvc_layer_cursor_funcs, &tfbvc_layer_cursor_helper_funcs,
};

static void tfbvc_layer_cursor_free_spare(struct drm_device *drm, void *data)
{
	struct tfbvc_layer_cursor *cursor = data;

	kfree(cursor->spare);
}

/* Any size up to the limit works. A client that knows of the hints can spare the mixer work. */
static int tfbvc_layer_cursor_add_size_hints(struct drm_plane *plane, u32 max_size)
{
	struct drm_plane_size_hint hints[4];
	int count = 0;
	u32 size;

	for (size = 64; size <= max_size && count < ARRAY_SIZE(hints); size *= 2)
		hints[count++] = (struct drm_plane_size_hint){ size, size };

	return count ? drm_plane_add_size_hints_property(plane, hints, count) : 0;
}

int tfbvc_layer_cursor_init(struct tfbvc_head *head, struct drm_plane **plane)
{
	/* Compositors use ARGB8888, but Mutter's tests expect XRGB8888 too, as on vkms. */
	static const u32 fourccs[] = { DRM_FORMAT_ARGB8888, DRM_FORMAT_XRGB8888 };
	u32 max_size = readl(head->tfbvc->carrier + TFBVC_CURSOR_SIZE);
	struct drm_device *drm = &head->tfbvc->drm;
	struct tfbvc_layer_cursor *cursor;

	if (!max_size)
		return 0;

	cursor = drmm_kzalloc(drm, sizeof(*cursor), GFP_KERNEL);
	if (!cursor)
		return -ENOMEM;

	cursor->head = head;
	INIT_LIST_HEAD(&cursor->old_pictures);
	INIT_DELAYED_WORK(&cursor->release, tfbvc_layer_cursor_release_work);
	head->features.layer_cursor = cursor;
	tfbvc_riders_register(head, TFBVC_RIDER_CURSOR, tfbvc_layer_cursor_queue_rider);

	*plane = tfbvc_cursor_create(head, &tfbvc_layer_cursor_kind, max_size, fourccs,
				     ARRAY_SIZE(fourccs));

	return PTR_ERR_OR_ZERO(*plane) ?:
	       tfbvc_layer_add_cursor_properties(*plane) ?:
	       tfbvc_layer_cursor_add_size_hints(*plane, max_size) ?:
	       drmm_add_action_or_reset(drm, tfbvc_layer_cursor_free_spare, cursor);
}
