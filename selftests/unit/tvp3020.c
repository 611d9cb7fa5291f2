// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests the model of the TVP3020 palette: its registers, and the colours that it makes. */

#include "lib/c80_report.h"

static uint8_t tvp_get(struct bench *bench, uint8_t index)
{
	bench_write(bench, PALETTE + 6, 1, index);
	return bench_read(bench, PALETTE + 7, 1);
}

TEST_F(report, reset_values_are_the_data_manuals)
{
	tvp_set(self->bench, 0xff, 0);
	EXPECT_EQ(0x80, tvp_get(self->bench, 0x18));
	EXPECT_EQ(0x98, tvp_get(self->bench, 0x19));
	EXPECT_EQ(0x3e, tvp_get(self->bench, 0x1b));
	EXPECT_EQ(0x09, tvp_get(self->bench, 0x29));
	EXPECT_EQ(0x10, tvp_get(self->bench, 0x38));
	tvp_set(self->bench, 0x3f, 0);
	EXPECT_EQ(0x20, tvp_get(self->bench, 0x3f));
}

TEST_F(report, an_entry_is_stored_with_its_blue_and_the_address_wraps)
{
	struct bench *bench = self->bench;

	palette_set(bench, 255, 0x112233);
	EXPECT_EQ(0, bench_read(bench, PALETTE, 1));
	bench_write(bench, PALETTE + 1, 1, 0x44);
	bench_write(bench, PALETTE + 1, 1, 0x55);

	bench_write(bench, PALETTE + 3, 1, 255);
	EXPECT_EQ(0, bench_read(bench, PALETTE + 3, 1));
	EXPECT_EQ(0x11, bench_read(bench, PALETTE + 1, 1));
	EXPECT_EQ(0x22, bench_read(bench, PALETTE + 1, 1));
	EXPECT_EQ(0x33, bench_read(bench, PALETTE + 1, 1));
	EXPECT_EQ(0x00, bench_read(bench, PALETTE + 1, 1));
	EXPECT_EQ(1, bench_read(bench, PALETTE + 3, 1));
}

TEST_F(report, the_clocks_divide_double_and_stop)
{
	for (int code = 0; code < 4; code++) {
		tvp_set(self->bench, 0x1b, 0x40 | code << 3);
		EXPECT_EQ(330 << code, c80_board_ops.raster(&self->board, 0).line_dots);
	}
	tvp_set(self->bench, 0x1a, 0x10);
	EXPECT_EQ(2000, c80_board_ops.dot_hz(&self->board, 0, 1000));
	tvp_set(self->bench, 0x1a, 0x01);
	EXPECT_EQ(0, c80_board_ops.dot_hz(&self->board, 0, 1000));
	tvp_set(self->bench, 0x1a, 0x00);
	tvp_set(self->bench, 0x1b, 0x3e);
	EXPECT_EQ(0, c80_board_ops.dot_hz(&self->board, 0, 1000));
}

/*
 * Each case gives the palette's settings, and the expected colours of the first and the
 * third pixel. Memory holds the bytes 12 34 56 78 9a bc de f0 21 43 65 87. The palette's
 * entry n is (255 - n, n ^ 0x55, n / 2), so that a look-up changes every component.
 */
