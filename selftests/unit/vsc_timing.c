// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests how the driver turns a mode into the TMS34061's register values. */

#include <kselftest_harness.h>

#include "lib/board_limits.h"
#include "boards/tfbvc_vsc_timing.h"

/*
 * This is the mode of the guide's section 8.1. Its line is 108 VIDCLKs, each of 296.875 ns
 * and 8 pixels.
 */
static const struct tfbvc_mode example = { 26947, { 640, 696, 768, 864 }, { 480, 482, 489, 512 } };

static struct tfbvc_vsc_timing timing;
static struct tfbvc_setup setup;

static bool fit(struct tfbvc_mode mode, u32 fourcc)
{
	struct tfbvc_refusal why;

	if (!tfbvc_fit(&tfbvc_vsc_chip, &vsc_limits, &mode, fourcc, &setup, &why))
		return false;

	timing = tfbvc_vsc_timing(&setup);
	return true;
}

TEST(the_guides_mode_gives_the_guides_values)
{
	static const u16 expected[] = { 0x08, 0x14, 0x64, 0x6b, 0x06, 0x1d, 0x1fd, 0x1ff };

	ASSERT_TRUE(fit(example, DRM_FORMAT_C4));
	EXPECT_EQ(8, setup.step_dots);
	for (int i = 0; i < ARRAY_SIZE(expected); i++)
		EXPECT_EQ(expected[i], timing.regs[i]);
	EXPECT_EQ(2, timing.regs[VSC_DISPLAY_UPDATE]);
}

TEST(interlace_has_even_totals_and_a_doubled_increment)
{
	struct tfbvc_mode ntsc = { 13500, { 720, 739, 801, 858 }, { 480, 488, 494, 525 }, true };

	ASSERT_TRUE(fit(ntsc, DRM_FORMAT_C8));
	EXPECT_EQ(0x106, timing.regs[VSC_VT]);
	EXPECT_EQ(214, timing.regs[VSC_HT]);
	EXPECT_EQ(8, timing.regs[VSC_DISPLAY_UPDATE]);
}

TEST(the_divider_is_the_smallest_that_keeps_vidclk_within_its_limits)
{
	static const struct {
		u32 clock_khz, front_porch, divider;
	} cases[] = {
		{ 25800, 56, 4 }, { 25801, 56, 8 }, { 31999, 8, 8 }, { 32000, 8, 16 },
		{ 32000, 16, 8 },
	};

	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		struct tfbvc_mode mode = example;

		mode.clock_khz = cases[i].clock_khz;
		mode.h.sync_start = 640 + cases[i].front_porch;
		ASSERT_TRUE(fit(mode, DRM_FORMAT_C8));
		EXPECT_EQ(cases[i].divider, setup.step_dots) TH_LOG("case %d", i);
	}
}

TEST_HARNESS_MAIN
