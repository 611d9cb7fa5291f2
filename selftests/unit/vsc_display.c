// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests the TMS34061's timing, interrupts and display updates, against its user's guide. */

#include "lib/vsc_example.h"

/*
 * Writes each tap point's display address into its first two bytes, so that a test can tell
 * from the picture where each line came from.
 */
static void number_taps(struct bench *bench)
{
	for (int address = 0; address < 4096; address++) {
		bench->vram[256 * address] = address >> 8;
		bench->vram[256 * address + 1] = address;
	}
}

static int address_seen(struct bench *bench, int x, int y)
{
	return bench_pixel(bench, x, y) << 8 | bench_pixel(bench, x + 1, y);
}

/* Skips a frame and draws the next. The frame just after a write has the old start address. */
static void draw_second_frame(struct bench *bench)
{
	bench_run_to(bench, BEAM_PICTURE_END);
	bench_draw_frame(bench);
}

TEST_F(example, section_8_1_is_640x480_at_60_92_hz_with_its_pulses)
{
	struct bench *bench = self->bench;
	struct pulse pulses[2];

	EXPECT_EQ(6092, (bench->clock_hz * 100ULL + FRAME_DOTS / 2) /
			vsc_board_ops.raster(&self->board, 0).period_dots);
	EXPECT_EQ(512, bench_pulses(bench, HSYNC_PIN, FRAME_DOTS, pulses, 1));
	EXPECT_EQ(9 * 8, pulses[0].dots);
	EXPECT_EQ(1, bench_pulses(bench, VSYNC_PIN, FRAME_DOTS, pulses, 1));
	EXPECT_EQ(7 * LINE_DOTS, pulses[0].dots);
	EXPECT_EQ(481, bench_pulses(bench, BLANK_PIN, FRAME_DOTS, pulses, 2));
	EXPECT_EQ(30 * LINE_DOTS + (9 + 12) * 8, pulses[0].dots);
	EXPECT_EQ((7 + 9 + 12) * 8, pulses[1].dots);

	number_taps(bench);
	bench_draw_frame(bench);
	ASSERT_EQ(640, bench->canvas.width);
	ASSERT_EQ(480, bench->canvas.rows_drawn);
	for (int y = 0; y < 480; y++)
		ASSERT_EQ(4 * y + 2, address_seen(bench, 512, y));
}

/* The values of these two arcade machines are from the notes of the ITech8_MiSTer project. */
TEST_F(example, capcom_bowling_and_strata_bowling_give_their_pictures)
{
	static const struct {
		uint16_t limits[8];
		uint32_t clock_hz, log2_divider, width, height, millihertz;
	} games[] = {
		{ { 0x0e, 0x0f, 0xe3, 0xfc, 0x05, 0x10, 0x105, 0x106 },
		  8000000, 1, 424, 245, 60115 },
		{ { 0x29, 0x53, 0x153, 0x17d, 0x03, 0x15, 0x105, 0x106 },
		  6000000, 0, 256, 240, 59722 },
	};
	struct bench *bench = self->bench;

	number_taps(bench);
	for (int i = 0; i < ARRAY_SIZE(games); i++) {
		uint64_t dots;

		load_example(bench);
		bench->clock_hz = games[i].clock_hz;
		bench_write(bench, LATCH, 4, games[i].log2_divider);
		for (int reg = HES; reg <= VT; reg++)
			reg_set(bench, reg, games[i].limits[reg]);

		bench_draw_frame(bench);
		ASSERT_EQ(games[i].width, bench->canvas.width);
		ASSERT_EQ(games[i].height, bench->canvas.rows_drawn);
		EXPECT_EQ(4 * (games[i].height - 1), address_seen(bench, 0, games[i].height - 1));
		dots = bench_run_to(bench, BEAM_PICTURE_END);
		EXPECT_EQ(games[i].millihertz, (bench->clock_hz * 1000ULL + dots / 2) / dots);
	}
}