static const struct pixel_case {
	const char *name;
	uint8_t mux1, mux2, dividers, general, aux, key;
	uint32_t first, third;
	const char *rules;
} pixel_cases[] = {
	{ "8 bits", 0x80, 0x1c, 0x5b, 0x00, 0x09, 0x10, 0xed4709, 0xa9032b },
	{ "5-5-5 direct", 0x04, 0x04, 0x52, 0x00, 0x08, 0x00, 0x680090, 0x7820d0 },
	{ "5-6-5 direct", 0x05, 0x04, 0x52, 0x00, 0x08, 0x00, 0x308090, 0xb890d0 },
	{ "5-6-5 big-endian", 0x05, 0x04, 0x52, 0x08, 0x08, 0x00, 0x1044a0, 0x9854e0 },
	{ "8-8-8 direct", 0x06, 0x1c, 0x49, 0x00, 0x08, 0x00, 0x563412, 0x654321 },
	{ "8-8-8 big-endian", 0x06, 0x1c, 0x49, 0x08, 0x08, 0x00, 0x345678, 0x436587 },
	{ "5-5-5 true", 0x44, 0x04, 0x52, 0x00, 0x08, 0x10, 0x975548, 0x877568 },
	{ "5-6-5 true", 0x45, 0x04, 0x52, 0x00, 0x08, 0x10, 0xcfd548, 0x47c568 },
	{ "8-8-8 true", 0x46, 0x04, 0x49, 0x00, 0x08, 0x10, 0xa96109, 0x9a1610 },
	{ "true by the window switch", 0x46, 0x04, 0x49, 0x00, 0x09, 0x00, 0xa96109, 0x9a1610 },
	{ "true with both switches direct", 0x46, 0x04, 0x49, 0, 0x08, 0x00, 0x563412, 0x654321 },
	{ "direct with a switch on overlay", 0x06, 0x1c, 0x49, 0, 0x08, 0x10, 0x872d3c, 0x78d243 },
	/* A narrow bus takes the low end of each of the board's 64-bit words. */
	{ "32-bit bus", 0x05, 0x03, 0x49, 0x00, 0x08, 0x00, 0x308090, 0x406408 },
	{ "16-bit bus", 0x80, 0x1a, 0x49, 0x00, 0x09, 0x10, 0xed4709, 0xde7410 },
	/* The byte 0x12 is 01001000 from its low bit up, or 00010010 from its high bit down. */
	{ "1 bit", 0x80, 0x01, 0x5b, 0x00, 0x09, 0x10, 0xff5500, 0xff5500 },
	{ "2 bits", 0x80, 0x0a, 0x5b, 0x00, 0x09, 0x10, 0xfd5701, 0xfe5400 },
	{ "2 bits, 4-bit bus", 0x80, 0x08, 0x49, 0x00, 0x09, 0x10, 0xfd5701, 0xfe5400 },
	{ "4 bits", 0x80, 0x13, 0x5b, 0x00, 0x09, 0x10, 0xfd5701, 0xfb5102 },
	{ "4 bits, big-endian", 0x80, 0x13, 0x5b, 0x08, 0x09, 0x10, 0xfe5400, 0xfc5601 },
	{ "SCLK too fast", 0x05, 0x04, 0x49, 0, 0x08, 0, 0x308090, 0x406408, " tvp-mux-ratio" },
	{ "SCLK too slow", 0x06, 0x1c, 0x52, 0, 0x08, 0, 0x563412, 0x563412, " tvp-mux-ratio" },
	{ "FCLK above SCLK", 0x05, 0x04, 0x4a, 0, 0x08, 0, 0x308090, 0xb890d0,
	  " c80-fclk-above-sclk" },
	{ "VGA pass-through", 0x80, 0x98, 0x52, 0x00, 0x09, 0x10, 0, 0, " tvp-pixel-mode" },
};

TEST_F(report, each_pixel_mode_gives_the_colours_worked_out_for_it)
{
	struct bench *bench = self->bench;

	memcpy(bench->vram, "\x12\x34\x56\x78\x9a\xbc\xde\xf0\x21\x43\x65\x87", 12);
	for (int n = 0; n < 256; n++)
		palette_set(bench, n, (255 - n) << 16 | (n ^ 0x55) << 8 | n / 2);

	for (int i = 0; i < ARRAY_SIZE(pixel_cases); i++) {
		const struct pixel_case *test = &pixel_cases[i];

		tvp_set(bench, 0x18, test->mux1);
		tvp_set(bench, 0x19, test->mux2);
		tvp_set(bench, 0x1b, test->dividers);
		tvp_set(bench, 0x1d, test->general);
		tvp_set(bench, 0x29, test->aux);
		tvp_set(bench, 0x38, test->key);
		bench_begin_frame(bench);
		bench_draw_lines(bench, 1);

		EXPECT_EQ(test->first, bench_pixel(bench, 0, 0)) TH_LOG("%s", test->name);
		EXPECT_EQ(test->third, bench_pixel(bench, 2, 0)) TH_LOG("%s", test->name);
		EXPECT_STREQ(test->rules ?: "", bench_breaches(bench)) TH_LOG("%s", test->name);
	}
}

TEST_F(report, the_read_mask_hides_bits_of_the_index)
{
	self->bench->vram[0] = 0x5a;
	tvp_set(self->bench, 0x18, 0x80);
	tvp_set(self->bench, 0x19, 0x1c);
	tvp_set(self->bench, 0x1b, 0x5b);
	bench_write(self->bench, PALETTE + 2, 1, 0x0f);
	bench_draw_frame(self->bench);
	EXPECT_EQ(0x0a0a0a, bench_pixel(self->bench, 0, 0));
}

TEST_F(report, the_palette_page_is_added_above_a_short_pixel_after_the_mask)
{
	struct bench *bench = self->bench;

	bench->vram[0] = 0x40;
	bench->vram[8] = 0x80;
	tvp_set(bench, 0x18, 0x80);
	tvp_set(bench, 0x19, 0x01);
	tvp_set(bench, 0x1b, 0x5b);
	tvp_set(bench, 0x1c, 0xa5);
	bench_write(bench, PALETTE + 2, 1, 0x01);
	bench_draw_frame(bench);
	EXPECT_EQ(0xa4a4a4, bench_pixel(bench, 0, 0));
	EXPECT_EQ(0xa5a5a5, bench_pixel(bench, 1, 0));
	EXPECT_EQ(0xa5a5a5, bench_pixel(bench, 8, 0));
}

