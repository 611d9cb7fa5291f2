// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Legacy cursor updates, which return at once and never delay a flip.
 *
 * They take DRM's asynchronous path, which changes the plane's state in place and
 * has no commit to wait for. They reach the card as riders: see tfbvc_rider.c.
 */

#include <linux/dma-fence.h>
#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_vblank.h>

#include "tfbvc_cursor.h"
#include "tfbvc_drv.h"
#include "tfbvc_map.h"
#include "tfbvc_rider.h"

/*
 * Any list that runs two frames after an update has that update's rider, or a newer one.
 * An interlaced picture can go on reading the old buffer for one field more.
 */
#define TFBVC_RIDER_FRAMES		2
#define TFBVC_OLD_PICTURE_FRAMES	3
#define TFBVC_RELEASE_MS		100

/* A cursor's former buffer, and the value of FRAME when it was replaced */
struct tfbvc_old_picture {
	struct list_head link;
	struct drm_gem_object *obj;
	u32 frame;
};

static void tfbvc_cursor_release(struct list_head *pictures)
{
	struct tfbvc_old_picture *picture, *next;

	list_for_each_entry_safe(picture, next, pictures, link) {
		tfbvc_map_put(tfbvc_source(picture->obj));
		drm_gem_object_put(picture->obj);
		list_del(&picture->link);
		kfree(picture);
	}
}

static void tfbvc_cursor_release_later(struct tfbvc_cursor *cursor)
{
	schedule_delayed_work(&cursor->release, msecs_to_jiffies(TFBVC_RELEASE_MS));
}

static bool tfbvc_cursor_is_unread(struct tfbvc_head *head, const struct tfbvc_old_picture *picture)
{
	s32 list_age = readl(head->regs + TFBVC_LIST_FRAME) - picture->frame;
	u32 age = readl(head->regs + TFBVC_FRAME) - picture->frame;

	/* Frames alone prove nothing, since a failing card can run its list late. */
	return age >= TFBVC_OLD_PICTURE_FRAMES &&
	       (list_age >= TFBVC_RIDER_FRAMES || !tfbvc_list_pending(head));
}

static void tfbvc_cursor_release_work(struct work_struct *work)
{
	struct tfbvc_head *head = container_of(work, struct tfbvc_head, pointer.release.work);
	struct tfbvc_cursor *cursor = &head->pointer;
	struct tfbvc_old_picture *picture, *next;
	LIST_HEAD(unread);
	int idx;

	if (!drm_dev_enter(&head->tfbvc->drm, &idx))
		return;

	scoped_guard(mutex, &head->tfbvc->list_lock) {
		list_for_each_entry_safe(picture, next, &cursor->old_pictures, link) {
			if (!tfbvc_cursor_is_unread(head, picture))
				break;
			list_move(&picture->link, &unread);
		}

		if (!list_empty(&cursor->old_pictures))
			tfbvc_cursor_release_later(cursor);
	}
	drm_dev_exit(idx);

	tfbvc_cursor_release(&unread);
}

/* Whether the mixer reads a buffer for @old that it will not read for @new. */
static bool tfbvc_cursor_drops_buffer(const struct drm_plane_state *old,
				      const struct drm_plane_state *new)
{
	return old->fb && (!new->fb || new->fb->obj[0] != old->fb->obj[0]) &&
	       !tfbvc_has_sprite(to_tfbvc(old->plane->dev));
}

static void tfbvc_cursor_keep_buffer(struct tfbvc_head *head, struct drm_gem_object *obj)
{
	struct tfbvc_old_picture *picture = head->pointer.spare;

	head->pointer.spare = NULL;
	drm_gem_object_get(obj);
	tfbvc_map_hold(tfbvc_source(obj));
	picture->obj = obj;

	guard(mutex)(&head->tfbvc->list_lock);

	picture->frame = readl(head->regs + TFBVC_FRAME);
	list_add_tail(&picture->link, &head->pointer.old_pictures);
	tfbvc_cursor_release_later(&head->pointer);
}

/*
 * Stands in for drm_atomic_helper_async_check(), which would make the update wait for a
 * frame whenever the cursor is shown or hidden, or the last commit's worker is late.
 */
bool tfbvc_cursor_can_be_async(struct drm_atomic_commit *state)
{
	struct drm_crtc_state *old, *new;
	struct drm_crtc *crtc;
	int i;

	/* A legacy cursor call brings at most one CRTC into the atomic state. */
	for_each_oldnew_crtc_in_state(state, crtc, old, new, i) {
		bool starting = drm_atomic_crtc_needs_modeset(old) && old->commit &&
				!completion_done(&old->commit->flip_done);

		/* It brings the primary plane only to move that between the chip and the mixer. */
		return old->active && !starting && !drm_atomic_crtc_needs_modeset(new) &&
		       !drm_atomic_get_new_plane_state(state, crtc->primary);
	}

	return false;
}

/*
 * Moving a hidden cursor, or hiding it again, ends here. The helper would make an
 * ordinary commit of that, which waits for the last flip that included the plane.
 */
