// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests how the driver turns a mode into the TFB's parameters. */

#include <kselftest_harness.h>

#include "lib/board_limits.h"
#include "lib/tfb_apple.h"
#include "boards/tfbvc_tfb_timing.h"

static const struct tfbvc_mode apple_mode = {
	30240, { 640, 704, 768, 864 }, { 480, 483, 486, 525 },
};

static struct tfbvc_tfb_timing timing;
static struct tfbvc_setup setup;
static struct tfbvc_refusal why;

static bool fit(struct tfbvc_mode mode, u32 fourcc)
{
	if (!tfbvc_fit(&tfbvc_tfb_chip, &tfb_limits, &mode, fourcc, &setup, &why))
		return false;

	timing = tfbvc_tfb_timing(&setup);
	return true;
}

#define PARAMETER(name) tfb_get(timing.regs, TFB_##name)

TEST(apples_mode_gives_apples_values_at_all_four_depths)
{
	static const u32 formats[] = { DRM_FORMAT_C1, DRM_FORMAT_C2, DRM_FORMAT_C4, DRM_FORMAT_C8 };

	for (int set = APPLE_1_BIT; set <= APPLE_8_BITS; set++) {
		ASSERT_TRUE(fit(apple_mode, formats[set]));
		EXPECT_EQ(20 << set, PARAMETER(LENGTH));

		/*
		 * BASE and LENGTH are not compared, because Apple lays out its memory
		 * differently. Nor is SYNCINTERVAL, for which Apple's values follow no
		 * rule.
		 */
		for (int i = TFB_RFSH; i < TFB_PARAMETERS; i++) {
			if (i == TFB_SYNCINTERVAL)
				continue;
			EXPECT_EQ(tfb_get(apple_sets[set], i), tfb_get(timing.regs, i))
				TH_LOG("%s in set %d", tfb_layouts[i].name, set);
		}
	}
}

TEST(the_ntsc_set_comes_out_but_for_its_off_centre_half_line)
{
	const struct tfbvc_mode ntsc = {
		12273, { 640, 660, 716, 780 }, { 480, 486, 492, 525 }, true
	};

	ASSERT_TRUE(fit(ntsc, DRM_FORMAT_C8));
	EXPECT_EQ(133, PARAMETER(HALFLINE));
	EXPECT_EQ(183, PARAMETER(HPIXELS));
	/* Half a line is 195 scaled clocks, and 2.35 us at 6.14 MHz is 14 of them. */
	EXPECT_EQ(181, PARAMETER(SYNCINTERVAL));
	for (int i = TFB_RFSH; i < TFB_PARAMETERS; i++) {
		if (i == TFB_SYNCINTERVAL || i == TFB_HALFLINE || i == TFB_HPIXELS)
			continue;
		EXPECT_EQ(tfb_get(apple_sets[APPLE_INTERLACED], i), tfb_get(timing.regs, i))
			TH_LOG("%s", tfb_layouts[i].name);
	}
}

TEST(appendix_as_line_holds_at_16_bits)
{
	const struct tfbvc_mode mode = { 28571, { 640, 711, 782, 907 }, { 400, 403, 406, 440 } };

	ASSERT_TRUE(fit(mode, DRM_FORMAT_RGB565));
	EXPECT_EQ(0, PARAMETER(DEPTH));
	EXPECT_EQ(0x45, PARAMETER(HSYNCSTART));
	EXPECT_EQ(0x45, PARAMETER(HSYNCFINISH));
	EXPECT_EQ(0x77 + 0x02, PARAMETER(HEARLY) + PARAMETER(HLATE));
	EXPECT_EQ(0xfc + 0x180, PARAMETER(HALFLINE) + PARAMETER(HPIXELS));
	EXPECT_EQ(3, PARAMETER(RFSH));
	/* Section 5.2 gives this value for 16 bits a pixel, with a dot clock near CPU2X. */
	EXPECT_EQ(2, PARAMETER(SETUP));
}

TEST(xrgb8888_becomes_16_bits_where_they_fit)
{
	const struct tfbvc_mode small = { 15670, { 512, 528, 560, 640 }, { 384, 385, 388, 407 } };

	ASSERT_TRUE(fit(small, DRM_FORMAT_XRGB8888));
	EXPECT_EQ(DRM_FORMAT_RGB565, setup.format->fourcc);
	ASSERT_TRUE(fit(apple_mode, DRM_FORMAT_XRGB8888));
	EXPECT_EQ(DRM_FORMAT_RGB332, setup.format->fourcc);
}

TEST(a_refusal_names_the_field_the_clock_or_the_memory)
{
	static const struct {
		struct tfbvc_mode mode;
		u32 fourcc;
		const char *what;
		u32 value, limit;
	} cases[] = {
		{ { 30240, { 640, 704, 768, 864 }, { 480, 483, 486, 525 } },
		  DRM_FORMAT_RGB565, "the picture", 614400, 524288 },
		{ { 33001, { 512, 528, 560, 640 }, { 384, 385, 388, 407 } },
		  DRM_FORMAT_RGB565, "scaled pixel clock", 33001, 33000 },
		{ { 30000, { 320, 578, 600, 864 }, { 480, 483, 486, 525 } },
		  DRM_FORMAT_RGB565, "HSYNCSTART", 258, 257 },
		{ { 30000, { 320, 340, 360, 555 }, { 480, 483, 486, 525 } },
		  DRM_FORMAT_RGB565, "HEARLY", 130, 129 },
		{ { 30240, { 640, 704, 768, 864 }, { 480, 483, 486, 489 } },
		  DRM_FORMAT_C8, "VBACKPORCH", 6, 8 },
		{ { 60000, { 640, 704, 768, 864 }, { 1025, 1028, 1031, 1060 } },
		  DRM_FORMAT_C1, "VLINES", 2050, 2048 },
		{ { 30240, { 648, 704, 768, 864 }, { 480, 483, 486, 525 } },
		  DRM_FORMAT_C1, "the width", 648, 16 },
		{ { 7000, { 640, 704, 768, 864 }, { 200, 203, 206, 225 } },
		  DRM_FORMAT_C8, "RFSH", 8, 7 },
	};

	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		ASSERT_FALSE(fit(cases[i].mode, cases[i].fourcc)) TH_LOG("%s", cases[i].what);
		EXPECT_NE(NULL, strstr(why.what, cases[i].what)) TH_LOG("%s", why.what);
		EXPECT_EQ(cases[i].value, why.value);
		EXPECT_EQ(cases[i].limit, why.limit);
	}
}

TEST_HARNESS_MAIN
