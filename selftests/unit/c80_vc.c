// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests the model of the C80's video controller, against its user's guide, SPRU111A. */

#include "lib/c80_report.h"

/* Marks the line of RGB565 pixels at @offset, by setting their blue to @mark * 8. */
static void mark_line(struct bench *bench, uint32_t offset, uint8_t mark)
{
	for (int x = 0; x < 1024; x++)
		bench->vram[offset + 2 * x + 1] = mark;
}

static uint32_t mark_seen(struct bench *bench, uint32_t y)
{
	return bench_pixel(bench, 0, y) / 8;
}

TEST_F(report, the_example_is_1024x768_at_60_hz)
{
	Raster raster = c80_board_ops.raster(&self->board, 0);

	EXPECT_EQ(1024, raster.width);
	EXPECT_EQ(768, raster.height);

	bench_run_to(self->bench, BEAM_BLANK);
	EXPECT_EQ(40 * LINE_DOTS, bench_run_to(self->bench, BEAM_PICTURE));
	EXPECT_EQ(768 * LINE_DOTS, bench_run_to(self->bench, BEAM_BLANK));
	EXPECT_EQ(60, c80_board_ops.dot_hz(&self->board, 0, 64000000) / raster.period_dots);

	bench_draw_frame(self->bench);
	EXPECT_EQ(768, self->bench->canvas.rows_drawn);
	EXPECT_STREQ("", bench_breaches(self->bench));
}

TEST_F(report, the_counters_run_on_fclk_and_wrap_at_their_totals)
{
	struct bench *bench = self->bench;

	bench_run(bench, 3);
	EXPECT_EQ(0, bench_read(bench, HCOUNT1, 2));
	bench_run(bench, 1);
	EXPECT_EQ(1, bench_read(bench, HCOUNT1, 2));
	bench_run(bench, FRAME_DOTS - 5);
	EXPECT_EQ(0x03270149, bench_read(bench, HCOUNT1, 4));
	bench_run(bench, 1);
	EXPECT_EQ(0, bench_read(bench, HCOUNT1, 4));
}

TEST_F(report, the_interrupt_comes_as_line_vftint_ends)
{
	bench_write(self->bench, VFTINT1, 2, 100);
	EXPECT_EQ(101 * LINE_DOTS, c80_board_ops.dots_until(&self->board, 0, BEAM_INTERRUPT));
	EXPECT_FALSE(bench_run(self->bench, 101 * LINE_DOTS - 1) & BEAM_INTERRUPT);
	EXPECT_TRUE(bench_run(self->bench, 1) & BEAM_INTERRUPT);
}

TEST_F(report, a_total_written_below_the_count_makes_65536_lines)
{
	bench_run(self->bench, 500 * LINE_DOTS);
	bench_write(self->bench, VTOTAL1, 2, 400);
	bench_write(self->bench, VFTINT1, 2, 0);
	EXPECT_EQ(0, c80_board_ops.raster(&self->board, 0).period_dots);
	EXPECT_EQ((65536ULL - 500 + 1) * LINE_DOTS, bench_run_to(self->bench, BEAM_INTERRUPT));
	EXPECT_EQ(401 * LINE_DOTS, bench_run_to(self->bench, BEAM_INTERRUPT));
}

TEST_F(report, a_disabled_timer_blanks_but_counts_and_interrupts)
{
	bench_write(self->bench, FTCTL1, 2, 0x400a);
	EXPECT_EQ(0, c80_board_ops.raster(&self->board, 0).width);
	EXPECT_EQ(804 * LINE_DOTS, bench_run_to(self->bench, BEAM_INTERRUPT));
	EXPECT_EQ(VRAM + 769 * 0x800, bench_read(self->bench, NEXTADR1, 4));
}

