// SPDX-License-Identifier: GPL-2.0-or-later
/* The cursor plane on a board where it is the RAMDAC's two-colour sprite. */

#include <poll.h>

#include "lib/fixture.h"

#define OPAQUE	0xff000000
#define DARK	0x102030
#define BRIGHT	0xf0e0d0

/* Each kind of cursor pixel, and the colour shown for it; -1 is transparent. */
static const struct {
	uint32_t argb;
	int32_t seen;
} pixels[] = {
	{ OPAQUE | DARK, DARK }, { OPAQUE | BRIGHT, BRIGHT }, { 0, -1 }, { 0x7f707070, -1 },
	{ OPAQUE | 0x404040, DARK }, { 0x80606060, BRIGHT },
};

static int kind_at(int x, int y)
{
	return (x * x + 3 * y + x / 5) % ARRAY_SIZE(pixels);
}

static struct fb set_cursor(const struct output *output, int width, int height)
{
	struct fb fb = fb_create(output->fd, width, height, DRM_FORMAT_ARGB8888);

	for (int y = 0; y < height; y++)
		for (int x = 0; x < width; x++)
			((uint32_t *)fb.map)[y * width + x] = pixels[kind_at(x, y)].argb;
	MUST(!drmModeSetCursor(output->fd, output->crtc, fb.handle, width, height));
	return fb;
}

static bool is_seen_at(FIXTURE_DATA(head) * self, const struct fb *cursor, int left, int top)
{
	struct picture expected = picture_expected(&self->output, VIEW(&self->fb));

	for (uint32_t y = top, row = 0; row < cursor->height; y++, row++)
		for (uint32_t x = left, column = 0; column < cursor->width; x++, column++)
			if (x < expected.width && y < expected.height &&
			    pixels[kind_at(column, row)].seen >= 0)
				expected.pixels[y * expected.width + x] =
					pixels[kind_at(column, row)].seen;

	/* The RAMDAC takes a new position only at the next vsync. */
	output_wait_frames(&self->output, 2);
	return pictures_equal(screenshot(&self->output), expected);
}

TEST_F(head, the_cursor_is_reduced_to_two_colours_at_any_size_and_off_each_edge)
{
	static const int places[][2] = { { 31, 17 }, { -20, -63 }, { 300, 230 }, { -64, 5 } };
	static const int sizes[][2] = { { 64, 64 }, { 37, 22 } };
	const struct output *output = &self->output;

	for (int size = 0; size < ARRAY_SIZE(sizes); size++) {
		struct fb fb = set_cursor(output, sizes[size][0], sizes[size][1]);

		for (int i = 0; i < ARRAY_SIZE(places); i++) {
			ASSERT_EQ(0, drmModeMoveCursor(output->fd, output->crtc, places[i][0],
						       places[i][1]));
			EXPECT_TRUE(is_seen_at(self, &fb, places[i][0], places[i][1]))
				TH_LOG("size %d, place %d", size, i);
		}
	}

	ASSERT_EQ(0, drmModeMoveCursor(output->fd, output->crtc, 10, 10));
	ASSERT_EQ(0, drmModeSetCursor(output->fd, output->crtc, 0, 0, 0));
	EXPECT_TRUE(shows(output, VIEW(&self->fb)));
}

TEST_F(head, a_move_overtakes_a_pending_flip_and_both_hold)
{
	struct output *output = &self->output;
	unsigned int overtaken = 0;
	struct fb fb;

	output->mode = mode_at_rate(output->mode, 24);
	output_show(output, &self->fb);
	fb = set_cursor(output, 64, 64);
	for (int i = 0; i < 6; i++) {
		output_wait_frames(output, 1);
		ASSERT_EQ(0, output_flip(output, &self->fb));
		usleep(10000);
		ASSERT_EQ(0, drmModeMoveCursor(output->fd, output->crtc, 100 + i, 90));
		overtaken += !poll(&(struct pollfd){ output->fd, POLLIN }, 1, 0);
		output_wait_flip(output);
		EXPECT_TRUE(is_seen_at(self, &fb, 100 + i, 90));
	}
	EXPECT_GT(overtaken, 0);
}

TEST_F(head, a_cursor_is_refused_above_64_and_with_interlace)
{
	struct output *output = &self->output;
	struct fb large = fb_create(output->fd, 65, 64, DRM_FORMAT_ARGB8888);

	EXPECT_EQ(-EINVAL, drmModeSetCursor(output->fd, output->crtc, large.handle, 65, 64));
	output->mode.flags = DRM_MODE_FLAG_INTERLACE;
	output->mode.vtotal = 263;
	output_show(output, &self->fb);
	EXPECT_EQ(-EINVAL, drmModeSetCursor(output->fd, output->crtc, large.handle, 64, 64));
}

TEST_HARNESS_MAIN
