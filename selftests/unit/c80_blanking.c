// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Tests the C80's pictures that have sync in them: where blanking or the area leaves sync out
 * (4.5.2, 4.5.3 and 5.2 of SPRU111A), and where the blanking pin is VBLNK (Table 3-6).
 */

#include "lib/c80_modern.h"

#define BORDER		0x120056
/* With HEBLNK = 0x100, a row has 0x149 - 0x100 FCLKs of 4 dots before hsync. */
#define BEFORE_HSYNC	292

/* Gives each RGB565 pixel a colour that is not black, and that depends on its address. */
static void fill_memory(struct bench *bench)
{
	uint32_t seed = 1;

	for (int i = 0; i < 2 << 20; i++)
		bench->vram[i] = random_below(&seed, 256) | 1;
}

static uint32_t colour_at(const struct bench *bench, uint32_t offset)
{
	uint16_t pixel = bench->vram[offset] << 8 | bench->vram[offset + 1];

	return (pixel & 0xf800) << 8 | (pixel & 0x7e0) << 5 | (pixel & 0x1f) << 3;
}

/* Returns whether row @y, from column @from to before @to, shows the memory at @offset. */
static bool shows(const struct bench *bench, int y, int from, int to, uint32_t offset)
{
	for (int x = from; x < to; x++, offset += 2)
		if (bench_pixel(bench, x, y) != colour_at(bench, offset))
			return false;

	return true;
}

static bool is_plain(const struct bench *bench, int y, int from, int to, uint32_t colour)
{
	for (int x = from; x < to; x++)
		if (bench_pixel(bench, x, y) != colour)
			return false;

	return true;
}

static void set_border_colour(struct bench *bench)
{
	tvp_set(bench, 0x20, BORDER >> 16);
	tvp_set(bench, 0x22, BORDER & 0xff);
}

/* The signals are flip-flops, so they take a frame to follow new limits. */
static void draw_settled(struct bench *bench)
{
	bench_run(bench, FRAME_DOTS);
	bench_draw_frame(bench);
}

/*
 * Sets the start address as 5.2 does for a row that has begun when vertical blanking ends: the
 * first pixel is some way into the row at F1STADR. Overflow events carry that row's rest.
 */
static void start_in_mid_row(struct bench *bench, uint32_t fmemctl)
{
	fill_memory(bench);
	bench_write(bench, F0STADR1, 4, VRAM + 2 * BEFORE_HSYNC);
	bench_write(bench, FMEMCTL1, 4, fmemctl);
}

/*
 * Returns how many of the 769 rows from (@x, @y) show the memory. The first begins at hsync and
 * the last ends there, and the rest of those two must be @beside.
 */
static int rows_around_hsync(const struct bench *bench, int x, int y, uint32_t beside)
{
	int hsync = x + BEFORE_HSYNC, end = x + 1024;
	int rows = is_plain(bench, y, x, hsync, beside) &&
		   shows(bench, y, hsync, end, 2 * BEFORE_HSYNC);

	for (int row = 1; row < 768; row++)
		rows += shows(bench, y + row, x, end, row * 0x800);

	return rows + (shows(bench, y + 768, x, hsync, 768 * 0x800) &&
		       is_plain(bench, y + 768, hsync, end, beside));
}

TEST_F(report, hsync_may_lie_outside_blanking)
{
	struct bench *bench = self->bench;

	TIMER_SET(bench, { HEBLNK1, 0x100 }, { HSBLNK1, 0xb6 }, { HBLINE1, 0xb6 });
	start_in_mid_row(bench, 0x4003);
	draw_settled(bench);
	ASSERT_EQ(1024, bench->canvas.width);
	ASSERT_EQ(769, bench->canvas.height);
	ASSERT_EQ(769, bench->canvas.rows_drawn);
	EXPECT_EQ(769, rows_around_hsync(bench, 0, 0, 0));

	/* The picture is complete when vertical blanking begins. */
	EXPECT_EQ(0x324 << 16, bench_read(bench, HCOUNT1, 4));
}

