// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests the C80's frame timer and SRT controller with interlace, against the guide SPRU111A. */

#include "lib/c80_modern.h"

#define PITCH		0x800
/* The distance, in pixels, from a line's first visible pixel to the middle of the line. */
#define HALF_OFFSET	(455 - 135)

/*
 * Marks each row of memory with its number, so that a test can tell where the row is shown.
 * The last pixel is the number's high byte plus 1, and the others are its low byte.
 */
static void number_rows(struct bench *bench)
{
	for (int y = 0; y < 600; y++) {
		memset(bench->vram + y * PITCH, y, 753);
		bench->vram[y * PITCH + 753] = 1 + (y >> 8);
	}
}

static int row_seen(struct bench *bench, int y)
{
	return ((bench_pixel(bench, 753, y) & 0xff) - 1) << 8 | (bench_pixel(bench, 752, y) & 0xff);
}

static void set_addresses(struct bench *bench, uint32_t field_0, uint32_t field_1)
{
	bench_write(bench, F0STADR1, 4, VRAM + field_0);
	bench_write(bench, F1STADR1, 4, VRAM + field_1);
}

static void use_pal(struct bench *bench)
{
	use_ntsc(bench);
	TIMER_SET(bench, { VTOTAL1, 624 }, { VESYNC1, 9 }, { VEBLNK1, 44 }, { VSBLNK1, 619 });
}

TEST_F(modern, table_a_4_weaves_480_rows_of_which_the_first_and_last_are_halves)
{
	struct bench *bench = self->bench;

	use_ntsc(bench);
	number_rows(bench);
	memset(bench->vram, 0x77, 753);
	bench->vram[HALF_OFFSET] = 0x99;
	set_addresses(bench, HALF_OFFSET, PITCH);
	bench_run(bench, NTSC_FRAME);
	bench_draw_frame(bench);

	ASSERT_EQ(754, bench->canvas.width);
	ASSERT_EQ(480, bench->canvas.rows_drawn);
	EXPECT_EQ(NTSC_FRAME, bench_run_to(bench, BEAM_PICTURE_END));
	for (int y = 1; y < 479; y++)
		ASSERT_EQ(y, row_seen(bench, y));
	EXPECT_EQ(0, bench_pixel(bench, HALF_OFFSET - 1, 0));
	EXPECT_EQ(0x999999, bench_pixel(bench, HALF_OFFSET, 0));
	EXPECT_EQ(0xdfdfdf, bench_pixel(bench, HALF_OFFSET - 1, 479));
	EXPECT_EQ(0, bench_pixel(bench, HALF_OFFSET, 479));
}

TEST_F(modern, the_even_field_has_even_counts_with_ntsc_and_odd_ones_with_pal)
{
	struct bench *bench = self->bench;

	set_addresses(bench, 0x100000, 0);
	for (int pal = 0; pal < 2; pal++) {
		(pal ? use_pal : use_ntsc)(bench);
		bench_run(bench, 2 * NTSC_FRAME);
		bench_run_to(bench, BEAM_PICTURE);
		bench_run(bench, 455);
		EXPECT_EQ(VRAM + 0x100000, bench_read(bench, CRNTADR1, 4));
		EXPECT_EQ(VRAM + PITCH, bench_read(bench, NEXTADR1, 4));
		bench_run(bench, 454);
		EXPECT_EQ(pal, bench_read(bench, VCOUNT1, 2) % 2);
	}
}

TEST_F(modern, the_area_makes_an_exact_rectangle_with_either_standard)
{
	struct bench *bench = self->bench;

	number_rows(bench);
	set_addresses(bench, 0, PITCH);
	bench_write(bench, FMEMCTL1, 4, 0x400b);
	for (int pal = 0; pal < 2; pal++) {
		int top = pal ? 45 : 40, height = pal ? 573 : 470;

		(pal ? use_pal : use_ntsc)(bench);
		TIMER_SET(bench, { HSAREA1, 0x86 }, { HEAREA1, 0x378 }, { HALINE1, 0x378 },
			  { VSAREA1, top }, { VEAREA1, top + height });
		bench_run(bench, 2 * NTSC_FRAME);
		bench_draw_frame(bench);
		ASSERT_EQ(height, bench->canvas.rows_drawn);
		for (int y = 0; y < height; y++)
			ASSERT_EQ(y, row_seen(bench, y));
	}
}

