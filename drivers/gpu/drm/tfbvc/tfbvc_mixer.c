// SPDX-License-Identifier: GPL-2.0-or-later
/* Planes on the carrier's mixer, which blends its layers over the chip's picture. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_print.h>

#include "tfbvc_drv.h"
#include "tfbvc_map.h"

/* In the order of the mixer's codes, from 1. */
const u32 tfbvc_layer_formats[TFBVC_LAYER_FORMATS] = {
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

	/* A grey becomes that entry of the palette, in all three tables at once. */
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

	if (max(state->src_w, state->src_h) > TFBVC_LAYER_MAX_SOURCE << 16 ||
	    max(state->crtc_w, state->crtc_h) > TFBVC_LAYER_MAX_SIZE) {
		drm_dbg_kms(drm, "a layer shows at most %u pixels a side, at a size of %u\n",
			    TFBVC_LAYER_MAX_SOURCE, TFBVC_LAYER_MAX_SIZE);
		return -EINVAL;
	}

	return 0;
}

/* What the mixer has to read and to write for a layer in one picture */
static u32 tfbvc_layer_pixels(const struct drm_plane_state *state,
			      const struct drm_display_mode *mode)
{
	u32 rows = umin(state->crtc_h, mode->vdisplay);

	return DIV_ROUND_UP(state->src_w, 1 << 16) * umax(state->src_h >> 16, rows) +
	       umin(state->crtc_w, mode->hdisplay) * rows;
}

int tfbvc_mixer_check(const struct tfbvc_crtc_state *state)
{
	struct drm_device *drm = state->base.crtc->dev;
	const struct drm_plane_state *layer;
	struct drm_plane *plane;
	u32 pixels = 0;

	if (!tfbvc_layer_count(to_tfbvc(drm)))
		return 0;

	drm_atomic_crtc_state_for_each_plane_state(plane, layer, &state->base) {
		if (plane->type == DRM_PLANE_TYPE_PRIMARY && state->fourcc != TFBVC_ANY_FORMAT)
			continue;

		if (layer->fb->format->is_color_indexed &&
		    (hweight32(state->base.plane_mask) > 1 ||
		     layer->alpha != DRM_BLEND_ALPHA_OPAQUE)) {
			drm_dbg_kms(drm, "an indexed primary must be opaque and alone\n");
			return -EINVAL;
		}

		pixels += tfbvc_layer_pixels(layer, &state->base.mode);
	}

	if (pixels > TFBVC_MIXER_MAX_PIXELS) {
		drm_dbg_kms(drm, "the layers have %u pixels, above %u\n", pixels,
			    TFBVC_MIXER_MAX_PIXELS);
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
	/* Half a turn is both reflections. */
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

/* The mixer clips. A layer that is this far out is wholly off the screen. */
static u32 tfbvc_layer_position(const struct drm_plane_state *state)
{
	u16 x = clamp(state->crtc_x, -TFBVC_LAYER_MAX_SIZE, TFBVC_LAYER_MAX_SIZE);
	u16 y = clamp(state->crtc_y, -TFBVC_LAYER_MAX_SIZE, TFBVC_LAYER_MAX_SIZE);

	return FIELD_PREP(TFBVC_LAYER_X, x) | FIELD_PREP(TFBVC_LAYER_Y, y);
}

/* The place of a layer's register in an array of their values */
#define TFBVC_LAYER_INDEX(name)	(TFBVC_LAYER_##name / sizeof(u32))

/* Works out the registers of the layer that shows @state, or that is off. */
void tfbvc_layer_describe(const struct drm_plane_state *state, u32 regs[TFBVC_LAYER_REGS])
{
	const struct drm_framebuffer *fb = state->fb;

	memset32(regs, 0, TFBVC_LAYER_REGS);
	if (!fb)
		return;

	regs[TFBVC_LAYER_INDEX(CONTROL)] = tfbvc_layer_control(state);
	regs[TFBVC_LAYER_INDEX(POSITION)] = tfbvc_layer_position(state);
	regs[TFBVC_LAYER_INDEX(SIZE)] = FIELD_PREP(TFBVC_WIDTH, state->crtc_w) |
					FIELD_PREP(TFBVC_HEIGHT, state->crtc_h);
	regs[TFBVC_LAYER_INDEX(SOURCE_X)] = state->src_x;
	regs[TFBVC_LAYER_INDEX(SOURCE_Y)] = state->src_y;
	regs[TFBVC_LAYER_INDEX(SOURCE_WIDTH)] = state->src_w;
	regs[TFBVC_LAYER_INDEX(SOURCE_HEIGHT)] = state->src_h;
	regs[TFBVC_LAYER_INDEX(ADDRESS)] = tfbvc_map_publish(tfbvc_source(fb->obj[0])) +
					   fb->offsets[0];
	regs[TFBVC_LAYER_INDEX(PITCH)] = fb->pitches[0];

	if (fb->format->num_planes > 1) {
		regs[TFBVC_LAYER_INDEX(CHROMA_ADDRESS)] =
			tfbvc_map_publish(tfbvc_source(fb->obj[1])) + fb->offsets[1];
		regs[TFBVC_LAYER_INDEX(CHROMA_PITCH)] = fb->pitches[1];
	}
}

void tfbvc_layer_queue(struct tfbvc_head *head, unsigned int layer,
		       const u32 regs[TFBVC_LAYER_REGS])
{
	/* CONTROL comes first, and is all that a layer needs to be off. */
	unsigned int count = regs[TFBVC_LAYER_INDEX(CONTROL)] ? TFBVC_LAYER_REGS : 1;
	unsigned int i;

	for (i = 0; i < count; i++)
		tfbvc_list_write_head(head, TFBVC_LAYER(layer) + i * sizeof(u32), regs[i]);
}

/* Planes that go off while the head is off get no commit list to say so. */
void tfbvc_mixer_stop(struct tfbvc_head *head)
{
	unsigned int layer;

	for (layer = 0; layer < tfbvc_layer_count(head->tfbvc); layer++)
		writel(0, head->regs + TFBVC_LAYER(layer) + TFBVC_LAYER_CONTROL);
}

int tfbvc_layer_add_properties(struct drm_plane *plane, unsigned int layer)
{
	unsigned int top = to_tfbvc(plane->dev)->num_overlays;
	int ret;

	ret = drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PREMULTI) |
						   BIT(DRM_MODE_BLEND_COVERAGE) |
						   BIT(DRM_MODE_BLEND_PIXEL_NONE)) ?:
	      drm_plane_create_rotation_property(plane, DRM_MODE_ROTATE_0,
						 DRM_MODE_ROTATE_0 | DRM_MODE_ROTATE_180 |
						 DRM_MODE_REFLECT_MASK);
	if (ret)
		return ret;

	if (plane->type == DRM_PLANE_TYPE_CURSOR)
		return drm_plane_create_zpos_immutable_property(plane, layer);

	return drm_plane_create_zpos_property(plane, layer, 0, top) ?:
	       drm_plane_create_alpha_property(plane) ?:
	       drm_plane_create_scaling_filter_property(plane, BIT(DRM_SCALING_FILTER_DEFAULT) |
							BIT(DRM_SCALING_FILTER_NEAREST_NEIGHBOR)) ?:
	       drm_plane_create_color_properties(plane, GENMASK(DRM_COLOR_YCBCR_BT2020, 0),
						 GENMASK(DRM_COLOR_YCBCR_FULL_RANGE, 0),
						 DRM_COLOR_YCBCR_BT601,
						 DRM_COLOR_YCBCR_LIMITED_RANGE);
}
