// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests the model of the TFB, against its specification and the values of Apple's driver. */

#include <kselftest_harness.h>

#include "lib/tfb_apple.h"
#include "tfb-board.h"

#define LINE_DOTS	864
#define FIRST_PIXEL	0x20

enum { HSYNC, VSYNC, CSYNC, CBLANK };

FIXTURE(card) {
	TfbBoard board;
	struct bench *bench;
	uint8_t regs[16];
};

FIXTURE_SETUP(card)
{
	self->board.vram_kib = 512;
	self->bench = bench_create(&tfb_board_ops, &self->board);
	self->bench->clock_hz = 30240000;
	memcpy(self->regs, apple_sets[APPLE_8_BITS], 16);
}

FIXTURE_TEARDOWN(card)
{
	bench_destroy(self->bench);
}

static uint8_t grey(struct bench *bench, uint32_t x, uint32_t y)
{
	return bench_pixel(bench, x, y);
}

TEST_F(card, apples_four_depths_are_640x480_at_66_67_hz)
{
	struct bench *bench = self->bench;

	for (int set = APPLE_1_BIT; set <= APPLE_8_BITS; set++) {
		/*
		 * For each depth, these are the colour indices of the picture's first two
		 * pixels, which start at a byte 0xb4, and of its last pixel, which ends a
		 * byte 0x01.
		 */
		static const uint8_t indices[][3] = {
			{ 0x80, 0x00, 0x80 }, { 0x80, 0xc0, 0x40 }, { 0xb0, 0x40, 0x10 },
			{ 0xb4, 0x00, 0x01 },
		};

		memset(bench->vram, 0, 512 << 10);
		bench->vram[FIRST_PIXEL] = 0xb4;
		bench->vram[FIRST_PIXEL + 479 * (128 << set) + (80 << set) - 1] = 0x01;
		tfb_load(bench, apple_sets[set]);

		EXPECT_EQ(42 * LINE_DOTS, bench_run_to(bench, BEAM_PICTURE));
		EXPECT_EQ(480 * LINE_DOTS, bench_run_to(bench, BEAM_BLANK));
		EXPECT_EQ(3 * LINE_DOTS, bench_run_to(bench, BEAM_INTERRUPT));
		EXPECT_EQ(30240000 * 3 / 200, bench_run_to(bench, BEAM_INTERRUPT));

		bench_draw_frame(bench);
		ASSERT_EQ(640, bench->canvas.width);
		ASSERT_EQ(480, bench->canvas.rows_drawn);
		EXPECT_EQ(indices[set][0], grey(bench, 0, 0));
		EXPECT_EQ(indices[set][1], grey(bench, 1, 0));
		EXPECT_EQ(indices[set][2], grey(bench, 639, 479));
		EXPECT_STREQ("", bench_breaches(bench));
	}
}

TEST_F(card, the_interlaced_set_weaves_480_rows_from_fields_of_262_and_a_half_lines)
{
	struct bench *bench = self->bench;

	for (int y = 0; y < 480; y++)
		bench->vram[FIRST_PIXEL + 1024 * y + 639] = y;
	bench->clock_hz = 12272727;
	tfb_load(bench, apple_sets[APPLE_INTERLACED]);

	/* In this set, HALFLINE ends 388 dots into a line of 780, not quite in the middle. */
	EXPECT_EQ(262 * 780 + 388, bench_run_to(bench, BEAM_INTERRUPT));
	EXPECT_EQ(262 * 780 + 392, bench_run_to(bench, BEAM_INTERRUPT));

	bench_draw_frame(bench);
	ASSERT_EQ(640, bench->canvas.width);
	ASSERT_EQ(480, bench->canvas.rows_drawn);
	for (int y = 0; y < 480; y++)
		ASSERT_EQ(y & 0xff, grey(bench, 639, y));
	EXPECT_STREQ("", bench_breaches(bench));
}

