// SPDX-License-Identifier: GPL-2.0-or-later
/* From a format and a GAMMA_LUT to the entries of a palette. */

#include <linux/unaligned.h>

#include <drm/drm_mode.h>
#include <kunit/test.h>

#include "boards/tfbvc_palette.h"

static const struct entry_case {
	const char *name;
	u32 fourcc;
	bool inverted;
	u8 index;
	u32 rgb;
} entry_cases[] = {
	{ "5-6-5 white is white", DRM_FORMAT_RGB565, false, 0xfc, 0xffffff },
	{ "5-6-5 has a sixth bit of green", DRM_FORMAT_RGB565, false, 0x04, 0x000400 },
	{ "5-5-5 repeats its top bits", DRM_FORMAT_XRGB1555, false, 0x80, 0x848484 },
	{ "3-3-2 is a colour cube", DRM_FORMAT_RGB332, false, 0xe6, 0xff24aa },
	{ "3-3-2 passes through gamma", DRM_FORMAT_RGB332, true, 0xe6, 0x00db55 },
	{ "C2 is four greys", DRM_FORMAT_C2, false, 0x40, 0x555555 },
	{ "C2 takes the LUT's first entries", DRM_FORMAT_C2, true, 0xc0, 0xfcfcfc },
	{ "C8 takes its own entry", DRM_FORMAT_C8, true, 0x10, 0xefefef },
};

KUNIT_ARRAY_PARAM_DESC(entry, entry_cases, name);

static void an_entry_has_its_colour(struct kunit *test)
{
	struct drm_color_lut *lut = kunit_kcalloc(test, TFBVC_GAMMA_SIZE, sizeof(*lut), GFP_KERNEL);
	const struct entry_case *entry = test->param_value;
	unsigned int i;
	u8 rgb[3];

	KUNIT_ASSERT_NOT_NULL(test, lut);
	for (i = 0; i < TFBVC_GAMMA_SIZE; i++) {
		u16 level = U16_MAX - i * 0x101;

		lut[i] = (struct drm_color_lut){ level, level, level };
	}

	tfbvc_palette_entry(entry->fourcc, entry->inverted ? lut : NULL, entry->index, rgb);
	KUNIT_EXPECT_EQ(test, get_unaligned_be24(rgb), entry->rgb);
}

static struct kunit_case tfbvc_palette_cases[] = {
	KUNIT_CASE_PARAM(an_entry_has_its_colour, entry_gen_params),
	{ }
};

static struct kunit_suite tfbvc_palette_suite = {
	.name = "tfbvc_palette",
	.test_cases = tfbvc_palette_cases,
};

kunit_test_suite(tfbvc_palette_suite);
