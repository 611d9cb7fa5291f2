// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Tests the transfers that the C80's SRT controller makes between memory and the VRAMs'
 * shift register (the SAM), against chapter 5 of the guide SPRU111A.
 */

#include "lib/c80_modern.h"

#define BANK		(2 << 20)
#define UNTOUCHED	0xee

static void fill_noise(uint8_t *data, size_t bytes, uint32_t seed)
{
	while (bytes--)
		*data++ = random_below(&seed, 256);
}

/* Sets up frame memory 0 or 1, for a picture at @offset with @pitch bytes to a line. */
static void set_memory(struct bench *bench, int memory, uint32_t fmemctl, uint32_t offset,
		       uint32_t pitch)
{
	static const uint32_t addresses[] = { F0STADR0, F1STADR0, NEXTADR0, CRNTADR0 };

	for (int i = 0; i < ARRAY_SIZE(addresses); i++)
		bench_write(bench, addresses[i] + 0x40 * memory, 4, VRAM + offset);
	bench_write(bench, LINEINC0 + 0x40 * memory, 4, pitch);
	bench_write(bench, SAMMASK0 + 0x40 * memory, 4, bench_read(bench, SAMMASK1, 4));
	bench_write(bench, FMEMCTL0 + 0x40 * memory, 4, fmemctl);
}

/* Changes the report's set-up to 8 bits a pixel, which makes its lines 2048 pixels long. */
static void use_long_lines(struct bench *bench)
{
	tvp_set(bench, 0x18, 0x80);
	tvp_set(bench, 0x19, 0x1c);
	tvp_set(bench, 0x1b, 0x5b);
	TIMER_SET(bench, { VSBLNK1, 0x23 + 20 });
	fill_noise(bench->vram, 1 << 17, 1);
}

static bool row_is(struct bench *bench, int y, int x, int count, uint32_t offset)
{
	while (count--)
		if ((bench_pixel(bench, x++, y) & 0xff) != bench->vram[offset++])
			return false;

	return true;
}

TEST_F(report, split_transfers_carry_a_packed_line_across_the_sams)
{
	use_long_lines(self->bench);
	set_memory(self->bench, 1, 0x4003, 0x608, 2056);
	self->board.exact = true;
	bench_draw_frame(self->bench);
	for (int y = 0; y < 20; y++)
		EXPECT_TRUE(row_is(self->bench, y, 0, 2048, 0x608 + 2056 * y));
}

TEST_F(report, a_wrong_sammask_garbles_the_picture)
{
	struct bench *bench = self->bench;

	use_long_lines(bench);
	set_memory(bench, 1, 0x4003, 0x600, 2048);

	/* With too wide a mask, the SAM wraps round before a split transfer refills it. */
	bench_write(bench, SAMMASK1, 4, 0x7f8);
	bench_draw_frame(bench);
	EXPECT_TRUE(row_is(bench, 0, 0, 0x200, 0x600));
	EXPECT_TRUE(row_is(bench, 0, 0x200, 0x400, 0));
	EXPECT_STREQ(" c80-sam-mask", bench_breaches(bench));

	/* With its lowest bit too high, CRNTADR counts double, and runs ahead of the SAM. */
	bench_write(bench, SAMMASK1, 4, 0x3f0);
	bench_draw_frame(bench);
	EXPECT_TRUE(row_is(bench, 0, 0, 0x200, 0x600));
	EXPECT_TRUE(row_is(bench, 0, 0x600, 0x200, 0x1400));
	EXPECT_STREQ(" c80-sam-mask", bench_breaches(bench));
}

TEST_F(report, tracking_alone_shows_nothing_but_keeps_its_place)
{
	struct bench *bench = self->bench;

	use_long_lines(bench);
	set_memory(bench, 1, 0x4003, 0, 2048);
	bench_begin_frame(bench);
	bench_write(bench, FMEMCTL1, 4, 0x4063);
	bench_draw_lines(bench, 5);
	bench_write(bench, FMEMCTL1, 4, 0x4003);
	bench_draw_lines(bench, 15);
	EXPECT_EQ(0, bench_pixel(bench, 100, 4));
	EXPECT_TRUE(row_is(bench, 6, 0, 2048, 6 * 2048));
}

/* Memory 1 displays noise, which memory 0 captures into the other bank. */
static void capture(struct bench *bench, uint32_t fmemctl, uint32_t offset, uint32_t pitch)
{
	use_long_lines(bench);
	memset(bench->vram + BANK, UNTOUCHED, BANK);
	set_memory(bench, 1, 0x4003, 0, 2048);
	set_memory(bench, 0, fmemctl, BANK + offset, pitch);
	bench_draw_frame(bench);
}

