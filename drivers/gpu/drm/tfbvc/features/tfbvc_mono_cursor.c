// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The cursor plane on chips whose cursor is a mask in one of a few fixed colours.
 *
 * No format says that, so the check reads the pixels and refuses any other picture. A check does
 * not usually look into a buffer, but each other place is worse. If prepare_fb refused, a commit
 * could pass TEST_ONLY and then fail, too late for its client to fall back. The tail cannot refuse,
 * and would have to show a wrong picture. A property for the colour would be private to the driver.
 *
 * The read is of at most 512 bytes, waits for no fence, and changes nothing but the new state. The
 * tail takes the mask from that state, so what is shown is what was checked, whatever the client
 * has drawn since. The price is that TEST_ONLY vouches only for the pixels of that moment.
 *
 * The format is ARGB1555, whose one bit of alpha is the mask. ARGB8888 is left out on purpose.
 * Compositors take it for a promise that any pointer can be shown, and some stop drawing when a
 * commit breaks that promise. Without it they draw their pointers themselves.
 */

#include <linux/dma-fence.h>
#include <linux/dma-resv.h>
#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>

#include "tfbvc_cursor.h"
#include "tfbvc_drv.h"
#include "tfbvc_mode.h"
#include "tfbvc_mono_cursor.h"
#include "tfbvc_overlay.h"
#include "tfbvc_plane.h"
#include "tfbvc_shadow.h"
#include "tfbvc_tear.h"

#define TFBVC_MONO_FOURCC	DRM_FORMAT_ARGB1555
#define TFBVC_MONO_OPAQUE	BIT(15)

/**
 * struct tfbvc_mono_cursor_state - the plane's state
 * @base: DRM's part
 * @cursor: what the chips are to show
 * @pixel: the value of every opaque pixel, or 0 if there is none
 */
struct tfbvc_mono_cursor_state {
	struct drm_plane_state base;
	struct tfbvc_mono_cursor cursor;
	u16 pixel;
};

#define to_tfbvc_mono_cursor_state(ptr)	container_of(ptr, struct tfbvc_mono_cursor_state, base)

static const struct tfbvc_mono_cursor_ops *tfbvc_mono_cursor_ops(struct drm_device *drm)
{
	return to_tfbvc(drm)->board->features->mono_cursor;
}

static int tfbvc_mono_cursor_refuse(const struct drm_plane_state *state, const char *obstacle)
{
	drm_dbg_kms(state->plane->dev, "the cursor %s\n", obstacle);

	return -EINVAL;
}

static int tfbvc_mono_cursor_parse(struct drm_plane_state *base, const struct iosys_map *pixels)
{
	struct tfbvc_mono_cursor_state *state = to_tfbvc_mono_cursor_state(base);
	__le16 row[TFBVC_MONO_CURSOR_SIZE];
	size_t pitch_bytes = base->fb->pitches[0];
	size_t offset = (base->src_y >> 16) * pitch_bytes + (base->src_x >> 16) * sizeof(*row);
	unsigned int x, y;
	u16 pixel;

	memset(state->cursor.rows, 0, sizeof(state->cursor.rows));
	state->pixel = 0;

	for (y = 0; y < base->crtc_h; y++, offset += pitch_bytes) {
		iosys_map_memcpy_from(row, pixels, offset, base->crtc_w * sizeof(*row));

		for (x = 0; x < base->crtc_w; x++) {
			pixel = le16_to_cpu(row[x]);
			if (!pixel)
				continue;
			/* Alpha is premultiplied, so such a pixel would add to the picture. */
			if (!(pixel & TFBVC_MONO_OPAQUE))
				return tfbvc_mono_cursor_refuse(base, "has colour without alpha");
			if (state->pixel && pixel != state->pixel)
				return tfbvc_mono_cursor_refuse(base, "has more than one colour");

			state->pixel = pixel;
			state->cursor.rows[y] |= BIT(TFBVC_MONO_CURSOR_SIZE - 1 - x);
		}
	}

	return 0;
}

static int tfbvc_mono_cursor_read(struct drm_plane_state *state)
{
	struct iosys_map map[DRM_FORMAT_MAX_PLANES], data[DRM_FORMAT_MAX_PLANES];
	struct drm_framebuffer *fb = state->fb;
	int ret;

	/* A check must not wait, and cannot vouch for a picture that is yet to come. */
	if (state->fence ? !dma_fence_is_signaled(state->fence) :
			   !dma_resv_test_signaled(fb->obj[0]->resv, DMA_RESV_USAGE_WRITE))
		return tfbvc_mono_cursor_refuse(state, "is still being drawn");

	ret = tfbvc_shadow_sync_for_cpu(fb) ?: drm_gem_fb_vmap(fb, map, data);
	if (ret)
		return ret;

	ret = tfbvc_mono_cursor_parse(state, &data[0]);
	drm_gem_fb_vunmap(fb, map);

	return ret;
}

/* Returns whether a client says that the plane has another picture than the state's. */
static bool tfbvc_mono_cursor_is_new(const struct drm_plane_state *old,
				     const struct drm_plane_state *new)
{
	struct drm_rect old_source = drm_plane_state_src(old);
	struct drm_rect new_source = drm_plane_state_src(new);

	if (new->state->duplicated)
		return false;

	return new->fb != old->fb || !drm_rect_equals(&new_source, &old_source) ||
	       new->fence || new->fb_damage_clips;
}

