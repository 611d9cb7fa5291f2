// SPDX-License-Identifier: GPL-2.0-or-later
/* The DRM panic screen. The debug kernel can draw it without a real panic. */

#include "lib/fixture.h"

static bool is_white_on_black(const struct output *output)
{
	uint32_t white = as_shown(output, WHITE, DRM_FORMAT_XRGB8888);
	struct picture seen = screenshot(output);
	size_t all = seen.width * seen.height, lit = 0, dark = 0;

	for (size_t i = 0; i < all; i++) {
		lit += seen.pixels[i] == white;
		dark += !seen.pixels[i];
	}

	return lit + dark == all && lit > 500 && lit < all / 4;
}

TEST_F(head, the_panic_screen_replaces_a_picture_in_any_rgb_format_under_any_gamma)
{
	const struct output *output = &self->output;
	struct drm_color_lut lut[LUT_SIZE];
	char trigger[80];

	snprintf(trigger, sizeof(trigger), "/sys/kernel/debug/dri/%s/drm_panic_plane_0",
		 bound_address());
	for (const uint32_t *format = output->board->formats; *format; format++) {
		struct fb fb;

		if (format_bits(*format) < 16)
			continue;

		fb = screen_fb(output, *format, 1);
		lut_fill_noise(lut, *format);
		output_show(output, &fb);
		output_set_lut(output, lut);
		write_file(trigger, "1");
		EXPECT_TRUE(is_white_on_black(output)) TH_LOG("%.4s", (const char *)format);
	}
}

TEST_HARNESS_MAIN
