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
#include "tfbvc_pipeline.h"
#include "tfbvc_plane.h"
#include "tfbvc_stages.h"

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

/* An extended layer names its format by DRM's own code, and takes these too. */
static const u32 tfbvc_layer_extended_formats[] = {
	DRM_FORMAT_RGBA8888, DRM_FORMAT_BGRA8888, DRM_FORMAT_RGB888, DRM_FORMAT_BGR888,
	DRM_FORMAT_BGR565, DRM_FORMAT_R1, DRM_FORMAT_R2, DRM_FORMAT_R4, DRM_FORMAT_R8,
	DRM_FORMAT_XRGB2101010, DRM_FORMAT_ARGB2101010,
	DRM_FORMAT_XBGR2101010, DRM_FORMAT_ABGR2101010,
	DRM_FORMAT_XRGB16161616, DRM_FORMAT_ARGB16161616,
	DRM_FORMAT_XBGR16161616, DRM_FORMAT_ABGR16161616,
	DRM_FORMAT_XRGB16161616F, DRM_FORMAT_ARGB16161616F,
	DRM_FORMAT_XBGR16161616F, DRM_FORMAT_ABGR16161616F,
	DRM_FORMAT_NV21, DRM_FORMAT_NV16, DRM_FORMAT_NV61, DRM_FORMAT_NV24, DRM_FORMAT_NV42,
	DRM_FORMAT_YUV420, DRM_FORMAT_YUV422, DRM_FORMAT_YUV444,
	DRM_FORMAT_YVU420, DRM_FORMAT_YVU422, DRM_FORMAT_YVU444,
	DRM_FORMAT_P010, DRM_FORMAT_P012, DRM_FORMAT_P016,
};

static u32 tfbvc_layer_format(const struct drm_plane_state *state)
{
	const struct drm_framebuffer *fb = state->fb;
	unsigned int i;

	if (drm_rotation_90_or_270(state->rotation) || tfbvc_pipeline_is_on(state))
		return TFBVC_FORMAT_EXTENDED;

	/* The palette comes after the mixer, so a grey level picks the entry with its number. */
	if (fb->format->is_color_indexed)
		return TFBVC_FORMAT_GREY8;

	for (i = 0; i < ARRAY_SIZE(tfbvc_layer_formats); i++)
		if (tfbvc_layer_formats[i] == fb->format->format)
			return i + 1;

	return TFBVC_FORMAT_EXTENDED;
}

/* One such layer puts the whole picture on the mixer's deep path. */
bool tfbvc_layer_is_extended(const struct drm_plane_state *state)
{
	return tfbvc_layer_format(state) == TFBVC_FORMAT_EXTENDED;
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

	return tfbvc_pipeline_check(state);
}