TEST_F(report, each_pin_mode_drives_what_table_3_6_says)
{
	struct bench *bench = self->bench;
	struct pulse pulse[2];
	uint64_t steady;

	/* In vsync, composite sync has one wide pulse in each line, whose length HESERR sets. */
	TIMER_SET(bench, { FTCTL1, 0xc020 }, { HESERR1, 299 });
	EXPECT_EQ(0x03, c80_board_ops.pins(&self->board, 0, &steady).floating);
	EXPECT_EQ(1024, c80_board_ops.raster(&self->board, 0).width);
	bench_run(bench, FRAME_DOTS + 3 * LINE_DOTS);
	EXPECT_EQ(808, bench_pulses(bench, CSYNC_PIN, FRAME_DOTS, pulse, 2));
	EXPECT_EQ(4 * 300, pulse[0].dots);
	EXPECT_EQ(64, pulse[1].dots);
	EXPECT_EQ(769, bench_pulses(bench, CBLNK_PIN, FRAME_DOTS, pulse, 2));
	EXPECT_EQ(48 + 64 + 184, pulse[1].dots);

	bench_write(bench, FTCTL1, 2, 0xc03a);
	EXPECT_EQ(809, bench_pulses(bench, CSYNC_PIN, FRAME_DOTS, pulse, 2));
	EXPECT_EQ(48 + 64 + 184, pulse[1].dots);
	EXPECT_EQ(2, bench_pulses(bench, CBLNK_PIN, FRAME_DOTS, pulse, 2));
	EXPECT_EQ(40 * LINE_DOTS, pulse[0].dots + pulse[1].dots);
	EXPECT_EQ(2, bench_pulses(bench, VSYNC_PIN, FRAME_DOTS, pulse, 2));
	EXPECT_EQ(4 * LINE_DOTS, pulse[0].dots + pulse[1].dots);
	EXPECT_EQ(808, bench_pulses(bench, HSYNC_PIN, FRAME_DOTS, pulse, 2));
	EXPECT_EQ(64, pulse[1].dots);
}

/* Runs the board for @dots, and returns for how many of them the monitor's @signal is high. */
static uint64_t dots_high_at_monitor(struct bench *bench, unsigned int signal, uint64_t dots)
{
	uint64_t high = 0;

	for (uint64_t steady; dots; dots -= steady) {
		Pins pins = c80_board_ops.pins(bench->board, 0, &steady);

		steady = min(steady, dots);
		high += c80_board_ops.socket(bench->board, 0, pins) & signal ? steady : 0;
		bench_run(bench, steady);
	}
	return high;
}

TEST_F(report, the_palette_inverts_each_sync_on_its_way_to_the_monitor)
{
	static const struct {
		uint8_t general;
		unsigned int hsync_dots, vsync_lines;
	} cases[] = { { 0x48, 1256, 804 }, { 0x49, 64, 804 }, { 0x4a, 1256, 4 }, { 0x4b, 64, 4 } };
	struct bench *bench = self->bench;
	struct pulse pulse;

	bench_run(bench, FRAME_DOTS);
	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		tvp_set(bench, 0x1d, cases[i].general);
		EXPECT_EQ(cases[i].hsync_dots, dots_high_at_monitor(bench, SYNC_H, LINE_DOTS));
		EXPECT_EQ(cases[i].vsync_lines * LINE_DOTS,
			  dots_high_at_monitor(bench, SYNC_V, FRAME_DOTS));
	}

	/* The C80's own pin is ahead of the palette, and still pulses low. */
	ASSERT_EQ(1, bench_pulses(bench, HSYNC_PIN, LINE_DOTS, &pulse, 1));
	EXPECT_EQ(64, pulse.dots);
}

TEST_F(report, an_area_around_the_picture_is_its_border)
{
	struct bench *bench = self->bench;

	mark_line(bench, 0, 1);
	TIMER_SET(bench, { HSAREA1, 0x3d - 2 }, { HEAREA1, 0x13d + 3 }, { VSAREA1, 0x23 - 5 },
		  { VEAREA1, 0x323 + 1 });
	tvp_set(bench, 0x20, 0x12);
	tvp_set(bench, 0x22, 0x56);
	bench_draw_frame(bench);
	ASSERT_EQ(8 + 1024 + 12, bench->canvas.width);
	ASSERT_EQ(5 + 768 + 1, bench->canvas.rows_drawn);
	EXPECT_EQ(0x120056, bench_pixel(bench, 8, 4));
	EXPECT_EQ(0x120056, bench_pixel(bench, 7, 5));
	EXPECT_EQ(8, bench_pixel(bench, 8, 5));
	EXPECT_EQ(8, bench_pixel(bench, 1031, 5));
	EXPECT_EQ(0x120056, bench_pixel(bench, 1032, 5));
	EXPECT_EQ(0x120056, bench_pixel(bench, 1043, 773));

	tvp_set(bench, 0x1d, 0x08);
	EXPECT_EQ(1024, c80_board_ops.raster(&self->board, 0).width);
}

TEST_F(report, with_its_sync_pins_floating_the_monitor_has_no_picture)
{
	bench_write(self->bench, FTCTL1, 2, 0xc002);
	EXPECT_EQ(0, c80_board_ops.raster(&self->board, 0).width);
}

