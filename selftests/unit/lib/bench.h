/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A test bench, which runs one board's model with no QEMU and no driver.
 *
 * The bench stands in for the carrier. It gives the board video memory, records the rules
 * that are broken, and draws the picture on a canvas. Time passes only when a test asks for
 * it, and is counted in dots (periods of the pixel clock).
 */

#ifndef SELFTESTS_BENCH_H
#define SELFTESTS_BENCH_H

#include "board.h"

#define BENCH_VRAM_ADDRESS	0xa0000000
#define BENCH_VRAM_BYTES	(4 << 20)

struct bench {
	BoardHost host;
	const BoardOps *ops;
	void *board;
	unsigned int head;
	uint32_t clock_hz;
	/* The time that the board is told. Only a test moves it. */
	uint64_t now_ns;
	uint8_t *vram;
	Canvas canvas;
	/* The names of the rules broken so far. Each appears once, with a space before it. */
	char rules[512];
};

struct bench *bench_create(const BoardOps *ops, void *board);
/*
 * Returns the names of the rules broken since the last call. A test fails if it ends with a
 * breach that it has not collected in this way.
 */
const char *bench_breaches(struct bench *bench);
void bench_destroy(struct bench *bench);
uint32_t bench_read(struct bench *bench, uint32_t offset, unsigned int bytes);
void bench_write(struct bench *bench, uint32_t offset, unsigned int bytes, uint32_t value);

/* Runs the board for @dots, and returns all the BeamEvents that occurred. */
unsigned int bench_run(struct bench *bench, uint64_t dots);
/*
 * Runs the board up to the next @event, and returns the dots that passed. It gives up after
 * 2^18 lines, and returns BOARD_NEVER.
 */
uint64_t bench_run_to(struct bench *bench, BeamEvent event);

/*
 * bench_begin_frame() runs to the start of the next picture, and checks the settings.
 * bench_draw_lines() then draws @lines more lines, or stops at the picture's end.
 * bench_draw_frame() does both, for a whole picture.
 */
void bench_begin_frame(struct bench *bench);
void bench_draw_lines(struct bench *bench, unsigned int lines);
void bench_draw_frame(struct bench *bench);
uint32_t bench_pixel(const struct bench *bench, uint32_t x, uint32_t y);

struct pulse {
	uint64_t start, dots;
};

/*
 * Runs the board for @dots, and returns the number of low pulses on @pin. The first @room
 * of them are stored in @pulses.
 */
unsigned int bench_pulses(struct bench *bench, unsigned int pin, uint64_t dots,
			  struct pulse *pulses, unsigned int room);

/* Returns a pseudo-random number below @limit. The same seed always gives the same series. */
uint32_t random_below(uint32_t *seed, uint32_t limit);

#endif
