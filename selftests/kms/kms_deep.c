// SPDX-License-Identifier: GPL-2.0-or-later
/* The deep path's formats, geometry, CRTC colours, writeback and CRCs, on every kernel. */

#include <zlib.h>

#include "lib/deep-fixture.h"

#define DEGAMMA_SIZE 1024

TEST_F(deep, the_planes_offer_the_formats_that_the_reference_knows)
{
	drmModePlane *plane = drmModeGetPlane(self->output.fd, self->output.overlays[0]);
	unsigned int known = 0;

	while (image_formats[known].fourcc)
		known++;
	EXPECT_EQ(known, plane->count_formats);
}

TEST_F(deep, each_format_is_right_in_16_bits_on_an_overlay)
{
	for (const struct image_format *format = image_formats; format->fourcc; format++) {
		struct image image = image_create(self->output.fd, 54, 38, format->fourcc, 2);
		struct deep_layer layer = DEEP_LAYER(&image, -2, 9, .src_x = 3, .src_y = 1,
						     .blend = COVERAGE);

		EXPECT_TRUE(deep_scene_is_shown(with_overlay(self, layer), 16))
			TH_LOG("%.4s", (char *)&format->fourcc);
	}
}

TEST_F(deep, a_primary_alone_keeps_its_depth)
{
	static const uint32_t formats[] = {
		DRM_FORMAT_XRGB2101010, DRM_FORMAT_XBGR16161616F, DRM_FORMAT_P010,
		DRM_FORMAT_RGB888, DRM_FORMAT_R8, DRM_FORMAT_R1,
	};

	for (int i = 0; i < ARRAY_SIZE(formats); i++) {
		self->below = screen_image(&self->output, formats[i]);
		EXPECT_TRUE(deep_scene_is_shown(&self->scene, 16))
			TH_LOG("%.4s", (char *)&formats[i]);
	}
}

TEST_F(deep, yuv_follows_its_encoding_and_range_at_each_depth)
{
	static const uint32_t formats[] = { DRM_FORMAT_YUV420, DRM_FORMAT_P010, DRM_FORMAT_P016 };

	for (int i = 0; i < 6 * ARRAY_SIZE(formats); i++) {
		struct image image = image_create(self->output.fd, 41, 31, formats[i / 6], i);
		struct deep_layer layer = DEEP_LAYER(&image, .encoding = i % 3,
						     .full_range = i % 2);

		EXPECT_TRUE(deep_scene_is_shown(with_overlay(self, layer), 16))
			TH_LOG("case %d", i);
	}
}

static uint32_t nth_rotation(int n)
{
	return DRM_MODE_ROTATE_0 << n % 4 | n / 4 % 4 * DRM_MODE_REFLECT_X;
}

TEST_F(deep, each_rotation_is_right_with_each_reflection_and_clipped)
{
	static const uint32_t formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_P010, DRM_FORMAT_R2 };

	for (int i = 0; i < 32; i++) {
		struct image image = image_create(self->output.fd, 62, 50, formats[i % 3], i);
		struct deep_layer layer = DEEP_LAYER(&image, i < 16 ? -7 : 60, i < 16 ? -5 : 29,
						     .src_x = 3, .src_y = 1,
						     .rotation = nth_rotation(i));

		EXPECT_TRUE(deep_scene_is_shown(with_overlay(self, layer), 16))
			TH_LOG("case %d", i);
	}
}

/* An odd size on the screen keeps each centre off the edges of an odd source's pixels. */
TEST_F(deep, both_filters_are_right_up_and_down_at_each_turn)
{
	static const int sizes[][2] = { { 113, 83 }, { 17, 13 }, { 71, 11 } };
	struct image image = image_create(self->output.fd, 45, 39, DRM_FORMAT_ARGB16161616, 3);

	for (int i = 0; i < 24; i++) {
		const int *size = sizes[i % 3];
		struct deep_layer layer = DEEP_LAYER(&image, -3, -2, size[0], size[1], 2, 3, 39, 33,
						     .rotation = nth_rotation(5 * i),
						     .blend = i % 5 % 3, .bilinear = i < 12);

		EXPECT_TRUE(deep_scene_is_shown(with_overlay(self, layer), 16))
			TH_LOG("case %d", i);
	}
}

/* An error in the step from pixel to pixel would add up along a plane this long. */
TEST_F(deep, scaling_does_not_drift)
{
	struct image image = image_create(self->output.fd, 3001, 4, DRM_FORMAT_XRGB2101010, 4);
	struct deep_layer layer = DEEP_LAYER(&image, -7000, 0, 7091, 9, .bilinear = true);

	EXPECT_TRUE(deep_scene_is_shown(with_overlay(self, layer), 16));
}