TEST_F(card, composite_sync_equalises_on_either_side_of_vsync_and_is_serrated_in_it)
{
	struct bench *bench = self->bench;
	struct pulse pulses[540];

	/*
	 * Appendix A has three lines of equalising pulses on either side of vsync. So each
	 * field has 6 wide pulses in vsync, 6 equalising pulses, 254 or 253 hsyncs, and 6
	 * more equalising pulses in the front porch.
	 */
	self->bench->clock_hz = 12272727;
	tfb_load(bench, apple_sets[APPLE_INTERLACED]);
	ASSERT_EQ(2 * 3 * 6 + 254 + 253, bench_pulses(bench, CSYNC, 525 * 780, pulses, 540));
	EXPECT_EQ(2 * 0x60, pulses[5].dots);
	EXPECT_EQ(2 * 780 + 388, pulses[5].start);
	for (int i = 0; i < 6; i++) {
		EXPECT_EQ(26, pulses[6 + i].dots);
		EXPECT_EQ((6 + i) / 2 * 780 + i % 2 * 388, pulses[6 + i].start);
		EXPECT_EQ(26, pulses[272 + 6 + i].dots);
		EXPECT_EQ((531 + i) / 2 * 780 + (531 + i) % 2 * 388, pulses[272 + 6 + i].start);
	}
	EXPECT_EQ(56, pulses[12].dots);
	EXPECT_EQ(26, pulses[12 + 254].dots);
	EXPECT_EQ(259 * 780 + 388, pulses[12 + 254].start);

	ASSERT_EQ(2, bench_pulses(bench, VSYNC, 525 * 780, pulses, 2));
	EXPECT_EQ(3 * 780, pulses[1].dots);
	EXPECT_EQ(525, bench_pulses(bench, HSYNC, 525 * 780, pulses, 1));
	EXPECT_EQ(481, bench_pulses(bench, CBLANK, 525 * 780, pulses, 2));
	EXPECT_EQ(780 - 640, pulses[1].dots);
}

TEST_F(card, a_half_line_off_the_middle_names_its_rule)
{
	memcpy(self->regs, apple_sets[APPLE_INTERLACED], 16);
	self->regs[12]--;
	self->regs[13] += 0x40;
	self->bench->clock_hz = 12272727;
	tfb_load(self->bench, self->regs);
	bench_begin_frame(self->bench);
	EXPECT_STREQ(" tfb-midpoint", bench_breaches(self->bench));
}

TEST_F(card, interlace_addresses_and_interlaced_timing_are_separate)
{
	struct bench *bench = self->bench;

	bench->vram[FIRST_PIXEL + 5 * 1024] = 7;
	memcpy(self->regs, apple_sets[APPLE_INTERLACED], 16);
	self->regs[1] &= ~0x10;
	tfb_load(bench, self->regs);
	bench_draw_frame(bench);
	EXPECT_EQ(7, grey(bench, 0, 10));
	EXPECT_EQ(7, grey(bench, 0, 11));

	self->regs[1] |= 0x10;
	self->regs[7]++;
	tfb_load(bench, self->regs);
	bench_draw_frame(bench);
	EXPECT_EQ(240, bench->canvas.rows_drawn);
	EXPECT_EQ(0, grey(bench, 0, 2));
	bench_draw_frame(bench);
	EXPECT_EQ(7, grey(bench, 0, 2));
	EXPECT_STREQ(" tfb-odd-field", bench_breaches(bench));
}

/* Appendix A's horizontal values count pixels, so they are right only at 16 bits a pixel. */
TEST_F(card, appendix_a_is_a_line_of_907_clocks)
{
	static const uint8_t appendix_a[16] = {
		0x14, 0x67, 0xda, 0x80, 0xa4, 0xe5, 0x77, 0x3c,
		0x85, 0x45, 0x45, 0x77, 0xfc, 0x02, 0x60, 0x8c,
	};
	struct bench *bench = self->bench;
	Raster raster;

	/* Put a red, a green and a blue pixel, little-endian, where BASE = 0x1da80 points. */
	memcpy(bench->vram + 0x76a00, "\x00\xf8\xe0\x07\x1f\x00", 6);
	tfb_load(bench, appendix_a);
	raster = tfb_board_ops.raster(&self->board, 0);
	EXPECT_EQ(907, raster.line_dots);
	EXPECT_EQ(640, raster.width);
	EXPECT_EQ(480, raster.height);
	EXPECT_EQ(520, raster.lines);
	EXPECT_EQ(0x1a4, tfb_get(self->board.tfb.regs, TFB_SYNCINTERVAL));

	bench_draw_frame(bench);
	EXPECT_EQ(0xf80000, bench_pixel(bench, 0, 0));
	EXPECT_EQ(0x00fc00, bench_pixel(bench, 1, 0));
	EXPECT_EQ(0x0000f8, bench_pixel(bench, 2, 0));
	/* The appendix's HLATE is only 140 ns, and its SETUP and size are meant for 1 bit. */
	EXPECT_STREQ(" tfb-setup tfb-hlate tfb-memory", bench_breaches(bench));
}