/* Section 8.1.2: a comparator turns to a limit only once it has met the one before. */
TEST_F(example, a_limit_out_of_order_is_met_only_after_the_counter_wraps)
{
	static const struct {
		uint16_t reg, value;
		uint32_t vidclks, lines, width, height;
		const char *rule;
	} cases[] = {
		{ VSB, 0x1ff, 108, 4608, 640, 482, " vsc-vertical-order" },
		{ VES, 0x1d, 108, 4608, 640, 480, " vsc-vertical-order" },
		{ HSB, 0x6c, 4204, 512, 704, 480, " vsc-horizontal-order" },
		{ HES, 0x15, 4204, 512, 640, 480, " vsc-horizontal-order" },
	};
	struct bench *bench = self->bench;

	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		uint64_t frame_dots = 8ULL * cases[i].vidclks * cases[i].lines;

		load_example(bench);
		reg_set(bench, cases[i].reg, cases[i].value);
		EXPECT_EQ(8 * cases[i].vidclks, bench_run_to(bench, BEAM_NEW_LINE));
		bench_draw_frame(bench);
		EXPECT_EQ(cases[i].width, bench->canvas.width);
		EXPECT_EQ(cases[i].height, bench->canvas.rows_drawn);

		EXPECT_EQ(frame_dots, vsc_board_ops.raster(&self->board, 0).period_dots);
		EXPECT_EQ(frame_dots, vsc_board_ops.dots_until(&self->board, 0, BEAM_BLANK));
		EXPECT_EQ(frame_dots, bench_run_to(bench, BEAM_BLANK));
		EXPECT_STREQ(cases[i].rule, bench_breaches(bench));
	}
}

TEST_F(example, a_limit_that_is_moved_behind_the_counter_costs_one_wrap)
{
	struct bench *bench = self->bench;

	bench_run(bench, 300 * LINE_DOTS);
	reg_set(bench, VSB, 200);
	EXPECT_EQ(0, vsc_board_ops.raster(&self->board, 0).period_dots);
	EXPECT_EQ((4096 + 201 - 300) * LINE_DOTS, bench_run_to(bench, BEAM_BLANK));
	EXPECT_EQ(FRAME_DOTS, bench_run_to(bench, BEAM_BLANK));
}

TEST_F(example, after_a_reset_the_chip_is_to_be_left_alone_for_1_ms)
{
	static const uint32_t cycles[] = { 16 * HT, XY(0), DIRECT, TO_SHIFT_REGISTER };
	struct bench *bench = self->bench;

	for (int i = 0; i < ARRAY_SIZE(cycles); i++) {
		bench_write(bench, LATCH, 4, 0x10);
		bench->now_ns += 5000000;
		bench_write(bench, LATCH, 4, 0);

		/* The latch and the palette are not the chip's. */
		bench->now_ns += 999999;
		bench_write(bench, LATCH, 4, 3);
		bench_write(bench, 0x701000, 4, 0);
		EXPECT_STREQ("", bench_breaches(bench));
		bench_read(bench, cycles[i], 1);
		EXPECT_STREQ(" vsc-reset-wait", bench_breaches(bench));

		bench->now_ns++;
		bench_read(bench, cycles[i], 1);
		EXPECT_STREQ("", bench_breaches(bench));
	}
}

