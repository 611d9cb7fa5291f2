// SPDX-License-Identifier: GPL-2.0-or-later
/* Variable refresh. Like kms_beam.c, these tests need --deterministic. */

#include <math.h>
#include <sched.h>

#include "lib/fixture.h"

#define LONGEST_US	(1e6 / 24)
/*
 * The time allowed from a flip's ioctl until the card receives the flip. Under
 * --deterministic an instruction takes 2 ns.
 */
#define LATENCY_US	(1000 * kernel_slowdown())

static void set_vrr(const struct output *output, bool enabled)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	property_add(output->fd, request, output->crtc, "VRR_ENABLED", enabled);
	MUST(!commit(output->fd, request, 0));
}

static struct flip flip_at(const struct output *output, const struct fb *fb, double time_us)
{
	usleep(fmax(0, time_us - now_us()));
	MUST(!output_flip(output, fb));
	return output_wait_flip(output);
}

static double idle_period_us(const struct output *output)
{
	drmVBlank first = { .request = { DRM_VBLANK_RELATIVE, 2 } };
	drmVBlank last = { .request = { DRM_VBLANK_RELATIVE, 1 } };

	MUST(!drmWaitVBlank(output->fd, &first) && !drmWaitVBlank(output->fd, &last));
	MUST(last.reply.sequence == first.reply.sequence + 1);
	return (last.reply.tval_sec - first.reply.tval_sec) * 1e6 + last.reply.tval_usec -
	       first.reply.tval_usec;
}

FIXTURE(vrr) {
	struct output output;
	struct fb fb;
	double period_us, line_us;
};

FIXTURE_SETUP(vrr)
{
	/*
	 * Without real-time priority, the kernel's workers could make this
	 * process ask for a flip milliseconds late.
	 */
	ASSERT_EQ(0, sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 1 }));
	self->output = output_open();
	self->fb = screen_fb(&self->output, DRM_FORMAT_RGB565, 1);
	self->period_us = mode_period_us(&self->output.mode);
	self->line_us = self->period_us / self->output.mode.vtotal;
	output_show(&self->output, &self->fb);
	set_vrr(&self->output, true);
}

FIXTURE_TEARDOWN(vrr)
{
	set_vrr(&self->output, false);
}

TEST_F(vrr, an_idle_head_slows_to_the_monitors_lowest_rate_and_no_further)
{
	double period_us = idle_period_us(&self->output);

	EXPECT_EQ(1, property_get(self->output.fd, self->output.connector, "vrr_capable"));
	EXPECT_LT(period_us, LONGEST_US + 5);
	EXPECT_GT(period_us, LONGEST_US - self->line_us - 5);

	set_vrr(&self->output, false);
	EXPECT_LT(fabs(idle_period_us(&self->output) - self->period_us), 5);
}

TEST_F(vrr, early_flips_come_at_the_modes_own_rate)
{
	struct flip last = flip_at(&self->output, &self->fb, 0), flip;

	for (int i = 0; i < 10; i++, last = flip) {
		flip = flip_at(&self->output, &self->fb, last.time_us + 1000 * i);
		EXPECT_EQ(last.frame + 1, flip.frame);
		EXPECT_LT(fabs(flip.time_us - last.time_us - self->period_us), 5);
	}
}

TEST_F(vrr, a_flip_in_the_stretched_porch_ends_it)
{
	const drmModeModeInfo *mode = &self->output.mode;
	double blanking_us = (mode->vtotal - mode->vdisplay) * self->line_us;
	struct flip last = flip_at(&self->output, &self->fb, 0), flip;

	for (int after_us = 17000; after_us < 39000; after_us += 1700, last = flip) {
		double late_us;

		flip = flip_at(&self->output, &self->fb, last.time_us + after_us);
		late_us = flip.time_us - (last.time_us + after_us + blanking_us);
		EXPECT_EQ(last.frame + 1, flip.frame);
		EXPECT_TRUE(late_us > -self->line_us && late_us < LATENCY_US)
			TH_LOG("after %d us: %.0f us late", after_us, late_us);
	}
}

TEST_F(vrr, a_flip_that_misses_the_porch_waits_for_one_whole_picture)
{
	struct flip last = flip_at(&self->output, &self->fb, 0);
	struct flip flip = flip_at(&self->output, &self->fb, last.time_us + LONGEST_US - 600);

	EXPECT_EQ(last.frame + 2, flip.frame);
	EXPECT_LT(fabs(flip.time_us - last.time_us - LONGEST_US - self->period_us),
		  self->line_us + 5);
}

TEST_F(vrr, asynchronous_flips_keep_the_rate_up)
{
	uint32_t first = output_wait_frames(&self->output, 1);
	double end_us = now_us() + 10 * self->period_us;

	while (now_us() < end_us) {
		ASSERT_EQ(0, output_flip_async(&self->output, &self->fb, true));
		output_wait_flip(&self->output);
		usleep(3000);
	}
	EXPECT_GE(output_wait_frames(&self->output, 0) - first, 9);
}

TEST_F(vrr, each_frame_has_its_checksum_and_the_picture_is_exact)
{
	struct fb other = screen_fb(&self->output, DRM_FORMAT_RGB565, 2);
	int crcs = crcs_open(&self->output);
	struct flip last = flip_at(&self->output, &self->fb, 0);
	struct flip flip = flip_at(&self->output, &other, last.time_us + 25000);
	uint32_t old_crc = crc_of_frame(crcs, flip.frame);

	EXPECT_NE(old_crc, crc_of_frame(crcs, flip.frame + 1));
	close(crcs);
	EXPECT_TRUE(shows(&self->output, VIEW(&other)));
}

TEST_HARNESS_MAIN
