// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The tests of asynchronous flips that do not depend on timing, and so work on
 * a busy host. kms_beam.c checks where the picture tears.
 */

#include "lib/fixture.h"

TEST_F(head, both_kinds_of_asynchronous_flip_show_their_buffer)
{
	struct fb other = screen_fb(&self->output, DRM_FORMAT_XRGB8888, 2);
	struct output *output = &self->output;
	uint64_t cap;

	ASSERT_EQ(0, drmGetCap(output->fd, DRM_CAP_ATOMIC_ASYNC_PAGE_FLIP, &cap));
	EXPECT_EQ(1, cap);

	ASSERT_EQ(0, output_flip_async(output, &other, true));
	output_wait_flip(output);
	EXPECT_TRUE(shows(output, VIEW(&other)));

	ASSERT_EQ(0, output_flip_async(output, &self->fb, false));
	output_wait_flip(output);
	EXPECT_TRUE(shows(output, VIEW(&self->fb)));

	ASSERT_EQ(0, output_flip(output, &other));
	output_wait_flip(output);
	EXPECT_TRUE(shows(output, VIEW(&other)));
}

/*
 * This test runs under --strict, so it fails if scanout reads a buffer that has
 * been freed.
 */
TEST_F(head, the_event_of_an_asynchronous_flip_frees_the_old_buffer)
{
	struct output *output = &self->output;
	int crcs = crcs_open(output);
	struct fb shown = self->fb;

	for (int i = 0; i < 60; i++) {
		struct fb next = screen_fb(output, DRM_FORMAT_XRGB8888, i);

		ASSERT_EQ(0, output_flip_async(output, &next, i % 2));
		output_wait_flip(output);
		fb_destroy(&shown);
		shown = next;
	}
	close(crcs);
	EXPECT_TRUE(shows(output, VIEW(&shown)));
}

TEST_F(head, an_asynchronous_flip_to_another_format_or_pitch_is_refused_or_exact)
{
	struct output *output = &self->output;
	struct fb shallow = screen_fb(output, DRM_FORMAT_C8, 3);
	struct fb wide = fb_create_laid_out(output->fd, self->fb.width, self->fb.height,
					    DRM_FORMAT_XRGB8888, self->fb.pitch + 64, 0);

	fb_fill_noise(&wide, 4);
	EXPECT_EQ(-EINVAL, output_flip_async(output, &shallow, true));
	ASSERT_EQ(output->board->copies_frames ? 0 : -EINVAL,
		  output_flip_async(output, &wide, true));
	EXPECT_TRUE(shows(output, VIEW(output->board->copies_frames ? &wide : &self->fb)));
}

TEST_HARNESS_MAIN
