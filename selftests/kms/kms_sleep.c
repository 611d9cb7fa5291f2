// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Suspend to RAM and hibernation. The guest needs a second disk for the image
 * and, for the reason given in kms_suspend.c, the long-term kernel.
 */

#include "lib/fixture.h"

/*
 * Sleeps with a flip pending. The flip's event must come, and later flips work.
 */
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

/* QEMU resets the machine, a new kernel boots, and its initramfs resumes. */
TEST_F(head, hibernation_in_mid_flip_loses_nothing)
{
	ASSERT_EQ(0, RUN(NULL, "sh", "-c", "mkswap /dev/vdb && swapon /dev/vdb"));
	qmp("{'execute': 'set-action', 'arguments': {'reboot': 'reset'}}");
	write_file("/sys/power/disk", "reboot");
	EXPECT_TRUE(sleeps_in_mid_flip(&self->output, &self->fb, "disk"));
}

TEST_HARNESS_MAIN
