// SPDX-License-Identifier: GPL-2.0-or-later
/* Overlays, and a primary plane that does more than fill the screen. */

#include "lib/fixture.h"
#include "lib/scene.h"

/* The mixer rounds to 8 bits after each of a blend's three multiplications. */
#define BLEND_TOLERANCE 2

/* Returns a scene of the fixture's primary plane with @layer over it. */
static struct scene over_primary(FIXTURE_DATA(head) * self, struct layer layer)
{
	layer.plane = self->output.overlays[0];
	layer.zpos = 1;
	return (struct scene){ &self->output, { { self->output.primary, &self->fb }, layer } };
}

static bool overlay_is_shown(FIXTURE_DATA(head) * self, struct layer layer, unsigned int tolerance)
{
	struct scene scene = over_primary(self, layer);

	return scene_is_shown(&scene, tolerance);
}

#define LAYER(...) ((struct layer){ .fb = __VA_ARGS__ })

static struct fb noise_fb(int fd, uint32_t width, uint32_t height, uint32_t fourcc)
{
	struct fb fb = fb_create(fd, width, height, fourcc);

	fb_fill_noise(&fb, fourcc + width);
	return fb;
}

TEST_F(head, an_overlay_is_exact_in_each_rgb_format)
{
	static const uint32_t formats[] = {
		DRM_FORMAT_XRGB8888, DRM_FORMAT_XBGR8888, DRM_FORMAT_RGB565, DRM_FORMAT_XRGB1555,
		DRM_FORMAT_ARGB8888, DRM_FORMAT_ABGR8888, DRM_FORMAT_ARGB1555,
	};

	for (int i = 0; i < ARRAY_SIZE(formats); i++) {
		struct fb fb = noise_fb(self->output.fd, 101, 77, formats[i]);

		EXPECT_TRUE(overlay_is_shown(self, LAYER(&fb, 33, 21, .src_x = 5, .src_y = 3,
							 .blend = NO_BLEND), 0))
			TH_LOG("%.4s", (char *)&formats[i]);
		EXPECT_TRUE(overlay_is_shown(self, LAYER(&fb, .blend = COVERAGE), 1))
			TH_LOG("%.4s with its alpha", (char *)&formats[i]);
	}
}

TEST_F(head, an_overlay_is_clipped_at_each_edge_whichever_way_it_faces)
{
	static const int places[][2] = { { -30, -17 }, { 260, 200 }, { -500, 0 }, { 0, 70000 } };
	static const uint32_t rotations[] = {
		DRM_MODE_ROTATE_0, DRM_MODE_ROTATE_180, DRM_MODE_ROTATE_0 | DRM_MODE_REFLECT_X,
		DRM_MODE_ROTATE_0 | DRM_MODE_REFLECT_Y, DRM_MODE_ROTATE_180 | DRM_MODE_REFLECT_X,
	};
	struct fb fb = noise_fb(self->output.fd, 101, 77, DRM_FORMAT_XRGB8888);

	for (int i = 0; i < ARRAY_SIZE(places) * ARRAY_SIZE(rotations); i++) {
		const int *place = places[i % ARRAY_SIZE(places)];
		uint32_t rotation = rotations[i / ARRAY_SIZE(places)];

		EXPECT_TRUE(overlay_is_shown(self, LAYER(&fb, place[0], place[1], .src_x = 2,
							 .rotation = rotation), 0))
			TH_LOG("at %d, %d with rotation %#x", place[0], place[1], rotation);
	}
}

TEST_F(head, each_blend_mode_follows_its_formula)
{
	struct fb fb = fb_create_translucent(self->output.fd, 200, 150, 60);

	for (enum blend blend = PREMULTIPLIED; blend <= NO_BLEND; blend++) {
		for (int fade = 0; fade <= 255; fade += 85) {
			EXPECT_TRUE(overlay_is_shown(self, LAYER(&fb, 9, 9, .fade = fade,
								 .blend = blend), BLEND_TOLERANCE))
				TH_LOG("blend mode %d, faded by %d", blend, fade);
		}
	}
}

TEST_F(head, yuv_follows_its_encoding_and_range)
{
	struct fb fbs[] = {
		fb_create_yuv(self->output.fd, 120, 90, DRM_FORMAT_NV12),
		fb_create_yuv(self->output.fd, 120, 90, DRM_FORMAT_YUYV),
	};

	for (int i = 0; i < 12; i++) {
		struct layer layer = LAYER(&fbs[i % 2], -3, 10, .src_x = i % 3, .src_y = i % 3,
					   .encoding = i / 4, .full_range = i & 2);

		EXPECT_TRUE(overlay_is_shown(self, layer, 1)) TH_LOG("case %d", i);
	}
}

/*
 * With these ratios, no pixel's centre falls on the edge between two source
 * pixels, so the nearest pixel is never a tie.
 */