int tfbvc_disable_plane(struct drm_plane *plane, struct drm_modeset_acquire_ctx *ctx)
{
	drm_modeset_lock_assert_held(&plane->mutex);

	if (plane->type == DRM_PLANE_TYPE_CURSOR && !plane->state->crtc)
		return 0;

	return drm_atomic_helper_disable_plane(plane, ctx);
}

/* The last step that can fail. Neither wait is for a frame, only for drawing to end. */
int tfbvc_cursor_prepare_async(struct drm_plane_state *new)
{
	struct tfbvc_cursor *cursor = &to_tfbvc_plane(new->plane)->head->pointer;
	struct drm_plane_state *old = new->plane->state;
	int ret;

	/* A commit's worker reads the state that we are about to change. */
	ret = old->commit ? wait_for_completion_interruptible(&old->commit->hw_done) : 0;
	if (!ret && new->fence && new->fb != old->fb)
		ret = dma_fence_wait(new->fence, true);
	if (ret)
		return ret;

	if (tfbvc_cursor_drops_buffer(old, new) && !cursor->spare) {
		cursor->spare = kzalloc_obj(*cursor->spare);
		if (!cursor->spare)
			return -ENOMEM;
	}

	return 0;
}

/* The helper then cleans up @new, so that gets the old framebuffer and its CPU mapping. */
static void tfbvc_cursor_take_state(struct drm_plane_state *state, struct drm_plane_state *new)
{
	struct drm_shadow_plane_state *shadow = to_drm_shadow_plane_state(state);
	struct drm_shadow_plane_state *new_shadow = to_drm_shadow_plane_state(new);

	swap(state->fb, new->fb);
	swap(shadow->map[0], new_shadow->map[0]);
	swap(shadow->data[0], new_shadow->data[0]);

	state->crtc = new->crtc;
	state->crtc_x = new->crtc_x;
	state->crtc_y = new->crtc_y;
	state->crtc_w = new->crtc_w;
	state->crtc_h = new->crtc_h;
	state->src_x = new->src_x;
	state->src_y = new->src_y;
	state->src_w = new->src_w;
	state->src_h = new->src_h;
	state->src = new->src;
	state->dst = new->dst;
	state->visible = new->visible;
}

static bool tfbvc_cursor_only_moves(const struct drm_plane_state *old,
				    const struct drm_plane_state *new)
{
	struct drm_rect old_source = drm_plane_state_src(old);
	struct drm_rect new_source = drm_plane_state_src(new);

	return new->fb == old->fb && drm_rect_equals(&new_source, &old_source);
}

static void tfbvc_cursor_send(struct tfbvc_head *head, struct drm_plane_state *old,
			      struct drm_plane_state *new)
{
	u32 riders = TFBVC_RIDER(DRM_PLANE_TYPE_CURSOR);

	guard(mutex)(&head->tfbvc->list_lock);

	if (!tfbvc_has_sprite(head->tfbvc))
		tfbvc_layer_describe(new, head->pointer.layer);
	else if (tfbvc_cursor_only_moves(old, new))
		tfbvc_sprite_move(head, new);
	else
		riders = tfbvc_sprite_update(head, new);

	tfbvc_riders_send(head, riders);
}

void tfbvc_cursor_async_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct tfbvc_head *head = to_tfbvc_plane(plane)->head;
	struct drm_crtc *crtc = &head->crtc;
	int idx;

	if (drm_dev_enter(plane->dev, &idx)) {
		tfbvc_cursor_send(head, plane->state, new);
		if (tfbvc_cursor_drops_buffer(plane->state, new))
			tfbvc_cursor_keep_buffer(head, plane->state->fb->obj[0]);
		drm_dev_exit(idx);
	}

	tfbvc_cursor_take_state(plane->state, new);
	crtc->state->plane_mask = drm_atomic_get_new_crtc_state(state, crtc)->plane_mask;

	/*
	 * A client may wait for one vblank to be sure that the update is on show.
	 * That must not be one which came before it, and whose interrupt is late.
	 */
	if (READ_ONCE(drm_crtc_vblank_crtc(crtc)->enabled))
		drm_crtc_accurate_vblank_count(crtc);
}

/* Adds the cursor's share of @riders to the commit list. */
void tfbvc_cursor_queue(struct tfbvc_head *head, u32 riders)
{
	if (!(riders & TFBVC_RIDER(DRM_PLANE_TYPE_CURSOR)))
		return;

	if (tfbvc_has_sprite(head->tfbvc))
		tfbvc_sprite_queue(head, riders & TFBVC_RIDER_SPRITE_IMAGE);
	else
		tfbvc_layer_queue(head, to_tfbvc_plane(head->cursor)->layer, head->pointer.layer);
}

/* Call this once the head's beam has stopped, so that no old picture is being read. */
void tfbvc_cursor_stop(struct tfbvc_head *head)
{
	cancel_delayed_work_sync(&head->pointer.release);
	tfbvc_cursor_release(&head->pointer.old_pictures);
	kfree(head->pointer.spare);
	head->pointer.spare = NULL;
}

void tfbvc_cursor_init(struct tfbvc_head *head)
{
	INIT_LIST_HEAD(&head->pointer.old_pictures);
	INIT_DELAYED_WORK(&head->pointer.release, tfbvc_cursor_release_work);
}