TEST_F(report, hsync_may_lie_inside_the_area)
{
	struct bench *bench = self->bench;

	TIMER_SET(bench, { HSAREA1, 0x100 }, { HEAREA1, 0xb6 }, { HALINE1, 0xb6 },
		  { VSAREA1, 0x23 }, { VEAREA1, 0x323 });
	tvp_set(bench, 0x1d, 0x08);
	start_in_mid_row(bench, 0x400b);
	draw_settled(bench);
	ASSERT_EQ(1024, bench->canvas.width);
	ASSERT_EQ(769, bench->canvas.rows_drawn);
	EXPECT_EQ(769, rows_around_hsync(bench, 0, 0, 0));
}

TEST_F(report, a_row_that_begins_with_hsync_is_whole)
{
	struct bench *bench = self->bench;

	TIMER_SET(bench, { HEBLNK1, 0x149 }, { HSBLNK1, 0xff }, { HBLINE1, 0xff });
	fill_memory(bench);
	draw_settled(bench);
	ASSERT_EQ(1024, bench->canvas.width);
	ASSERT_EQ(768, bench->canvas.rows_drawn);
	EXPECT_TRUE(shows(bench, 0, 0, 1024, 0));
	EXPECT_TRUE(shows(bench, 767, 0, 1024, 767 * 0x800));
}

TEST_F(report, vsync_may_lie_outside_blanking_or_inside_the_area)
{
	struct bench *bench = self->bench;

	fill_memory(bench);
	tvp_set(bench, 0x1d, 0x08);
	TIMER_SET(bench, { HSAREA1, 0x3d }, { HEAREA1, 0x13d }, { HALINE1, 0x13d },
		  { VEBLNK1, 500 }, { VSBLNK1, 460 }, { VSAREA1, 100 }, { VEAREA1, 60 });
	for (int ued = 0; ued < 2; ued++) {
		bench_write(bench, FMEMCTL1, 4, 0x4043 | ued << 3);
		draw_settled(bench);
		ASSERT_EQ(768, bench->canvas.rows_drawn);
		for (int y = 0; y < 768; y++)
			ASSERT_TRUE(shows(bench, y, 0, 1024, y * 0x800));
		EXPECT_EQ(ued ? 61 : 461, bench_read(bench, VCOUNT1, 2));
	}
}

TEST_F(report, a_border_surrounds_a_picture_that_has_both_syncs_in_it)
{
	struct bench *bench = self->bench;

	TIMER_SET(bench, { HEBLNK1, 0x100 }, { HSBLNK1, 0xb6 }, { HBLINE1, 0xb6 },
		  { VEBLNK1, 500 }, { VSBLNK1, 460 }, { HSAREA1, 0x100 - 2 }, { HEAREA1, 0xb6 + 3 },
		  { VSAREA1, 500 - 5 }, { VEAREA1, 460 + 2 });
	set_border_colour(bench);
	start_in_mid_row(bench, 0x4003);
	draw_settled(bench);
	ASSERT_EQ(8 + 1024 + 12, bench->canvas.width);
	ASSERT_EQ(5 + 769 + 2, bench->canvas.rows_drawn);
	EXPECT_EQ(769, rows_around_hsync(bench, 8, 5, BORDER));
	EXPECT_TRUE(is_plain(bench, 0, 0, 8 + BEFORE_HSYNC, 0));
	EXPECT_TRUE(is_plain(bench, 0, 8 + BEFORE_HSYNC, 1044, BORDER));
	EXPECT_TRUE(is_plain(bench, 100, 0, 8, BORDER));
	EXPECT_TRUE(is_plain(bench, 100, 1032, 1044, BORDER));
	EXPECT_TRUE(is_plain(bench, 775, 0, 8 + BEFORE_HSYNC, BORDER));
	EXPECT_TRUE(is_plain(bench, 775, 8 + BEFORE_HSYNC, 1044, 0));
}

