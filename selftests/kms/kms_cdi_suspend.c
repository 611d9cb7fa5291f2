// SPDX-License-Identifier: GPL-2.0-or-later
/* The CD-i board's cursor across a suspend. kms_suspend.c says why only one kernel runs this. */

#include "lib/fixture.h"

#define BRIGHT_YELLOW	0xf382
#define FULL_WHITE	0xffff

TEST_F(head, a_resume_keeps_the_cursor_though_its_buffer_would_now_be_refused)
{
	const struct output *output = &self->output;
	struct fb fb = fb_create(output->fd, 16, 16, DRM_FORMAT_ARGB1555);
	struct picture before;

	fb_fill(&fb, BRIGHT_YELLOW);
	ASSERT_EQ(0, drmModeSetPlane(output->fd, output->cursor, output->crtc, fb.id, 0, 0, 0, 16,
				     16, 0, 0, 16 << 16, 16 << 16));
	before = screenshot(output);
	ASSERT_EQ(0xe6e610, before.pixels[0]);

	fb_fill(&fb, FULL_WHITE);
	suspend_devices();
	EXPECT_TRUE(pictures_equal(screenshot(output), before));
}

TEST_HARNESS_MAIN
