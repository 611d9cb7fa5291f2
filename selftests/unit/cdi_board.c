// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests the CD-i board's memory map, its timing, and the MCD210's control programs. */

#include "lib/cdi_example.h"

TEST_F(pal, the_registers_are_big_endian_words_that_share_their_addresses)
{
	struct bench *bench = self->bench;

	word_set(bench, DCR2, 0xffff);
	word_set(bench, DDR2, 0xffff);
	word_set(bench, DCP2, 0xffff);
	bench_write(bench, VSR2, 1, 0x12);
	EXPECT_EQ(0x0b3f, word_get(bench, DCR2));
	EXPECT_EQ(0x0f3f, word_get(bench, DDR2));
	EXPECT_EQ(0xfffc, word_get(bench, DCP2));
	EXPECT_EQ(0x1200, word_get(bench, VSR2));
	word_set(bench, DCR2, 0);

	COMMANDS(bench, ICA_1, 0x20123457, 0x7800001b, 0x503abcde);
	bench_run_to(bench, BEAM_BLANK);
	bench_run(bench, LINE_DOTS);
	EXPECT_EQ(0xca3a, word_get(bench, DCR1));
	EXPECT_EQ(0xbcde, word_get(bench, VSR1));
	EXPECT_EQ(0x0b12, word_get(bench, DDR1));
	EXPECT_EQ(0x3454, word_get(bench, DCP1));
}

TEST_F(pal, a_bank_repeats_unless_it_has_large_chips_and_td_says_so)
{
	struct bench *bench = self->bench;

	word_set(bench, 0x080010, 0x1234);
	word_set(bench, 0x380010, 0x5678);
	EXPECT_EQ(0x1234, word_get(bench, 0x000010));
	EXPECT_EQ(0x12, bench->vram[0x10]);
	word_set(bench, CSR1, 0x0020);
	EXPECT_EQ(0, word_get(bench, 0x080010));
	EXPECT_EQ(0x5678, word_get(bench, 0x200010));

	self->board.vram_kib = 1024;
	cdi_board_ops.reset(&self->board);
	word_set(bench, CSR1, 0x0020);
	word_set(bench, 0x380020, 0x9abc);
	EXPECT_EQ(0x9a, bench->vram[0x80020]);
}

TEST_F(pal, a_missing_bank_is_a_bus_error_and_the_rom_space_is_not)
{
	struct bench *bench = self->bench;

	self->board.vram_kib = 512;
	cdi_board_ops.reset(&self->board);
	EXPECT_EQ(0, word_get(bench, BANK_2));
	EXPECT_EQ(0, bench_read(bench, CSR2 + 1, 1));
	EXPECT_STREQ(" cdi-no-chip", bench_breaches(bench));

	word_set(bench, CSR1, 0x0001);
	word_get(bench, 0x400000);
	word_get(bench, IPL_REG);
	EXPECT_EQ(0, bench_read(bench, CSR2 + 1, 1));
	word_set(bench, BANK_2, 1);
	EXPECT_EQ(1, bench_read(bench, CSR2 + 1, 1));
	EXPECT_EQ(0, bench_read(bench, CSR2 + 1, 1));
	EXPECT_STREQ(" cdi-no-chip", bench_breaches(bench));

	word_set(bench, DCR2, 0x0200);
	bench_run(bench, FIELD_DOTS);
	EXPECT_STREQ(" cdi-no-memory", bench_breaches(bench));
}

TEST_F(pal, cf_fd_and_st_give_each_standards_pulses)
{
	/* The horizontal figures count memory cycles of 8 dots, and the vertical ones lines. */
	static const struct {
		uint16_t csr, dcr;
		uint32_t line, sync, left, width, lines, top, height;
	} cases[] = {
		{ 0, 0xc000, 120, 9, 20, 96, 312, 26, 280 },
		{ 2, 0xc000, 120, 9, 23, 90, 312, 46, 240 },
		{ 0, 0xe000, 120, 9, 20, 96, 262, 18, 240 },
		{ 2, 0xe000, 120, 9, 23, 90, 262, 18, 240 },
		{ 0, 0x8000, 112, 8, 19, 90, 312, 26, 280 },
	};
	struct bench *bench = self->bench;

	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		uint32_t line = 8 * cases[i].line, field = line * cases[i].lines;
		struct pulse pulses[2];

		cdi_board_ops.reset(&self->board);
		word_set(bench, CSR1, cases[i].csr);
		word_set(bench, DCR1, cases[i].dcr);
		EXPECT_EQ(cases[i].lines, bench_pulses(bench, HSYNC_PIN, field, pulses, 1));
		EXPECT_EQ(8 * cases[i].sync, pulses[0].dots);
		EXPECT_EQ(1, bench_pulses(bench, VSYNC_PIN, field, pulses, 1));
		EXPECT_EQ(3 * line, pulses[0].dots);
		EXPECT_EQ(cases[i].height + 1, bench_pulses(bench, BLANK_PIN, field, pulses, 2));
		EXPECT_EQ(cases[i].top * line + 8 * cases[i].left, pulses[0].dots);
		EXPECT_EQ(line - 8 * cases[i].width, pulses[1].dots);
	}
}