TEST_F(report, a_border_may_begin_before_the_syncs_and_its_picture_after_them)
{
	struct bench *bench = self->bench;

	/* The area begins 2 FCLKs before hsync and 3 lines before vsync. */
	TIMER_SET(bench, { HSAREA1, 0x149 - 2 }, { HEAREA1, 0x13d }, { VSAREA1, 0x327 - 3 },
		  { VEAREA1, 0x323 });
	set_border_colour(bench);
	fill_memory(bench);
	draw_settled(bench);
	ASSERT_EQ(8 + 248 + 1024, bench->canvas.width);
	ASSERT_EQ(3 + 36 + 768 + 1, bench->canvas.rows_drawn);
	EXPECT_TRUE(is_plain(bench, 38, 0, 1280, BORDER));
	EXPECT_TRUE(is_plain(bench, 39, 0, 256, BORDER));
	for (int y = 0; y < 768; y++)
		ASSERT_TRUE(shows(bench, 39 + y, 256, 1280, y * 0x800));
}

/* Both signals get any limits, so their rectangles overlap each other and the syncs in any way. */
TEST_F(modern, the_monitor_shows_each_dot_that_the_pins_light_once)
{
	static const uint16_t across[] = { HEBLNK1, HSBLNK1, HSAREA1, HEAREA1 };
	static const uint16_t down[] = { VEBLNK1, VSBLNK1, VSAREA1, VEAREA1 };
	struct bench *bench = self->bench;
	uint32_t seed = 1;

	memset(bench->vram, 0x77, 4096);
	set_border_colour(bench);
	tvp_set(bench, 0x1d, 0x40);
	TIMER_SET(bench, { HTOTAL1, 11 }, { VTOTAL1, 9 }, { VFTINT1, 0 }, { HBLINE1, 0 });
	for (int round = 0; round < 2000; round++) {
		unsigned int ued = round % 2, lit = 0, border = 0;

		/* A pair of equal limits would make no rectangle. */
		for (int i = 0; i < 4; i += 2) {
			uint32_t x = random_below(&seed, 12), y = random_below(&seed, 10);

			TIMER_SET(bench, { across[i], x }, { down[i], y },
				  { across[i + 1], (x + 1 + random_below(&seed, 11)) % 12 },
				  { down[i + 1], (y + 1 + random_below(&seed, 9)) % 10 });
		}
		bench_write(bench, FTCTL1, 2, round % 5 ? 0xc00a : 0xc03a);
		bench_write(bench, FMEMCTL1, 4, 0x4023 | ued << 3);
		bench_run(bench, 2 * 120);

		for (int dot = 0; dot < 120; dot++) {
			uint64_t steady;
			Pins pins = c80_board_ops.pins(bench->board, 1, &steady);
			bool gate = pins.high & BIT(ued ? CAREA_PIN : CBLNK_PIN);

			lit += gate;
			border += !gate && pins.high & BIT(ued ? CBLNK_PIN : CAREA_PIN);
			bench_run(bench, 1);
		}

		bench_draw_frame(bench);
		ASSERT_EQ(bench->canvas.height, bench->canvas.rows_drawn);
		for (uint32_t i = 0; i < bench->canvas.width * bench->canvas.height; i++) {
			lit -= bench_pixel(bench, i, 0) == 0x777777;
			border -= bench_pixel(bench, i, 0) == BORDER;
		}
		ASSERT_EQ(0, lit) TH_LOG("round %d", round);
		ASSERT_EQ(0, border) TH_LOG("round %d", round);
	}
}

