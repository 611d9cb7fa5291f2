// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests the C80's external sync and frame lock, against sections 4.8 to 4.11 of SPRU111A. */

#include "lib/c80_modern.h"

#define TIMER_0		(-0x40)
#define LINE		330
#define FRAME		(808 * LINE)

static const SyncSource report_sync = { LINE, 16, 2 * 808, 2 * 4 };
static const SyncSource ntsc_sync = { NTSC_LINE, 68, 525, 6 };

/* Connects @sync, which starts at its vsync. The timer runs first, so as to be out of step. */
static void offer(struct bench *bench, const SyncSource *sync)
{
	bench_run(bench, 12345);
	c80_board_ops.offer_sync(bench->board, 1, sync);
}

TEST_F(modern, sethct_4_aligns_the_counters_with_separate_syncs_and_more_leads_them)
{
	struct bench *bench = self->bench;

	TIMER_SET(bench, { FTCTL1, 0xc025 }, { SETHCT1, 4 });
	offer(bench, &report_sync);
	bench_run(bench, 2 * FRAME + 7 * LINE + 100);
	EXPECT_EQ(7 << 16 | 100, bench_read(bench, HCOUNT1, 4));

	TIMER_SET(bench, { SETHCT1, 14 }, { SETVCT1, 3 });
	bench_run(bench, FRAME);
	EXPECT_EQ(10 << 16 | 110, bench_read(bench, HCOUNT1, 4));
	bench_draw_frame(bench);
	EXPECT_EQ(768, bench->canvas.rows_drawn);
}

TEST_F(modern, vsync_alone_loads_only_vcount_and_high_impedance_ignores_it)
{
	struct bench *bench = self->bench;

	offer(bench, &report_sync);
	bench_run(bench, 2 * FRAME);
	EXPECT_EQ(12345 / LINE << 16 | 12345 % LINE, bench_read(bench, HCOUNT1, 4));

	TIMER_SET(bench, { FTCTL1, 0xc006 }, { SETVCT1, 200 });
	bench_run(bench, FRAME + 10);
	EXPECT_EQ(200 << 16 | (12345 % LINE + 10), bench_read(bench, HCOUNT1, 4));
}

TEST_F(modern, only_with_sse_does_the_source_make_the_timers_own_pulses)
{
	struct bench *bench = self->bench;
	struct pulse pulse;

	TIMER_SET(bench, { FTCTL1, 0xc225 }, { HTOTAL1, 5000 }, { VTOTAL1, 5000 },
		  { SETHCT1, 4 }, { HESERR1, 99 });
	offer(bench, &report_sync);
	bench_run(bench, 2 * FRAME);
	EXPECT_EQ(808, bench_pulses(bench, CSYNC_PIN, FRAME, &pulse, 1));
	EXPECT_EQ(4, pulse.start);
	EXPECT_EQ(100 - 4, pulse.dots);
	bench_draw_frame(bench);
	EXPECT_EQ(768, bench->canvas.rows_drawn);
	EXPECT_EQ(FRAME, c80_board_ops.dots_until(&self->board, 1, BEAM_BLANK));

	bench_write(bench, FTCTL1, 2, 0xc025);
	bench_run(bench, LINE);
	EXPECT_EQ(0, bench_pulses(bench, CSYNC_PIN, FRAME, &pulse, 1));
}

TEST_F(modern, composite_sync_alone_brings_both_counters_and_the_field)
{
	struct bench *bench = self->bench;
	struct pulse pulses[2];

	for (int lead = 0; lead < 4; lead++) {
		use_ntsc(bench);
		bench_run(bench, lead * (NTSC_FRAME / 4 + 333));
		TIMER_SET(bench, { FTCTL1, 0x801a }, { SETHCT1, 4 }, { HESERR1, 200 });
		offer(bench, &ntsc_sync);
		bench_run(bench, 3 * NTSC_FRAME);
		ASSERT_EQ(2, bench_pulses(bench, VSYNC_PIN, NTSC_FRAME, pulses, 2));
		EXPECT_EQ(0, pulses[0].start);
		EXPECT_EQ(NTSC_FRAME / 2, pulses[1].start);
		bench_run(bench, 100 * NTSC_LINE + 10);
		EXPECT_EQ(200 << 16 | 10, bench_read(bench, HCOUNT1, 4));
	}
}

TEST_F(modern, an_odd_setvct_gives_the_other_field)
{
	struct bench *bench = self->bench;

	use_ntsc(bench);
	TIMER_SET(bench, { FTCTL1, 0x8025 }, { SETHCT1, 4 }, { SETVCT1, 1 });
	offer(bench, &ntsc_sync);
	bench_run(bench, 2 * NTSC_FRAME + 100 * NTSC_LINE + 10);
	EXPECT_EQ(201 << 16 | 10, bench_read(bench, HCOUNT1, 4));
}

/*
 * This is the procedure of 4.10. Both syncs are inputs until the timer has the source's field,
 * and are then floated one by one. CSYNC is the output that would steer a PLL.
 */