TEST_F(head, nearest_scaling_is_exact)
{
	struct fb fb = noise_fb(self->output.fd, 300, 150, DRM_FORMAT_XRGB8888);

	EXPECT_TRUE(overlay_is_shown(self, LAYER(&fb, 5, 5, 100, 50), 0));
	EXPECT_TRUE(overlay_is_shown(self, LAYER(&fb, -51, -7, 1200, 300), 0));
	EXPECT_TRUE(overlay_is_shown(self, LAYER(&fb, 7, 9, 160, 80, 11, 13, 20, 10,
						 .rotation = DRM_MODE_ROTATE_180), 0));
}

TEST_F(head, the_default_filter_blends_neighbours_but_none_from_outside)
{
	struct fb fb = fb_create(self->output.fd, 4, 3, DRM_FORMAT_XRGB8888);
	struct picture seen;
	struct scene scene = over_primary(self, LAYER(&fb, 0, 0, 200, 10, 1, 1, 2, 1,
						      .bilinear = true));

	fb_fill(&fb, RED);
	fb_fill_rect(&fb, (struct drm_mode_rect){ 1, 1, 2, 2 }, 0);
	fb_fill_rect(&fb, (struct drm_mode_rect){ 2, 1, 3, 2 }, BLUE);
	ASSERT_EQ(0, commit(fb.fd, scene_request(&scene), 0));

	seen = screenshot(&self->output);
	EXPECT_EQ(0, seen.pixels[0]);
	EXPECT_EQ(BLUE, seen.pixels[9 * seen.width + 199]);
	EXPECT_LE(abs((int)seen.pixels[100] - 128), 4);
}

TEST_F(head, zpos_orders_the_planes_with_the_primary_among_them)
{
	static const unsigned int orders[][3] = {
		{ 0, 1, 2 }, { 0, 2, 1 }, { 2, 0, 1 }, { 1, 1, 0 },
	};
	const struct output *output = &self->output;
	struct fb first = fb_create_translucent(output->fd, 150, 150, 61);
	struct fb second = noise_fb(output->fd, 150, 150, DRM_FORMAT_RGB565);

	for (int i = 0; i < ARRAY_SIZE(orders); i++) {
		struct scene scene = { output, {
			{ output->primary, &self->fb, .zpos = orders[i][0] },
			{ output->overlays[0], &first, 20, 20, .zpos = orders[i][1] },
			{ output->overlays[1], &second, 90, 60, .zpos = orders[i][2] },
		} };

		EXPECT_TRUE(scene_is_shown(&scene, BLEND_TOLERANCE)) TH_LOG("order %d", i);
	}
}

TEST_F(head, the_primary_can_be_windowed_translucent_yuv_or_off)
{
	const struct output *output = &self->output;
	struct fb argb = fb_create_translucent(output->fd, 320, 240, 62);
	struct fb nv12 = fb_create_yuv(output->fd, 320, 240, DRM_FORMAT_NV12);
	const struct layer layers[] = {
		{ output->primary, &self->fb, 40, 30, .src_width = 100, .src_height = 100 },
		{ output->primary, &argb, .blend = COVERAGE },
		{ output->primary, &self->fb, .fade = 100 },
		{ output->primary, &self->fb, .rotation = DRM_MODE_ROTATE_180 },
		{ output->primary, &nv12 },
		{ output->overlays[1], &self->fb, 10, 10 },
		{ output->primary, &self->fb },
	};

	for (int i = 0; i < ARRAY_SIZE(layers); i++) {
		EXPECT_TRUE(scene_is_shown(&(struct scene){ output, { layers[i] } }, 1))
			TH_LOG("case %d", i);
	}
}

TEST_F(head, gamma_comes_after_the_blend_whatever_the_primarys_depth)
{
	struct fb overlay = noise_fb(self->output.fd, 99, 99, DRM_FORMAT_XRGB8888);
	struct scene scene = over_primary(self, LAYER(&overlay, 50, 50));
	struct fb shallow = screen_fb(&self->output, DRM_FORMAT_RGB565, 63);
	struct drm_color_lut lut[LUT_SIZE];

	lut_fill_noise(lut, 64);
	scene.lut = lut;
	EXPECT_TRUE(scene_is_shown(&scene, 0));

	scene.layers[0].fb = &shallow;
	EXPECT_TRUE(scene_is_shown(&scene, 0));

	/*
	 * Turning the overlay off moves the primary from the mixer back to the
	 * chip, although this commit does not name the primary.
	 */
	ASSERT_EQ(0, drmModeSetPlane(overlay.fd, scene.layers[1].plane, 0, 0, 0,
				     0, 0, 0, 0, 0, 0, 0, 0));
	EXPECT_TRUE(shows(&self->output, VIEW(&shallow, .lut = lut)));
}