/* Each turn is made of reflections of the buffer, with a transposition for a quarter turn. */
static unsigned int tfbvc_layer_reflections(unsigned int rotation)
{
	if (rotation & (DRM_MODE_ROTATE_90 | DRM_MODE_ROTATE_180))
		rotation ^= DRM_MODE_REFLECT_X;
	if (rotation & (DRM_MODE_ROTATE_180 | DRM_MODE_ROTATE_270))
		rotation ^= DRM_MODE_REFLECT_Y;

	return rotation & DRM_MODE_REFLECT_MASK;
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
	unsigned int rotation = tfbvc_layer_reflections(state->rotation);
	bool full_range = state->color_range == DRM_COLOR_YCBCR_FULL_RANGE;
	/* Another layer may put this one on the deep path, where all 16 bits of alpha count. */
	bool fine_alpha = tfbvc_has_deep_path(to_tfbvc(state->plane->dev)) &&
			  state->alpha >> 8 != (state->alpha & 0xff);
	bool nearest = state->scaling_filter == DRM_SCALING_FILTER_NEAREST_NEIGHBOR ||
		       state->fb->format->is_color_indexed;

	/* Ties in depth go to the later layer, as DRM's go to the later plane. */
	return FIELD_PREP(TFBVC_LAYER_FORMAT, tfbvc_layer_format(state)) |
	       FIELD_PREP(TFBVC_LAYER_BLEND, blends[state->pixel_blend_mode]) |
	       FIELD_PREP(TFBVC_LAYER_MIRROR_X, !!(rotation & DRM_MODE_REFLECT_X)) |
	       FIELD_PREP(TFBVC_LAYER_MIRROR_Y, !!(rotation & DRM_MODE_REFLECT_Y)) |
	       FIELD_PREP(TFBVC_LAYER_NEAREST, nearest) |
	       FIELD_PREP(TFBVC_LAYER_ENCODING, encodings[state->color_encoding]) |
	       FIELD_PREP(TFBVC_LAYER_FULL_RANGE, full_range) |
	       FIELD_PREP(TFBVC_LAYER_FINE_ALPHA, fine_alpha) |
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

static u32 tfbvc_layer_publish_buffer(const struct drm_framebuffer *fb, int index)
{
	if (index >= fb->format->num_planes)
		return 0;

	return tfbvc_map_publish(tfbvc_gem_source(fb->obj[index])) + fb->offsets[index];
}

static bool tfbvc_layer_uses_all_regs(u32 control)
{
	return FIELD_GET(TFBVC_LAYER_FORMAT, control) == TFBVC_FORMAT_EXTENDED ||
	       control & TFBVC_LAYER_FINE_ALPHA;
}

static void tfbvc_layer_extend(u32 *regs, const struct drm_plane_state *state)
{
	struct tfbvc_head *head = to_tfbvc_plane(state->plane)->head;
	const struct drm_framebuffer *fb = state->fb;

	regs[TFBVC_LAYER_INDEX(FOURCC)] = fb->format->is_color_indexed ? DRM_FORMAT_R8 :
									 fb->format->format;
	regs[TFBVC_LAYER_INDEX(EXTRAS)] =
		FIELD_PREP(TFBVC_LAYER_TRANSPOSE, drm_rotation_90_or_270(state->rotation)) |
		FIELD_PREP(TFBVC_LAYER_DEEP_ALPHA, state->alpha);
	regs[TFBVC_LAYER_INDEX(THIRD_ADDRESS)] = tfbvc_layer_publish_buffer(fb, 2);
	regs[TFBVC_LAYER_INDEX(THIRD_PITCH)] = fb->pitches[2];
	if (tfbvc_pipeline_is_on(state))
		regs[TFBVC_LAYER_INDEX(PIPELINE)] =
			tfbvc_stages_latest(head, tfbvc_layer_number(state->plane));
}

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
	regs[TFBVC_LAYER_INDEX(ADDRESS)] = tfbvc_layer_publish_buffer(fb, 0);
	regs[TFBVC_LAYER_INDEX(PITCH)] = fb->pitches[0];
	regs[TFBVC_LAYER_INDEX(CHROMA_ADDRESS)] = tfbvc_layer_publish_buffer(fb, 1);
	regs[TFBVC_LAYER_INDEX(CHROMA_PITCH)] = fb->pitches[1];
	if (tfbvc_layer_uses_all_regs(regs[TFBVC_LAYER_INDEX(CONTROL)]))
		tfbvc_layer_extend(regs, state);

	return layer;
}

/* A head's planes are created one after the other, in the order of their layers. */
unsigned int tfbvc_layer_number(struct drm_plane *plane)
{
	return plane->index - to_tfbvc_plane(plane)->head->primary->index;
}

void tfbvc_layer_queue(struct drm_plane *plane, const struct tfbvc_layer *layer)
{
	u32 control = layer->regs[TFBVC_LAYER_INDEX(CONTROL)];
	/* CONTROL comes first, and is all that a layer needs to be off. */
	unsigned int count = tfbvc_layer_uses_all_regs(control) ? TFBVC_EXTENDED_LAYER_REGS :
			     control ? TFBVC_LAYER_REGS : 1;
	u32 first = TFBVC_LAYER(tfbvc_layer_number(plane));
	unsigned int i;

	for (i = 0; i < count; i++)
		tfbvc_list_write_head(&to_tfbvc_plane(plane)->head->list, first + i * sizeof(u32),
				      layer->regs[i]);
}

void tfbvc_layer_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	const struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct tfbvc_layer layer;
	int idx;

	if (drm_dev_enter(plane->dev, &idx)) {
		if (new->fb)
			tfbvc_pipeline_write(plane, state, tfbvc_layer_number(plane));
		layer = tfbvc_layer_publish(new);
		tfbvc_layer_queue(plane, &layer);
		drm_dev_exit(idx);
	}
}

void tfbvc_layer_add_formats(const struct tfbvc_device *tfbvc, struct tfbvc_fourccs *fourccs)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(tfbvc_layer_formats); i++)
		tfbvc_fourccs_add(fourccs, tfbvc_layer_formats[i]);
	for (i = 0; i < ARRAY_SIZE(tfbvc_layer_extended_formats) && tfbvc_has_deep_path(tfbvc); i++)
		tfbvc_fourccs_add(fourccs, tfbvc_layer_extended_formats[i]);
}

static int tfbvc_layer_add_common_properties(struct drm_plane *plane)
{
	bool is_deep = tfbvc_has_deep_path(to_tfbvc(plane->dev));
	u32 turns = is_deep ? DRM_MODE_ROTATE_MASK : DRM_MODE_ROTATE_0 | DRM_MODE_ROTATE_180;

	return drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PREMULTI) |
						    BIT(DRM_MODE_BLEND_COVERAGE) |
						    BIT(DRM_MODE_BLEND_PIXEL_NONE)) ?:
	       drm_plane_create_rotation_property(plane, DRM_MODE_ROTATE_0,
						  turns | DRM_MODE_REFLECT_MASK) ?:
	       (is_deep ? tfbvc_pipeline_init(plane) : 0);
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