static int rows_captured(struct bench *bench, uint32_t offset, uint32_t pitch, size_t bytes)
{
	int rows = 0;

	for (int y = 0; y < 20; y++)
		rows += !memcmp(bench->vram + BANK + offset + y * pitch, bench->vram + 2048 * y,
				bytes);
	return rows;
}

static size_t bytes_touched(struct bench *bench, uint32_t offset, uint32_t pitch, size_t width)
{
	size_t count = 0;

	for (uint32_t at = 0; at < BANK; at++) {
		bool inside = at >= offset && (at - offset) / pitch < 20 &&
			      (at - offset) % pitch < width;

		count += !inside && bench->vram[BANK + at] != UNTOUCHED;
	}
	return count;
}

TEST_F(report, capture_stores_the_bus_and_spoils_what_lies_beside)
{
	capture(self->bench, 0x4203, 0x1208, 8192);
	EXPECT_EQ(20, rows_captured(self->bench, 0x1208, 8192, 2048));
	EXPECT_GT(bytes_touched(self->bench, 0x1208, 8192, 2048), 0);
	EXPECT_TRUE(row_is(self->bench, 19, 0, 2048, 19 * 2048));
}

TEST_F(report, merge_capture_changes_only_what_it_captures_wherever_that_begins)
{
	for (uint32_t offset = 0x1008; offset < 0x2008; offset += 0x3f8) {
		capture(self->bench, 0x4303, offset, 8200);
		EXPECT_EQ(20, rows_captured(self->bench, offset, 8200, 2048));
		EXPECT_EQ(0, bytes_touched(self->bench, offset, 8200, 2048));
	}
}

TEST_F(report, with_no_line_events_the_end_of_field_stores_the_rest)
{
	capture(self->bench, 0x4323, 0x1100, 0);
	EXPECT_EQ(20, rows_captured(self->bench, 0x1100, 2048, 2048));
	EXPECT_EQ(0, bytes_touched(self->bench, 0x1100, 2048, 2048));
}

TEST_F(report, without_hss_a_capture_goes_to_the_wrong_half_of_the_row)
{
	capture(self->bench, 0x0203, 0x1208, 8192);
	EXPECT_LT(rows_captured(self->bench, 0x1208, 8192, 2048), 20);
	EXPECT_STREQ(" c80-half-sam", bench_breaches(self->bench));
}

TEST_F(report, packet_transfers_are_requested_as_table_5_4_says)
{
	static const struct {
		uint32_t fmemctl;
		unsigned int in_a_frame;
	} cases[] = { { 0x5003, 1 + 2 * 768 }, { 0x5023, 2 * 768 }, { 0x5043, 1 }, { 0x5063, 0 } };
	struct bench *bench = self->bench;

	bench->host.awaited_requests = BEAM_REQUEST;
	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		unsigned int requests = 0;

		bench_write(bench, FMEMCTL1, 4, cases[i].fmemctl);
		for (uint64_t dots = FRAME_DOTS; dots;)
			requests += !!(c80_board_ops.run_line(bench->board, &bench->host, 0, &dots,
							      NULL) & BEAM_REQUEST);
		EXPECT_EQ(cases[i].in_a_frame, requests);
	}

	bench_write(bench, FMEMCTL1, 4, 0x5023);
	EXPECT_EQ(36 * LINE_DOTS + 248 + 512,
		  c80_board_ops.dots_until(&self->board, 0, BEAM_REQUEST));
}

TEST_F(report, each_request_of_table_5_6_can_be_awaited_alone)
{
	/* The rows are SOF0, SAM0, SOF1 and SAM1. Memory 0 starts half-way to its overflow. */
	static const struct {
		unsigned int first_dot, in_a_frame;
	} rows[] = {
		{ 35 * LINE_DOTS + 1272, 1 }, { 36 * LINE_DOTS + 248 + 256, 2 * 768 },
		{ 35 * LINE_DOTS + 1272, 1 }, { 36 * LINE_DOTS + 248 + 512, 2 * 768 },
	};
	struct bench *bench = self->bench;

	set_memory(bench, 0, 0x5003, 0x200, 2048);
	set_memory(bench, 1, 0x5003, 0, 2048);
	for (int i = 0; i < ARRAY_SIZE(rows); i++) {
		unsigned int request = FIELD_PREP(BEAM_REQUEST, 1 << i), count = 0;

		bench->host.awaited_requests = request;
		EXPECT_EQ(rows[i].first_dot, c80_board_ops.dots_until(&self->board, 0, request));
		for (uint64_t dots = FRAME_DOTS; dots;) {
			unsigned int events = c80_board_ops.run_line(bench->board, &bench->host, 0,
								     &dots, NULL);

			ASSERT_EQ(0, events & BEAM_REQUEST & ~request);
			count += !!(events & request);
		}
		EXPECT_EQ(rows[i].in_a_frame, count);
	}

	/* Without memory 0, its start of field never comes, although memory 1's does. */
	bench_write(bench, FMEMCTL0, 4, 0x5002);
	bench->host.awaited_requests = BEAM_REQUEST;
	EXPECT_EQ(0xc, FIELD_GET(BEAM_REQUEST, bench_run(bench, FRAME_DOTS)));
}

