// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The host's screenshot must match the client's framebuffer, pixel for pixel.
 */

#include "lib/fixture.h"

TEST_F(head, offers_the_boards_formats)
{
	drmModePlane *plane = drmModeGetPlane(self->output.fd, self->output.primary);
	unsigned int found = 0;

	for (const uint32_t *format = self->output.board->formats; *format; format++) {
		unsigned int before = found;

		for (uint32_t i = 0; i < plane->count_formats; i++)
			found += plane->formats[i] == *format;
		EXPECT_EQ(before + 1, found) TH_LOG("%.4s", (char *)format);
	}
}

TEST_F(head, each_format_is_exact)
{
	for (const uint32_t *format = self->output.board->formats; *format; format++) {
		struct fb fb = screen_fb(&self->output, *format, 2);

		output_show(&self->output, &fb);
		EXPECT_TRUE(shows(&self->output, VIEW(&fb))) TH_LOG("%.4s", (char *)format);
	}
}

TEST_F(head, each_format_goes_through_the_gamma_table)
{
	struct drm_color_lut lut[LUT_SIZE];

	lut_fill_noise(lut, 3);
	output_set_lut(&self->output, lut);
	for (const uint32_t *format = self->output.board->formats; *format; format++) {
		struct fb fb = screen_fb(&self->output, *format, 4);

		output_show(&self->output, &fb);
		EXPECT_TRUE(shows(&self->output, VIEW(&fb, .lut = lut)))
			TH_LOG("%.4s", (char *)format);
	}
}

TEST_F(head, gamma_alone_changes_the_picture_and_can_be_taken_away)
{
	struct drm_color_lut lut[LUT_SIZE];

	lut_fill_noise(lut, 5);
	output_set_lut(&self->output, lut);
	EXPECT_TRUE(shows(&self->output, VIEW(&self->fb, .lut = lut)));
	output_set_lut(&self->output, NULL);
	EXPECT_TRUE(shows(&self->output, VIEW(&self->fb)));
}

TEST_F(head, legacy_gamma_is_the_palette)
{
	struct fb fb = screen_fb(&self->output, DRM_FORMAT_C8, 6);
	uint16_t red[LUT_SIZE], green[LUT_SIZE], blue[LUT_SIZE];
	struct drm_color_lut lut[LUT_SIZE];

	lut_fill_noise(lut, 7);
	for (int i = 0; i < LUT_SIZE; i++) {
		red[i] = lut[i].red;
		green[i] = lut[i].green;
		blue[i] = lut[i].blue;
	}
	output_show(&self->output, &fb);
	ASSERT_EQ(0, drmModeCrtcSetGamma(fb.fd, self->output.crtc, LUT_SIZE, red, green, blue));
	EXPECT_TRUE(shows(&self->output, VIEW(&fb, .lut = lut)));
}

TEST_F(head, a_gamma_table_of_another_size_is_refused)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	struct drm_color_lut lut[LUT_SIZE - 1] = {};

	property_add_blob(self->output.fd, request, self->output.crtc, "GAMMA_LUT", lut,
			  sizeof(lut));
	EXPECT_EQ(-EINVAL, commit(self->output.fd, request, 0));
}

TEST_F(head, any_pitch_offset_and_origin_is_exact)
{
	const struct output *output = &self->output;
	uint32_t width = output->mode.hdisplay + 29, height = output->mode.vdisplay + 11;

	for (const uint32_t *format = output->board->formats; *format; format++) {
		unsigned int bits = format_bits(*format), bytes = (bits + 7) / 8;
		uint32_t x = bits < 8 ? 24 : 13, pitch = (width * bits + 7) / 8 + 3 * bytes;
		struct fb fb = fb_create_laid_out(output->fd, width, height, *format, pitch,
						  1021 * bytes);

		fb_fill_noise(&fb, 8);
		ASSERT_EQ(0, commit(output->fd, output_request(output, &fb, x, 7),
				    DRM_MODE_ATOMIC_ALLOW_MODESET));
		EXPECT_TRUE(shows(output, VIEW(&fb, x, 7))) TH_LOG("%.4s", (char *)format);
	}
}

TEST_F(head, an_origin_inside_a_byte_is_refused)
{
	const struct output *output = &self->output;

	for (const uint32_t *format = output->board->formats; *format; format++) {
		struct fb fb = fb_create(output->fd, output->mode.hdisplay + 1,
					 output->mode.vdisplay, *format);

		EXPECT_EQ(format_bits(*format) < 8 ? -EINVAL : 0,
			  commit(output->fd, output_request(output, &fb, 1, 0),
				 DRM_MODE_ATOMIC_ALLOW_MODESET | DRM_MODE_ATOMIC_TEST_ONLY));
	}
}

