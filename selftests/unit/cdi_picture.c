// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Tests the MCD210's pixel codings, and how it combines its two planes. The expected
 * colours are calculated from the chip's documented rules, not taken from the model's
 * output.
 */

#include "lib/cdi_example.h"

#define RED	0xfc0000
#define GREEN	0x00fc00
#define BLUE	0x0000fc
#define WHITE	0xfcfcfc

/* These commands turn mixing off, and make the other plane transparent. */
#define ONLY_A	0xc1800008
#define ONLY_B	0xc1800800

/* Loads entries 0 to 3 of the CLUT's banks 0 and 2, which planes A and B use. */
static void load_colours(struct bench *bench)
{
	ICA_A(bench, 0xc3000000, 0x80000000 + WHITE, 0x81000000 + RED, 0x82000000 + GREEN,
	      0x83000000 + BLUE, 0xc3000002, 0x80400000, 0x81004000, 0x82000040, 0x83404040);
	draw(bench);
}

TEST_F(pal, clut8_has_256_colours_of_six_bits_and_lines_follow_one_another)
{
	struct bench *bench = self->bench;

	load_colours(bench);
	ICA_A(bench, 0xc0000001, ONLY_A, 0xc3000003, 0xbf13579b);
	BYTES(bench, FILE_A, 1, 0x81, 0xff, 3);
	BYTES(bench, FILE_A + 384, 2);
	draw(bench);
	EXPECT_EQ(384, bench->canvas.width);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, RED, 0x004000, 0x105498, BLUE));
	EXPECT_TRUE(ROW_BEGINS(bench, 1, GREEN, WHITE));
}

TEST_F(pal, clut7_gives_each_plane_a_half_and_clut7_plus_7_either)
{
	struct bench *bench = self->bench;

	load_colours(bench);
	BYTES(bench, FILE_A, 1, 0x82);
	BYTES(bench, FILE_B, 2, 0x80);
	/* When channel 2 selects bank 0 of the CLUT, it gets bank 2. */
	ICA_B(bench, 0xc3000000, 0x82000080);

	ICA_A(bench, 0xc0400303, ONLY_A);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, RED, GREEN));
	ICA_A(bench, 0xc0000303, ONLY_B);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, 0x000080, 0x400000));
	ICA_A(bench, 0xc0000004, ONLY_A);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, RED, GREEN));
	ICA_A(bench, 0xc0400004, ONLY_A);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, 0x004000, 0x000080));
}

TEST_F(pal, clut4_is_of_double_resolution_with_the_high_nibble_first)
{
	struct bench *bench = self->bench;

	load_colours(bench);
	BYTES(bench, FILE_A, 0x12, 0x30);
	BYTES(bench, FILE_B, 0x21);
	ICA_B(bench, 0x78000010);
	ICA_A(bench, 0x78000010, 0xc0000b0b, ONLY_A);
	draw(bench);
	EXPECT_EQ(768, bench->canvas.width);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, RED, GREEN, BLUE, WHITE));

	ICA_A(bench, ONLY_B);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, 0x000040, 0x004000));
}

TEST_F(pal, rgb555_takes_a_byte_from_each_channel_and_has_a_transparency_bit)
{
	struct bench *bench = self->bench;

	/*
	 * As transparency bit, red, green and blue, the three pixels are 0 11111 00000
	 * 00000, 1 00001 10010 00011 and 0 00000 00000 11111.
	 */
	BYTES(bench, FILE_A, 0x7c, 0x86, 0x00);
	BYTES(bench, FILE_B, 0x00, 0x43, 0x1f);
	ICA_B(bench, 0x10000000);
	ICA_A(bench, 0xc0000100, ONLY_B);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, 0xf80000, 0x089018, 0x0000f8));

	ICA_A(bench, 0xc1800200);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, 0xf80000, BLACK, 0x0000f8));
	ICA_A(bench, 0xc1800a00);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, BLACK, 0x089018, BLACK));
}

TEST_F(pal, dyuv_sums_its_steps_and_interpolates_towards_the_next_pair)
{
	struct bench *bench = self->bench;

	/*
	 * Starting from (Y, U, V) = (100, 128, 128), the pixels are (116, 144, 128), (160,
	 * 136, 150), (32, 128, 172) and (31, 128, 172). The first has red 116, green 116 -
	 * 5 and blue 116 + 27.
	 */
	ICA_A(bench, 0xc0000005, ONLY_A, 0xca648080);
	BYTES(bench, FILE_A, 0x44, 0x06, 0xc8, 0x6f);
	BYTES(bench, FILE_A + 382, 0x70, 0xa0, 0x70);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, 0x746f8f, 0xbe8fad, 0x5c0220, 0x5b011f));

	/* The last two pixels are both (31, 207, 128): the next line's U is not averaged in. */
	EXPECT_EQ(0x1f05a8, bench_pixel(bench, 382, 0));
	EXPECT_EQ(0x1f05a8, bench_pixel(bench, 383, 0));
	/* The next line begins again from the start value, and so with (100, 207, 128). */
	EXPECT_TRUE(ROW_BEGINS(bench, 1, 0x644aed));
}

