// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests how the driver turns a mode into the C80's register values. */

#include <kselftest_harness.h>

#include "lib/board_limits.h"
#include "boards/tfbvc_c80_timing.h"

static const struct tfbvc_mode report_mode = {
	64000, { 1024, 1072, 1136, 1320 }, { 768, 772, 776, 808 },
};

static struct tfbvc_setup setup;
static struct tfbvc_refusal why;

static bool fit(const struct tfbvc_limits *limits, struct tfbvc_mode mode, u32 fourcc)
{
	return tfbvc_fit(&tfbvc_c80_chip, limits, &mode, fourcc, &setup, &why);
}

TEST(the_reports_mode_gives_the_reports_tables)
{
	struct tfbvc_c80_timing regs;

	ASSERT_TRUE(fit(&stock_limits, report_mode, DRM_FORMAT_RGB565));
	regs = tfbvc_c80_timing(&stock_limits, &setup);

	EXPECT_EQ(0x149, regs.htotal);
	EXPECT_EQ(0x00f, regs.hesync);
	EXPECT_EQ(0x03d, regs.heblnk);
	EXPECT_EQ(0x13d, regs.hsblnk);
	EXPECT_EQ(0x327, regs.vtotal);
	EXPECT_EQ(0x007, regs.vesync);
	EXPECT_EQ(0x023, regs.veblnk);
	EXPECT_EQ(0x323, regs.vsblnk);
	EXPECT_EQ(0x45, regs.mux1);
	EXPECT_EQ(0x04, regs.mux2);
	EXPECT_EQ(0x52, regs.output_clock);
	EXPECT_EQ(0x3f8, regs.sammask);
	EXPECT_EQ(0x800, setup.pitch_bytes);
}

TEST(the_ntsc_mode_gives_table_a_4)
{
	struct tfbvc_mode ntsc = { 14318, { 754, 775, 843, 910 }, { 479, 485, 491, 525 }, true };
	struct tfbvc_c80_timing regs;

	ASSERT_TRUE(fit(&c80_limits, ntsc, DRM_FORMAT_XRGB8888));
	regs = tfbvc_c80_timing(&c80_limits, &setup);

	EXPECT_EQ(0x38d, regs.htotal);
	EXPECT_EQ(0x043, regs.hesync);
	EXPECT_EQ(0x182, regs.heserr);
	EXPECT_EQ(0x086, regs.heblnk);
	EXPECT_EQ(0x378, regs.hsblnk);
	EXPECT_EQ(0x20c, regs.vtotal);
	EXPECT_EQ(0x00b, regs.vesync);
	EXPECT_EQ(0x027, regs.veblnk);
	EXPECT_EQ(0x206, regs.vsblnk);
	/* With NTSC, an even VSAREA starts the area on an even line (SPRU111A 4.7.1). */
	EXPECT_EQ(0x026, regs.vsarea);
	EXPECT_EQ(0x026 + 479, regs.vearea);
	EXPECT_EQ(0xa02a, regs.ftctl);

	ntsc.v.sync_end = 505;
	ASSERT_FALSE(fit(&c80_limits, ntsc, DRM_FORMAT_XRGB8888));
	EXPECT_STREQ("the vertical back porch", why.what);
}

TEST(positive_syncs_are_inverted_by_the_palette)
{
	struct tfbvc_mode mode = report_mode;

	mode.v.sync_positive = true;
	ASSERT_TRUE(fit(&c80_limits, mode, DRM_FORMAT_C8));
	EXPECT_EQ(0x02, tfbvc_c80_timing(&c80_limits, &setup).general);
}

TEST(xrgb8888_becomes_the_deepest_format_that_fits_a_bank)
{
	const struct tfbvc_mode svga = { 40000, { 800, 840, 968, 1056 }, { 600, 601, 605, 628 } };
	const struct tfbvc_mode sxga = {
		108000, { 1280, 1328, 1440, 1688 }, { 1024, 1025, 1028, 1066 }
	};

	ASSERT_TRUE(fit(&stock_limits, svga, DRM_FORMAT_XRGB8888));
	EXPECT_EQ(DRM_FORMAT_XRGB8888, setup.format->fourcc);
	ASSERT_TRUE(fit(&stock_limits, report_mode, DRM_FORMAT_XRGB8888));
	EXPECT_EQ(DRM_FORMAT_RGB565, setup.format->fourcc);
	ASSERT_TRUE(fit(&stock_limits, sxga, DRM_FORMAT_XRGB8888));
	EXPECT_EQ(DRM_FORMAT_RGB332, setup.format->fourcc);

	ASSERT_FALSE(fit(&stock_limits, sxga, DRM_FORMAT_RGB565));
	EXPECT_STREQ("the picture", why.what);
	EXPECT_EQ(1280 * 1024 * 2, why.value);
	EXPECT_EQ(2 << 20, why.limit);
	EXPECT_FALSE(fit(&stock_limits, svga, DRM_FORMAT_RGB332));
}

TEST(fclk_is_divided_down_to_its_rating)
{
	const struct tfbvc_mode fast = { 101000, { 640, 656, 752, 800 }, { 480, 490, 492, 525 } };

	ASSERT_TRUE(fit(&stock_limits, fast, DRM_FORMAT_XRGB8888));
	EXPECT_EQ(0x51, tfbvc_c80_timing(&stock_limits, &setup).output_clock);
}

TEST_HARNESS_MAIN