TEST_F(card, each_parameter_has_its_width_and_no_bit_is_shared)
{
	static const uint8_t widths[TFB_PARAMETERS] = {
		17, 10, 3, 1, 1, 3, 1, 3, 1, 8, 8, 7, 6, 9, 10, 9, 5, 7, 8, 11,
	};
	uint8_t regs[16] = {};

	for (int i = 0; i < TFB_PARAMETERS; i++) {
		EXPECT_EQ(0, tfb_get(regs, i));
		tfb_set(regs, i, ~0U);
		EXPECT_EQ((1 << widths[i]) - 1, tfb_get(regs, i));
	}
	for (int i = 0; i < 16; i++)
		EXPECT_EQ(0xff, regs[i]);
}

TEST_F(card, after_a_reset_the_registers_are_loaded_from_the_top_down)
{
	for (int i = 0; i < 16; i++)
		bench_write(self->bench, 0x3c - 4 * i, 1, apple_sets[APPLE_1_BIT][i]);
	EXPECT_EQ(640, tfb_board_ops.raster(&self->board, 0).width);

	/* POLARITY is now set, and a register answers at any of its word's four bytes. */
	bench_write(self->bench, 0x3f, 1, 0x48);
	EXPECT_EQ(0, tfb_board_ops.raster(&self->board, 0).width);
	EXPECT_STREQ(" tfb-release-alone tfb-settle", bench_breaches(self->bench));
}

TEST_F(card, soft_reset_a_missing_sync_and_an_undefined_depth_stop_the_beam)
{
	static const struct {
		uint8_t reg, value;
		const char *rules;
	} cases[] = {
		{ 15, 0x79, "" }, { 1, 0x4f, " tfb-genlock" }, { 15, 0xa9, " tfb-depth" },
	};

	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		memcpy(self->regs, apple_sets[APPLE_8_BITS], 16);
		self->regs[cases[i].reg] = cases[i].value;
		tfb_load(self->bench, self->regs);
		EXPECT_EQ(0, bench_run(self->bench, 10 * 525 * LINE_DOTS));
		EXPECT_EQ(0, tfb_board_ops.raster(&self->board, 0).width);
		EXPECT_STREQ(cases[i].rules, bench_breaches(self->bench));
	}
}

/* Starts the chip with @regs and GENLOCK, under @sync. */
static void load_genlocked(struct bench *bench, const uint8_t *regs, const SyncSource *sync)
{
	uint8_t held[16];

	memcpy(held, regs, 16);
	held[1] |= 0x08;
	held[15] &= 0x7f;
	tfb_load(bench, held);
	bench->ops->offer_sync(bench->board, 0, sync);
	bench_run(bench, 48);
	bench_write(bench, 0x3c, 1, regs[15]);
}

TEST_F(card, genlock_takes_the_line_and_the_field_from_outside)
{
	/* The first is Apple's own timing. The others have shorter and longer front porches. */
	static const SyncSource syncs[] = {
		{ LINE_DOTS, 64, 1050, 6 }, { 802, 40, 1046, 4 }, { 900, 96, 1250, 10 },
	};
	struct bench *bench = self->bench;

	bench->vram[FIRST_PIXEL + 479 * 1024 + 639] = 9;
	for (int i = 0; i < ARRAY_SIZE(syncs); i++) {
		uint32_t line = syncs[i].line_dots, frame = line * syncs[i].field_half_lines / 2;
		struct pulse pulses[2];

		load_genlocked(bench, self->regs, &syncs[i]);
		EXPECT_EQ(frame - 48, tfb_board_ops.dots_until(&self->board, 0, BEAM_INTERRUPT));
		ASSERT_EQ(frame - 48, bench_run_to(bench, BEAM_INTERRUPT));

		EXPECT_EQ(1, bench_pulses(bench, VSYNC, frame, pulses, 1));
		EXPECT_EQ(syncs[i].vsync_half_lines * line / 2, pulses[0].dots);
		EXPECT_EQ(frame / line, bench_pulses(bench, HSYNC, frame, pulses, 1));
		EXPECT_EQ(syncs[i].hsync_dots, pulses[0].dots);
		EXPECT_EQ(481, bench_pulses(bench, CBLANK, frame, pulses, 2));
		EXPECT_EQ(42 * line + 64 + 96, pulses[0].dots);
		EXPECT_EQ(line - 640, pulses[1].dots);

		bench_draw_frame(bench);
		ASSERT_EQ(640, bench->canvas.width);
		ASSERT_EQ(480, bench->canvas.rows_drawn);
		EXPECT_EQ(9, grey(bench, 639, 479));
	}
}

