// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Runs libdrm's modetest as people do. kms_modetest_rate.c checks its flip
 * rate.
 */

#include "lib/fixture.h"
#include "lib/modetest.h"

TEST(modetest_flips_and_shows_its_picture)
{
	struct output output = output_open();
	struct modetest modetest;
	struct picture seen;

	close(output.fd);
	modetest = modetest_start_flipping(&output, "XR24");
	/* modetest reports a rate only once 60 flips have completed. */
	modetest_next_rate_hz(&modetest);

	/* Both of modetest's pictures are light at the top left. */
	seen = screenshot(&output);
	EXPECT_EQ(output.board->preferred_mode.hdisplay, seen.width);
	EXPECT_GT(seen.pixels[0] >> 16, 0x60);

	EXPECT_EQ(0, modetest_stop(&modetest));
}

TEST_HARNESS_MAIN