static void end_each_line(struct bench *bench, uint32_t address, uint8_t code)
{
	for (int line = 0; line < 280; line++)
		BYTES(bench, address + 2 * line, code, 0);
}

TEST_F(pal, run_lengths_are_of_pixels_in_rl7_and_of_pairs_in_rl3)
{
	struct bench *bench = self->bench;

	load_colours(bench);
	ICA_A(bench, 0x78000002, 0xc0000003, ONLY_A);
	BYTES(bench, FILE_A, 0x01, 0x82, 3, 0x00, 0x83, 0);
	end_each_line(bench, FILE_A + 6, 0x81);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, RED, GREEN, GREEN, GREEN, WHITE, BLUE, BLUE));
	EXPECT_EQ(BLUE, bench_pixel(bench, 383, 0));
	EXPECT_EQ(RED, bench_pixel(bench, 0, 1));

	ICA_A(bench, 0x78000012, 0xc000000b);
	BYTES(bench, FILE_A, 0x1a, 0xb0, 2, 0x21, 0x93, 0);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, RED, GREEN, BLUE, WHITE, BLUE, WHITE, GREEN, RED, RED,
			       BLUE));
}

TEST_F(pal, each_fault_of_a_run_length_file_names_its_rule)
{
	static const uint8_t lines[][6] = {
		{ 0x81, 1, 0x81, 0, 0x81, 0 }, { 0x81, 200, 0x81, 200, 0x81, 0 },
		{ 0x81, 200, 0x81, 184, 0x81, 0 },
	};
	struct bench *bench = self->bench;

	ICA_A(bench, 0x78000002, 0xc0000003, ONLY_A);
	end_each_line(bench, FILE_A + 6, 0x81);
	for (int i = 0; i < ARRAY_SIZE(lines); i++) {
		memcpy(bench->vram + FILE_A, lines[i], 6);
		draw(bench);
		EXPECT_STREQ(" cdi-run-length", bench_breaches(bench));
	}
}

TEST_F(pal, a_mosaic_file_is_shorter_and_pixel_hold_is_not)
{
	static const uint32_t colours[] = { WHITE, RED, GREEN, BLUE };
	struct bench *bench = self->bench;

	load_colours(bench);
	for (int i = 0; i < 1000; i++)
		bench->vram[FILE_A + i] = i % 7 % 4;

	for (int code = 0, factor = 2; code < 4; code++, factor *= 2) {
		ICA_A(bench, 0x78000003 + 4 * code, 0xc0000003, ONLY_A);
		draw(bench);
		for (int i = 0; i < 2 * 384; i++)
			ASSERT_EQ(colours[i / factor % 7 % 4],
				  bench_pixel(bench, i % 384, i / 384));
	}

	ICA_A(bench, 0x78000000, 0xd9800003);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, WHITE, WHITE, WHITE, BLUE, BLUE, BLUE, GREEN));
	EXPECT_TRUE(ROW_BEGINS(bench, 1, GREEN, GREEN, GREEN, GREEN, GREEN, GREEN, RED));
}

/* Makes plane A repeat red, green, blue and white, and fills plane B with 0x400000. */
static void two_planes(struct bench *bench)
{
	load_colours(bench);
	for (int x = 0; x < 384; x++)
		bench->vram[FILE_A + x] = (x + 1) % 4;
	ICA_B(bench, 0x10000000);
	ICA_A(bench, 0xc0000303);
	draw(bench);
}

#define BEHIND 0x400000

TEST_F(pal, the_order_and_the_key_with_its_mask_decide_which_plane_is_seen)
{
	struct bench *bench = self->bench;

	two_planes(bench);
	ICA_A(bench, 0xc1800808, 0xc2000001);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, BEHIND, BEHIND));

	ICA_A(bench, 0xc1800801, 0xc2000000, 0xc403fc00);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, RED, BEHIND, BLUE, WHITE));

	/* Now the key compares only green, and the pixels that differ from it are transparent. */
	ICA_A(bench, 0xc1800809, 0xc7ff00ff);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, BEHIND, GREEN, BEHIND, WHITE));
}

