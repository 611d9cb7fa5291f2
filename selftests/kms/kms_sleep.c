// SPDX-License-Identifier: GPL-2.0-or-later
/* The whole machine asleep. It needs a second disk, and as kms_suspend the long-term kernel. */

#include "lib/fixture.h"

/* Sleeps with a flip pending. Its event must come, and the flips go on. */
static bool sleeps_in_mid_flip(const struct output *output, const struct fb *fb, const char *state)
{
	struct fb other = screen_fb(output, DRM_FORMAT_XRGB8888, 2);
	uint32_t before = output_wait_frames(output, 1), flipped;

	MUST(!output_flip(output, &other));
	write_file("/sys/power/state", state);
	flipped = output_wait_flip(output).frame;
	MUST(flipped > before && shows(output, VIEW(&other)));

	MUST(!output_flip(output, fb));
	return output_wait_flip(output).frame > flipped && shows(output, VIEW(fb));
}

TEST_F(head, s3_in_mid_flip_loses_nothing)
{
	write_file("/sys/power/mem_sleep", "deep");
	write_file("/sys/class/rtc/rtc0/wakealarm", "+8");
	EXPECT_TRUE(sleeps_in_mid_flip(&self->output, &self->fb, "mem"));
}

/* A new kernel boots on a machine that has been reset, and the initramfs resumes. */
TEST_F(head, hibernation_in_mid_flip_loses_nothing)
{
	ASSERT_EQ(0, RUN(NULL, "sh", "-c", "mkswap /dev/vdb && swapon /dev/vdb"));
	qmp("{'execute': 'set-action', 'arguments': {'reboot': 'reset'}}");
	write_file("/sys/power/disk", "reboot");
	EXPECT_TRUE(sleeps_in_mid_flip(&self->output, &self->fb, "disk"));
}

TEST_HARNESS_MAIN