TEST_F(report, the_colour_key_picks_the_overlay_for_pixels_within_its_limits)
{
	static const uint8_t limits[] = { 1, 0xff, 0x10, 0x20, 0, 0, 0x80, 0x80 };
	struct bench *bench = self->bench;

	/*
	 * Each pixel's bytes are overlay, red, green and blue. The first two pixels are on
	 * the key's two limits for red, the third is past one limit, and the fourth has
	 * overlay 0.
	 */
	memcpy(bench->vram, "\x07\x10\0\x80\x08\x20\0\x80\x09\x21\0\x80\0\x10\0\x80", 16);
	tvp_set(bench, 0x18, 0x06);
	tvp_set(bench, 0x19, 0x1c);
	tvp_set(bench, 0x1b, 0x49);
	for (int i = 0; i < sizeof(limits); i++)
		tvp_set(bench, 0x30 + i, limits[i]);

	tvp_set(bench, 0x38, 0x0f);
	bench_draw_frame(bench);
	EXPECT_EQ(0x070707, bench_pixel(bench, 0, 0));
	EXPECT_EQ(0x080808, bench_pixel(bench, 1, 0));
	EXPECT_EQ(0x210080, bench_pixel(bench, 2, 0));
	EXPECT_EQ(0x100080, bench_pixel(bench, 3, 0));

	tvp_set(bench, 0x38, 0x1f);
	bench_draw_frame(bench);
	EXPECT_EQ(0x100080, bench_pixel(bench, 0, 0));
	EXPECT_EQ(0x090909, bench_pixel(bench, 2, 0));
	EXPECT_STREQ("", bench_breaches(bench));

	tvp_set(bench, 0x38, 0x01);
	bench_begin_frame(bench);
	EXPECT_STREQ(" tvp-left-out", bench_breaches(bench));
}

/* Loads a red and blue cursor whose second row begins with the pixel codes 0, 1, 2 and 3. */
static void load_cursor(struct bench *bench, uint8_t control, uint16_t x, uint16_t y)
{
	tvp_set(bench, 0x08, 16);
	tvp_set(bench, 0x09, 0);
	tvp_set(bench, 0x0a, 0x1b);
	tvp_set(bench, 0x23, 0xff);
	tvp_set(bench, 0x28, 0xff);
	tvp_set(bench, 0x06, control);
	for (int i = 0; i < 4; i++)
		tvp_set(bench, i, (y << 16 | x) >> 8 * i);
}

TEST_F(report, the_cursor_has_two_codings_and_hangs_from_its_origin)
{
	static const uint32_t expected[2][4] = {
		{ 0xff0000, 0x0000ff, 0, 0xffffff }, { 0, 0, 0xff0000, 0x0000ff },
	};

	bench_run(self->bench, FRAME_DOTS / 2);
	for (int x_windows = 0; x_windows < 2; x_windows++) {
		load_cursor(self->bench, 0x40 | x_windows << 4, 300 + 31, 5);
		tvp_set(self->bench, 0x05, 6);
		bench_draw_frame(self->bench);
		for (int i = 0; i < 4; i++)
			EXPECT_EQ(expected[x_windows][i], bench_pixel(self->bench, 300 + i, 0));
	}
}

TEST_F(report, the_cursor_moves_at_the_retrace_after_ys_high_byte)
{
	struct bench *bench = self->bench;

	load_cursor(bench, 0x50, 31, 500 + 31);
	bench_draw_frame(bench);
	tvp_set(bench, 0x00, 41);
	bench_begin_frame(bench);
	tvp_set(bench, 0x03, (500 + 31) >> 8);
	bench_draw_lines(bench, 768);
	EXPECT_EQ(0xff0000, bench_pixel(bench, 2, 501));
	bench_draw_frame(bench);
	EXPECT_EQ(0, bench_pixel(bench, 2, 501));
	EXPECT_EQ(0xff0000, bench_pixel(bench, 12, 501));
}

TEST_F(report, a_palette_written_in_mid_frame_colours_only_the_rest)
{
	bench_begin_frame(self->bench);
	bench_draw_lines(self->bench, 100);
	palette_set(self->bench, 0, 0xff8040);
	bench_draw_lines(self->bench, 668);
	EXPECT_EQ(0, bench_pixel(self->bench, 1023, 99));
	EXPECT_EQ(0xff8040, bench_pixel(self->bench, 0, 100));
}

TEST_HARNESS_MAIN