TEST_F(pal, each_transparency_code_follows_its_flag)
{
	/* Flag 0 is set on pixels 0 to 2, flag 1 on 2 to 5, and the key is on 1 and 5. */
	static const uint8_t clear_pixels[] = { 0xff, 0x22, 0, 0x07, 0x3c, 0x27, 0x3e };
	struct bench *bench = self->bench;

	two_planes(bench);
	ICA_B(bench, 0xd0900000, 0xd1910004, 0xd2800006, 0xd381000c);
	for (int code = 0; code < 15; code += 1 + (code == 6)) {
		uint8_t clear = 0;

		ICA_A(bench, 0xc1800800 + code, 0xc400fc00);
		draw(bench);
		for (int x = 0; x < 8; x++)
			clear |= (bench_pixel(bench, x, 0) == BEHIND) << x;
		/* A CLUT pixel has no transparency bit, so neither code 2 nor code 10 applies. */
		EXPECT_EQ(code < 8 || code == 10 ? clear_pixels[code % 8] :
			  clear_pixels[code % 8] ^ 0xff, clear) TH_LOG("code %d", code);
	}
}

TEST_F(pal, regions_can_be_two_lists_and_weigh_a_plane_until_the_line_ends)
{
	struct bench *bench = self->bench;

	two_planes(bench);
	/* The second list drives flag 1, whichever flag its entries name. Weight 21 is a third. */
	ICA_B(bench, 0xd0405402, 0xd1000000, 0xd240fc04, 0xd4f05406, 0xd580000a);
	ICA_A(bench, 0xc0080303, 0xc1800804);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, RED, 0x0b5e0b, 0x0b0b5e, 0x200b0b, 0x200b0b, 0x0b5e0b));
	EXPECT_TRUE(ROW_BEGINS(bench, 1, WHITE, 0x5e5e5e));
}

TEST_F(pal, mixing_adds_the_weighted_planes_above_black)
{
	struct bench *bench = self->bench;

	two_planes(bench);
	ICA_A(bench, 0xc1000808);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, 0xff0000, 0x30ec00));

	/* Red is 16 + 42 * 236 / 63 + 21 * 48 / 63 = 189. Green and blue are 16 - 10 - 5 = 1. */
	ICA_A(bench, 0xdb00002a);
	ICA_B(bench, 0xdc000015);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, 0xbd0101));
}

TEST_F(pal, the_backdrop_shows_through_both_planes_and_one_that_is_off_is_black)
{
	struct bench *bench = self->bench;

	ICA_A(bench, 0xd8000005);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, 0x7a107a));
	ICA_A(bench, 0xd800000a);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, 0x10e610));
	ICA_A(bench, 0xc0040000);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, 0));
	ICA_A(bench, ONLY_A);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 0, BLACK));
}

TEST_F(pal, the_cursor_has_16_by_16_pixels_of_either_resolution)
{
	const uint32_t red = 0xe61010;
	struct bench *bench = self->bench;

	ICA_A(bench, 0xcd005002, 0xce80000c, 0xcf00a000, 0xcf0f0001);
	draw(bench);
	EXPECT_TRUE(ROW_BEGINS(bench, 4, BLACK, BLACK));
	EXPECT_TRUE(ROW_BEGINS(bench, 5, BLACK, red, BLACK, red, BLACK));
	EXPECT_EQ(red, bench_pixel(bench, 16, 20));
	EXPECT_EQ(BLACK, bench_pixel(bench, 17, 20));

	ICA_A(bench, 0xce80800c);
	draw(bench);
	EXPECT_EQ(768, bench->canvas.width);
	EXPECT_TRUE(ROW_BEGINS(bench, 5, BLACK, BLACK, red, BLACK, red, BLACK));
}

TEST_F(pal, the_cursor_blinks_in_twelves_of_fields)
{
	struct bench *bench = self->bench;

	for (int inverts = 0; inverts < 2; inverts++) {
		int on = 0, off = 0;

		/* The cursor is on for two units of 12 fields, and off for one. */
		ICA_A(bench, 0xcf008000, 0xce91000c + (inverts << 22));
		draw(bench);
		for (int field = 0; field < 36; field++) {
			bench_draw_frame(bench);
			on += bench_pixel(bench, 0, 0) == 0xe61010;
			off += bench_pixel(bench, 0, 0) == (inverts ? 0x10e6e6 : BLACK);
		}
		EXPECT_EQ(24, on);
		EXPECT_EQ(12, off);
	}
}

TEST_F(pal, each_setting_that_the_chip_lacks_names_its_rule)
{
	static const struct {
		uint32_t command;
		const char *rule;
	} cases[] = {
		{ 0xc0000002, " cdi-coding" }, { 0xc0000400, " cdi-coding" },
		{ 0xc0000103, " cdi-coding" }, { 0xc000000b, " cdi-pixel-size" },
		{ 0xc1000f00, " cdi-transparency" }, { 0xd1900008, " cdi-region-order" },
		{ 0xc5000000, " cdi-command-register" }, { 0xdc000000, " cdi-command-register" },
	};
	struct bench *bench = self->bench;

	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		ICA_A(bench, 0xc0000000, 0xc1000000, 0xd0900008, 0xd1000000, cases[i].command);
		draw(bench);
		EXPECT_STREQ(cases[i].rule, bench_breaches(bench));
	}
}

TEST_HARNESS_MAIN