TEST_F(deep, each_blend_mode_follows_its_formula)
{
	static const uint32_t formats[] = {
		DRM_FORMAT_ARGB16161616, DRM_FORMAT_ABGR16161616F, DRM_FORMAT_ARGB8888,
	};

	for (int i = 0; i < 6 * ARRAY_SIZE(formats); i++) {
		struct image image = image_create(self->output.fd, 40, 30, formats[i / 6], i);
		struct deep_layer layer = DEEP_LAYER(&image, 9, 9, .blend = i % 3,
						     .fade = i % 2 * 0x5512);

		EXPECT_TRUE(deep_scene_is_shown(with_overlay(self, layer), 16))
			TH_LOG("case %d", i);
	}
}

static void set_crtc_colours(struct deep_scene *scene, unsigned int which, uint32_t seed)
{
	scene->degamma = random_operation(which & 1 ? TABLE : BYPASS, DEGAMMA_SIZE, seed);
	scene->ctm = random_operation(which & 2 ? MATRIX : BYPASS, 0, seed + 1);
	scene->gamma = random_operation(which & 4 ? TABLE : BYPASS, LUT_SIZE, seed + 2);
}

TEST_F(deep, degamma_ctm_and_gamma_are_right_alone_and_together)
{
	for (unsigned int which = 8; which--;) {
		set_crtc_colours(&self->scene, which, 10 * which);
		EXPECT_TRUE(deep_scene_is_shown(&self->scene, 16)) TH_LOG("set %u", which);
	}
}

/* The chip shows the first of these, and the mixer the second. */
TEST_F(deep, a_ctm_reaches_an_8_bit_primary)
{
	static const uint32_t formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565 };

	for (int i = 0; i < ARRAY_SIZE(formats); i++) {
		drmModeAtomicReq *request = drmModeAtomicAlloc();
		const uint64_t swap[9] = { [1] = 1ULL << 32, [3] = 1ULL << 32, [8] = 1ULL << 31 };

		self->below = screen_image(&self->output, formats[i]);
		set_crtc_colours(&self->scene, 0, 0);
		ASSERT_TRUE(deep_scene_is_shown(&self->scene, 8));

		/* This commit does not name the plane. */
		property_add_blob(self->output.fd, request, self->output.crtc, "CTM", swap,
				  sizeof(swap));
		ASSERT_EQ(0, commit(self->output.fd, request, 0));
		self->scene.ctm = (struct operation){
			MATRIX, .matrix = { { 0, 1 }, { 1 }, { 0, 0, 0.5 } },
		};
		EXPECT_TRUE(is_still_shown(&self->scene, 16)) TH_LOG("%.4s", (char *)&formats[i]);

		set_crtc_colours(&self->scene, 7, i);
		EXPECT_TRUE(deep_scene_is_shown(&self->scene, 16));
	}
}

TEST_F(deep, a_gamma_table_of_8_bits_still_reaches_white)
{
	struct drm_color_lut lut[LUT_SIZE];

	for (int i = 0; i < LUT_SIZE; i++)
		lut[i] = (struct drm_color_lut){ i << 8, i << 8, i << 8 };
	ASSERT_TRUE(deep_scene_is_shown(&self->scene, 16));
	output_set_lut(&self->output, lut);
	EXPECT_TRUE(is_still_shown(&self->scene, 16));
}

TEST_F(deep, each_writeback_format_is_right_from_both_paths)
{
	static const uint32_t formats[] = {
		DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_XBGR8888, DRM_FORMAT_ABGR8888,
		DRM_FORMAT_RGB565, DRM_FORMAT_XRGB2101010, DRM_FORMAT_ARGB2101010,
		DRM_FORMAT_XBGR2101010, DRM_FORMAT_ABGR2101010, DRM_FORMAT_XRGB16161616,
		DRM_FORMAT_ARGB16161616, DRM_FORMAT_XBGR16161616, DRM_FORMAT_ABGR16161616,
	};

	for (int i = 0; i < 2 * ARRAY_SIZE(formats); i++) {
		const uint32_t *fourcc = &formats[i % ARRAY_SIZE(formats)];
		struct image written;

		if (i == ARRAY_SIZE(formats))
			self->below = screen_image(&self->output, DRM_FORMAT_XRGB8888);
		written = written_by(&self->output, deep_request(&self->scene), *fourcc);
		EXPECT_TRUE(image_pixel(&written, 5, 7, BT601, false).alpha == 1);
		EXPECT_TRUE(deep_scene_is_in(&self->scene, written, 16))
			TH_LOG("%.4s", (char *)fourcc);
	}
}

static uint32_t crc_of(const struct deep_scene *scene)
{
	uint32_t crc;
	int crcs;

	MUST(!commit(scene->output->fd, deep_request(scene), DRM_MODE_ATOMIC_ALLOW_MODESET));
	crcs = crcs_open(scene->output);
	crc = crc_next(crcs).value;
	close(crcs);
	return crc;
}

/* Continues @crc over the components rounded to 8 bits, or over their low bytes. */
static uint32_t add_bytes(uint32_t crc, const struct image *image, bool low)
{
	for (uint32_t at = 0; at < image->fb.width * image->fb.height; at++) {
		uint8_t word[4] = { };

		for (int i = 0; i < 3; i++) {
			unsigned int code = image_code(image, "BGR"[i], at % image->fb.width,
						       at / image->fb.width);

			word[i] = low ? code : (code + 128) / 257;
		}
		crc = crc32(crc, word, sizeof(word));
	}
	return crc;
}