TEST_F(head, an_indexed_primary_takes_no_other_plane)
{
	struct fb indexed = screen_fb(&self->output, DRM_FORMAT_C8, 65);

	output_show(&self->output, &indexed);
	EXPECT_EQ(-EINVAL, drmModeSetPlane(indexed.fd, self->output.overlays[0], self->output.crtc,
					   self->fb.id, 0, 0, 0, 9, 9, 0, 0, 9 << 16, 9 << 16));
	EXPECT_TRUE(shows(&self->output, VIEW(&indexed)));
}

TEST_F(head, an_indexed_primary_can_be_a_window_and_is_scaled_without_mixing_indices)
{
	struct fb indexed = noise_fb(self->output.fd, 50, 40, DRM_FORMAT_C8);
	struct output *output = &self->output;
	struct picture expected = picture_create(output->mode.hdisplay, output->mode.vdisplay);
	struct drm_color_lut lut[LUT_SIZE];

	lut_fill_noise(lut, 66);
	for (uint32_t i = 0; i < expected.width * expected.height; i++) {
		uint32_t x = i % expected.width - 7, y = i / expected.width - 9;
		uint32_t index = x < 100 && y < 120 ? fb_get(&indexed, x / 2, y / 3) : 0;

		expected.pixels[i] = through_lut(index * 0x010101, lut);
	}
	output_set_lut(output, lut);
	ASSERT_EQ(0, drmModeSetPlane(output->fd, output->primary, output->crtc, indexed.id, 0,
				     7, 9, 100, 120, 0, 0, 50 << 16, 40 << 16));
	EXPECT_TRUE(pictures_equal(screenshot(output), expected));
}

TEST_F(head, an_overlay_taken_away_in_the_dark_stays_away)
{
	struct fb fb = noise_fb(self->output.fd, 99, 99, DRM_FORMAT_XRGB8888);
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	ASSERT_TRUE(overlay_is_shown(self, LAYER(&fb), 0));
	property_add(fb.fd, request, self->output.crtc, "ACTIVE", 0);
	ASSERT_EQ(0, commit(fb.fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET));
	ASSERT_EQ(0, drmModeRmFB(fb.fd, fb.id));

	output_show(&self->output, &self->fb);
	EXPECT_TRUE(shows(&self->output, VIEW(&self->fb)));
}

TEST_F(head, planes_beyond_the_mixers_limit_are_refused)
{
	const uint32_t flags = DRM_MODE_ATOMIC_TEST_ONLY | DRM_MODE_ATOMIC_ALLOW_MODESET;
	struct output *output = &self->output;
	struct fb huge = fb_create(output->fd, 4096, 4096, DRM_FORMAT_RGB565);
	struct scene scene = { output, {
		{ output->primary, &huge, .width = 4, .height = 4 },
		{ output->overlays[0], &huge, .width = 4, .height = 4, .zpos = 1 },
		{ output->overlays[1], &huge, .width = 4, .height = 4, .zpos = 2 },
	} };

	/* Three screens of the small mode would fit in the room that is kept for a cursor. */
	output->mode = output->board->preferred_mode;
	EXPECT_EQ(0, commit(output->fd, scene_request(&scene), flags));
	for (int i = 0; i < 3; i++) {
		scene.layers[i].width = 4096;
		scene.layers[i].height = 4096;
	}
	EXPECT_EQ(-EINVAL, commit(output->fd, scene_request(&scene), flags));
}

/* A client that was killed can leave the primary plane at any zpos. */
TEST_F(head, a_primary_at_any_zpos_can_tear_while_no_plane_is_below_it)
{
	struct output *output = &self->output;
	struct fb other = screen_fb(output, DRM_FORMAT_XRGB8888, 2);
	struct fb above = fb_create_translucent(output->fd, 40, 30, 3);
	struct scene scene = { output, { { output->primary, &self->fb, .zpos = 1 } } };

	ASSERT_TRUE(scene_is_shown(&scene, 0));
	ASSERT_EQ(0, output_flip_async(output, &other, false));
	output_wait_flip(output);
	EXPECT_TRUE(shows(output, VIEW(&other)));

	scene.layers[1] = (struct layer){ output->overlays[0], &above, .zpos = 2 };
	ASSERT_TRUE(scene_is_shown(&scene, 1));
	ASSERT_EQ(0, output_flip_async(output, &other, false));
	output_wait_flip(output);

	/*
	 * Put the overlay below the primary. The commit does not name the
	 * primary, which must still end up hiding the overlay.
	 */
	ASSERT_EQ(0, drmModeObjectSetProperty(output->fd, output->overlays[0],
					      DRM_MODE_OBJECT_PLANE,
					      property_id(output->fd, output->overlays[0], "zpos"),
					      0));
	EXPECT_TRUE(shows(output, VIEW(&other)));
	EXPECT_EQ(-EINVAL, output_flip_async(output, &self->fb, false));
}

TEST_HARNESS_MAIN