TEST_F(example, the_registers_have_table_4_1s_values_and_figure_4_2s_bits)
{
	static const uint16_t expected[][2] = {
		{ 0x010, 0xfff }, { 0x020, 0xfff }, { 0x1f0, 0xfff }, { 0x200, 0xfff },
		{ 0x004, 0xfff }, { 0x010, 0xfff }, { 0x0f0, 0xfff }, { 0x100, 0xfff },
		{ 0, 0xf }, { 0, 0xfff }, { 0, 0xfff }, { 0x7000, 0x7fef }, { 0x0600, 0x7fff },
		{ 0, 0 }, { 0x010, 0xcff }, { 0, 0xffff }, { 0, 0xfff }, { 0, 0 }, { 0, 0 },
	};
	struct bench *bench = self->bench;

	bench_run(bench, 100 * LINE_DOTS);
	EXPECT_EQ(100, reg_get(bench, VCOUNT));
	bench_write(bench, LATCH, 4, 0x10);
	bench_write(bench, LATCH, 4, 0);
	bench->now_ns += 1000000;
	for (int reg = 0; reg < ARRAY_SIZE(expected); reg++) {
		EXPECT_EQ(expected[reg][0], reg_get(bench, reg)) TH_LOG("register %d", reg);
		reg_set(bench, reg, 0xffff);
		EXPECT_EQ(expected[reg][1], reg_get(bench, reg)) TH_LOG("register %d", reg);
	}
	EXPECT_STREQ(" vsc-ready-mode vsc-read-only vsc-reserved-register", bench_breaches(bench));

	/* Function code 2, at 0x200000, also reaches the registers. */
	EXPECT_EQ(0x0f, bench_read(bench, 0x200000 + 8, 1));
	EXPECT_EQ(0, bench_read(bench, 0, 2));
	EXPECT_EQ(0, bench_read(bench, 0x600000, 4));
	EXPECT_STREQ(" vsc-byte-access vsc-no-chip", bench_breaches(bench));
}

TEST_F(example, int_falls_as_its_line_ends_and_stays_until_the_status_is_read)
{
	struct bench *bench = self->bench;
	struct pulse pulse;

	reg_set(bench, VINT, 100);
	EXPECT_EQ(BOARD_NEVER, vsc_board_ops.dots_until(&self->board, 0, BEAM_INTERRUPT));
	EXPECT_FALSE(bench_run(bench, FRAME_DOTS) & BEAM_INTERRUPT);
	EXPECT_EQ(1, reg_get(bench, STATUS));
	EXPECT_EQ(0, reg_get(bench, STATUS));

	reg_set(bench, CR1, 0x2480);
	EXPECT_EQ(101 * LINE_DOTS, vsc_board_ops.dots_until(&self->board, 0, BEAM_INTERRUPT));
	EXPECT_EQ(1, bench_pulses(bench, INT_PIN, 3 * FRAME_DOTS, &pulse, 1));
	EXPECT_EQ(101 * LINE_DOTS, pulse.start);
	EXPECT_EQ(1, reg_get(bench, STATUS));
	EXPECT_EQ(101 * LINE_DOTS, bench_run_to(bench, BEAM_INTERRUPT));

	/* If the flag is already set, enabling the interrupt raises it at once. */
	reg_set(bench, CR1, 0x2080);
	reg_set(bench, CR1, 0x2480);
	EXPECT_EQ(1, bench_run_to(bench, BEAM_INTERRUPT));
}

TEST_F(example, missed_cycles_set_the_error_flags_and_their_interrupt)
{
	struct bench *bench = self->bench;

	reg_set(bench, CR1, 0x2880);
	bench_draw_frame(bench);
	EXPECT_EQ(1, reg_get(bench, STATUS));

	/*
	 * In hold mode nothing grants the chip the bus, so all its cycles are missed. The
	 * beam is in vertical blanking, so at first only refresh cycles are due.
	 */
	reg_set(bench, CR2, 0x3000);
	EXPECT_EQ(101 * 8, bench_run_to(bench, BEAM_INTERRUPT));
	EXPECT_EQ(4, reg_get(bench, STATUS));
	reg_set(bench, CR1, 0x0880);
	EXPECT_EQ(31 * LINE_DOTS, bench_run_to(bench, BEAM_INTERRUPT));
	EXPECT_EQ(2, reg_get(bench, STATUS));

	/*
	 * At this clock, the 28 VIDCLKs of blanking are 350 ns, which is too short for a
	 * memory cycle of 400 ns. The whole line has room for 3 cycles.
	 */
	reg_set(bench, CR2, 0x2000);
	vsc_board_ops.note_clock(&self->board, 0, 640000000);
	for (int refreshes = 2; refreshes <= 3; refreshes++) {
		reg_set(bench, CR1, 0x0080 | refreshes << 12);
		bench_run(bench, 2 * LINE_DOTS);
		EXPECT_EQ(refreshes == 2 ? 2 : 6, reg_get(bench, STATUS));
	}
}

