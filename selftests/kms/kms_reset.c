// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The PCI core resets the card under a client. It can do that only to a card
 * that is alone behind a bridge. QEMU creates the devices of --board before any
 * bridge, so the guest has --board bochs, and --qemu-arg adds the bridge and
 * the card. The card's head 0 is therefore head 1 in tfbvc-host.
 */

#include "lib/fixture.h"

static void reset_card(struct output *output)
{
	char path[128];

	snprintf(path, sizeof(path), DRIVER "/%s/reset", bound_address());
	write_file(path, "1");
	output->host_head = 1;
}

TEST_F(head, the_picture_is_back_when_the_reset_returns)
{
	struct drm_color_lut lut[LUT_SIZE];

	lut_fill_noise(lut, 3);
	output_set_lut(&self->output, lut);
	reset_card(&self->output);
	EXPECT_TRUE(shows(&self->output, VIEW(&self->fb, .lut = lut)));
}

TEST_F(head, a_pending_flip_completes_and_the_count_of_frames_goes_on)
{
	const struct output *output = &self->output;
	struct fb other = screen_fb(output, DRM_FORMAT_XRGB8888, 2);
	uint64_t before, after, time_ns;

	output_wait_frames(output, 30);
	ASSERT_EQ(0, drmCrtcGetSequence(output->fd, output->crtc, &before, &time_ns));
	ASSERT_EQ(0, output_flip(output, &other));
	reset_card(&self->output);
	output_wait_flip(output);
	EXPECT_TRUE(shows(output, VIEW(&other)));

	ASSERT_EQ(0, output_flip(output, &self->fb));
	output_wait_flip(output);
	EXPECT_TRUE(shows(output, VIEW(&self->fb)));

	/* A counter that started over would look to DRM like one that had wrapped. */
	ASSERT_EQ(0, drmCrtcGetSequence(output->fd, output->crtc, &after, &time_ns));
	EXPECT_GT(after, before);
	EXPECT_LT(after, before + INT32_MAX);
}

/*
 * Two heads in the same mode are frame-locked. After a reset both are stopped,
 * so neither has a running head to lock to.
 */
TEST_F(head, every_head_comes_back)
{
	int heads = drmModeGetResources(self->fb.fd)->count_crtcs;
	struct output last = output_on(self->output.board, self->fb.fd, heads - 1);

	output_show(&last, &self->fb);
	reset_card(&self->output);
	last.host_head = heads;
	EXPECT_TRUE(shows(&self->output, VIEW(&self->fb)));
	EXPECT_TRUE(shows(&last, VIEW(&self->fb)));
}

TEST_F(head, checksums_and_writeback_work_afterwards)
{
	const struct output *output = &self->output;
	struct fb written = solid_fb(output, RED);
	int crcs = crcs_open(output), fence;
	uint32_t expected = crc_next(crcs).value;

	reset_card(&self->output);
	EXPECT_EQ(expected, crc_of_frame(crcs, output_wait_frames(output, 3)));
	close(crcs);

	ASSERT_EQ(0, write_back(output, &self->fb, &written, &fence));
	EXPECT_EQ(1, fence_wait(fence));
	EXPECT_TRUE(holds(output, &written, &self->fb));
}

TEST_HARNESS_MAIN