TEST_F(report, the_start_address_is_taken_at_the_start_of_field)
{
	struct bench *bench = self->bench;

	/* Run to the last FCLK before the start-of-field event: HBLINE, on line VEBLNK. */
	bench_run(bench, 0x23 * LINE_DOTS + 0x13d * 4);
	bench_write(bench, F0STADR1, 4, VRAM + 0x10000);
	bench_write(bench, F1STADR1, 4, VRAM + 0x20000);
	EXPECT_EQ(VRAM, bench_read(bench, CRNTADR1, 4));
	bench_run(bench, 4);
	EXPECT_EQ(VRAM + 0x10000, bench_read(bench, CRNTADR1, 4));
	EXPECT_EQ(VRAM + 0x20800, bench_read(bench, NEXTADR1, 4));

	bench_write(bench, F0STADR1, 4, VRAM);
	mark_line(bench, 0x10000, 1);
	mark_line(bench, 0x20800, 2);
	mark_line(bench, 0x20000 + 767 * 0x800, 3);
	bench_draw_frame(bench);
	EXPECT_EQ(1, mark_seen(bench, 0));
	EXPECT_EQ(2, mark_seen(bench, 1));
	EXPECT_EQ(3, mark_seen(bench, 767));
}

TEST_F(report, crntadr_steps_a_word_for_each_sclk)
{
	bench_run_to(self->bench, BEAM_PICTURE);
	bench_run(self->bench, 0x3e * 4 + 100);
	EXPECT_EQ(VRAM + 25 * 8, bench_read(self->bench, CRNTADR1, 4));
}

TEST_F(report, nextadr_written_in_mid_frame_splits_the_screen)
{
	struct bench *bench = self->bench;

	mark_line(bench, 0, 1);
	mark_line(bench, 300 * 0x800, 2);
	bench_begin_frame(bench);
	bench_draw_lines(bench, 300);
	bench_write(bench, NEXTADR1, 4, VRAM);
	bench_draw_lines(bench, 468);
	EXPECT_EQ(2, mark_seen(bench, 300));
	EXPECT_EQ(1, mark_seen(bench, 301));
}

TEST_F(report, hbline_left_at_0_loses_the_first_line)
{
	bench_write(self->bench, HBLINE1, 2, 0);
	mark_line(self->bench, 0x800, 1);
	bench_draw_frame(self->bench);
	EXPECT_EQ(1, mark_seen(self->bench, 0));
}

TEST_F(report, without_overflow_events_a_line_wraps_in_the_sam)
{
	struct bench *bench = self->bench;

	bench_write(bench, F0STADR1, 4, VRAM + 0x400);
	mark_line(bench, 0, 1);
	mark_line(bench, 0x800, 2);
	bench_draw_frame(bench);
	EXPECT_EQ(1 * 8, bench_pixel(bench, 512, 0));

	bench_write(bench, FMEMCTL1, 4, 0x4003);
	bench_draw_frame(bench);
	EXPECT_EQ(2 * 8, bench_pixel(bench, 512, 0));
}

TEST_F(report, without_line_events_the_lines_follow_on)
{
	bench_write(self->bench, FMEMCTL1, 4, 0x4023);
	bench_write(self->bench, LINEINC1, 4, 0x1000);
	mark_line(self->bench, 5 * 0x800, 1);
	bench_draw_frame(self->bench);
	EXPECT_EQ(1, mark_seen(self->bench, 5));
}

TEST_F(report, with_ued_the_area_registers_time_the_events)
{
	struct bench *bench = self->bench;

	TIMER_SET(bench, { VSAREA1, 0x23 + 10 }, { VEAREA1, 0x323 }, { HSAREA1, 0x3d },
		  { HEAREA1, 0x13d }, { HALINE1, 0x13d });
	bench_write(bench, FMEMCTL1, 4, 0x404b);
	mark_line(bench, 3 * 0x800, 1);
	bench_draw_frame(bench);
	EXPECT_EQ(1, mark_seen(bench, 13));
}

TEST_F(report, either_memory_can_follow_the_timer)
{
	struct bench *bench = self->bench;

	bench_write(bench, FMEMCTL1, 4, 0x4042);
	bench_write(bench, F0STADR0, 4, VRAM + 0x8000);
	bench_write(bench, F1STADR0, 4, VRAM + 0x8000);
	bench_write(bench, LINEINC0, 4, 0x800);
	bench_write(bench, SAMMASK0, 4, 0x3f8);
	mark_line(bench, 0x8800, 1);
	bench_draw_frame(bench);
	EXPECT_EQ(0, mark_seen(bench, 1));

	bench_write(bench, FMEMCTL0, 4, 0x4043);
	bench_draw_frame(bench);
	EXPECT_EQ(1, mark_seen(bench, 1));
}

