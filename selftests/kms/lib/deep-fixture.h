/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The fixture "deep": head 0 in a very small mode, and a scene whose primary
 * plane is 16-bit noise. That plane keeps the picture on the deep path.
 */

#ifndef SELFTESTS_KMS_DEEP_FIXTURE_H
#define SELFTESTS_KMS_DEEP_FIXTURE_H

#include "deep-scene.h"
#include "fixture.h"

#define DEEP_LAYER(...) ((struct deep_layer){ .image = __VA_ARGS__ })

FIXTURE(deep) {
	struct output output;
	struct image below;
	struct deep_scene scene;
};

static inline struct image screen_image(const struct output *output, uint32_t fourcc)
{
	return image_create(output->fd, output->mode.hdisplay, output->mode.vdisplay, fourcc, 1);
}

/* Puts @layer on the scene's first overlay. */
static inline struct deep_scene *with_overlay(FIXTURE_DATA(deep) * self, struct deep_layer layer)
{
	layer.plane = self->output.overlays[0];
	self->scene.layers[1] = layer;
	return &self->scene;
}

/* The primary then costs two pictures and each stage half of one, and the limit is three. */
static inline void fill_largest_screen(FIXTURE_DATA(deep) * self)
{
	static const drmModeModeInfo mode = {
		450000, 4096, 4112, 4144, 4400, 0, 4096, 4100, 4104, 4200
	};

	self->output.mode = mode;
	self->below = image_create(self->output.fd, 4096, 1, DRM_FORMAT_R8, 0);
	self->scene.layers[0].height = 4096;
}

static inline int test_commit(const struct deep_scene *scene)
{
	return commit(scene->output->fd, deep_request(scene),
		      DRM_MODE_ATOMIC_TEST_ONLY | DRM_MODE_ATOMIC_ALLOW_MODESET);
}

/* Tells whether the screen holds the scene already, with a commit that changes nothing. */
static inline bool is_still_shown(const struct deep_scene *scene, unsigned int bits)
{
	return deep_scene_is_in(scene, written_by(scene->output, drmModeAtomicAlloc(),
						  DRM_FORMAT_XRGB16161616), bits);
}

FIXTURE_SETUP(deep)
{
	self->output = deep_output_open();
	self->below = screen_image(&self->output, DRM_FORMAT_XRGB16161616);
	self->scene.output = &self->output;
	self->scene.layers[0] = DEEP_LAYER(&self->below, .plane = self->output.primary);
}

FIXTURE_TEARDOWN(deep)
{
	if (largest_error())
		TH_LOG("the largest error is %.2f codes of 16 bits", largest_error());
	deep_output_close(&self->output);
}

#endif