TEST_F(pal, da_spans_the_displayed_lines_and_pa_alternates_even_with_the_display_off)
{
	struct bench *bench = self->bench;

	word_set(bench, DCR1, 0x4000);
	for (int line = 0; line < 2 * 312; line++) {
		bool active = line % 312 >= 26 && line % 312 < 306;

		ASSERT_EQ(active << 7 | (line < 312) << 5, bench_read(bench, CSR1 + 1, 1));
		bench_run(bench, LINE_DOTS);
	}
	draw(bench);
	EXPECT_EQ(0, bench_pixel(bench, 0, 0));
}

TEST_F(pal, interlace_has_fields_of_312_and_a_half_lines_and_0x400_is_the_even_ones)
{
	struct bench *bench = self->bench;
	struct pulse vsyncs[3];

	word_set(bench, DCR1, 0xd200);
	COMMANDS(bench, ICA_1, 0x40001000, 0x40002000);
	COMMANDS(bench, 0x1000, 0xd8000004, 0);
	COMMANDS(bench, 0x2000, 0xd8000001, 0);
	ASSERT_EQ(3, bench_pulses(bench, VSYNC_PIN, 626 * LINE_DOTS, vsyncs, 3));
	EXPECT_EQ(312.5 * LINE_DOTS, vsyncs[1].start);
	EXPECT_EQ(3 * LINE_DOTS, vsyncs[1].dots);
	EXPECT_EQ(625 * LINE_DOTS, vsyncs[2].start);

	bench_begin_frame(bench);
	EXPECT_EQ(0xa0, bench_read(bench, CSR1 + 1, 1));
	bench_draw_lines(bench, 1000);
	EXPECT_EQ(560, bench->canvas.rows_drawn);
	for (int y = 0; y < 560; y++)
		ASSERT_EQ(y % 2 ? 0x7a1010 : 0x10107a, bench_pixel(bench, 0, y));
}

TEST_F(pal, a_crystal_that_does_not_suit_cf_names_its_rule)
{
	struct bench *bench = self->bench;

	bench->clock_hz = 30209700;
	draw(bench);
	EXPECT_STREQ("", bench_breaches(bench));
	bench->clock_hz = 28000000;
	draw(bench);
	EXPECT_STREQ(" cdi-crystal", bench_breaches(bench));
	word_set(bench, DCR1, 0x8200);
	draw(bench);
	EXPECT_EQ(360, bench->canvas.width);
}

TEST_F(pal, a_slave_takes_its_fields_from_vsync_and_stands_still_without)
{
	struct bench *bench = self->bench;

	self->board.slave = true;
	EXPECT_EQ(0, cdi_board_ops.dot_hz(&self->board, 0, 30000000));
	cdi_board_ops.offer_sync(&self->board, 0, &(SyncSource) { 864, 64, 640, 6 });
	EXPECT_EQ(0, cdi_board_ops.dot_hz(&self->board, 0, 30000000));

	/* The sync source starts while the chip is in the middle of its picture. */
	bench_run(bench, 100 * LINE_DOTS + 5);
	cdi_board_ops.offer_sync(&self->board, 0, &(SyncSource) { LINE_DOTS, 72, 640, 6 });
	EXPECT_EQ(15000000, cdi_board_ops.dot_hz(&self->board, 0, 30000000));
	EXPECT_EQ((320 + 26) * LINE_DOTS, bench_run_to(bench, BEAM_PICTURE));
	EXPECT_EQ(320 * LINE_DOTS, bench_run_to(bench, BEAM_PICTURE));

	/* The field whose vsync comes with hsync is the odd one. */
	word_set(bench, DCR1, 0xd200);
	cdi_board_ops.offer_sync(&self->board, 0, &(SyncSource) { LINE_DOTS, 72, 631, 6 });
	EXPECT_EQ((631 + 26) * LINE_DOTS, bench_run_to(bench, BEAM_PICTURE));
	EXPECT_EQ(280 * LINE_DOTS, bench_run_to(bench, BEAM_BLANK));
	EXPECT_EQ(316 * LINE_DOTS, cdi_board_ops.dots_until(&self->board, 0, BEAM_BLANK));
	EXPECT_EQ(316 * LINE_DOTS, bench_run_to(bench, BEAM_PICTURE_END));
}

#define BACKDROP(colour)	(0xd8000000 + (colour))
#define DCA_LINE(line)		(DCA_1 + 64 * (line))

