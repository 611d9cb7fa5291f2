// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Tries to show more buffers at once than the carrier's address map holds. The
 * card must have two heads with six overlays each.
 */

#include "lib/fixture.h"

/*
 * A buffer of 8192x8192 takes 256 MiB, so eight would fill the 2 GiB map. Only
 * seven fit, because the console and the fixture use a little of it.
 */
#define LARGEST 8192

static int show_corner(const struct output *output, uint32_t plane, const struct fb *fb,
		       uint32_t flags)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	property_add(fb->fd, request, plane, "CRTC_ID", output->crtc);
	property_add(fb->fd, request, plane, "FB_ID", fb->id);
	property_add(fb->fd, request, plane, "SRC_W", 64 << 16);
	property_add(fb->fd, request, plane, "SRC_H", 64 << 16);
	property_add(fb->fd, request, plane, "CRTC_W", 64);
	property_add(fb->fd, request, plane, "CRTC_H", 64);
	return commit(fb->fd, request, flags);
}

TEST_F(head, test_only_refuses_exactly_the_commit_that_does_not_fit)
{
	struct output heads[] = { self->output, output_on(self->output.board, self->fb.fd, 1) };
	drmModeAtomicReq *request;
	struct fb fb;

	output_show(&heads[1], &self->fb);
	for (int i = 0; i < 8; i++) {
		const struct output *output = &heads[i % 2];
		uint32_t plane = output->overlays[i / 2];
		int expected = i < 7 ? 0 : -ENOSPC;

		fb = fb_create(output->fd, LARGEST, LARGEST, DRM_FORMAT_XRGB8888);
		EXPECT_EQ(expected, show_corner(output, plane, &fb, DRM_MODE_ATOMIC_TEST_ONLY));
		EXPECT_EQ(expected, show_corner(output, plane, &fb, 0));
	}

	/* Turning a plane off makes room for the refused buffer, even before its event has come. */
	request = drmModeAtomicAlloc();
	property_add(fb.fd, request, heads[0].overlays[0], "CRTC_ID", 0);
	property_add(fb.fd, request, heads[0].overlays[0], "FB_ID", 0);
	ASSERT_EQ(0, commit(fb.fd, request, DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT));
	EXPECT_EQ(0, show_corner(&heads[1], heads[1].overlays[3], &fb, 0));
	output_wait_flip(&heads[0]);
}

TEST_HARNESS_MAIN