TEST_F(example, display_start_is_taken_as_blanking_begins)
{
	struct bench *bench = self->bench;

	number_taps(bench);
	bench_run(bench, 510 * LINE_DOTS - 1);
	reg_set(bench, START, 0x3f9);
	bench_run(bench, 9);
	EXPECT_EQ(0x3f9, reg_get(bench, DISPLAY_ADDRESS));
	reg_set(bench, START, 0);

	/*
	 * The picture starts at tap point 1, and runs on into the next bank. A write to the
	 * display address after 100 lines splits the screen.
	 */
	bench_begin_frame(bench);
	bench_draw_lines(bench, 100);
	reg_set(bench, DISPLAY_ADDRESS, 0xc00);
	bench_draw_lines(bench, 380);
	EXPECT_EQ(0x3f9, address_seen(bench, 0, 0));
	EXPECT_EQ(0x401, address_seen(bench, 0, 2));
	EXPECT_EQ(0x3f9 + 400, address_seen(bench, 0, 100));
	EXPECT_EQ(0xc00, address_seen(bench, 0, 101));
}

TEST_F(example, each_increment_steps_so_many_tap_points_and_a_line_wraps_in_its_row)
{
	number_taps(self->bench);
	for (int increment = 0; increment <= 8; increment += increment ?: 1) {
		reg_set(self->bench, UPDATE, increment);
		draw_second_frame(self->bench);
		EXPECT_EQ(3 * increment, address_seen(self->bench, 0, 3));
		EXPECT_EQ((3 * increment & ~3) | ((3 * increment + 2) & 3),
			  address_seen(self->bench, 512, 3));
	}
}

TEST_F(example, with_a_line_count_limit_one_update_serves_several_lines)
{
	struct bench *bench = self->bench;

	/* A line is 256 bytes, so the three lines between updates use three quarters of a row. */
	number_taps(bench);
	reg_set(bench, HEB, 0x64 - 32);
	reg_set(bench, CR1, 0x2082);
	draw_second_frame(bench);
	for (int y = 0; y < 480; y++)
		ASSERT_EQ(y / 3 * 4 + y % 3, address_seen(bench, 0, y));
}

TEST_F(example, with_all_strobes_the_banks_are_shifted_a_word_each_in_turn)
{
	for (int bank = 0; bank < 4; bank++)
		memset(self->bench->vram + bank * BANK + 1024 + 256, 0x10 + bank, 8);
	reg_set(self->bench, CR1, 0x2000);
	reg_set(self->bench, START, 0x805);
	draw_second_frame(self->bench);
	for (int x = 0; x < 33; x++)
		EXPECT_EQ(x < 32 ? 0x10 + x / 4 % 4 : 0, bench_pixel(self->bench, x, 0));
}

TEST_F(example, inhibit_stops_updates_and_the_other_direction_clears_the_screen)
{
	struct bench *bench = self->bench;

	memset(bench->vram + 3 * BANK, 0x5a, 1024);
	reg_set(bench, CR1, 0x20a0);
	bench_run(bench, FRAME_DOTS);
	EXPECT_EQ(0, reg_get(bench, DISPLAY_ADDRESS));

	bench_write(bench, TO_SHIFT_REGISTER + 3 * BANK, 1, 0);
	bench_run(bench, FRAME_DOTS);
	reg_set(bench, DISPLAY_ADDRESS, 0xc00 + 4 * 10);
	reg_set(bench, CR1, 0x20c0);
	bench_run(bench, (30 + 4) * LINE_DOTS);
	EXPECT_EQ(0, bench->vram[3 * BANK + 10 * 1024 - 1]);
	EXPECT_EQ(0x5a, bench->vram[3 * BANK + 15 * 1024 - 1]);
	EXPECT_EQ(0, bench->vram[3 * BANK + 15 * 1024]);
}