TEST_F(head, drawing_into_the_buffer_on_show_is_seen)
{
	drmModeClip clip = { 10, 20, 110, 70 };

	fb_fill_rect(&self->fb, (struct drm_mode_rect){ 10, 20, 110, 70 }, GREEN);
	if (self->output.board->copies_frames)
		ASSERT_EQ(0, drmModeDirtyFB(self->fb.fd, self->fb.id, &clip, 1));
	EXPECT_TRUE(shows(&self->output, VIEW(&self->fb)));
}

/* This uses the preferred mode, in which a board that copies also converts. */
TEST_F(head, damage_is_shown_through_dirtyfb_and_through_clips)
{
	const drmModeModeInfo *mode = &self->output.board->preferred_mode;
	struct drm_mode_rect rects[] = {
		{ 3, 5, 40, 9 }, { 301, 200, mode->hdisplay, mode->vdisplay },
	};
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	drmModeClip clip = { 7, 1, 8, 230 };
	struct output *output = &self->output;
	struct fb fb;

	output->mode = *mode;
	fb = screen_fb(output, DRM_FORMAT_XRGB8888, 9);
	output_show(output, &fb);

	fb_fill_rect(&fb, (struct drm_mode_rect){ 7, 1, 8, 230 }, WHITE);
	ASSERT_EQ(0, drmModeDirtyFB(fb.fd, fb.id, &clip, 1));
	EXPECT_TRUE(shows(output, VIEW(&fb)));

	fb_fill_rect(&fb, rects[0], RED);
	fb_fill_rect(&fb, rects[1], BLUE);
	property_add_blob(fb.fd, request, output->primary, "FB_DAMAGE_CLIPS", rects, sizeof(rects));
	ASSERT_EQ(0, commit(fb.fd, request, 0));
	EXPECT_TRUE(shows(output, VIEW(&fb)));
}

TEST_F(head, a_stereo_mode_is_refused)
{
	struct output stereo = self->output;

	ASSERT_EQ(0, drmSetClientCap(stereo.fd, DRM_CLIENT_CAP_STEREO_3D, 1));
	for (uint32_t layout = DRM_MODE_FLAG_3D_FRAME_PACKING;
	     layout <= DRM_MODE_FLAG_3D_SIDE_BY_SIDE_HALF;
	     layout += DRM_MODE_FLAG_3D_FRAME_PACKING) {
		/* The buffer has room for both eyes, as frame packing needs. */
		struct fb fb = fb_create(stereo.fd, stereo.mode.hdisplay, 2 * stereo.mode.vtotal,
					 DRM_FORMAT_XRGB8888);

		stereo.mode.flags = self->output.mode.flags | layout;
		EXPECT_EQ(-EINVAL, drmModeSetCrtc(stereo.fd, stereo.crtc, fb.id, 0, 0,
						  &stereo.connector, 1, &stereo.mode));
		fb_destroy(&fb);
	}
	EXPECT_TRUE(shows(&self->output, VIEW(&self->fb)));
}

TEST_F(head, dpms_blanks_and_restores)
{
	struct output *output = &self->output;

	for (int active = 0; active <= 1; active++) {
		drmModeAtomicReq *request = drmModeAtomicAlloc();

		property_add(output->fd, request, output->crtc, "ACTIVE", active);
		ASSERT_EQ(0, commit(output->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET));
		if (!active)
			EXPECT_EQ(0, screen_colour(output));
	}
	EXPECT_TRUE(shows(output, VIEW(&self->fb)));
}

TEST_F(head, without_its_primary_the_head_is_black_and_keeps_time)
{
	struct output *output = &self->output;
	uint32_t frame;

	ASSERT_EQ(0, commit(output->fd, output_request(output, NULL, 0, 0), 0));
	EXPECT_EQ(0, screen_colour(output));
	frame = output_wait_frames(output, 0);
	EXPECT_GE(output_wait_frames(output, 2), frame + 2);

	ASSERT_EQ(0, commit(output->fd, output_request(output, &self->fb, 0, 0), 0));
	EXPECT_TRUE(shows(output, VIEW(&self->fb)));
}

TEST_HARNESS_MAIN