TEST_F(modern, a_locked_timer_ignores_later_edges_on_each_pin_that_it_floats)
{
	struct bench *bench = self->bench;

	use_ntsc(bench);
	TIMER_SET(bench, { FTCTL1, 0x8025 }, { SETHCT1, 4 });
	offer(bench, &ntsc_sync);
	bench_run(bench, 2 * NTSC_FRAME + 100 * NTSC_LINE + 10);
	ASSERT_EQ(200 << 16 | 10, bench_read(bench, HCOUNT1, 4));

	/* The source jumps back by 100 lines and 10 dots, and only VCOUNT follows it. */
	bench_write(bench, FTCTL1, 2, 0x8024);
	c80_board_ops.offer_sync(bench->board, 1, &ntsc_sync);
	bench_run(bench, 2 * NTSC_FRAME + 50 * NTSC_LINE);
	EXPECT_EQ(100 << 16 | 10, bench_read(bench, HCOUNT1, 4));

	/* With VSYNC floating too, neither counter follows a jump, and the picture stays. */
	bench_write(bench, FTCTL1, 2, 0x8020);
	c80_board_ops.offer_sync(bench->board, 1, &ntsc_sync);
	bench_run(bench, 2 * NTSC_FRAME + 20 * NTSC_LINE);
	EXPECT_EQ(140 << 16 | 10, bench_read(bench, HCOUNT1, 4));
	EXPECT_EQ(754, c80_board_ops.raster(&self->board, 1).width);

	/* The edges were there all along: as inputs again, the pins bring both counters back. */
	bench_write(bench, FTCTL1, 2, 0x8025);
	bench_run(bench, 2 * NTSC_FRAME + 30);
	EXPECT_EQ(40 << 16 | 30, bench_read(bench, HCOUNT1, 4));
}

static void run_both(struct bench *bench, uint64_t dots)
{
	for (bench->head = 0; bench->head < 2; bench->head++)
		bench_run(bench, dots);
	bench->head = 1;
}

/* Gives timer 0 the settings of timer 1, and runs it alone, so that the two are out of step. */
static void start_timer_0(struct bench *bench)
{
	for (uint32_t reg = FTCTL1; reg <= HBLINE1; reg += 4)
		bench_write(bench, TIMER_0 + reg, 4, bench_read(bench, reg, 4));
	bench->head = 0;
	tvp_set(bench, 0x1b, 0x40);
	bench_run(bench, 98765);
	bench->head = 1;
}

TEST_F(modern, frame_lock_runs_timer_1_from_fclk0_and_one_fclk_behind)
{
	struct bench *bench = self->bench;

	start_timer_0(bench);
	tvp_set(bench, 0x1b, 0x58);
	EXPECT_EQ(1, c80_board_ops.clock_owner(&self->board, 1));
	bench_write(bench, FTCTL1, 2, 0xc10a);
	EXPECT_EQ(0, c80_board_ops.clock_owner(&self->board, 1));

	run_both(bench, 2 * FRAME);
	EXPECT_EQ(bench_read(bench, TIMER_0 + HCOUNT1, 4) - 1, bench_read(bench, HCOUNT1, 4));
	bench_write(bench, SETHCT1, 2, 1);
	run_both(bench, FRAME);
	EXPECT_EQ(bench_read(bench, TIMER_0 + HCOUNT1, 4), bench_read(bench, HCOUNT1, 4));

	/* Timer 1 follows timer 0 even when timer 0's counter is overwritten. */
	bench_write(bench, TIMER_0 + VCOUNT1, 2, 700);
	run_both(bench, FRAME);
	EXPECT_EQ(bench_read(bench, TIMER_0 + HCOUNT1, 4), bench_read(bench, HCOUNT1, 4));
}

TEST_F(modern, either_timer_can_listen_to_the_others_pins)
{
	struct bench *bench = self->bench;

	use_ntsc(bench);
	start_timer_0(bench);
	TIMER_SET(bench, { TIMER_0 + SETHCT1, 4 }, { TIMER_0 + FTCTL1, 0x8005 });
	EXPECT_EQ(1, c80_board_ops.clock_owner(&self->board, 0));
	run_both(bench, NTSC_FRAME + 100000);
	EXPECT_EQ(bench_read(bench, HCOUNT1, 4), bench_read(bench, TIMER_0 + HCOUNT1, 4));

	/* If nothing drives a sync pin, the monitor gets no sync either, and shows no picture. */
	EXPECT_EQ(754, c80_board_ops.raster(&self->board, 0).width);
	bench_write(bench, FTCTL1, 2, 0x8020);
	EXPECT_EQ(0, c80_board_ops.raster(&self->board, 0).width);
}

TEST_F(report, the_stock_board_has_no_fclk0_to_lock_to)
{
	bench_write(self->bench, FTCTL1, 2, 0xc10a);
	EXPECT_EQ(0, c80_board_ops.dot_hz(&self->board, 0, 64000000));
}

TEST_F(modern, totals_that_do_not_suit_the_source_name_their_rule)
{
	static const struct {
		uint16_t writes[3][2];
		const char *rule;
	} cases[] = {
		{ { { FTCTL1, 0xc005 }, { HTOTAL1, 330 } }, " c80-precise-sync" },
		{ { { FTCTL1, 0xc005 }, { VTOTAL1, 806 } }, " c80-precise-sync" },
		{ { { FTCTL1, 0xc006 }, { HTOTAL1, 330 } }, "" },
		{ { { FTCTL1, 0xc205 } }, " c80-crude-sync" },
		{ { { FTCTL1, 0xc010 }, { HESERR1, 15 } }, " c80-serration-sample" },
		{ { { FTCTL1, 0xc010 }, { HESERR1, 16 } }, "" },
		{ { { FTCTL1, 0xc010 }, { HESERR1, 314 } }, " c80-serration-sample" },
	};

	offer(self->bench, &report_sync);
	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		TIMER_SET(self->bench, { HTOTAL1, 329 }, { VTOTAL1, 807 });
		timer_set(self->bench, cases[i].writes);
		c80_board_ops.check_picture(&self->board, &self->bench->host, 1, 1);
		EXPECT_STREQ(cases[i].rule, bench_breaches(self->bench)) TH_LOG("case %d", i);
	}
}

TEST_HARNESS_MAIN