TEST_F(deep, the_crc_sees_the_extra_bits_only_where_there_are_some)
{
	struct image shallow = screen_image(&self->output, DRM_FORMAT_XRGB8888);
	struct deep_scene plain = { &self->output, { { self->output.primary, &shallow } } };
	struct image *image = &self->below;
	uint32_t plain_crc;

	EXPECT_EQ(add_bytes(add_bytes(0, image, false), image, true), crc_of(&self->scene));

	for (uint32_t y = 0; y < image->fb.height; y++)
		for (uint32_t i = 0; i < 8 * image->fb.width; i++)
			image->fb.map[image->fb.offset + y * image->fb.pitch + i] =
				shallow.fb.map[shallow.fb.offset + y * shallow.fb.pitch + i / 2];
	plain_crc = crc_of(&plain);
	EXPECT_EQ(plain_crc, crc_of(&self->scene));

	image->fb.map[image->fb.offset] ^= 1;
	EXPECT_EQ(plain_crc, add_bytes(0, image, false));
	EXPECT_NE(plain_crc, crc_of(&self->scene));
}

TEST_F(deep, the_cursor_hints_at_its_sizes_and_is_right_at_the_largest)
{
	static const uint16_t sizes[] = { 64, 64, 128, 128, 256, 256, 512, 512 };
	struct output *output = &self->output;
	struct image image = image_create(output->fd, 512, 512, DRM_FORMAT_ARGB8888, 5);
	drmModePropertyBlobRes *hints =
		drmModeGetPropertyBlob(output->fd, property_get(output->fd, output->cursor,
								"SIZE_HINTS"));

	ASSERT_EQ(sizeof(sizes), hints->length);
	EXPECT_EQ(0, memcmp(sizes, hints->data, sizeof(sizes)));

	self->scene.layers[1] = DEEP_LAYER(&image, -450, -470, .plane = output->cursor);
	EXPECT_TRUE(deep_scene_is_shown(&self->scene, 16));
}

TEST_F(deep, the_crtcs_colours_outlast_a_modeset_and_a_legacy_cursor)
{
	struct output *output = &self->output;
	struct image image = image_create(output->fd, 32, 32, DRM_FORMAT_ARGB8888, 6);
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	set_crtc_colours(&self->scene, 7, 7);
	self->scene.layers[1] = DEEP_LAYER(&image, .plane = output->cursor,
					   .rotation = DRM_MODE_ROTATE_90);
	ASSERT_TRUE(deep_scene_is_shown(&self->scene, 16));

	ASSERT_EQ(0, drmModeMoveCursor(output->fd, output->crtc, 21, 13));
	self->scene.layers[1].x = 21;
	self->scene.layers[1].y = 13;
	EXPECT_TRUE(is_still_shown(&self->scene, 16));

	output->mode = mode_at_rate(output->mode, 75);
	property_add_blob(output->fd, request, output->crtc, "MODE_ID", &output->mode,
			  sizeof(output->mode));
	ASSERT_EQ(0, commit(output->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET));
	EXPECT_TRUE(is_still_shown(&self->scene, 16));
}

TEST_F(deep, what_the_mixer_cannot_do_is_refused)
{
	struct output *output = &self->output;
	struct image indexed = self->below;
	const drmModeModeInfo interlaced = {
		13500, 720, 732, 796, 864, 0, 576, 580, 586, 625, .flags = DRM_MODE_FLAG_INTERLACE
	};

	self->scene.degamma = random_operation(TABLE, DEGAMMA_SIZE / 2, 8);
	EXPECT_EQ(-EINVAL, test_commit(&self->scene));

	indexed.fb = screen_fb(output, DRM_FORMAT_C8, 9);
	self->scene.layers[0].image = &indexed;
	for (unsigned int which = 0; which < 8; which++) {
		set_crtc_colours(&self->scene, which, 0);
		EXPECT_EQ(which & 3 ? -EINVAL : 0, test_commit(&self->scene))
			TH_LOG("set %u", which);
	}

	self->scene.layers[0].image = &self->below;
	output->mode = interlaced;
	for (int turns = 0; turns < 4; turns++) {
		self->scene.layers[0].rotation = nth_rotation(turns);
		EXPECT_EQ(turns % 2 ? -EINVAL : 0, test_commit(&self->scene));
	}
}

TEST_F(deep, the_crtcs_colours_count_towards_the_mixers_limit)
{
	fill_largest_screen(self);

	set_crtc_colours(&self->scene, 3, 0);
	EXPECT_EQ(0, test_commit(&self->scene));
	set_crtc_colours(&self->scene, 7, 0);
	EXPECT_EQ(-EINVAL, test_commit(&self->scene));
}

TEST_HARNESS_MAIN
