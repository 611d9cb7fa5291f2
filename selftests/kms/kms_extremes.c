// SPDX-License-Identifier: GPL-2.0-or-later
/* The default c80's largest and fastest modes, and those that repeat lines or pixels. */

#include "lib/fixture.h"
#include "lib/monitor.h"

static bool is_exact(struct output *output, drmModeModeInfo mode)
{
	struct fb fb;
	bool exact;

	output->mode = mode;
	fb = screen_fb(output, DRM_FORMAT_XRGB8888, mode.clock);
	output_show(output, &fb);
	exact = shows(output, VIEW(&fb));
	fb_destroy(&fb);
	return exact;
}

TEST_F(head, an_ultrawide_at_240_hz_is_exact)
{
	const drmModeModeInfo mode = { 2050560, 5120, 5168, 5200, 5280, 0, 1440, 1443, 1453, 1618 };

	EXPECT_TRUE(is_exact(&self->output, mode));
	EXPECT_TRUE(monitor_gets(&self->output, "refresh-hz", "240.027"));
}

/* This is CTA-861's VIC 199. */
TEST_F(head, eight_k_at_60_hz_is_exact)
{
	const drmModeModeInfo mode = { 2376000, 7680, 8232, 8408, 9000, 0, 4320, 4336, 4356, 4400 };

	EXPECT_TRUE(is_exact(&self->output, mode));
}

TEST_F(head, the_limits_of_size_and_rate_can_be_reached)
{
	const drmModeModeInfo wide = { 60000, 8192, 8200, 8232, 8300, 0, 100, 103, 108, 120 };
	const drmModeModeInfo tall = { 60000, 100, 104, 112, 120, 0, 8192, 8200, 8210, 8300 };

	EXPECT_TRUE(is_exact(&self->output, wide));
	EXPECT_TRUE(is_exact(&self->output, tall));
	EXPECT_TRUE(is_exact(&self->output, small_mode_at(self->output.board, 500)));
}

/* Tells whether each pixel of @fb is on the screen @across by @down times. */
static bool is_repeated(const struct output *output, const struct fb *fb, int across, int down)
{
	struct picture expected = picture_create(fb->width * across, fb->height * down);

	for (int y = 0; y < expected.height; y++)
		for (int x = 0; x < expected.width; x++)
			expected.pixels[y * expected.width + x] =
				pixel_colour(fb_get(fb, x / across, y / down), fb->fourcc);
	return pictures_equal(screenshot(output), expected);
}

TEST_F(head, doublescan_sends_each_line_twice)
{
	self->output.mode = (drmModeModeInfo){ 12576, 320, 336, 368, 400, 0, 240, 244, 247, 262,
					       .flags = DRM_MODE_FLAG_DBLSCAN };
	output_show(&self->output, &self->fb);
	EXPECT_TRUE(is_repeated(&self->output, &self->fb, 1, 2));
	EXPECT_TRUE(monitor_gets(&self->output, "total", "524"));
}

TEST_F(head, a_doubled_clock_sends_each_pixel_twice)
{
	self->output.mode.flags |= DRM_MODE_FLAG_DBLCLK;
	output_show(&self->output, &self->fb);
	EXPECT_TRUE(is_repeated(&self->output, &self->fb, 2, 1));
}

TEST_HARNESS_MAIN