TEST_F(modern, line_repeat_shows_each_line_in_both_fields)
{
	struct bench *bench = self->bench;

	use_ntsc(bench);
	number_rows(bench);
	set_addresses(bench, HALF_OFFSET, 0);
	bench_write(bench, FMEMCTL1, 4, 0x6003);
	bench_run(bench, NTSC_FRAME);
	bench_draw_frame(bench);
	for (int y = 0; y < 479; y++)
		ASSERT_EQ(y / 2, row_seen(bench, y));
}

TEST_F(modern, iim_chooses_between_an_interrupt_a_frame_and_one_a_field)
{
	struct bench *bench = self->bench;

	use_ntsc(bench);
	bench_write(bench, VFTINT1, 2, 101);
	EXPECT_EQ(51 * NTSC_LINE, bench_run_to(bench, BEAM_INTERRUPT));
	EXPECT_EQ(NTSC_FRAME, bench_run_to(bench, BEAM_INTERRUPT));

	bench_write(bench, FTCTL1, 2, 0xa02a);
	EXPECT_EQ(263 * NTSC_LINE, bench_run_to(bench, BEAM_INTERRUPT));
	EXPECT_EQ(262 * NTSC_LINE, bench_run_to(bench, BEAM_INTERRUPT));
}

TEST_F(modern, hcount_clears_in_mid_line_where_composite_sync_pulses_there)
{
	struct bench *bench = self->bench;

	use_ntsc(bench);
	bench_run(bench, NTSC_FRAME + 460);
	EXPECT_EQ(1 << 16 | 5, bench_read(bench, HCOUNT1, 4));
	bench_run(bench, 6 * NTSC_LINE);
	EXPECT_EQ(13 << 16 | 460, bench_read(bench, HCOUNT1, 4));

	bench_write(bench, FTCTL1, 2, 0x803a);
	bench_run(bench, NTSC_FRAME - 6 * NTSC_LINE);
	EXPECT_EQ(1 << 16 | 460, bench_read(bench, HCOUNT1, 4));
}

TEST_F(modern, pal_has_five_pulses_in_each_part_of_the_vertical_interval)
{
	struct pulse pulses[16];

	use_pal(self->bench);
	bench_run(self->bench, (625 + 310) * NTSC_LINE);
	bench_pulses(self->bench, CSYNC_PIN, 10 * NTSC_LINE, pulses, 16);
	for (int i = 0; i < 15; i++) {
		EXPECT_EQ(455 * i, pulses[i].start);
		EXPECT_EQ(i / 5 == 1 ? 387 : 34, pulses[i].dots);
	}
	EXPECT_EQ(8 * NTSC_LINE, pulses[15].start);
	EXPECT_EQ(68, pulses[15].dots);
}

TEST_F(modern, each_setting_that_the_guide_forbids_names_its_rule)
{
	static const struct {
		uint16_t writes[3][2];
		const char *rule;
	} cases[] = {
		{ { { VESYNC1, 10 } }, " c80-odd-vesync" },
		{ { { VFTINT1, 525 } }, " c80-vftint" },
		{ { { VTOTAL1, 525 } }, " c80-odd-field" },
		{ { { HTOTAL1, 910 } }, " c80-odd-htotal" },
		{ { { HESYNC1, 66 } }, " c80-odd-hesync" },
		{ { { HESYNC1, 66 }, { FTCTL1, 0x800a } }, "" },
		{ { { HEBLNK1, 66 } }, " c80-hsync-blanked" },
		{ { { VEBLNK1, 4 } }, " c80-vsync-blanked" },
		{ { { HSAREA1, 66 } }, " c80-hsync-area" },
		{ { { VSAREA1, 10 } }, " c80-vsync-area" },
		{ { { VEAREA1, 0x207 } }, " c80-vsync-area" },
		{ { { HBLINE1, 0x377 } }, " c80-line-event" },
		{ { { FMEMCTL1, 0x6003 } }, " c80-line-repeat" },
	};
	struct bench *bench = self->bench;

	set_addresses(bench, HALF_OFFSET, PITCH);
	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		use_ntsc(bench);
		TIMER_SET(bench, { HSAREA1, 67 }, { HEAREA1, 900 }, { VSAREA1, 11 },
			  { VEAREA1, 0x206 }, { FMEMCTL1, 0x4003 });
		timer_set(bench, cases[i].writes);
		bench_begin_frame(bench);
		EXPECT_STREQ(cases[i].rule, bench_breaches(bench)) TH_LOG("case %d", i);
	}

	bench_write(bench, FMEMCTL1, 4, 0x4003);
	tvp_set(bench, 0x06, 0x40);
	bench_draw_frame(bench);
	EXPECT_STREQ(" tvp-cursor-interlace", bench_breaches(bench));
}

TEST_HARNESS_MAIN
