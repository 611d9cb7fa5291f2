/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The fixture of most tests, "head": head 0 of the board under test, showing a
 * framebuffer of noise in the board's small mode.
 */

#ifndef SELFTESTS_KMS_FIXTURE_H
#define SELFTESTS_KMS_FIXTURE_H

#include <kselftest_harness.h>

#include "kms.h"

/* These timeouts only catch a hang. They do not measure speed. */
#define SLOW_TEST_SECONDS 120
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT SLOW_TEST_SECONDS

#define VIEW(...) ((struct view){ __VA_ARGS__ })

/* Creates a framebuffer of the mode's size, filled with noise from @seed. */
static inline struct fb screen_fb(const struct output *output, uint32_t fourcc, uint32_t seed)
{
	struct fb fb = fb_create(output->fd, output->mode.hdisplay, output->mode.vdisplay, fourcc);

	fb_fill_noise(&fb, seed);
	return fb;
}

static inline struct fb solid_fb(const struct output *output, uint32_t colour)
{
	struct fb fb = screen_fb(output, DRM_FORMAT_XRGB8888, 0);

	fb_fill(&fb, colour);
	return fb;
}

/* Opens the card anew, and tells whether it shows a framebuffer exactly. */
static inline bool display_works(void)
{
	struct output output = output_open();
	struct fb fb = screen_fb(&output, DRM_FORMAT_XRGB8888, 20);
	bool exact;

	output_show(&output, &fb);
	exact = shows(&output, VIEW(&fb));
	fb_destroy(&fb);
	close(output.fd);
	return exact;
}

FIXTURE(head) {
	struct output output;
	struct fb fb;
};

FIXTURE_SETUP(head)
{
	self->output = output_open();
	self->fb = screen_fb(&self->output, DRM_FORMAT_XRGB8888, 1);
	output_show(&self->output, &self->fb);
}

FIXTURE_TEARDOWN(head)
{
	close(self->output.fd);
}

#endif
