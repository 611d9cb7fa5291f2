// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests when a viewer must rest, and for how long. */

#include <kselftest_harness.h>

#include "pace.h"

#define MS	1000000LL

static int64_t steady_rest(PaceCosts costs)
{
	Pace pace = { };

	pace_rest_ns(&pace, &costs);
	return pace_rest_ns(&pace, &costs);
}

TEST(one_costly_picture_among_cheap_ones_costs_no_rest)
{
	PaceCosts cheap = { 16 * MS, MS, 0, MS, MS }, costly = { 16 * MS, 50 * MS };
	Pace pace = { };

	for (int i = 0; i < 4; i++)
		EXPECT_EQ(0, pace_rest_ns(&pace, i % 2 ? &cheap : &costly));
}

TEST(a_picture_that_is_shown_in_time_costs_no_rest)
{
	EXPECT_EQ(0, steady_rest((PaceCosts){ 16 * MS, 7 * MS, 2 * MS, 3 * MS, 2 * MS }));
}

TEST(a_late_picture_takes_at_most_a_sixteenth_of_the_time)
{
	EXPECT_EQ(960 * MS, steady_rest((PaceCosts){ 16 * MS, 7 * MS, 3 * MS, 3 * MS, 2 * MS }));
}

TEST(a_late_picture_in_a_window_costs_more)
{
	EXPECT_EQ(1424 * MS, steady_rest((PaceCosts){ 16 * MS, 13 * MS, 0, MS, MS, true }));
}

TEST(a_wait_for_other_work_is_not_charged_to_the_viewer)
{
	EXPECT_EQ(432 * MS, steady_rest((PaceCosts){ 16 * MS, MS, 900 * MS, MS, MS }));
}

TEST(a_window_rests_if_its_painting_would_not_fit_in_the_frame)
{
	EXPECT_EQ(0, steady_rest((PaceCosts){ 16 * MS, 3 * MS, 0, MS, MS, true }));
	EXPECT_EQ(352 * MS, steady_rest((PaceCosts){ 16 * MS, 4 * MS, 0, 2 * MS, 2 * MS, true }));
	EXPECT_EQ(0, steady_rest((PaceCosts){ 16 * MS, 4 * MS, 0, 2 * MS, 2 * MS, false }));
}

TEST(a_repeated_picture_costs_no_rest_but_does_not_end_the_pace)
{
	PaceCosts repeated = { 16 * MS, MS, 0, MS, 0, true };
	PaceCosts costly = { 16 * MS, 4 * MS, 0, 2 * MS, 2 * MS, true };
	Pace pace = { };

	EXPECT_EQ(0, pace_rest_ns(&pace, &costly));
	EXPECT_EQ(0, pace_rest_ns(&pace, &repeated));
	EXPECT_EQ(352 * MS, pace_rest_ns(&pace, &costly));
}

TEST(a_stalled_host_does_not_freeze_the_viewer)
{
	EXPECT_EQ(5000 * MS, steady_rest((PaceCosts){ 16 * MS, MS, 0, 60000 * MS }));
}

TEST_HARNESS_MAIN
