// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A DisplayPort link across a suspend. The board must be c80,connector=dp, and
 * the kernel the long-term one, as for kms_suspend.c.
 */

#include "lib/fixture.h"
#include "lib/monitor.h"

TEST_F(head, a_mode_that_its_link_no_longer_carries_comes_back)
{
	struct output *output = &self->output;
	struct fb large = fb_create(output->fd, 3840, 2160, DRM_FORMAT_XRGB8888);

	output_choose(output, "3840x2160", 60);
	output_show(output, &large);
	set_fault("weak-link");
	while (mode_listed(output, "3840x2160", 60, 0, 0).clock)
		usleep(10000);

	suspend_devices();
	EXPECT_EQ(1, property_get(output->fd, output->crtc, "ACTIVE"));
	set_fault("none");
}

TEST_HARNESS_MAIN
