// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Checks the rate at which libdrm's modetest flips. This needs --deterministic,
 * under which the guest's clock keeps step with the beam however busy the host
 * is.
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
	/*
	 * Use C8: on a board that copies frames, converting XRGB8888 would take
	 * most of each frame's time.
	 */
	modetest = modetest_start_flipping(&output, "C8");
	/* Skip the first report, which is timed from before the first flip. */
	modetest_next_rate_hz(&modetest);

	for (int i = 0; i < REPORTS; i++)
		frames += FLIPS_PER_REPORT * mode_hz / modetest_next_rate_hz(&modetest);

	/* A single missed or early flip changes the total by a whole frame. */
	TH_LOG("%d flips took %.2f frames", FLIPS, frames);
	EXPECT_TRUE(fabs(frames - FLIPS) < 0.5);
	EXPECT_EQ(0, modetest_stop(&modetest));
}

TEST_HARNESS_MAIN
