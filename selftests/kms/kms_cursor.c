// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The cursor plane shows the right picture, and cursor moves and flips do not
 * hold each other up.
 */

#include <poll.h>

#include "lib/fixture.h"
#include "lib/scene.h"

static struct scene with_cursor(FIXTURE_DATA(head) * self, const struct fb *cursor, int x, int y)
{
	return (struct scene){ &self->output, {
		{ self->output.primary, &self->fb }, { self->output.cursor, cursor, x, y },
	} };
}

static bool is_seen(const struct scene *scene)
{
	return pictures_close(screenshot(scene->output), scene_expected(scene), 1);
}

TEST_F(head, a_legacy_cursor_is_exact_at_any_size_and_off_each_edge)
{
	static const int places[][2] = { { 31, 17 }, { -20, -9 }, { 300, 230 }, { -9000, 5 } };
	static const int sizes[][2] = { { 512, 512 }, { 256, 256 }, { 64, 64 }, { 37, 22 } };
	uint32_t crtc = self->output.crtc;
	int fd = self->output.fd;
	uint64_t cap;

	ASSERT_EQ(0, drmGetCap(fd, DRM_CAP_CURSOR_WIDTH, &cap));
	EXPECT_EQ(512, cap);

	for (int size = 0; size < ARRAY_SIZE(sizes); size++) {
		struct fb fb = fb_create_translucent(fd, sizes[size][0], sizes[size][1], size);

		ASSERT_EQ(0, drmModeSetCursor(fd, crtc, fb.handle, fb.width, fb.height));
		for (int i = 0; i < ARRAY_SIZE(places); i++) {
			struct scene scene = with_cursor(self, &fb, places[i][0], places[i][1]);

			ASSERT_EQ(0, drmModeMoveCursor(fd, crtc, places[i][0], places[i][1]));
			EXPECT_TRUE(is_seen(&scene)) TH_LOG("size %d, place %d", size, i);
		}
	}

	ASSERT_EQ(0, drmModeSetCursor(fd, crtc, 0, 0, 0));
	EXPECT_TRUE(shows(&self->output, VIEW(&self->fb)));
}

TEST_F(head, a_cursor_with_no_alpha_is_opaque)
{
	struct fb fb = fb_create(self->output.fd, 64, 64, DRM_FORMAT_XRGB8888);
	struct scene scene = with_cursor(self, &fb, 31, 17);
	const struct output *output = &self->output;

	fb_fill_noise(&fb, 71);
	ASSERT_EQ(0, drmModeSetPlane(fb.fd, output->cursor, output->crtc, fb.id, 0, 31, 17, 64, 64,
				     0, 0, 64 << 16, 64 << 16));
	EXPECT_TRUE(is_seen(&scene));
}

TEST_F(head, a_cursor_above_512_is_refused)
{
	struct fb fb = fb_create_translucent(self->output.fd, 513, 64, 70);

	EXPECT_EQ(-EINVAL, drmModeSetCursor(fb.fd, self->output.crtc, fb.handle, 513, 64));
}

TEST_F(head, a_cursor_that_shrinks_to_nothing_is_not_taken_for_a_move)
{
	struct fb fb = fb_create_translucent(self->output.fd, 64, 64, 73);
	const struct output *output = &self->output;

	for (int size = 64; size >= 0; size -= 64)
		ASSERT_EQ(0, drmModeSetPlane(fb.fd, output->cursor, output->crtc, fb.id, 0, 9, 9,
					     size, size, 0, 0, 64 << 16, 64 << 16));
	EXPECT_TRUE(shows(output, VIEW(&self->fb)));
}

static bool flip_is_pending(const struct output *output)
{
	return !poll(&(struct pollfd){ output->fd, POLLIN }, 1, 0);
}

/*
 * If moves waited for the flip, its event would be there after every round of
 * moves. So at least one round must end with the flip still pending.
 */
TEST_F(head, moves_do_not_wait_for_a_pending_flip_nor_delay_it)
{
	struct fb fb = fb_create_translucent(self->output.fd, 64, 64, 71);
	struct scene scene = with_cursor(self, &fb, 0, 0);
	struct output *output = &self->output;
	unsigned int overtaken = 0, on_time = 0;

	output->mode = mode_at_rate(output->mode, 24);
	ASSERT_TRUE(scene_is_shown(&scene, 1));

	for (int i = 0; i < 10; i++) {
		uint32_t frame = output_wait_frames(output, 1);

		ASSERT_EQ(0, output_flip(output, &self->fb));
		for (int x = 0; x < 10; x++)
			ASSERT_EQ(0, drmModeMoveCursor(fb.fd, output->crtc, x, i));
		overtaken += flip_is_pending(output);
		on_time += output_wait_flip(output).frame == frame + 1;
	}
	EXPECT_GT(overtaken, 0);
	EXPECT_GT(on_time, 0);
}

TEST_F(head, a_flip_that_holds_an_old_position_does_not_bring_it_back)
{
	struct fb fb = fb_create_translucent(self->output.fd, 64, 64, 72);
	struct scene old = with_cursor(self, &fb, 10, 10);
	struct output *output = &self->output;
	unsigned int overtaken = 0;

	output->mode = mode_at_rate(output->mode, 24);
	ASSERT_TRUE(scene_is_shown(&old, 1));

	for (int i = 0; i < 8; i++) {
		struct scene moved = with_cursor(self, &fb, 100 + i, 90);
		drmModeAtomicReq *request = scene_request(&old);

		output_wait_frames(output, 1);
		ASSERT_EQ(0, commit(fb.fd, request,
				    DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT));
		/*
		 * Give the commit's worker time to submit its register writes.
		 */
		usleep(10000);
		ASSERT_EQ(0, drmModeMoveCursor(fb.fd, output->crtc, 100 + i, 90));
		overtaken += flip_is_pending(output);
		output_wait_flip(output);
		EXPECT_TRUE(is_seen(&moved));
	}
	EXPECT_GT(overtaken, 0);
}

TEST_HARNESS_MAIN