TEST_F(pal, the_dca_runs_as_each_line_ends_and_steps_64_bytes_unless_reloaded)
{
	static const uint32_t expected[] = { BLACK, 0x10107a, 0x10107a, 0x107a10, 0x7a1010 };
	struct bench *bench = self->bench;

	COMMANDS(bench, ICA_1, BACKDROP(0), 0x20000000 + DCA_1, 0);
	COMMANDS(bench, DCA_LINE(0), BACKDROP(1), 0x20000000, 0x70000010, 0, BACKDROP(7));
	COMMANDS(bench, DCA_LINE(2), BACKDROP(2), 0x30000000 + DCA_LINE(9), BACKDROP(7));
	COMMANDS(bench, DCA_LINE(9), BACKDROP(4), 0x30000000 + DCA_LINE(9));
	draw(bench);
	EXPECT_EQ(BLACK, bench_pixel(bench, 0, 4));

	word_set(bench, DCR1, 0xc300);
	draw(bench);
	EXPECT_EQ(384, bench->canvas.width);
	for (int y = 0; y < 280; y++)
		ASSERT_EQ(expected[min(y, 4)], bench_pixel(bench, 0, y));
}

TEST_F(pal, a_lines_dca_has_16_commands_or_8_with_the_slow_crystal)
{
	struct bench *bench = self->bench;

	COMMANDS(bench, ICA_1, 0x20000000 + DCA_1, 0);
	for (int i = 0; i < 17; i++)
		COMMANDS(bench, DCA_1 + 4 * i, BACKDROP(i == 7 ? 1 : i == 15 ? 2 : 4));
	word_set(bench, DCR1, 0xc300);
	draw(bench);
	EXPECT_EQ(0x107a10, bench_pixel(bench, 0, 1));

	bench->clock_hz = 28000000;
	word_set(bench, DCR1, 0x8300);
	draw(bench);
	EXPECT_EQ(0x10107a, bench_pixel(bench, 0, 1));
}

TEST_F(pal, a_dca_can_move_the_file_and_change_the_resolution_of_some_lines)
{
	struct bench *bench = self->bench;

	ICA_A(bench, 0x78000000, 0xc0000001, 0xc1800008, 0x81fc0000, 0x9100fc00,
	      0x20000000 + DCA_1);
	COMMANDS(bench, DCA_LINE(0), 0x40050000, 0x78000010, 0xc000000b, 0);
	COMMANDS(bench, DCA_LINE(1), 0x78000000, 0xc0000001, 0x50000000 + FILE_A, 0xc000000b);
	BYTES(bench, FILE_A, 0x11);
	BYTES(bench, 0x50000, 0x01);
	word_set(bench, DCR1, 0xc300);

	/*
	 * The model widens its canvas only in the picture after a DCA first asks for double
	 * resolution.
	 */
	draw(bench);
	bench_write(bench, DCR1, 1, 0xc3);
	bench_draw_frame(bench);
	ASSERT_EQ(768, bench->canvas.width);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, 0x00fc00, 0x00fc00, 0));
	EXPECT_TRUE(ROW_BEGINS(bench, 1, 0, 0xfc0000, 0));
	EXPECT_TRUE(ROW_BEGINS(bench, 2, 0x00fc00, 0x00fc00, 0));
}

static unsigned int reads;
static void (*uncounted_read)(BoardHost *host, uint32_t address, void *data, size_t bytes);

static void counted_read(BoardHost *host, uint32_t address, void *data, size_t bytes)
{
	reads++;
	uncounted_read(host, address, data, bytes);
}

TEST_F(pal, a_program_that_loops_or_runs_on_gets_2640_commands_a_field)
{
	struct bench *bench = self->bench;

	uncounted_read = bench->host.read;
	bench->host.read = counted_read;
	COMMANDS(bench, ICA_1, 0x40000400);
	/* Channel 2's program runs off the end of memory, and wraps round to its start. */
	COMMANDS(bench, ICA_2, 0x403ffff0);
	memset(bench->vram + BANK_2 + 0x7fff0, 0x10, 16);
	memset(bench->vram, 0x10, 0x400);

	bench_run(bench, 10 * FIELD_DOTS);
	EXPECT_EQ(10 * 2 * 2640, reads);
	EXPECT_STREQ(" cdi-ica-overrun", bench_breaches(bench));
}

TEST_F(pal, any_memory_and_registers_are_survived_and_blanking_comes_when_foretold)
{
	struct bench *bench = self->bench;
	uint32_t seed = 1;

	for (int i = 0; i < BENCH_VRAM_BYTES; i++)
		bench->vram[i] = random_below(&seed, 256) | (random_below(&seed, 4) ? 0xc0 : 0);

	for (int round = 0; round < 40; round++) {
		uint64_t foretold;

		for (uint32_t offset = CSR2; offset < CSR2 + 32; offset++)
			bench_write(bench, offset, 1, random_below(&seed, 256));
		foretold = cdi_board_ops.dots_until(&self->board, 0, BEAM_BLANK);
		ASSERT_EQ(foretold, bench_run_to(bench, BEAM_BLANK));
		bench_draw_frame(bench);
		ASSERT_EQ(bench->canvas.height, bench->canvas.rows_drawn);
		bench_run(bench, random_below(&seed, FIELD_DOTS));
	}
	EXPECT_STRNE("", bench_breaches(bench));
}

TEST_HARNESS_MAIN