/* Table 2-1: the cycle puts out the column address, and 4.3.1: its top bits are the tap point. */
TEST_F(example, a_hosts_transfer_sets_the_tap_point)
{
	struct bench *bench = self->bench;

	number_taps(bench);
	reg_set(bench, CR1, 0x20a0);
	bench_begin_frame(bench);
	bench_write(bench, 0x501700, 1, 0);
	bench_draw_lines(bench, 1);
	EXPECT_EQ(4 * 5 + 768 / 256, address_seen(bench, 0, 0));

	/* The column's other bits do not count, and the host's bank is the one that is shown. */
	bench_write(bench, TO_SHIFT_REGISTER + 2 * BANK + 9 * 1024 + 511, 1, 0);
	bench_draw_lines(bench, 1);
	EXPECT_EQ(0x800 + 4 * 9 + 1, address_seen(bench, 0, 1));
	bench_write(bench, TO_MEMORY + 2 * BANK + 9 * 1024 + 512, 1, 0);
	bench_draw_lines(bench, 1);
	EXPECT_EQ(0x800 + 4 * 9 + 2, address_seen(bench, 0, 2));
}

TEST_F(example, between_display_updates_a_transfer_disturbs_only_its_own_bank)
{
	struct bench *bench = self->bench;

	number_taps(bench);
	bench_begin_frame(bench);
	bench_write(bench, 0x501700 + BANK, 1, 0);
	bench_draw_lines(bench, 1);
	bench_write(bench, 0x501700, 1, 0);
	bench_draw_lines(bench, 2);
	EXPECT_EQ(0, address_seen(bench, 0, 0));
	EXPECT_EQ(4 * 5 + 3, address_seen(bench, 0, 1));
	EXPECT_EQ(4 * 2, address_seen(bench, 0, 2));
}

TEST_F(example, four_bits_are_the_top_of_the_index_and_screen_enable_blanks)
{
	struct bench *bench = self->bench;

	bench->vram[319] = 0xa5;
	bench_write(bench, LATCH, 4, 3 | 8);
	bench_draw_frame(bench);
	EXPECT_EQ(0xa0, bench_pixel(bench, 638, 0));
	EXPECT_EQ(0x50, bench_pixel(bench, 639, 0));

	reg_set(bench, CR2, 0);
	bench_draw_frame(bench);
	EXPECT_EQ(480, bench->canvas.rows_drawn);
	EXPECT_EQ(0, bench_pixel(bench, 638, 0));
}

static void use_interlace(struct bench *bench)
{
	static const uint16_t values[] = { 8, 0x14, 0x64, 0x6c, 2, 18, 258, 0x106, 8, 0, 258 };

	for (int i = 0; i < ARRAY_SIZE(values); i++)
		reg_set(bench, i, values[i]);
	reg_set(bench, CR1, 0x2280);
	number_taps(bench);
}

TEST_F(example, a_vt_of_0x106_weaves_two_fields_of_262_and_a_half_lines)
{
	struct bench *bench = self->bench;
	struct pulse pulses[2];

	use_interlace(bench);
	ASSERT_EQ(2, bench_pulses(bench, VSYNC_PIN, 525 * 872, pulses, 2));
	EXPECT_EQ(262 * 872 + 55 * 8, pulses[1].start);
	EXPECT_EQ(3 * 872, pulses[1].dots);

	bench_draw_frame(bench);
	ASSERT_EQ(480, bench->canvas.rows_drawn);
	for (int y = 0; y < 480; y++)
		ASSERT_EQ(4 * y, address_seen(bench, 0, y));

	/* The beam's line number counts through both fields without skipping a line. */
	for (int i = 0, line = 240; i < 525; i++) {
		Beam beam = vsc_board_ops.beam(&self->board, 0);

		ASSERT_EQ(line, beam.line);
		bench_run(bench, 871);
		ASSERT_EQ(line, vsc_board_ops.beam(&self->board, 0).line);
		bench_run(bench, 1);
		line = (line + 1) % beam.lines;
	}
}

