// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The boards under a hostile guest. The input is a script: accesses, changes to memory,
 * outside sync, and time. Whatever it does, a board must keep board.h's promises.
 */

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "c80-board.h"
#include "cdi-board.h"
#include "script.h"
#include "target.h"
#include "tfb-board.h"
#include "vsc-board.h"

/* Every address reaches it, so that whatever a chip reads can be steered. */
#define MEMORY_BYTES		0x10000
/* These keep one input quick. A board still runs any picture; it is just not drawn. */
#define MAX_STEPS		3000
#define MAX_LOOKS_AHEAD		2
#define MAX_PIXELS		(768 * 560)

struct run {
	BoardHost host;
	const BoardOps *ops;
	void *board;
	size_t board_bytes;
	unsigned int heads, head;
	const struct window *windows;
	struct script script;
	uint32_t clock_hz;
	unsigned int steps, looks_ahead;
	bool watching, drawing;
	uint8_t memory[MEMORY_BYTES];
	Canvas canvas;
};

static void move_memory(BoardHost *host, uint32_t address, uint8_t *data, size_t bytes, bool write)
{
	uint8_t *memory = ((struct run *)host)->memory;

	for (size_t part; bytes; bytes -= part, data += part, address += part) {
		uint8_t *at = memory + address % MEMORY_BYTES;

		part = board_min(bytes, memory + MEMORY_BYTES - at);
		memcpy(write ? at : data, write ? data : at, part);
	}
}

static void read_memory(BoardHost *host, uint32_t address, void *data, size_t bytes)
{
	move_memory(host, address, data, bytes, false);
}

static void write_memory(BoardHost *host, uint32_t address, void *data, size_t bytes)
{
	move_memory(host, address, data, bytes, true);
}

static void ignore_rule(BoardHost *host, const BoardRule *rule, const char *values, ...)
{
}

/* Any time that does not go back will do. */
static uint64_t now_ns(BoardHost *host)
{
	return ((struct run *)host)->steps * 10000;
}

/* This writes every pixel, so that the sanitizer sees one too many. */
static void sample_input(BoardHost *host, unsigned int head, uint64_t position, uint32_t *pixels,
			 size_t count)
{
	assert(host->genlocked_heads & BIT(head));
	for (size_t i = 0; i < count; i++)
		pixels[i] = (position + i) & 0xffffff;
}

static uint64_t note_dot_hz(struct run *run)
{
	unsigned int owner = run->ops->clock_owner ?
			     run->ops->clock_owner(run->board, run->head) : run->head;
	uint64_t hz = run->ops->dot_hz(run->board, owner, run->clock_hz);

	/* The carrier stops a faster one. */
	hz = hz > 4000000000 ? 0 : hz;
	if (run->ops->note_clock)
		run->ops->note_clock(run->board, run->head, hz);
	return hz;
}

static void begin_picture(struct run *run, uint64_t dot_hz)
{
	Raster raster = run->ops->raster(run->board, run->head);
	Canvas *canvas = &run->canvas;

	run->ops->check_picture(run->board, &run->host, run->head, dot_hz);
	run->drawing = run->watching && raster.width && raster.width <= BOARD_MAX_WIDTH &&
		       raster.height <= BOARD_MAX_HEIGHT &&
		       raster.width * raster.height <= MAX_PIXELS;
	if (!run->drawing)
		return;

	/* Of the exact size, so that the sanitizer sees a pixel too many */
	canvas->pixels = realloc(canvas->pixels, 4 * raster.width * raster.height ?: 1);
	canvas->width = raster.width;
	canvas->height = raster.height;
	canvas->rows_drawn = 0;
	canvas->fetched_bytes = 0;
}

/* Skipping lines must leave the board as running them does, to the bit. */
static void skip_lines(struct run *run, uint64_t *dots)
{
	void *copy = memcpy(malloc(run->board_bytes), run->board, run->board_bytes);
	uint64_t skipped = *dots;

	run->ops->skip_lines(run->board, run->head, dots);
	for (skipped -= *dots; skipped; run->steps++)
		assert(run->ops->run_line(copy, &run->host, run->head, &skipped, NULL) ==
		       BEAM_NEW_LINE);
	assert(!memcmp(copy, run->board, run->board_bytes));
	free(copy);
}

static void pass_time(struct run *run, uint64_t dots)
{
	uint64_t dot_hz = note_dot_hz(run);
	Canvas *canvas = &run->canvas;
	unsigned int stalls = 0;

	for (; dot_hz && dots && run->steps < MAX_STEPS; run->steps++) {
		uint32_t row = canvas->rows_drawn;
		uint64_t before = dots;
		unsigned int events = run->ops->run_line(run->board, &run->host, run->head, &dots,
							 run->drawing ? canvas : NULL);

		stalls = dots == before ? stalls + 1 : 0;
		assert(dots <= before && stalls < 4);
		for (; run->ops->finish_rows && row < canvas->rows_drawn; row++)
			run->ops->finish_rows(run->board, run->head, canvas, canvas->order[row], 1);

		run->drawing &= !(events & BEAM_PICTURE_END);
		if (events & BEAM_PICTURE)
			begin_picture(run, dot_hz);
		if (run->ops->skip_lines && !run->drawing && !run->host.awaited_requests)
			skip_lines(run, &dots);
	}
}