TEST_F(report, registers_pair_up_and_reserved_bits_read_0)
{
	struct bench *bench = self->bench;

	EXPECT_EQ(0x0023003d, bench_read(bench, HEBLNK1, 4));
	bench_write(bench, HBLINE1, 4, 0xffffffff);
	EXPECT_EQ(0x0000ffff, bench_read(bench, HBLINE1, 4));
	bench_write(bench, FTCTL1, 4, 0xffffffff);
	EXPECT_EQ(0xe33f, bench_read(bench, FTCTL1, 4));
	bench_write(bench, 0x200, 4, 0xffffffff);
	EXPECT_EQ(0xe23f, bench_read(bench, 0x200, 4));
	bench_write(bench, FMEMCTL0, 4, 0xffffffff);
	EXPECT_EQ(0x736b, bench_read(bench, FMEMCTL0, 4));
	bench_write(bench, LINEINC1 + 2, 2, 0x1234);
	EXPECT_EQ(0x12340800, bench_read(bench, LINEINC1, 4));
	EXPECT_STREQ(" c80-pin-mode", bench_breaches(bench));
}

TEST_F(report, each_forbidden_access_names_its_rule)
{
	static const struct {
		uint32_t offset, bytes, value;
		const char *rule;
	} cases[] = {
		{ HTOTAL1, 1, 0, " c80-access-size" },
		{ HTOTAL1, 8, 0, " c80-access-size" },
		{ 0x280, 4, 0, " c80-reserved-address" },
		{ 0x26c, 4, 0, " c80-reserved-address" },
		{ 0x358, 4, 0, " c80-reserved-address" },
		{ 0x3fc, 4, 0, " c80-reserved-address" },
		{ FTCTL1, 2, 0xc00b, " c80-pin-mode" },
		{ FMEMCTL1, 4, 0x4041, " c80-timer-switch" },
		{ FMEMCTL0, 4, 0x0100, " c80-transfer-mode" },
		{ PALETTE, 2, 0, " c80-palette-size" },
		{ PALETTE + 4, 1, 0, " tvp-no-register" },
		{ PALETTE + 8, 1, 0, " c80-no-chip" },
	};

	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		bench_write(self->bench, cases[i].offset, cases[i].bytes, cases[i].value);
		EXPECT_STREQ(cases[i].rule, bench_breaches(self->bench));
	}
	EXPECT_EQ(0x149, bench_read(self->bench, HTOTAL1, 2));
}

TEST_F(report, the_stock_board_knows_its_ratings_and_its_banks)
{
	self->bench->clock_hz = 272000000;
	bench_write(self->bench, F0STADR1, 4, VRAM + 0x100000);
	bench_begin_frame(self->bench);
	EXPECT_STREQ(" c80-dot-rating c80-fclk-rating c80-sclk-rating c80-one-bank",
		     bench_breaches(self->bench));
}

/*
 * The QEMU device sleeps until the time that dots_until() predicts, so the prediction must
 * hold from any state. It takes long to see that an event never comes, so this test has a
 * longer timeout than the others.
 */
TEST_F_TIMEOUT(report, predicted_events_come_on_the_dot_whatever_is_written, 300)
{
	struct bench *bench = self->bench;
	uint32_t seed = 1;

	for (int i = 0; i < 200; i++) {
		BeamEvent event = i % 2 ? BEAM_BLANK : BEAM_INTERRUPT;
		uint64_t predicted;

		for (uint32_t reg = 0x244; reg <= HBLINE1; reg += 2)
			bench_write(bench, reg, 2, random_below(&seed, 24));
		/* Set the bits IIM and IFD (interlace disable) at random. */
		bench_write(bench, FTCTL1, 2, 0x800a | random_below(&seed, 4) << 13);
		bench_write(bench, HCOUNT1, 2, random_below(&seed, 24));
		bench_write(bench, VCOUNT1, 2, random_below(&seed, 12));
		tvp_set(bench, 0x1b, 0x40 | random_below(&seed, 4) << 3);
		bench_run(bench, random_below(&seed, 50));

		/*
		 * If HCOUNT is beyond HTOTAL, the model only predicts when to ask again, so
		 * let that line end first.
		 */
		if (!c80_board_ops.raster(&self->board, 0).period_dots)
			bench_run_to(bench, BEAM_NEW_LINE);

		predicted = c80_board_ops.dots_until(&self->board, 0, event);
		ASSERT_EQ(predicted, bench_run_to(bench, event)) TH_LOG("round %d", i);
	}
}

TEST_HARNESS_MAIN