TEST_F(example, external_sync_clears_the_counters_and_picks_the_field)
{
	static const SyncSource sync = { 872, 72, 525, 6 };
	struct bench *bench = self->bench;

	use_interlace(bench);
	reg_set(bench, CR1, 0x2380);
	EXPECT_EQ(0, vsc_board_ops.raster(&self->board, 0).width);
	bench_begin_frame(bench);
	EXPECT_STREQ(" vsc-no-sync", bench_breaches(bench));

	bench_run(bench, 1000);
	vsc_board_ops.offer_sync(&self->board, 0, &sync);
	bench_run(bench, 2 * 525 * 872);
	EXPECT_EQ((262 + 19) * 872, bench_run_to(bench, BEAM_PICTURE));
	bench_draw_frame(bench);
	for (int y = 0; y < 480; y++)
		ASSERT_EQ(4 * y, address_seen(bench, 0, y));
}

TEST_F(example, each_limit_on_the_values_names_its_rule)
{
	static const struct {
		uint16_t reg, value, other_reg, other_value;
		uint32_t clock_hz;
		const char *rule;
	} cases[] = {
		{ HES, 0, HES, 0, 1, " vsc-horizontal-order" },
		{ HES, 0x14, HT, 0x6b, 1, " vsc-horizontal-order" },
		{ HSB, 0x6b, HT, 0x6b, 1, " vsc-horizontal-order" },
		{ VES, 0x1d, HT, 0x6b, 1, " vsc-vertical-order" },
		{ VSB, 0x1ff, HT, 0x6b, 1, " vsc-vertical-order" },
		{ HSB, 0x35, HT, 0x6b, 1, " vsc-early-blank" },
		{ HSB, 0x36, HT, 0x6b, 51600000, "" },
		{ HSB, 0x69, HT, 0x6b, 51600001, " vsc-vidclk" },
		{ HSB, 0x6a, HT, 0x6b, 31999992, "" },
		{ HSB, 0x6a, HT, 0x6b, 32000000, " vsc-short-porch" },
		{ CR1, 0x2280, VT, 0x200, 1, " vsc-even-totals" },
		{ CR1, 0x2280, HT, 0x6c, 1, " vsc-even-totals" },
		{ UPDATE, 3, HT, 0x6b, 1, " vsc-increment" },
	};

	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		load_example(self->bench);
		reg_set(self->bench, cases[i].reg, cases[i].value);
		reg_set(self->bench, cases[i].other_reg, cases[i].other_value);
		self->bench->clock_hz = cases[i].clock_hz;
		bench_begin_frame(self->bench);
		EXPECT_STREQ(cases[i].rule, bench_breaches(self->bench)) TH_LOG("case %d", i);
	}
}

TEST_F(example, the_look_ahead_agrees_with_the_counters)
{
	struct bench *bench = self->bench;
	uint32_t seed = 1;

	for (int i = 0; i < 200; i++) {
		BeamEvent event = i % 2 ? BEAM_BLANK : BEAM_INTERRUPT;
		uint16_t total = 2 * (20 + random_below(&seed, 40)) + 1;
		uint64_t predicted;

		load_example(bench);
		reg_set(bench, VSB, total - 1 - random_below(&seed, 8));
		reg_set(bench, VT, total);
		reg_set(bench, VINT, random_below(&seed, total));
		/* Enable the vertical interrupt, and pick interlace at random. */
		reg_set(bench, CR1, 0x2480 | random_below(&seed, 2) << 9);
		bench_run(bench, random_below(&seed, 2 * total * LINE_DOTS));
		reg_get(bench, STATUS);

		predicted = vsc_board_ops.dots_until(&self->board, 0, event);
		ASSERT_EQ(predicted, bench_run_to(bench, event)) TH_LOG("round %d", i);
	}
}

TEST_HARNESS_MAIN