/* The carrier divides by some of these, and waits for the others. */
static void look(struct run *run, unsigned int which)
{
	static const BeamEvent events[] = { BEAM_BLANK, BEAM_INTERRUPT, BEAM_REQUEST };
	uint64_t steady_dots;

	run->ops->beam(run->board, run->head);
	run->ops->socket(run->board, run->head,
			 run->ops->pins(run->board, run->head, &steady_dots));
	if (!note_dot_hz(run))
		return;

	assert(steady_dots);
	assert(run->ops->raster(run->board, run->head).line_dots);
	if (run->looks_ahead++ < MAX_LOOKS_AHEAD)
		assert(run->ops->dots_until(run->board, run->head, events[which % 3]));
}

static void offer_sync(struct run *run, unsigned int bytes)
{
	SyncSource sync = { };

	sync.line_dots = take(&run->script, bytes);
	sync.hsync_dots = take(&run->script, bytes);
	sync.field_half_lines = take(&run->script, bytes);
	sync.vsync_half_lines = take(&run->script, bytes);
	/* The video input has run all along, so its sync can be at any point of a frame. */
	if (run->host.genlocked_heads & BIT(run->head) && sync_source_on(&sync))
		sync.position = run->steps * 7919 % sync_source_period(&sync);
	if (run->ops->offer_sync)
		run->ops->offer_sync(run->board, run->head, &sync);
}

static void play_step(struct run *run)
{
	uint8_t step = take(&run->script, 1), detail = step >> 4, index;
	unsigned int bytes = 1 << detail % 4 % 3;
	uint32_t offset;

	switch (step % 16) {
	case 0 ... 6:
		/* Half of the values are small, as short lines and frames need. */
		offset = take_offset(&run->script, run->windows) & -bytes;
		run->ops->write(run->board, &run->host, offset, bytes,
				take(&run->script, detail & 4 ? 1 : bytes));
		break;
	case 7:
		/* The TVP3020's index and data; on another board, two more writes. */
		offset = 0x1006 + detail % 2 * 8;
		index = take(&run->script, 1) % 65 - 1;
		run->ops->write(run->board, &run->host, offset, 1, index);
		run->ops->write(run->board, &run->host, offset + 1, 1, take(&run->script, 1));
		break;
	case 8:
		run->ops->read(run->board, &run->host, take_offset(&run->script, run->windows),
			       bytes);
		break;
	case 9:
		offset = take(&run->script, 2);
		for (unsigned int i = 0; i < 4 * (detail + 1); i++)
			run->memory[(offset + i) % MEMORY_BYTES] = take(&run->script, 1);
		break;
	case 10:
		run->host.genlocked_heads = detail >> 1 & GENMASK(run->heads - 1, 0);
		offer_sync(run, 1 + detail % 2);
		break;
	case 11:
		run->clock_hz = take(&run->script, 4);
		break;
	case 12:
		look(run, detail);
		break;
	case 13:
		run->head = detail % run->heads;
		run->watching = detail & 2;
		run->drawing = false;
		/* These are no request, two pairs that each mix the memories, and all four. */
		run->host.awaited_requests = FIELD_PREP(BEAM_REQUEST, (detail >> 2) % 2 * 0x9 |
								      (detail >> 3) * 0x6);
		break;
	default:
		pass_time(run, (uint64_t)take(&run->script, 1) << detail);
	}
}

static void play(const BoardOps *ops, void *board, size_t board_bytes, unsigned int heads,
		 const struct layout *layout, const uint8_t *bytes, size_t length)
{
	const struct write *prelude = layout->prelude;
	struct run *run = calloc(1, sizeof(*run));

	run->host = (BoardHost){ read_memory, write_memory, ignore_rule };
	run->host.now_ns = now_ns;
	run->host.sample_input = sample_input;
	run->ops = ops;
	run->board = board;
	run->board_bytes = board_bytes;
	run->heads = heads;
	run->windows = layout->windows;
	run->script = (struct script){ bytes, bytes + length };
	run->clock_hz = 30000000;
	run->watching = true;

	ops->reset(board);
	if (take(&run->script, 1) % 4 == 0)
		prelude = NULL;
	for (; prelude && prelude->bytes; prelude++)
		ops->write(board, &run->host, prelude->offset, prelude->bytes, prelude->value);
	while (run->script.at < run->script.end)
		play_step(run);

	free(run->canvas.pixels);
	free(run);
}

/* An input's length picks how the board is built. */
void fuzz_c80(const uint8_t *bytes, size_t length)
{
	C80Board board = { .stock = length % 4 == 0 };

	play(&c80_board_ops, &board, sizeof(board), board.stock ? 1 : 2, &c80_layout, bytes,
	     length);
}

void fuzz_tfb(const uint8_t *bytes, size_t length)
{
	TfbBoard board = { .vram_kib = 256 << length % 2 };

	play(&tfb_board_ops, &board, sizeof(board), 1, &tfb_layout, bytes, length);
}

void fuzz_vsc(const uint8_t *bytes, size_t length)
{
	VscBoard board;

	play(&vsc_board_ops, &board, sizeof(board), 1, &vsc_layout, bytes, length);
}

void fuzz_cdi(const uint8_t *bytes, size_t length)
{
	CdiBoard board = {
		.vram_kib = 512 << length % 4, .slave = length % 5 == 0, .mcds = length % 7 == 0,
	};

	play(&cdi_board_ops, &board, sizeof(board), 1, &cdi_layout, bytes, length);
}
