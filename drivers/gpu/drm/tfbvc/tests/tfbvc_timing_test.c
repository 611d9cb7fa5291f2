// SPDX-License-Identifier: GPL-2.0-or-later
/* Fitting modes to the boards, in the kernel's own arithmetic. */

#include <linux/prandom.h>
#include <linux/sizes.h>

#include <kunit/test.h>

#include "boards/tfbvc_c80_timing.h"
#include "boards/tfbvc_cdi_timing.h"
#include "boards/tfbvc_tfb_timing.h"
#include "boards/tfbvc_vsc_timing.h"

static const struct board_case {
	const char *name;
	const struct tfbvc_chip *chip;
	struct tfbvc_limits limits;
	/* This is the mode of the board's own documents, and what XRGB8888 becomes in it. */
	struct tfbvc_mode mode;
	u32 stand_in;
} board_cases[] = {
#ifdef CONFIG_DRM_TFBVC_C80
	{
		"c80 stock", &tfbvc_c80_chip,
		{ 0, 1, SZ_4M, SZ_2M, 135000, 50000, 67000, 4096, 4096 },
		{ 64000, { 1024, 1072, 1136, 1320 }, { 768, 772, 776, 808 } },
		DRM_FORMAT_RGB565,
	},
#endif
#ifdef CONFIG_DRM_TFBVC_TFB
	{
		"tfb", &tfbvc_tfb_chip,
		{ 0, 0, SZ_512K, SZ_512K, 66000, 33000, 16500, 4096, 4096 },
		{ 30240, { 640, 704, 768, 864 }, { 480, 483, 486, 525 } },
		DRM_FORMAT_RGB332,
	},
#endif
#ifdef CONFIG_DRM_TFBVC_VSC
	{
		"vsc", &tfbvc_vsc_chip,
		{ 0, 0, SZ_1M, SZ_1M, 130000, 6450, 32500, 4096, 4096 },
		{ 25175, { 640, 656, 752, 800 }, { 480, 490, 492, 525 } },
		DRM_FORMAT_RGB332,
	},
#endif
#ifdef CONFIG_DRM_TFBVC_CDI
	{
		"cdi", &tfbvc_cdi_chip,
		{ 0, 0, SZ_4M, SZ_2M, 15105, 0, 0, 4096, 4096 },
		{ 7500, { 384, 400, 436, 480 }, { 280, 286, 289, 312 } },
		DRM_FORMAT_XRGB1555,
	},
#endif
};

KUNIT_ARRAY_PARAM_DESC(board, board_cases, name);

static void its_own_mode_is_kept_as_it_is(struct kunit *test)
{
	const struct board_case *board = test->param_value;
	struct tfbvc_refusal why;
	struct tfbvc_setup setup;

	KUNIT_ASSERT_TRUE(test, tfbvc_fit(board->chip, &board->limits, &board->mode,
					  DRM_FORMAT_XRGB8888, &setup, &why));
	KUNIT_EXPECT_TRUE(test, tfbvc_same_mode(&setup.mode, &board->mode));
	KUNIT_EXPECT_EQ(test, setup.format->fourcc, board->stand_in);
}

static void spoil(u32 *value, struct rnd_state *random)
{
	u32 noise = prandom_u32_state(random);

	if (noise % 4 == 0)
		*value = (noise >> 16) >> (noise >> 2) % 16;
}

static void any_mode_keeps_its_size_or_is_refused_with_a_reason(struct kunit *test)
{
	const struct board_case *board = test->param_value;
	unsigned int round, fitted = 0;
	struct rnd_state random;

	prandom_seed_state(&random, 1);
	for (round = 0; round < 2000; round++) {
		struct tfbvc_mode mode = board->mode;
		struct tfbvc_refusal why = { };
		struct tfbvc_setup setup;

		spoil(&mode.clock_khz, &random);
		spoil(&mode.h.display, &random);
		spoil(&mode.h.sync_end, &random);
		spoil(&mode.h.total, &random);
		spoil(&mode.v.display, &random);
		spoil(&mode.v.total, &random);
		if (!tfbvc_fit(board->chip, &board->limits, &mode, TFBVC_ANY_FORMAT, &setup,
			       &why)) {
			KUNIT_ASSERT_NOT_NULL(test, why.what);
			continue;
		}

		fitted++;
		KUNIT_ASSERT_EQ(test, setup.mode.h.display, mode.h.display);
		KUNIT_ASSERT_EQ(test, setup.mode.v.display, mode.v.display);
		KUNIT_ASSERT_LE(test, setup.pitch_bytes * mode.v.display, board->limits.vram_bytes);
	}

	KUNIT_EXPECT_GT(test, fitted, 100);
}

static struct kunit_case tfbvc_timing_cases[] = {
	KUNIT_CASE_PARAM(its_own_mode_is_kept_as_it_is, board_gen_params),
	KUNIT_CASE_PARAM(any_mode_keeps_its_size_or_is_refused_with_a_reason, board_gen_params),
	{ }
};

static struct kunit_suite tfbvc_timing_suite = {
	.name = "tfbvc_timing",
	.test_cases = tfbvc_timing_cases,
};

kunit_test_suite(tfbvc_timing_suite);
