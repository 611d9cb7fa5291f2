/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A scene is several planes on one head. A slow, simple compositor works out
 * the picture that a scene should give.
 */

#ifndef SELFTESTS_KMS_SCENE_H
#define SELFTESTS_KMS_SCENE_H

#include "kms.h"
#include "reference.h"

/* These are the values of "pixel blend mode". */
enum blend { PREMULTIPLIED, COVERAGE, NO_BLEND };

struct layer {
	uint32_t plane;
	const struct fb *fb;
	int32_t x, y;
	/*
	 * Sizes that are left at 0 show the rest of the framebuffer, unscaled.
	 */
	uint32_t width, height;
	uint32_t src_x, src_y, src_width, src_height;
	unsigned int zpos;
	/* The plane's transparency: 0 is opaque, and 255 is invisible. */
	uint8_t fade;
	enum blend blend;
	uint32_t rotation;
	bool bilinear;
	enum encoding encoding;
	bool full_range;
};

struct scene {
	const struct output *output;
	/* A layer with no plane ends the array. The cursor must come last. */
	struct layer layers[8];
	const struct drm_color_lut *lut;
};

/* Creates an NV12 or YUYV framebuffer, filled with noise. */
struct fb fb_create_yuv(int fd, uint32_t width, uint32_t height, uint32_t fourcc);
/* Creates a framebuffer of noise that is valid as premultiplied ARGB8888. */
struct fb fb_create_translucent(int fd, uint32_t width, uint32_t height, uint32_t seed);

/* Builds a request that shows the scene and turns the other planes off. */
drmModeAtomicReq *scene_request(const struct scene *scene);
struct picture scene_expected(const struct scene *scene);
/*
 * Commits the scene, and tells whether the screenshot is right. No component
 * may be more than @tolerance off.
 */
bool scene_is_shown(const struct scene *scene, unsigned int tolerance);

#endif
