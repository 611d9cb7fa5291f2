// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The rate at which libdrm's modetest flips. This needs --deterministic, under which
 * the guest's clock is the beam's however busy the host is.
 */

#include <math.h>

#include "lib/fixture.h"
#include "lib/modetest.h"

#define FLIPS_PER_REPORT	60
#define REPORTS			4
#define FLIPS			(REPORTS * FLIPS_PER_REPORT)

TEST(modetest_flips_once_in_every_frame)
{
	struct output output = output_open();
	double mode_hz = 1e6 / mode_period_us(&output.board->preferred_mode);
	struct modetest modetest;
	double frames = 0;

	close(output.fd);
	/* On a board that copies, converting XRGB8888 would take most of each frame. */
	modetest = modetest_start_flipping(&output, "C8");
	/* The first report is timed from before the first flip. */
	modetest_next_rate_hz(&modetest);

	for (int i = 0; i < REPORTS; i++)
		frames += FLIPS_PER_REPORT * mode_hz / modetest_next_rate_hz(&modetest);

	/* One flip that is missed, or that completes early, is a whole frame's difference. */
	TH_LOG("%d flips took %.2f frames", FLIPS, frames);
	EXPECT_TRUE(fabs(frames - FLIPS) < 0.5);
	EXPECT_EQ(0, modetest_stop(&modetest));
}

TEST_HARNESS_MAIN
