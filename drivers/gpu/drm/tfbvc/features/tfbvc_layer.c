// SPDX-License-Identifier: GPL-2.0-or-later
/* One layer of the mixer: from a plane's properties to the layer's registers. */

#include <drm/drm_atomic.h>
#include <drm/drm_blend.h>
#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_print.h>

#include "tfbvc_drv.h"
#include "tfbvc_gem.h"
#include "tfbvc_layer.h"
#include "tfbvc_plane.h"

/* The mixer's code for a format is its index here plus 1. */
static const u32 tfbvc_layer_formats[] = {
	[TFBVC_FORMAT_XRGB8888 - 1] = DRM_FORMAT_XRGB8888,
	[TFBVC_FORMAT_ARGB8888 - 1] = DRM_FORMAT_ARGB8888,
	[TFBVC_FORMAT_XBGR8888 - 1] = DRM_FORMAT_XBGR8888,
	[TFBVC_FORMAT_ABGR8888 - 1] = DRM_FORMAT_ABGR8888,
	[TFBVC_FORMAT_RGB565 - 1] = DRM_FORMAT_RGB565,
	[TFBVC_FORMAT_XRGB1555 - 1] = DRM_FORMAT_XRGB1555,
	[TFBVC_FORMAT_ARGB1555 - 1] = DRM_FORMAT_ARGB1555,
	[TFBVC_FORMAT_YUYV - 1] = DRM_FORMAT_YUYV,
	[TFBVC_FORMAT_NV12 - 1] = DRM_FORMAT_NV12,
};

static u32 tfbvc_layer_format(const struct drm_framebuffer *fb)
{
	unsigned int i;

	/* The palette comes after the mixer, so a grey level picks the entry with its number. */
	if (fb->format->is_color_indexed)
		return TFBVC_FORMAT_GREY8;

	for (i = 0; i < ARRAY_SIZE(tfbvc_layer_formats); i++)
		if (tfbvc_layer_formats[i] == fb->format->format)
			return i + 1;

	return TFBVC_FORMAT_OFF;
}

int tfbvc_layer_check(const struct drm_plane_state *state)
{
	struct drm_device *drm = state->plane->dev;
	const struct tfbvc_limits *limits = &to_tfbvc(drm)->limits;

	if (!state->fb)
		return 0;

	if (state->src_w > limits->max_width << 16 || state->src_h > limits->max_height << 16 ||
	    max(state->crtc_w, state->crtc_h) > TFBVC_LAYER_MAX_SIZE) {
		drm_dbg_kms(drm, "a layer shows at most %ux%u pixels, at a size of %u\n",
			    limits->max_width, limits->max_height, TFBVC_LAYER_MAX_SIZE);
		return -EINVAL;
	}

	return 0;
}

static u32 tfbvc_layer_control(const struct drm_plane_state *state)
{
	static const u8 blends[] = {
		[DRM_MODE_BLEND_PREMULTI] = TFBVC_BLEND_PREMULTIPLIED,
		[DRM_MODE_BLEND_COVERAGE] = TFBVC_BLEND_COVERAGE,
		[DRM_MODE_BLEND_PIXEL_NONE] = TFBVC_BLEND_NONE,
	};
	static const u8 encodings[] = {
		[DRM_COLOR_YCBCR_BT601] = TFBVC_ENCODING_BT601,
		[DRM_COLOR_YCBCR_BT709] = TFBVC_ENCODING_BT709,
		[DRM_COLOR_YCBCR_BT2020] = TFBVC_ENCODING_BT2020,
	};
	/* The mixer cannot rotate, but half a turn is the same as both reflections. */
	unsigned int rotation = drm_rotation_simplify(state->rotation,
						      DRM_MODE_ROTATE_0 | DRM_MODE_REFLECT_MASK);
	bool full_range = state->color_range == DRM_COLOR_YCBCR_FULL_RANGE;
	bool nearest = state->scaling_filter == DRM_SCALING_FILTER_NEAREST_NEIGHBOR ||
		       state->fb->format->is_color_indexed;

	/* Ties in depth go to the later layer, as DRM's go to the later plane. */
	return FIELD_PREP(TFBVC_LAYER_FORMAT, tfbvc_layer_format(state->fb)) |
	       FIELD_PREP(TFBVC_LAYER_BLEND, blends[state->pixel_blend_mode]) |
	       FIELD_PREP(TFBVC_LAYER_MIRROR_X, !!(rotation & DRM_MODE_REFLECT_X)) |
	       FIELD_PREP(TFBVC_LAYER_MIRROR_Y, !!(rotation & DRM_MODE_REFLECT_Y)) |
	       FIELD_PREP(TFBVC_LAYER_NEAREST, nearest) |
	       FIELD_PREP(TFBVC_LAYER_ENCODING, encodings[state->color_encoding]) |
	       FIELD_PREP(TFBVC_LAYER_FULL_RANGE, full_range) |
	       FIELD_PREP(TFBVC_LAYER_DEPTH, state->zpos) |
	       FIELD_PREP(TFBVC_LAYER_ALPHA, state->alpha >> 8);
}

