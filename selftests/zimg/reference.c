// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Compares the KMS tests' reference with zimg, so that a misread standard cannot hide in both the
 * reference and the device. This is built apart, since only it needs zimg.
 */

#include <kselftest_harness.h>
#include <math.h>
#include <zimg.h>

#include "../kms/lib/reference.h"

#define WIDTH 4096

static _Alignas(64) float in[3][WIDTH], out[3][WIDTH];

static zimg_image_format rgb_format(zimg_transfer_characteristics_e transfer)
{
	zimg_image_format format;

	zimg_image_format_default(&format, ZIMG_API_VERSION);
	format.width = WIDTH;
	format.height = 1;
	format.pixel_type = ZIMG_PIXEL_FLOAT;
	format.color_family = ZIMG_COLOR_RGB;
	format.matrix_coefficients = ZIMG_MATRIX_RGB;
	format.color_primaries = ZIMG_PRIMARIES_BT2020;
	format.transfer_characteristics = transfer;
	return format;
}

static bool convert(const zimg_image_format *from, const zimg_image_format *to)
{
	zimg_image_buffer_const source = { ZIMG_API_VERSION };
	zimg_image_buffer target = { ZIMG_API_VERSION };
	zimg_graph_builder_params params;
	zimg_filter_graph *graph;
	size_t bytes;

	zimg_graph_builder_params_default(&params, ZIMG_API_VERSION);
	params.cpu_type = ZIMG_CPU_NONE;
	params.nominal_peak_luminance = 80;
	graph = zimg_filter_graph_build(from, to, &params);
	if (!graph || zimg_filter_graph_get_tmp_size(graph, &bytes))
		return false;

	for (int i = 0; i < 3; i++) {
		source.plane[i].data = in[i];
		source.plane[i].stride = sizeof(*in);
		target.plane[i].data = out[i];
		target.plane[i].stride = sizeof(*out);
	}
	return !zimg_filter_graph_process(graph, &source, &target, aligned_alloc(64, bytes + 64),
					  NULL, NULL, NULL, NULL);
}

TEST(yuv_agrees_at_each_encoding_range_and_depth)
{
	static const zimg_matrix_coefficients_e matrices[] = {
		[BT601] = ZIMG_MATRIX_ST170_M, [BT709] = ZIMG_MATRIX_BT709,
		[BT2020] = ZIMG_MATRIX_BT2020_NCL,
	};
	static const unsigned int depths[] = { 8, 10, 12, 16 };
	zimg_image_format rgb = rgb_format(ZIMG_TRANSFER_BT709), yuv = rgb;
	double worst = 0;

	yuv.color_family = ZIMG_COLOR_YUV;
	yuv.pixel_type = ZIMG_PIXEL_WORD;
	for (int i = 0; i < 6 * 4; i++) {
		unsigned int codes[WIDTH][3];

		yuv.depth = depths[i / 6];
		yuv.matrix_coefficients = matrices[i % 3];
		yuv.pixel_range = i % 2 ? ZIMG_RANGE_FULL : ZIMG_RANGE_LIMITED;
		for (int n = 0; n < 3 * WIDTH; n++) {
			codes[n / 3][n % 3] = lrand48() % (1 << yuv.depth);
			memcpy((char *)in[n % 3] + n / 3 * 2, &codes[n / 3][n % 3], 2);
		}
		ASSERT_TRUE(convert(&yuv, &rgb));

		for (int n = 0; n < 3 * WIDTH; n++) {
			struct rgba ours = from_ycbcr(codes[n / 3], yuv.depth, i % 3, i % 2);

			worst = fmax(worst, 65535 * fabs(ours.rgb[n % 3] - out[n % 3][n / 3]));
		}
	}
	TH_LOG("the largest difference is %.3f codes of 16 bits", worst);
	EXPECT_TRUE(worst < 0.1);
}

FIXTURE(curve) { };

FIXTURE_VARIANT(curve) {
	enum curve to_linear, from_linear;
	zimg_transfer_characteristics_e transfer;
};

FIXTURE_VARIANT_ADD(curve, srgb) { SRGB_EOTF, SRGB_INVERSE_EOTF, ZIMG_TRANSFER_IEC_61966_2_1 };
FIXTURE_VARIANT_ADD(curve, pq) { PQ_125_EOTF, PQ_125_INVERSE_EOTF, ZIMG_TRANSFER_ST2084 };
FIXTURE_VARIANT_ADD(curve, bt2020) { BT2020_INVERSE_OETF, BT2020_OETF, ZIMG_TRANSFER_BT709 };
FIXTURE_VARIANT_ADD(curve, gamma) { GAMMA_22, GAMMA_22_INVERSE, ZIMG_TRANSFER_BT470_M };

FIXTURE_SETUP(curve)
{
}

FIXTURE_TEARDOWN(curve)
{
}

/* Each of our two directions must undo zimg's opposite one, on a ramp of greys. */
TEST_F(curve, agrees_in_both_directions)
{
	zimg_image_format coded = rgb_format(variant->transfer);
	zimg_image_format linear = rgb_format(ZIMG_TRANSFER_LINEAR);
	bool only_luma = variant->from_linear == BT2020_OETF;
	double worst = 0;

	/* zimg uses this OETF only for constant luminance, and otherwise BT.1886's display. */
	if (only_luma) {
		coded.color_family = ZIMG_COLOR_YUV;
		coded.matrix_coefficients = ZIMG_MATRIX_BT2020_CL;
	}

	for (int decodes = 0; decodes < 2; decodes++) {
		for (int n = 0; n < 3 * WIDTH; n++) {
			double grey = (n / 3 + 1.0) / WIDTH;

			in[n % 3][n / 3] = !decodes ? curve_at(variant->to_linear, grey) :
					   only_luma && n % 3 ? 0 : grey;
		}
		ASSERT_TRUE(decodes ? convert(&coded, &linear) : convert(&linear, &coded));

		for (int x = 0; x < WIDTH; x++) {
			double back = out[0][x];

			if (decodes)
				back = curve_at(variant->from_linear, back);
			worst = fmax(worst, fabs(back - (x + 1.0) / WIDTH));
		}
	}
	TH_LOG("the largest difference is %.3f codes of 16 bits", 65535 * worst);
	EXPECT_TRUE(65535 * worst <= 1);
}

TEST_HARNESS_MAIN
