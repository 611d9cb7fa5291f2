// SPDX-License-Identifier: GPL-2.0-or-later
/* For the debug kernel, after other programs: nothing that they did has leaked. */

#include "lib/fixture.h"

#define KMEMLEAK "/sys/kernel/debug/kmemleak"

TEST(kmemleak_finds_nothing_once_the_module_is_gone)
{
	char *report;

	ASSERT_EQ(0, RUN(NULL, "rmmod", "tfbvc"));
	/* It ignores what is under five seconds old, and reports only on a second sight. */
	for (int scan = 0; scan < 3; scan++) {
		sleep(2);
		write_file(KMEMLEAK, "scan");
	}
	ASSERT_EQ(0, RUN(&report, "cat", KMEMLEAK));
	EXPECT_STREQ("", report);
}

TEST_HARNESS_MAIN