/* The registers have 16 bits. A layer that is clamped to these limits is off the screen anyway. */
static u32 tfbvc_layer_position(const struct drm_plane_state *state)
{
	u16 x = clamp(state->crtc_x, -TFBVC_LAYER_MAX_SIZE, TFBVC_LAYER_MAX_SIZE);
	u16 y = clamp(state->crtc_y, -TFBVC_LAYER_MAX_SIZE, TFBVC_LAYER_MAX_SIZE);

	return FIELD_PREP(TFBVC_LAYER_X, x) | FIELD_PREP(TFBVC_LAYER_Y, y);
}

#define TFBVC_LAYER_INDEX(name)	(TFBVC_LAYER_##name / sizeof(u32))

/* Hands the plane's buffers to the card, and works out the layer that shows them. */
struct tfbvc_layer tfbvc_layer_publish(const struct drm_plane_state *state)
{
	const struct drm_framebuffer *fb = state->fb;
	struct tfbvc_layer layer = { };
	u32 *regs = layer.regs;

	if (!fb)
		return layer;

	regs[TFBVC_LAYER_INDEX(CONTROL)] = tfbvc_layer_control(state);
	regs[TFBVC_LAYER_INDEX(POSITION)] = tfbvc_layer_position(state);
	regs[TFBVC_LAYER_INDEX(SIZE)] = FIELD_PREP(TFBVC_WIDTH, state->crtc_w) |
					FIELD_PREP(TFBVC_HEIGHT, state->crtc_h);
	regs[TFBVC_LAYER_INDEX(SOURCE_X)] = state->src_x;
	regs[TFBVC_LAYER_INDEX(SOURCE_Y)] = state->src_y;
	regs[TFBVC_LAYER_INDEX(SOURCE_WIDTH)] = state->src_w;
	regs[TFBVC_LAYER_INDEX(SOURCE_HEIGHT)] = state->src_h;
	regs[TFBVC_LAYER_INDEX(ADDRESS)] = tfbvc_map_publish(tfbvc_gem_source(fb->obj[0])) +
					   fb->offsets[0];
	regs[TFBVC_LAYER_INDEX(PITCH)] = fb->pitches[0];

	if (fb->format->num_planes > 1) {
		regs[TFBVC_LAYER_INDEX(CHROMA_ADDRESS)] =
			tfbvc_map_publish(tfbvc_gem_source(fb->obj[1])) + fb->offsets[1];
		regs[TFBVC_LAYER_INDEX(CHROMA_PITCH)] = fb->pitches[1];
	}

	return layer;
}

/* A head's planes are created one after the other, in the order of their layers. */
unsigned int tfbvc_layer_number(struct drm_plane *plane)
{
	return plane->index - to_tfbvc_plane(plane)->head->primary->index;
}

void tfbvc_layer_queue(struct drm_plane *plane, const struct tfbvc_layer *layer)
{
	/* CONTROL comes first, and is all that a layer needs to be off. */
	unsigned int count = layer->regs[TFBVC_LAYER_INDEX(CONTROL)] ? TFBVC_LAYER_REGS : 1;
	u32 first = TFBVC_LAYER(tfbvc_layer_number(plane));
	unsigned int i;

	for (i = 0; i < count; i++)
		tfbvc_list_write_head(&to_tfbvc_plane(plane)->head->list, first + i * sizeof(u32),
				      layer->regs[i]);
}

void tfbvc_layer_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct tfbvc_layer layer;
	int idx;

	if (drm_dev_enter(plane->dev, &idx)) {
		layer = tfbvc_layer_publish(drm_atomic_get_new_plane_state(state, plane));
		tfbvc_layer_queue(plane, &layer);
		drm_dev_exit(idx);
	}
}

void tfbvc_layer_add_formats(struct tfbvc_fourccs *fourccs)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(tfbvc_layer_formats); i++)
		tfbvc_fourccs_add(fourccs, tfbvc_layer_formats[i]);
}

static int tfbvc_layer_add_common_properties(struct drm_plane *plane)
{
	return drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PREMULTI) |
						    BIT(DRM_MODE_BLEND_COVERAGE) |
						    BIT(DRM_MODE_BLEND_PIXEL_NONE)) ?:
	       drm_plane_create_rotation_property(plane, DRM_MODE_ROTATE_0,
						  DRM_MODE_ROTATE_0 | DRM_MODE_ROTATE_180 |
						  DRM_MODE_REFLECT_MASK);
}

int tfbvc_layer_add_cursor_properties(struct drm_plane *plane)
{
	return tfbvc_layer_add_common_properties(plane) ?:
	       drm_plane_create_zpos_immutable_property(plane, tfbvc_layer_number(plane));
}

int tfbvc_layer_add_properties(struct drm_plane *plane, unsigned int top_zpos)
{
	return tfbvc_layer_add_common_properties(plane) ?:
	       drm_plane_create_zpos_property(plane, tfbvc_layer_number(plane), 0, top_zpos) ?:
	       drm_plane_create_alpha_property(plane) ?:
	       drm_plane_create_scaling_filter_property(plane, BIT(DRM_SCALING_FILTER_DEFAULT) |
							BIT(DRM_SCALING_FILTER_NEAREST_NEIGHBOR)) ?:
	       drm_plane_create_color_properties(plane, GENMASK(DRM_COLOR_YCBCR_BT2020, 0),
						 GENMASK(DRM_COLOR_YCBCR_FULL_RANGE, 0),
						 DRM_COLOR_YCBCR_BT601,
						 DRM_COLOR_YCBCR_LIMITED_RANGE);
}
