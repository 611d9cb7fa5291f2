/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The values that Apple's driver loads into the TFB on the Macintosh II Video Card. */

#ifndef SELFTESTS_TFB_APPLE_H
#define SELFTESTS_TFB_APPLE_H

#include "bench.h"

/*
 * The first four sets are 640x480 at 1, 2, 4 and 8 bits a pixel. The last is an interlaced
 * mode at 8 bits, and comes from an NTSC utility, not from Apple's driver.
 */
static const uint8_t apple_sets[5][16] = {
	{ 0x20, 0x47, 0, 8, 0x1e, 0xe5, 0x77, 0x46, 5, 0x02, 0x02, 0x01, 0x0f, 0x41, 0x05, 0xc8 },
	{ 0x40, 0x47, 0, 8, 0x3c, 0xe5, 0x77, 0x46, 5, 0x06, 0x06, 0x04, 0x20, 0x04, 0x0b, 0xd8 },
	{ 0x80, 0x47, 0, 8, 0x78, 0xe5, 0x77, 0x46, 5, 0x0e, 0x0e, 0x0a, 0x42, 0x8a, 0x16, 0xe8 },
	{ 0x00, 0x47, 0, 8, 0xf0, 0xe5, 0x77, 0x46, 5, 0x1e, 0x1e, 0x16, 0x86, 0x96, 0x2d, 0xf9 },
	{ 0x00, 0xb7, 0, 8, 0x60, 0xe5, 0x3b, 0x19, 5, 0x08, 0x1a, 0x0e, 0x84, 0x0e, 0x2e, 0xf9 },
};

enum { APPLE_1_BIT, APPLE_2_BITS, APPLE_4_BITS, APPLE_8_BITS, APPLE_INTERLACED };

/* Resets the board, and loads @regs and a grey ramp in the order of section 3.4. */
static inline void tfb_load(struct bench *bench, const uint8_t regs[16])
{
	bench->ops->reset(bench->board);
	bench_write(bench, 0x00, 1, 0x08);
	for (int i = 0; i < 16; i++)
		bench_write(bench, 4 * i, 1, i == 15 ? regs[i] & 0x7f : regs[i]);
	for (int i = 0; i < 256; i++)
		bench_write(bench, 0x1000 + 4 * i, 4, i * 0x010101);
	bench_run(bench, 48);
	bench_write(bench, 0x3c, 1, regs[15]);
}

#endif
