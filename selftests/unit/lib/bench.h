/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A test bench: one board, its memory and a monitor, with no QEMU and no driver. */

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
	uint8_t *vram;
	Canvas canvas;
	/* The names of the rules broken so far, each once, each after a space. */
	char rules[512];
};

struct bench *bench_create(const BoardOps *ops, void *board);
/* Returns @rules and empties it. A test fails if it ends with any left there. */
const char *bench_breaches(struct bench *bench);
void bench_destroy(struct bench *bench);
uint32_t bench_read(struct bench *bench, uint32_t offset, unsigned int bytes);
void bench_write(struct bench *bench, uint32_t offset, unsigned int bytes, uint32_t value);

/* Returns the events that came. */
unsigned int bench_run(struct bench *bench, uint64_t dots);
/* Returns the dots that it took. Gives up, with BOARD_NEVER, after 2^18 lines. */
uint64_t bench_run_to(struct bench *bench, BeamEvent event);

/* From the next picture's start, draws @lines more or up to its end. */
void bench_begin_frame(struct bench *bench);
void bench_draw_lines(struct bench *bench, unsigned int lines);
void bench_draw_frame(struct bench *bench);
uint32_t bench_pixel(const struct bench *bench, uint32_t x, uint32_t y);

struct pulse {
	uint64_t start, dots;
};

/* Runs for @dots, and returns how often the pin was low. The first few are kept. */
unsigned int bench_pulses(struct bench *bench, unsigned int pin, uint64_t dots,
			  struct pulse *pulses, unsigned int room);

uint32_t random_below(uint32_t *seed, uint32_t limit);

#endif
