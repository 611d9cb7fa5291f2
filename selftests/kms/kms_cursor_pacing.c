// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * No change of the cursor waits for a frame or delays a flip. These tests count
 * what fits into one frame, so they need --deterministic.
 */

#include "lib/fixture.h"

#define OPAQUE 0xff000000

/*
 * The cursor has one colour, so that both the mixer and the RAMDAC's two-colour
 * sprite show it exactly.
 */
static struct fb cursor_fb(int fd, int size, uint32_t colour)
{
	struct fb fb = fb_create(fd, size, size, DRM_FORMAT_ARGB8888);

	fb_fill(&fb, OPAQUE | colour);
	return fb;
}

static void set_cursor(const struct output *output, const struct fb *fb)
{
	MUST(!drmModeSetCursor(output->fd, output->crtc, fb ? fb->handle : 0, fb ? fb->width : 0,
			       fb ? fb->height : 0));
}

static bool shows_cursor(const struct output *output, const struct fb *below,
			 const struct fb *cursor, int left, int top)
{
	struct picture expected = picture_expected(output, VIEW(below));

	for (uint32_t y = 0; cursor && y < cursor->height; y++)
		for (uint32_t x = 0; x < cursor->width; x++)
			expected.pixels[(top + y) * expected.width + left + x] =
				fb_get(cursor, x, y) & WHITE;
	return pictures_equal(screenshot(output), expected);
}

FIXTURE(pointer) {
	struct output output;
	struct fb below, small, large;
};

FIXTURE_SETUP(pointer)
{
	self->output = output_open();
	self->output.mode = mode_at_rate(self->output.mode, 24);
	self->below = screen_fb(&self->output, DRM_FORMAT_XRGB8888, 1);
	self->small = cursor_fb(self->output.fd, 16, RED);
	self->large = cursor_fb(self->output.fd, 48, GREEN);
	output_show(&self->output, &self->below);
	MUST(!drmModeMoveCursor(self->output.fd, self->output.crtc, 30, 20));
}

FIXTURE_TEARDOWN(pointer)
{
	close(self->output.fd);
}

/* Shows, sets again, hides, resizes and moves the cursor, and ends with @last. */
static void change_in_every_way(FIXTURE_DATA(pointer) * self, const struct fb *last)
{
	set_cursor(&self->output, &self->small);
	set_cursor(&self->output, &self->small);
	set_cursor(&self->output, NULL);
	set_cursor(&self->output, &self->large);
	MUST(!drmModeMoveCursor(self->output.fd, self->output.crtc, 30, 20));
	set_cursor(&self->output, last);
}

TEST_F(pointer, its_picture_size_and_presence_change_within_the_frame)
{
	const struct fb *lasts[] = { &self->small, &self->large, NULL, &self->large };
	const struct output *output = &self->output;

	for (int i = 0; i < ARRAY_SIZE(lasts); i++) {
		uint32_t frame = output_wait_frames(output, 1);

		change_in_every_way(self, lasts[i]);
		EXPECT_EQ(frame, output_wait_frames(output, 0));
		output_wait_frames(output, 1);
		EXPECT_TRUE(shows_cursor(output, &self->below, lasts[i], 30, 20));
	}
}

/* sway's and KWin's legacy paths set the cursor again before each flip. */
TEST_F(pointer, flips_keep_the_full_rate_with_changes_before_and_after_each)
{
	const struct output *output = &self->output;
	uint32_t frame = output_wait_frames(output, 1);

	for (int i = 1; i <= 8; i++) {
		change_in_every_way(self, i % 2 ? &self->large : NULL);
		ASSERT_EQ(0, output_flip(output, &self->below));
		change_in_every_way(self, i % 3 ? &self->small : NULL);
		EXPECT_EQ(frame + i - 1, output_wait_frames(output, 0));
		EXPECT_EQ(frame + i, output_wait_flip(output).frame);
	}
	EXPECT_TRUE(shows_cursor(output, &self->below, &self->small, 30, 20));
}

