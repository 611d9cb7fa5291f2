// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests the driver's modes for the CD-i board: first against the documents, then on the model. */

#include "lib/cdi_example.h"
#include "boards/tfbvc_cdi_timing.h"

static const struct tfbvc_limits limits = {
	.vram_bytes = 1 << 20, .bank_bytes = 1 << 19, .dot_max_khz = CDI_DOT_MAX_KHZ,
	TFBVC_PICTURE_LIMITS,
};

static const struct tfbvc_mode pal = { 7500, { 384, 400, 436, 480 }, { 280, 286, 289, 312 } };

static struct tfbvc_setup setup;
static struct tfbvc_refusal why;

static bool fits(const struct tfbvc_mode *mode, u32 fourcc)
{
	return tfbvc_fit(&tfbvc_cdi_chip, &limits, mode, fourcc, &setup, &why);
}

TEST(pal_has_appendix_gs_values)
{
	struct tfbvc_cdi_timing timing;

	ASSERT_TRUE(fits(&pal, DRM_FORMAT_C8));
	EXPECT_TRUE(tfbvc_same_mode(&pal, &setup.mode));
	timing = tfbvc_cdi_timing(&setup);
	EXPECT_EQ(30000000, timing.crystal_hz);
	EXPECT_EQ(0x4000, timing.dcr1);
	EXPECT_EQ(0, timing.csr1);
}

TEST(broadcast_ntsc_is_taken_as_the_chips_own_and_nothing_further_off_is)
{
	struct tfbvc_mode mode = {
		13500, { 720, 739, 801, 858 }, { 480, 488, 494, 525 }, .interlaced = true,
	};

	ASSERT_TRUE(fits(&mode, DRM_FORMAT_C4));
	EXPECT_EQ(30209700, tfbvc_cdi_timing(&setup).crystal_hz);
	EXPECT_EQ(0x7800, tfbvc_cdi_timing(&setup).dcr1);
	EXPECT_EQ(2, tfbvc_cdi_timing(&setup).csr1);
	EXPECT_FALSE(fits(&mode, DRM_FORMAT_XRGB8888));
	EXPECT_FALSE(fits(&pal, DRM_FORMAT_C4));

	mode.clock_khz = 13600;
	EXPECT_FALSE(fits(&mode, DRM_FORMAT_C4));
	mode = pal;
	mode.v.total = 314;
	EXPECT_FALSE(fits(&mode, DRM_FORMAT_C8));
	mode = pal;
	mode.h.display = 380;
	EXPECT_FALSE(fits(&mode, DRM_FORMAT_C8));
}

TEST(xrgb8888_has_15_bits_with_two_banks_and_8_with_one)
{
	struct tfbvc_limits one_bank = limits;

	ASSERT_TRUE(fits(&pal, DRM_FORMAT_XRGB8888));
	EXPECT_EQ(DRM_FORMAT_XRGB1555, setup.format->fourcc);

	one_bank.vram_bytes = one_bank.bank_bytes;
	ASSERT_TRUE(tfbvc_fit(&tfbvc_cdi_chip, &one_bank, &pal, DRM_FORMAT_XRGB8888, &setup, &why));
	EXPECT_EQ(DRM_FORMAT_RGB332, setup.format->fourcc);
	EXPECT_FALSE(tfbvc_fit(&tfbvc_cdi_chip, &one_bank, &pal, DRM_FORMAT_XRGB1555, &setup,
			       &why));
}

TEST_F(pal, each_of_the_16_modes_comes_out_of_the_pins_as_it_is_listed)
{
	struct bench *bench = self->bench;

	ASSERT_EQ(16, tfbvc_cdi_chip.num_only_modes);
	for (int i = 0; i < 16; i++) {
		const struct tfbvc_mode *mode = &tfbvc_cdi_chip.only_modes[i];
		u32 dots = LINE_DOTS / mode->h.total, fields = 1 + mode->interlaced;
		u32 frame = LINE_DOTS * mode->v.total;
		struct tfbvc_cdi_timing timing;
		struct pulse pulse;

		ASSERT_TRUE(fits(mode, TFBVC_ANY_FORMAT));
		timing = tfbvc_cdi_timing(&setup);
		cdi_board_ops.reset(&self->board);
		bench->clock_hz = timing.crystal_hz;
		word_set(bench, CSR1, timing.csr1);
		word_set(bench, DCR1, timing.dcr1 | 0x8000);
		EXPECT_EQ(mode->clock_khz, timing.crystal_hz / 2 / dots / 1000);

		EXPECT_EQ(mode->v.total, bench_pulses(bench, HSYNC_PIN, frame, &pulse, 1));
		EXPECT_EQ(dots * (mode->h.sync_end - mode->h.sync_start), pulse.dots);
		EXPECT_EQ(fields, bench_pulses(bench, VSYNC_PIN, frame, &pulse, 1));
		EXPECT_EQ(LINE_DOTS * (mode->v.sync_end - mode->v.sync_start) / fields, pulse.dots);
		bench_pulses(bench, BLANK_PIN, frame, &pulse, 1);
		EXPECT_EQ((mode->v.total - mode->v.sync_start) / fields, pulse.dots / LINE_DOTS);
		EXPECT_EQ(dots * (mode->h.total - mode->h.sync_start), pulse.dots % LINE_DOTS);

		bench_draw_frame(bench);
		EXPECT_EQ(mode->h.display, bench->canvas.width);
		EXPECT_EQ(mode->v.display, bench->canvas.height);
	}
}

TEST_HARNESS_MAIN