/* Draws a picture with the settings that @seed picks, and returns it. The caller frees it. */
static uint32_t *random_picture(struct bench *bench, uint32_t seed)
{
	static const uint8_t true_colour[] = { 0x80, 0x45, 0x46 }, multiplex[] = { 0x19, 2, 3 };
	uint32_t size = random_below(&seed, 3), width = 1 + random_below(&seed, 3000);
	uint32_t *pixels;

	tvp_set(bench, 0x18, true_colour[size]);
	tvp_set(bench, 0x19, multiplex[size]);
	bench_write(bench, SAMMASK1, 4, 0x400 - (1 << size));
	set_memory(bench, 1, 0x4003 | random_below(&seed, 2) << 5, random_below(&seed, 5000),
		   random_below(&seed, 9000));
	TIMER_SET(bench, { HTOTAL1, 3199 }, { HSBLNK1, 0x3d + width }, { HBLINE1, 0x3d + width },
		  { VSBLNK1, 0x23 + 9 }, { VTOTAL1, 50 }, { VFTINT1, 0 }, { HCOUNT1, 0 },
		  { VCOUNT1, 0 });

	/*
	 * Run in pieces of random length, as a guest's accesses would make the beam do, and
	 * disturb the picture with writes in between.
	 */
	bench_begin_frame(bench);
	while (bench->canvas.rows_drawn < 9) {
		uint64_t dots = 1 + random_below(&seed, 5000);

		c80_board_ops.run_line(bench->board, &bench->host, 1, &dots, &bench->canvas);
		if (!random_below(&seed, 10))
			bench_write(bench, random_below(&seed, 2) ? CRNTADR1 : NEXTADR1, 4,
				    VRAM + random_below(&seed, 50000));
	}
	pixels = bench->canvas.pixels;
	bench->canvas.pixels = NULL;
	return pixels;
}

TEST_F(modern, the_fast_path_and_the_exact_one_give_the_same_picture)
{
	fill_noise(self->bench->vram, 1 << 18, 2);
	for (uint32_t seed = 0; seed < 300; seed++) {
		uint32_t *pictures[2];

		for (int exact = 0; exact < 2; exact++) {
			self->board.exact = exact;
			pictures[exact] = random_picture(self->bench, seed * 2654435761U);
		}
		ASSERT_EQ(0, memcmp(pictures[0], pictures[1], 4 * 9 * self->bench->canvas.width))
			TH_LOG("seed %u", seed);
		free(pictures[0]);
		free(pictures[1]);
	}
}

TEST_F(modern, skipping_lines_leaves_the_board_as_running_them_does)
{
	struct bench *bench = self->bench;
	uint64_t skipped = 0, all = 0;
	uint32_t seed = 1;

	for (int round = 0; round < 200; round++) {
		uint64_t dots = random_below(&seed, FRAME_DOTS);
		unsigned int events = 0;
		C80Board quick;

		/*
		 * Pick any event mode. HSBLNK may lie beyond HTOTAL, so that no blanking
		 * restarts SCLK.
		 */
		set_memory(bench, 1, 0x4003 | random_below(&seed, 4) << 5,
			   random_below(&seed, 5000), random_below(&seed, 9000));
		TIMER_SET(bench, { HSBLNK1, 300 + random_below(&seed, 40) },
			  { VFTINT1, random_below(&seed, 800) });
		memcpy(&quick, &self->board, sizeof(quick));
		all += dots;

		for (uint64_t left = dots; left;) {
			skipped += left;
			c80_board_ops.skip_lines(&quick, 1, &left);
			skipped -= left;
			events |= c80_board_ops.run_line(&quick, &bench->host, 1, &left, NULL);
		}
		ASSERT_EQ(bench_run(bench, dots), events);
		ASSERT_EQ(0, memcmp(&quick, &self->board, sizeof(quick)));
	}
	EXPECT_GT(skipped, all / 10 * 9);
	bench_breaches(bench);
}

TEST_HARNESS_MAIN
