// SPDX-License-Identifier: GPL-2.0-or-later
/* For the debug kernel: a commit's allocations fail in turn. kms_leaks then looks for leaks. */

#include <fcntl.h>

#include "lib/fixture.h"

#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 1800

static int fail_nth = -1;

static void fail_allocation(int nth)
{
	if (fail_nth < 0) {
		write_file("/sys/kernel/debug/failslab/ignore-gfp-wait", "N");
		write_file("/sys/kernel/debug/failslab/verbose", "0");
		fail_nth = open("/proc/thread-self/fail-nth", O_RDWR);
	}
	MUST(dprintf(fail_nth, "%d", nth) > 0);
}

/* Ends the failing, and says whether there were as many allocations as that. */
static bool one_has_failed(void)
{
	char left[16] = "";

	MUST(pread(fail_nth, left, sizeof(left) - 1, 0) > 0);
	fail_allocation(0);
	return !atoi(left);
}

/* With a modeset, new buffers and a writeback, so that it allocates all that a commit can. */
TEST_F(head, a_commit_can_fail_at_each_step)
{
	struct output *output = &self->output;
	int nth = 0, refused = 0, fence;
	bool failed;

	do {
		struct fb fb = fb_create(output->fd, self->fb.width, self->fb.height,
					 DRM_FORMAT_XRGB8888);
		struct fb written = fb_create(output->fd, fb.width, fb.height, fb.fourcc);
		drmModeAtomicReq *request = output_request(output, &fb, 0, 0);
		int ret;

		output_add_writeback(output, request, &written, &fence);
		fail_allocation(++nth);
		ret = commit(output->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET);
		failed = one_has_failed();

		refused += !!ret;
		if (!ret)
			ASSERT_EQ(1, fence_wait(fence));
		ASSERT_EQ(0, drmModeSetCrtc(output->fd, output->crtc, 0, 0, 0, NULL, 0, NULL));
		fb_destroy(&fb);
		fb_destroy(&written);
	} while (failed);

	TH_LOG("%d allocations, of which %d ended the commit", nth - 1, refused);
	EXPECT_GT(refused, 10);
	output_show(output, &self->fb);
	EXPECT_TRUE(shows(output, VIEW(&self->fb)));
}

TEST_HARNESS_MAIN
