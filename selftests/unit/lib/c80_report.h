/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The fixture "report": the stock C80 board, set up for 1024x768 as in Tables 12, 15 and 16
 * of TI's report SPRA156. The offsets here are copied from the manuals, not taken from the
 * driver's register headers, so that a mistake in those headers fails a test.
 */

#ifndef SELFTESTS_C80_REPORT_H
#define SELFTESTS_C80_REPORT_H

#include <kselftest_harness.h>

#include "bench.h"
#include "c80-board.h"

enum {
	SETHCT1 = 0x244, SETVCT1 = 0x246, HESERR1 = 0x248, HSAREA1 = 0x254, HEAREA1 = 0x258,
	SAMMASK0 = 0x310, NEXTADR0 = 0x314, CRNTADR0 = 0x33c,
	FTCTL1 = 0x240, VFTINT1 = 0x24a, HESYNC1 = 0x24c, VESYNC1 = 0x24e,
	HEBLNK1 = 0x250, VEBLNK1 = 0x252, VSAREA1 = 0x256, VEAREA1 = 0x25a,
	HSBLNK1 = 0x25c, VSBLNK1 = 0x25e, HTOTAL1 = 0x260, VTOTAL1 = 0x262,
	HALINE1 = 0x264, HBLINE1 = 0x268, HCOUNT1 = 0x27c, VCOUNT1 = 0x27e,
	FMEMCTL0 = 0x300, F1STADR0 = 0x304, F0STADR0 = 0x308, LINEINC0 = 0x30c,
	FMEMCTL1 = 0x340, F1STADR1 = 0x344, F0STADR1 = 0x348, LINEINC1 = 0x34c,
	SAMMASK1 = 0x350, NEXTADR1 = 0x354, CRNTADR1 = 0x37c,
	PALETTE = 0x1000,
};

enum { HSYNC_PIN, VSYNC_PIN, CSYNC_PIN, CBLNK_PIN, CAREA_PIN };

#define VRAM		0xa0000000
#define LINE_DOTS	1320
#define FRAME_DOTS	(LINE_DOTS * 808)

static inline void tvp_set(struct bench *bench, uint8_t index, uint8_t value)
{
	bench_write(bench, PALETTE + 8 * bench->head + 6, 1, index);
	bench_write(bench, PALETTE + 8 * bench->head + 7, 1, value);
}

static inline void palette_set(struct bench *bench, uint8_t entry, uint32_t rgb)
{
	bench_write(bench, PALETTE + 8 * bench->head, 1, entry);
	for (int shift = 16; shift >= 0; shift -= 8)
		bench_write(bench, PALETTE + 8 * bench->head + 1, 1, rgb >> shift & 0xff);
}

/* Writes frame timer registers. Each argument is a pair: { offset, 16-bit value }. */
#define TIMER_SET(bench, ...) \
	timer_set(bench, (const uint16_t[][2]) { __VA_ARGS__, { } })

static inline void timer_set(struct bench *bench, const uint16_t (*pairs)[2])
{
	for (; pairs[0][0]; pairs++)
		bench_write(bench, pairs[0][0], 2, pairs[0][1]);
}

/* Changes the report's set-up so that each pixel is one byte, and lasts one FCLK. */
static inline void use_bytes(struct bench *bench)
{
	tvp_set(bench, 0x18, 0x80);
	tvp_set(bench, 0x19, 0x19);
	tvp_set(bench, 0x1b, 0x40);
	tvp_set(bench, 0x1d, 0x00);
	bench_write(bench, SAMMASK1, 4, 0x3ff);
	bench_write(bench, FMEMCTL1, 4, 0x4003);
}

/*
 * Sets the interlaced NTSC timing of SPRU111A's Table A-4, with composite sync. HBLINE and
 * VFTINT are our additions.
 */
static inline void use_ntsc(struct bench *bench)
{
	TIMER_SET(bench, { HTOTAL1, 0x38d }, { HESYNC1, 0x43 }, { HESERR1, 0x182 },
		  { HEBLNK1, 0x86 }, { HSBLNK1, 0x378 }, { VTOTAL1, 0x20c }, { VESYNC1, 0x0b },
		  { VEBLNK1, 0x27 }, { VSBLNK1, 0x206 }, { HBLINE1, 0x378 }, { VFTINT1, 0x206 },
		  { FTCTL1, 0x802a });
}

#define NTSC_LINE	910
#define NTSC_FRAME	(525 * NTSC_LINE)

static inline struct bench *load_report(C80Board *board)
{
	static const uint16_t table_12[][2] = {
		{ 0x18, 0x45 }, { 0x19, 0x04 }, { 0x1a, 0x00 }, { 0x1b, 0x52 },
		{ 0x1d, 0x48 }, { 0x29, 0x08 },
	};
	/* The last row is our addition: the report leaves those registers to its reader. */
	static const uint16_t table_15[][2] = {
		{ HESYNC1, 0x000f }, { HEBLNK1, 0x003d }, { HSBLNK1, 0x013d }, { HTOTAL1, 0x0149 },
		{ VESYNC1, 0x0007 }, { VEBLNK1, 0x0023 }, { VSBLNK1, 0x0323 }, { VTOTAL1, 0x0327 },
		{ HBLINE1, 0x013d }, { VFTINT1, 0x0323 }, { FTCTL1, 0xc00a },
	};
	static const uint32_t table_16[][2] = {
		{ FMEMCTL1, 0x4043 }, { SAMMASK1, 0x3f8 }, { LINEINC1, 0x800 }, { CRNTADR1, VRAM },
		{ NEXTADR1, VRAM }, { F0STADR1, VRAM }, { F1STADR1, VRAM },
	};
	struct bench *bench = bench_create(&c80_board_ops, board);

	bench->head = !board->stock;
	bench->clock_hz = 64000000;

	for (int i = 0; i < ARRAY_SIZE(table_12); i++)
		tvp_set(bench, table_12[i][0], table_12[i][1]);
	for (int i = 0; i < ARRAY_SIZE(table_15); i++)
		bench_write(bench, table_15[i][0], 2, table_15[i][1]);
	for (int i = 0; i < ARRAY_SIZE(table_16); i++)
		bench_write(bench, table_16[i][0], 4, table_16[i][1]);
	for (int i = 0; i < 256; i++)
		palette_set(bench, i, i * 0x010101);
	return bench;
}

FIXTURE(report) {
	C80Board board;
	struct bench *bench;
};

FIXTURE_SETUP(report)
{
	self->board.stock = true;
	self->bench = load_report(&self->board);
}

FIXTURE_TEARDOWN(report)
{
	bench_destroy(self->bench);
}

#endif
