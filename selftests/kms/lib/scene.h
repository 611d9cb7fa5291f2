/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Several planes on a head, and a slow, plain compositor to check them by. */

#ifndef SELFTESTS_KMS_SCENE_H
#define SELFTESTS_KMS_SCENE_H

#include "kms.h"

/* The values of DRM's enum properties, with the defaults as 0. */
enum blend { PREMULTIPLIED, COVERAGE, NO_BLEND };
enum encoding { BT601, BT709, BT2020 };

struct layer {
	uint32_t plane;
	const struct fb *fb;
	int32_t x, y;
	/* Sizes left at 0 are the whole framebuffer's, unscaled. */
	uint32_t width, height;
	uint32_t src_x, src_y, src_width, src_height;
	unsigned int zpos;
	/* 0 is opaque, 255 invisible. */
	uint8_t fade;
	enum blend blend;
	uint32_t rotation;
	bool bilinear;
	enum encoding encoding;
	bool full_range;
};

struct scene {
	const struct output *output;
	/* Up to the first with no plane. The cursor has to come last. */
	struct layer layers[8];
	const struct drm_color_lut *lut;
};

/* NV12 or YUYV, full of noise. */
struct fb fb_create_yuv(int fd, uint32_t width, uint32_t height, uint32_t fourcc);
/* Noise that is valid as premultiplied ARGB8888. */
struct fb fb_create_translucent(int fd, uint32_t width, uint32_t height, uint32_t seed);

/* All of the head's other planes go off. */
drmModeAtomicReq *scene_request(const struct scene *scene);
struct picture scene_expected(const struct scene *scene);
/* Commits it, and compares: no component may be more than @tolerance off. */
bool scene_is_shown(const struct scene *scene, unsigned int tolerance);

#endif
