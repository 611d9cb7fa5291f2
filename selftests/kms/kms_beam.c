// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Tests of where the picture tears. They need --deterministic, under which the
 * guest's clock keeps step with the beam however busy the host is. They
 * identify each frame's picture by its CRC.
 */

#include <math.h>
#include <zlib.h>

#include "lib/fixture.h"

/*
 * Finds the picture that has this CRC, among those that are red up to some
 * pixel and blue from there on. Returns that pixel's row, or -1 if no such
 * picture has it.
 */
static int tear_line(const struct output *output, uint32_t crc)
{
	uint32_t count = output->mode.hdisplay * output->mode.vdisplay, red_crc = 0;
	uint32_t *blue_crcs = calloc(count + 1, sizeof(*blue_crcs));
	const uint32_t red = as_shown(output, RED, DRM_FORMAT_C8);
	const uint32_t blue = as_shown(output, BLUE, DRM_FORMAT_C8);
	int line = -1;

	for (uint32_t i = 0; i < count; i++)
		blue_crcs[i + 1] = crc32(blue_crcs[i], (const uint8_t *)&blue, 4);

	for (uint32_t reds = 0; reds <= count && line < 0; reds++) {
		if (crc32_combine(red_crc, blue_crcs[count - reds], 4 * (count - reds)) == crc)
			line = reds / output->mode.hdisplay;
		red_crc = crc32(red_crc, (const uint8_t *)&red, 4);
	}
	free(blue_crcs);
	return line;
}

/* Flips to @fb, and returns the flip once the beam has reached @line. */
static struct flip show_until(const struct output *output, const struct fb *fb, int line)
{
	double line_us = mode_period_us(&output->mode) / output->mode.vtotal;
	struct flip flip;

	MUST(!output_flip(output, fb));
	flip = output_wait_flip(output);
	while (now_us() < flip.time_us + line * line_us)
		;
	return flip;
}

static int line_now(const struct output *output, struct flip flip)
{
	return (now_us() - flip.time_us) / mode_period_us(&output->mode) * output->mode.vtotal;
}

/*
 * Creates a red or blue framebuffer. It is C8, so that no board's driver spends
 * time on converting it while the beam runs on.
 */
static struct fb plain_fb(const struct output *output, uint32_t colour)
{
	static const struct drm_color_lut lut[LUT_SIZE] = { { .red = 0xffff }, { .blue = 0xffff } };
	struct fb fb = screen_fb(output, DRM_FORMAT_C8, 0);

	output_set_lut(output, lut);
	fb_fill(&fb, colour == BLUE);
	return fb;
}

TEST_F(head, an_asynchronous_flip_tears_on_the_line_where_the_beam_was)
{
	struct output *output = &self->output;
	struct fb red = plain_fb(output, RED), blue = plain_fb(output, BLUE);

	/*
	 * Show both buffers first: a buffer's first flip also maps its pages,
	 * which should not be timed.
	 */
	output_show(output, &blue);
	output_show(output, &red);
	for (int line = 30; line < 200; line += 40) {
		int crcs = crcs_open(output), before, after, seen;
		struct flip flip = show_until(output, &red, line);
		uint32_t torn_crc, next_crc;

		before = line_now(output, flip);
		ASSERT_EQ(0, output_flip_async(output, &blue, line / 40 % 2));
		EXPECT_EQ(flip.frame, output_wait_flip(output).frame);
		after = line_now(output, flip);

		torn_crc = crc_of_frame(crcs, flip.frame + 1);
		next_crc = crc_of_frame(crcs, flip.frame + 2);
		close(crcs);

		seen = tear_line(output, torn_crc);
		TH_LOG("asked on line %d, torn at %d, done on %d", before, seen, after);
		EXPECT_GE(seen, before);
		EXPECT_LE(seen, after);
		EXPECT_LT(after, before + 30 * kernel_slowdown());
		EXPECT_EQ(0, tear_line(output, next_crc));
	}
}

/* A board that copies frames shows none of the drawing until it is told to. */
TEST_F(head, drawing_into_the_buffer_on_show_is_seen_below_the_beam)
{
	struct output *output = &self->output;
	struct fb fb = plain_fb(output, RED), blue = plain_fb(output, BLUE);
	int band = output->mode.vtotal / 8 + 1, crcs, seen;
	struct flip flip;

	output_show(output, &fb);
	crcs = crcs_open(output);
	flip = show_until(output, &fb, 120);
	memcpy(fb.map, blue.map, fb.size);

	seen = tear_line(output, crc_of_frame(crcs, flip.frame + 1));
	if (output->board->copies_frames) {
		EXPECT_EQ(output->mode.vdisplay, seen);
	} else {
		EXPECT_GE(seen, 120 - band);
		EXPECT_LE(seen, 120 + band);
	}
}

TEST_F(head, each_field_of_an_interlaced_mode_has_its_event)
{
	drmModeConnector *connector = drmModeGetConnector(self->output.fd, self->output.connector);
	struct output *output = &self->output;
	int tested = 0;

	for (int i = 0; i < connector->count_modes; i++) {
		struct flip flips[8];
		double frame_us;
		struct fb fb;

		output->mode = connector->modes[i];
		if (!(output->mode.flags & DRM_MODE_FLAG_INTERLACE))
			continue;

		fb = fb_create(output->fd, output->mode.hdisplay, output->mode.vdisplay,
			       output->board->xrgb_as(&output->mode) ? DRM_FORMAT_C8 :
								       DRM_FORMAT_C4);
		output_show(output, &fb);
		for (int n = 0; n < ARRAY_SIZE(flips); n++) {
			ASSERT_EQ(0, output_flip(output, &fb));
			flips[n] = output_wait_flip(output);
		}
		EXPECT_EQ(6, flips[7].frame - flips[1].frame) TH_LOG("%s", output->mode.name);

		/*
		 * A board may round the line's length, by up to 16 pixels at
		 * this depth.
		 */
		frame_us = flips[3].time_us - flips[1].time_us;
		EXPECT_LT(fabs(frame_us / mode_period_us(&output->mode) / 2 - 1),
			  16.0 / output->mode.htotal);
		EXPECT_LT(fabs(flips[6].time_us - flips[2].time_us - 2 * frame_us), 5);
		fb_destroy(&fb);
		tested++;
	}
	EXPECT_GE(tested, 2);
}

TEST_HARNESS_MAIN