TEST_F(report, a_line_event_on_either_side_of_hsync_can_be_in_the_picture)
{
	static const struct {
		uint16_t hbline;
		const char *rule;
	} cases[] = {
		{ 0xb5, " c80-line-event" }, { 0xb6, "" }, { 0x100, "" },
		{ 0x101, " c80-line-event" }, { 0x149, " c80-line-event" },
	};

	TIMER_SET(self->bench, { HEBLNK1, 0x100 }, { HSBLNK1, 0xb6 });
	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		bench_write(self->bench, HBLINE1, 2, cases[i].hbline);
		bench_begin_frame(self->bench);
		EXPECT_STREQ(cases[i].rule, bench_breaches(self->bench)) TH_LOG("case %d", i);
	}
}

TEST_F(modern, with_interlace_hsync_outside_blanking_is_a_breach_and_no_picture)
{
	use_ntsc(self->bench);
	TIMER_SET(self->bench, { HEBLNK1, 0x300 }, { HSBLNK1, 0x200 }, { HBLINE1, 0x200 });
	bench_begin_frame(self->bench);
	EXPECT_EQ(0, self->bench->canvas.width);
	EXPECT_STREQ(" c80-hsync-blanked", bench_breaches(self->bench));
}

TEST_F(report, with_cpm_3_sclk_runs_through_horizontal_blanking)
{
	struct bench *bench = self->bench;

	bench_write(bench, FTCTL1, 2, 0xc03a);
	bench_write(bench, FMEMCTL1, 4, 0x4023);
	bench_run(bench, 36 * LINE_DOTS);
	for (int line = 0; line <= 768; line++) {
		ASSERT_EQ(VRAM + line * 2640, bench_read(bench, CRNTADR1, 4));
		bench_run(bench, LINE_DOTS);
	}
	EXPECT_EQ(VRAM + 768 * 2640, bench_read(bench, CRNTADR1, 4));

	fill_memory(bench);
	bench_draw_frame(bench);
	ASSERT_EQ(1320, bench->canvas.width);
	ASSERT_EQ(768, bench->canvas.rows_drawn);
	for (int y = 0; y < 768; y++)
		ASSERT_TRUE(shows(bench, y, 0, 1320, y * 2640));
}

TEST_F(report, with_cpm_3_no_line_event_finds_sclk_stopped)
{
	TIMER_SET(self->bench, { FTCTL1, 0xc03a }, { HBLINE1, 0x149 });
	bench_begin_frame(self->bench);
	EXPECT_STREQ(" c80-line-event", bench_breaches(self->bench));
}

TEST_F(report, with_cpm_3_and_ued_the_border_fills_each_line)
{
	struct bench *bench = self->bench;

	TIMER_SET(bench, { FTCTL1, 0xc03a }, { HSAREA1, 0x3d }, { HEAREA1, 0x13d },
		  { HALINE1, 0x13d }, { VSAREA1, 0x23 }, { VEAREA1, 0x323 });
	bench_write(bench, FMEMCTL1, 4, 0x404b);
	set_border_colour(bench);
	fill_memory(bench);
	draw_settled(bench);
	ASSERT_EQ(1320, bench->canvas.width);
	EXPECT_TRUE(is_plain(bench, 5, 0, 248, BORDER));
	EXPECT_TRUE(shows(bench, 5, 248, 1272, 5 * 0x800));
	EXPECT_TRUE(is_plain(bench, 5, 1272, 1320, BORDER));
}

TEST_F(modern, with_cpm_3_an_interlaced_field_shifts_for_all_of_its_half_lines)
{
	struct bench *bench = self->bench;

	use_ntsc(bench);
	bench_write(bench, FTCTL1, 2, 0x803a);
	bench_write(bench, FMEMCTL1, 4, 0x4023);
	bench_run_to(bench, BEAM_BLANK);
	EXPECT_EQ(VRAM + (0x206 - 0x27) * NTSC_LINE / 2, bench_read(bench, CRNTADR1, 4));
	EXPECT_EQ(NTSC_LINE, c80_board_ops.raster(&self->board, 1).width);
}

TEST_HARNESS_MAIN
