/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The fixture "example": the TMS34061 board, set up for 640x480 as in section 8.1 of the
 * chip's guide. The numbers here are copied from the guide and from Documentation/vsc.rst,
 * not taken from the driver's register header, so that a mistake in that header fails a
 * test.
 */

#ifndef SELFTESTS_VSC_EXAMPLE_H
#define SELFTESTS_VSC_EXAMPLE_H

#include <kselftest_harness.h>

#include "bench.h"
#include "vsc-board.h"

enum {
	HES, HEB, HSB, HT, VES, VEB, VSB, VT, UPDATE, START, VINT, CR1, CR2, STATUS,
	XY_OFFSET, XY_ADDRESS, DISPLAY_ADDRESS, VCOUNT,
};

enum { HSYNC_PIN, VSYNC_PIN, BLANK_PIN, INT_PIN };

#define XY(code)		(0x100000 + 8 * (code))
#define DIRECT			0x300000
#define TO_MEMORY		0x400000
#define TO_SHIFT_REGISTER	0x500000
#define LATCH			0x700000
#define BANK			0x40000
#define LINE_DOTS		864
#define FRAME_DOTS		(512 * LINE_DOTS)

static inline void reg_set(struct bench *bench, unsigned int reg, uint16_t value)
{
	bench_write(bench, 16 * reg, 1, value & 0xff);
	bench_write(bench, 16 * reg + 8, 1, value >> 8);
}

static inline uint16_t reg_get(struct bench *bench, unsigned int reg)
{
	uint16_t low = bench_read(bench, 16 * reg, 1);

	return low | bench_read(bench, 16 * reg + 8, 1) << 8;
}

static inline void load_example(struct bench *bench)
{
	static const uint16_t values[] = {
		0x08, 0x14, 0x64, 0x6b, 0x06, 0x1d, 0x1fd, 0x1ff,
		[UPDATE] = 4, [VINT] = 0x1fd, [CR1] = 0x2080, [CR2] = 0x2000,
	};

	bench->ops->reset(bench->board);
	bench->clock_hz = 26947368;
	bench_write(bench, LATCH, 4, 3);
	for (int i = 0; i < ARRAY_SIZE(values); i++)
		reg_set(bench, i, values[i]);
	for (int i = 0; i < 256; i++)
		bench_write(bench, 0x701000 + 4 * i, 4, i);
}

FIXTURE(example) {
	VscBoard board;
	struct bench *bench;
};

FIXTURE_SETUP(example)
{
	self->bench = bench_create(&vsc_board_ops, &self->board);
	load_example(self->bench);
}

FIXTURE_TEARDOWN(example)
{
	bench_destroy(self->bench);
}

#endif
