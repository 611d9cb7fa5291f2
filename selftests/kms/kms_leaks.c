// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Runs last on the debug kernel, to check that the earlier programs leaked
 * nothing.
 */

#include "lib/fixture.h"

#define KMEMLEAK "/sys/kernel/debug/kmemleak"

TEST(kmemleak_finds_nothing_once_the_module_is_gone)
{
	char *report;

	ASSERT_EQ(0, RUN(NULL, "rmmod", "tfbvc"));
	/*
	 * kmemleak ignores objects that are under five seconds old, and reports
	 * a leak only when a second scan finds it too.
	 */
	for (int scan = 0; scan < 3; scan++) {
		sleep(2);
		write_file(KMEMLEAK, "scan");
	}
	ASSERT_EQ(0, RUN(&report, "cat", KMEMLEAK));
	EXPECT_STREQ("", report);
}

TEST_HARNESS_MAIN