TEST_F(pointer, a_hidden_one_moves_without_waiting_for_a_commit_that_names_it)
{
	const struct output *output = &self->output;
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	uint32_t frame;

	set_cursor(output, &self->small);
	property_add(output->fd, request, output->cursor, "CRTC_ID", 0);
	property_add(output->fd, request, output->cursor, "FB_ID", 0);
	frame = output_wait_frames(output, 1);
	ASSERT_EQ(0, commit(output->fd, request, DRM_MODE_ATOMIC_NONBLOCK));
	ASSERT_EQ(0, drmModeMoveCursor(output->fd, output->crtc, 70, 80));
	set_cursor(output, &self->large);
	EXPECT_EQ(frame, output_wait_frames(output, 0));

	output_wait_frames(output, 1);
	EXPECT_TRUE(shows_cursor(output, &self->below, &self->large, 70, 80));
}

TEST_F(pointer, a_change_survives_the_flip_that_follows_it)
{
	const struct output *output = &self->output;
	struct fb other = screen_fb(output, DRM_FORMAT_XRGB8888, 2);

	for (int tears = 0; tears <= 1; tears++) {
		const struct fb *cursor = tears ? &self->large : &self->small;
		const struct fb *below = tears ? &self->below : &other;

		output_wait_frames(output, 1);
		/*
		 * Sleep past the blanking, where a change could apply at once.
		 */
		usleep(15000);
		set_cursor(output, cursor);
		ASSERT_EQ(0, tears ? output_flip_async(output, below, false) :
				     output_flip(output, below));
		output_wait_flip(output);
		output_wait_frames(output, 1);
		EXPECT_TRUE(shows_cursor(output, below, cursor, 30, 20));
	}
}

TEST_F(pointer, an_atomic_client_sees_and_can_undo_what_a_legacy_call_did)
{
	const struct output *output = &self->output;
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	set_cursor(output, &self->large);
	EXPECT_EQ(output->crtc, property_get(output->fd, output->cursor, "CRTC_ID"));
	EXPECT_EQ(48, property_get(output->fd, output->cursor, "CRTC_W"));

	/* A modeset shows only the planes that the CRTC's state lists. */
	self->output.mode = mode_at_rate(output->mode, 30);
	output_show(output, &self->below);
	EXPECT_TRUE(shows_cursor(output, &self->below, &self->large, 30, 20));

	set_cursor(output, &self->small);
	output_add_defaults(output, request);
	ASSERT_EQ(0, commit(output->fd, request, 0));
	EXPECT_TRUE(shows(output, VIEW(&self->below)));
}

/*
 * This test runs under --strict, so it fails if the mixer reads a buffer that
 * has been freed.
 */
TEST_F(pointer, a_replaced_picture_can_be_freed_at_once)
{
	const struct output *output = &self->output;
	struct fb shown = self->small;
	int crcs = crcs_open(output);

	set_cursor(output, &shown);
	for (int i = 0; i < 40; i++) {
		struct fb next = cursor_fb(output->fd, 64, i);

		usleep(7000);
		set_cursor(output, &next);
		fb_destroy(&shown);
		shown = next;
	}
	close(crcs);
	output_wait_frames(output, 1);
	EXPECT_TRUE(shows_cursor(output, &self->below, &shown, 30, 20));
}

TEST_F(pointer, a_freed_picture_stays_for_as_long_as_the_card_holds_up_the_next)
{
	const struct output *output = &self->output;
	struct fb twin = cursor_fb(output->fd, 16, RED);

	set_cursor(output, &twin);
	output_wait_frames(output, 1);
	set_fault("stalled-list");
	set_cursor(output, &self->large);
	fb_destroy(&twin);
	output_wait_frames(output, 10);
	EXPECT_TRUE(shows_cursor(output, &self->below, &self->small, 30, 20));

	set_fault("none");
	output_wait_frames(output, 2);
	EXPECT_TRUE(shows_cursor(output, &self->below, &self->large, 30, 20));
}

TEST_F(pointer, dirtyfb_shows_a_redrawn_picture)
{
	const struct output *output = &self->output;
	struct fb *fb = &self->small;

	ASSERT_EQ(0, drmModeSetPlane(fb->fd, output->cursor, output->crtc, fb->id, 0, 30, 20,
				     16, 16, 0, 0, 16 << 16, 16 << 16));
	fb_fill(fb, OPAQUE | BLUE);
	ASSERT_EQ(0, drmModeDirtyFB(fb->fd, fb->id, NULL, 0));
	output_wait_frames(output, 1);
	EXPECT_TRUE(shows_cursor(output, &self->below, fb, 30, 20));
}

TEST_HARNESS_MAIN
