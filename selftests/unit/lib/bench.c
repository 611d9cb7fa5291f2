// SPDX-License-Identifier: GPL-2.0-or-later

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

static void bench_read_memory(BoardHost *host, uint32_t address, void *data, size_t bytes)
{
	struct bench *bench = (struct bench *)host;
	uint32_t offset = address - BENCH_VRAM_ADDRESS;

	memset(data, 0, bytes);
	if (offset < BENCH_VRAM_BYTES)
		memcpy(data, bench->vram + offset, min(bytes, BENCH_VRAM_BYTES - offset));
}

static void bench_write_memory(BoardHost *host, uint32_t address, void *data, size_t bytes)
{
	struct bench *bench = (struct bench *)host;
	uint32_t offset = address - BENCH_VRAM_ADDRESS;

	if (offset < BENCH_VRAM_BYTES)
		memcpy(bench->vram + offset, data, min(bytes, BENCH_VRAM_BYTES - offset));
}

static void bench_rule_broken(BoardHost *host, const BoardRule *rule, const char *values, ...)
{
	struct bench *bench = (struct bench *)host;
	size_t used = strlen(bench->rules);

	if (!strstr(bench->rules, rule->name))
		snprintf(bench->rules + used, sizeof(bench->rules) - used, " %s", rule->name);
}

static uint64_t bench_now_ns(BoardHost *host)
{
	return ((struct bench *)host)->now_ns;
}

struct bench *bench_create(const BoardOps *ops, void *board)
{
	struct bench *bench = calloc(1, sizeof(*bench));

	bench->host = (BoardHost){ bench_read_memory, bench_write_memory, bench_rule_broken };
	bench->host.now_ns = bench_now_ns;
	bench->ops = ops;
	bench->board = board;
	bench->vram = calloc(1, BENCH_VRAM_BYTES);
	ops->reset(board);
	return bench;
}

const char *bench_breaches(struct bench *bench)
{
	static char taken[sizeof(bench->rules)];

	memcpy(taken, bench->rules, sizeof(taken));
	bench->rules[0] = '\0';
	return taken;
}

void bench_destroy(struct bench *bench)
{
	if (bench->rules[0]) {
		printf("# rules that the test did not mean to break:%s\n", bench->rules);
		fflush(stdout);
		abort();
	}
	free(bench->canvas.pixels);
	free(bench->vram);
	free(bench);
}

uint32_t bench_read(struct bench *bench, uint32_t offset, unsigned int bytes)
{
	return bench->ops->read(bench->board, &bench->host, offset, bytes);
}

void bench_write(struct bench *bench, uint32_t offset, unsigned int bytes, uint32_t value)
{
	bench->ops->write(bench->board, &bench->host, offset, bytes, value);
}

static unsigned int run_line(struct bench *bench, uint64_t *dots, Canvas *canvas)
{
	return bench->ops->run_line(bench->board, &bench->host, bench->head, dots, canvas);
}

unsigned int bench_run(struct bench *bench, uint64_t dots)
{
	unsigned int events = 0;

	while (dots)
		events |= run_line(bench, &dots, NULL);

	return events;
}

uint64_t bench_run_to(struct bench *bench, BeamEvent event)
{
	uint64_t dots = UINT64_MAX;

	for (int lines = 0; lines < 1 << 18; lines++)
		if (run_line(bench, &dots, NULL) & event)
			return UINT64_MAX - dots;

	return BOARD_NEVER;
}

void bench_begin_frame(struct bench *bench)
{
	const BoardOps *ops = bench->ops;
	Canvas *canvas = &bench->canvas;
	Raster raster;

	if (ops->note_clock)
		ops->note_clock(bench->board, bench->head, bench->clock_hz);
	bench_run_to(bench, BEAM_PICTURE);
	raster = ops->raster(bench->board, bench->head);
	ops->check_picture(bench->board, &bench->host, bench->head,
			   ops->dot_hz(bench->board, bench->head, bench->clock_hz));

	free(canvas->pixels);
	canvas->pixels = calloc(raster.width * raster.height, sizeof(*canvas->pixels));
	canvas->width = raster.width;
	canvas->height = raster.height;
	canvas->rows_drawn = 0;
	canvas->fetched_bytes = 0;
}

void bench_draw_lines(struct bench *bench, unsigned int lines)
{
	Canvas *canvas = &bench->canvas;
	uint32_t first = canvas->rows_drawn;
	uint64_t dots = UINT64_MAX;

	while (lines-- && !(run_line(bench, &dots, canvas) & BEAM_PICTURE_END))
		;

	for (; bench->ops->finish_rows && first < canvas->rows_drawn; first++)
		bench->ops->finish_rows(bench->board, bench->head, canvas, canvas->order[first], 1);
}

void bench_draw_frame(struct bench *bench)
{
	bench_begin_frame(bench);
	bench_draw_lines(bench, 1 << 18);
}

uint32_t bench_pixel(const struct bench *bench, uint32_t x, uint32_t y)
{
	return bench->canvas.pixels[y * bench->canvas.width + x] & 0xffffff;
}

unsigned int bench_pulses(struct bench *bench, unsigned int pin, uint64_t dots,
			  struct pulse *pulses, unsigned int room)
{
	unsigned int count = 0;
	bool was_low = false;

	for (uint64_t now = 0, steady; now < dots; now += steady) {
		Pins pins = bench->ops->pins(bench->board, bench->head, &steady);
		bool low = !((pins.high | pins.floating) >> pin & 1);

		steady = min(steady, dots - now);
		if (low && !was_low && count++ < room)
			pulses[count - 1] = (struct pulse){ now };
		if (low && count <= room)
			pulses[count - 1].dots += steady;
		was_low = low;
		bench_run(bench, steady);
	}
	return count;
}

uint32_t random_below(uint32_t *seed, uint32_t limit)
{
	*seed = *seed * 1664525 + 1013904223;
	return (uint64_t)*seed * limit >> 32;
}