TEST_F(card, genlock_needs_room_for_both_front_porches)
{
	static const SyncSource syncs[] = { { 800, 64, 1050, 6 }, { LINE_DOTS, 64, 1044, 6 } };

	for (int i = 0; i < ARRAY_SIZE(syncs); i++) {
		load_genlocked(self->bench, self->regs, &syncs[i]);
		EXPECT_EQ(0, bench_run(self->bench, 2 * 525 * LINE_DOTS));
		EXPECT_STREQ(" tfb-genlock", bench_breaches(self->bench));
	}
}

/* The colour of this input is the dot's place in its line. */
static void sample_ramp(BoardHost *host, unsigned int head, uint64_t position, uint32_t *pixels,
			size_t count)
{
	for (size_t i = 0; i < count; i++)
		pixels[i] = 0xab0000 | (position + i) % 2000;
}

TEST_F(card, at_each_depth_the_input_shows_through_pixels_of_0)
{
	/* These are DEPTH's values for 1 to 16 bits a pixel. */
	static const uint8_t depths[] = { 4, 5, 6, 7, 0 };
	static const SyncSource sync = { 2000, 64, 1050, 6 };
	struct bench *bench = self->bench;

	bench->host.sample_input = sample_ramp;
	bench->host.genlocked_heads = 1;
	for (int i = 0; i < ARRAY_SIZE(depths); i++) {
		unsigned int bits = 1 << i, left;

		/* Set the lowest bit of pixel 9. */
		memset(bench->vram, 0, 1024);
		bench->vram[FIRST_PIXEL + 9 * bits / 8] = 1 << (8 - 10 * bits % 8) % 8;
		/* At 2 bits, the 4-bit set gives 1,280 dots, which are merged in two parts. */
		memcpy(self->regs, apple_sets[min(i + (i == 1), APPLE_8_BITS)], 16);
		self->regs[1] = 0xe2;
		self->regs[15] = (self->regs[15] & 0x8f) | depths[i] << 4;
		load_genlocked(bench, self->regs, &sync);
		bench_draw_frame(bench);

		left = i == 1 ? 320 : i == 4 ? 80 : 160;
		ASSERT_EQ(4 * left, bench->canvas.width);
		for (int x = 0; x < bench->canvas.width; x++)
			ASSERT_EQ(x != 9, bench_pixel(bench, x, 0) == (0xab0000 | (left + x)));
	}
}

/* VideoToolbox, in VideoTFB.c, scrolls the running picture with these two writes. */
TEST_F(card, videotoolbox_scrolls_by_writing_the_bytes_of_base)
{
	struct bench *bench = self->bench;

	bench->vram[FIRST_PIXEL + 10 * 1024 + 8] = 0x77;
	tfb_load(bench, self->regs);
	bench_draw_frame(bench);
	EXPECT_EQ(0x77, grey(bench, 8, 10));

	bench_write(bench, 0x0c, 1, 0x0a);
	bench_write(bench, 0x08, 1, 0x0a);
	bench_draw_frame(bench);
	EXPECT_EQ(0x77, grey(bench, 0, 0));
	EXPECT_EQ(0, grey(bench, 8, 10));
}

TEST_F(card, base_is_taken_as_a_field_begins)
{
	struct bench *bench = self->bench;

	bench->vram[FIRST_PIXEL + 100 * 1024] = 1;
	bench->vram[FIRST_PIXEL + 101 * 1024] = 2;
	tfb_load(bench, self->regs);
	bench_begin_frame(bench);
	bench_write(bench, 0x08, 1, 1);
	bench_draw_lines(bench, 480);
	EXPECT_EQ(1, grey(bench, 0, 100));
	bench_draw_frame(bench);
	EXPECT_EQ(2, grey(bench, 0, 100));
	EXPECT_STREQ("", bench_breaches(bench));
}