static int tfbvc_mono_cursor_check_colour(struct drm_plane_state *base)
{
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(base->state, base->crtc);
	struct tfbvc_mono_cursor_state *state = to_tfbvc_mono_cursor_state(base);
	u32 primary_fourcc = to_tfbvc_crtc_state(crtc_state)->fourcc;
	const struct drm_color_lut *lut = NULL;
	int colour = 0;

	if (!crtc_state->enable)
		return 0;

	/* With no primary plane, the chips' whole output is off. */
	if (primary_fourcc == TFBVC_NO_PICTURE)
		return tfbvc_mono_cursor_refuse(base, "needs a primary plane");

	/* Under an indexed primary plane, GAMMA_LUT is that plane's palette and not a gamma. */
	if (crtc_state->gamma_lut && !drm_format_info(primary_fourcc)->is_color_indexed)
		lut = crtc_state->gamma_lut->data;

	if (state->pixel)
		colour = tfbvc_mono_cursor_ops(base->plane->dev)->find_colour(state->pixel, lut);
	if (colour < 0)
		return tfbvc_mono_cursor_refuse(base, "has a colour that the chip lacks");

	state->cursor.colour = colour;

	return 0;
}

static int tfbvc_mono_cursor_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct tfbvc_mono_cursor_state *mono = to_tfbvc_mono_cursor_state(new);
	struct tfbvc_mono_cursor last_cursor;
	int ret = tfbvc_cursor_check(new);
	u16 last_pixel = mono->pixel;

	if (ret || !new->fb)
		return ret;

	mono->cursor.x = new->crtc_x;
	mono->cursor.y = new->crtc_y;
	last_cursor = mono->cursor;

	ret = tfbvc_mono_cursor_read(new) ?: tfbvc_mono_cursor_check_colour(new);
	if (!ret || tfbvc_mono_cursor_is_new(old, new))
		return ret;

	/*
	 * The kernel's own commits, such as a resume, must not fail for what a client has drawn
	 * into the buffer on show. The last good picture then stays.
	 */
	mono->cursor = last_cursor;
	mono->pixel = last_pixel;

	return tfbvc_mono_cursor_check_colour(new);
}

static void tfbvc_mono_cursor_atomic_update(struct drm_plane *plane,
					    struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	const struct tfbvc_mono_cursor *cursor = &to_tfbvc_mono_cursor_state(new)->cursor;

	tfbvc_mono_cursor_ops(plane->dev)->place(to_tfbvc_plane(plane)->head->hw,
						 new->visible ? cursor : NULL);
}

static const struct drm_plane_helper_funcs tfbvc_mono_cursor_helper_funcs = {
	.atomic_check = tfbvc_mono_cursor_atomic_check,
	.atomic_update = tfbvc_mono_cursor_atomic_update,
};

static struct drm_plane_state *tfbvc_mono_cursor_create_state(struct drm_plane *plane)
{
	struct tfbvc_mono_cursor_state *state = kzalloc_obj(*state);

	if (!state)
		return ERR_PTR(-ENOMEM);

	__drm_atomic_helper_plane_state_init(&state->base, plane);

	return &state->base;
}

static struct drm_plane_state *tfbvc_mono_cursor_duplicate_state(struct drm_plane *plane)
{
	struct tfbvc_mono_cursor_state *state;

	state = kmemdup(to_tfbvc_mono_cursor_state(plane->state), sizeof(*state), GFP_KERNEL);
	if (!state)
		return NULL;

	__drm_atomic_helper_plane_duplicate_state(plane, &state->base);

	return &state->base;
}

static void tfbvc_mono_cursor_destroy_state(struct drm_plane *plane, struct drm_plane_state *state)
{
	__drm_atomic_helper_plane_destroy_state(state);
	kfree(to_tfbvc_mono_cursor_state(state));
}

static const struct drm_plane_funcs tfbvc_mono_cursor_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = tfbvc_cursor_disable_plane,
	.atomic_create_state = tfbvc_mono_cursor_create_state,
	.atomic_duplicate_state = tfbvc_mono_cursor_duplicate_state,
	.atomic_destroy_state = tfbvc_mono_cursor_destroy_state,
	TFBVC_TEAR_PLANE_FUNCS,
};

static const struct tfbvc_plane_kind tfbvc_mono_cursor_kind = {
	DRM_PLANE_TYPE_CURSOR, &tfbvc_mono_cursor_funcs, &tfbvc_mono_cursor_helper_funcs,
};

/* Returns whether @fb is in this plane's format, which no other plane of such a board has. */
bool tfbvc_mono_cursor_takes(const struct drm_framebuffer *fb)
{
	return tfbvc_mono_cursor_ops(fb->dev) && fb->format->format == TFBVC_MONO_FOURCC;
}

int tfbvc_mono_cursor_init(struct tfbvc_head *head, struct drm_plane **plane)
{
	static const u32 fourcc = TFBVC_MONO_FOURCC;
	int ret;

	if (!tfbvc_mono_cursor_ops(&head->tfbvc->drm))
		return 0;

	*plane = tfbvc_cursor_create(head, &tfbvc_mono_cursor_kind, TFBVC_MONO_CURSOR_SIZE,
				     &fourcc, 1);
	if (IS_ERR(*plane))
		return PTR_ERR(*plane);

	ret = drm_plane_create_blend_mode_property(*plane, BIT(DRM_MODE_BLEND_PREMULTI));

	/* DRM wants a zpos on every plane or on none. */
	if (!ret && head->primary->zpos_property)
		ret = drm_plane_create_zpos_immutable_property(*plane, TFBVC_OVERLAY_TOP_ZPOS + 1);

	return ret;
}