TEST_F(card, the_address_wraps_at_512_kib_and_a_missing_rank_is_zeros)
{
	struct bench *bench = self->bench;

	memset(bench->vram, 1, 256 << 10);
	memset(bench->vram + (256 << 10), 2, 256 << 10);
	self->regs[2] = 0xff;
	self->regs[3] = 0xff;
	self->regs[15] |= 0x04;
	tfb_load(bench, self->regs);
	bench_draw_frame(bench);
	EXPECT_EQ(2, grey(bench, 3, 0));
	EXPECT_EQ(1, grey(bench, 4, 0));
	EXPECT_STREQ(" tfb-memory", bench_breaches(bench));

	self->board.vram_kib = 256;
	bench_draw_frame(bench);
	EXPECT_EQ(0, grey(bench, 3, 0));
	EXPECT_EQ(1, grey(bench, 4, 0));
	EXPECT_STREQ(" tfb-memory", bench_breaches(bench));
}

TEST_F(card, the_colour_table_reads_back_and_the_registers_do_not)
{
	bench_write(self->bench, 0x1004, 4, 0xff123456);
	EXPECT_EQ(0x123456, bench_read(self->bench, 0x1c04, 4));
	EXPECT_EQ(0, bench_read(self->bench, 0x3c, 1));
	EXPECT_EQ(0, bench_read(self->bench, 0x40, 4));
	EXPECT_STREQ(" tfb-write-only tfb-no-chip", bench_breaches(self->bench));
}

TEST_F(card, each_step_out_of_order_names_its_rule)
{
	bench_write(self->bench, 0x00, 1, 0xc8);
	EXPECT_STREQ(" tfb-unloaded tfb-release-alone tfb-settle", bench_breaches(self->bench));

	tfb_load(self->bench, self->regs);
	bench_write(self->bench, 0x24, 1, 0x1f);
	EXPECT_STREQ(" tfb-load-while-running", bench_breaches(self->bench));

	/* Three scaled clocks at 8 bits are six dots. */
	for (int dots = 6; dots >= 5; dots--) {
		bench_write(self->bench, 0x3c, 1, 0x79);
		bench_run(self->bench, dots);
		bench_write(self->bench, 0x3c, 1, 0xf9);
		EXPECT_STREQ(dots == 6 ? "" : " tfb-settle", bench_breaches(self->bench));
	}
}

TEST_F(card, each_limit_of_the_clock_names_its_rule)
{
	static const struct {
		uint32_t clock_hz;
		uint8_t control, rfsh_setup;
		const char *rules;
	} cases[] = {
		{ 66000000, 0xf9, 0x42, "" },
		{ 66000001, 0xe9, 0x47, " tfb-clock" },
		{ 33000000, 0x89, 0x42, "" },
		{ 33000001, 0x89, 0x42, " tfb-clock" },
		{ 40000000, 0xf9, 0x43, " tfb-setup" },
		{ 30240000, 0xf9, 0x27, " tfb-refresh" },
		{ 30240000, 0xf9, 0x07, " tfb-refresh" },
	};

	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		self->regs[15] = cases[i].control;
		self->regs[1] = cases[i].rfsh_setup;
		self->bench->clock_hz = cases[i].clock_hz;
		tfb_load(self->bench, self->regs);
		bench_begin_frame(self->bench);
		EXPECT_STREQ(cases[i].rules, bench_breaches(self->bench)) TH_LOG("case %d", i);
	}
}

/*
 * The QEMU device sleeps until the time that dots_until() predicts, so the prediction must
 * hold from any state.
 */
TEST_F(card, predictions_and_picture_sizes_hold_whatever_is_written)
{
	struct bench *bench = self->bench;
	uint32_t seed = 3;

	tfb_load(bench, self->regs);
	for (int i = 0; i < 400; i++) {
		BeamEvent event = i % 2 ? BEAM_BLANK : BEAM_INTERRUPT;
		uint64_t predicted;

		for (int reg = 5; reg < 15; reg++)
			bench_write(bench, 4 * reg, 1,
				    random_below(&seed, reg == 6 || reg == 14 ? 3 : 256));
		bench_run(bench, random_below(&seed, 30000));

		predicted = tfb_board_ops.dots_until(&self->board, 0, event);
		ASSERT_EQ(predicted, bench_run_to(bench, event)) TH_LOG("round %d", i);

		if (tfb_board_ops.raster(&self->board, 0).height) {
			bench_draw_frame(bench);
			ASSERT_EQ(bench->canvas.height, bench->canvas.rows_drawn);
		}
	}
	EXPECT_NE(NULL, strstr(bench_breaches(bench), "tfb-load-while-running"));
}

TEST_HARNESS_MAIN
