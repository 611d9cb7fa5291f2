// SPDX-License-Identifier: GPL-2.0-or-later

#include <string.h>

#include "load-names.h"
#include "load-script.h"
#include "paste.h"

struct reader {
	struct plan *plan;
	struct span rest;
	unsigned int line;
	uint64_t read_bytes;
	struct loop {
		const char *body;
		/* The reader's @read_bytes as this round began. */
		uint64_t round_start;
		unsigned int line;
		uint32_t rounds;
	} loops[SCRIPT_MAX_DEPTH];
	size_t depth;
};

bool script_clean(struct plan *plan, const char *bytes, size_t length, char *text,
		  unsigned int *line)
{
	paste_decode(bytes, length, text);
	*line = text_blank_comments(text);

	return !*line || plan_fail(plan, "this comment has no */");
}

/*
 * Splits a line at its equals sign or colon. A row of a manual's table has
 * neither, and its name may have spaces, so its value is its last word.
 */
static struct span take_name(struct span *line)
{
	struct span name = *line;
	const char *at = line->at;

	while (at < line->end && *at != '=' && *at != ':')
		at++;
	if (at < line->end) {
		line->at = at + 1;
	} else {
		while (at > line->at && !strchr(" ,;", at[-1]))
			at--;
		line->at = at > line->at ? at-- : (at = line->end);
	}

	name.end = at;
	return text_trim(name);
}

static bool read_board(struct plan *plan, struct span value, struct board_line *board)
{
	*board = (struct board_line){ text_take_word(&value) };

	while (!text_is_empty(value)) {
		struct span setting = text_take_word(&value), property = take_name(&setting);

		if (text_is(property, "stock") && text_is(setting, "on"))
			board->stock = true;
		else if (!text_is(property, "vram_kb"))
			return plan_fail(plan, "a board takes only stock=on and vram_kb=N");
		else if (!text_number(plan, setting, "vram_kb", &board->vram_kb))
			return false;
	}

	return true;
}

bool script_find_board(struct plan *plan, const char *text, struct board_line *board,
		       unsigned int *line)
{
	struct span rest = { text, text + strlen(text) };

	for (*line = 1; rest.at < rest.end; ++*line) {
		struct span value = text_take_line(&rest);

		if (text_is(take_name(&value), "board"))
			return read_board(plan, value, board);
	}

	*line = 0;
	return true;
}

/* A card may exceed what the script asks for: the default C80 can do all that TI's can. */
static void check_board(struct plan *plan, struct span value)
{
	const struct target *target = &plan->target;
	struct board_line board;

	if (!read_board(plan, value, &board))
		return;

	if (!text_is(board.name, target->board->name))
		plan_fail(plan,
			  "the script is for %s, but the card is a %s", quote(board.name).text,
			  target->board->name);
	else if (target->stock && !board.stock)
		plan_fail(plan,
			  "the script is for the default c80, but the card has stock=on; give timing --stock");
	else if (board.vram_kb > target->vram_bytes >> 10)
		plan_fail(plan, "the script is for %u KiB of video memory, but the card has %u",
			  board.vram_kb, target->vram_bytes >> 10);
}

/* These lines of timing's output describe the mode, and set nothing. */
static bool is_description(struct span name)
{
	static const char *const names[] = {
		"source", "mode", "cable_mode", "rounded", "asked_mode", "format", "scanout_format",
		"pitch_bytes", "frame_bytes", "count_clock_mhz", "line_rate_khz", "refresh_hz",
		"frame_rate_hz",
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (text_is(name, names[i]))
			return true;

	return false;
}

static void set_dot_clock(struct plan *plan, struct span value)
{
	uint32_t hz;

	if (text_megahertz(plan, value, &hz) && !plan->target.board->has_crystal)
		plan_clock(plan, 0, hz);
}

static void set_list(struct plan *plan, struct place place, struct span values)
{
	const struct port *port = place.port;
	bool table = port->flags & PORT_TABLE;
	struct run run;

	while (!*plan->fault && !text_is_empty(values) &&
	       text_take_run(plan, &values, port->bits, &run)) {
		if (table && run.count > port->count - place.index)
			plan_fail(plan, "the values run past %s[%u], which is the last", port->name,
				  port->count - 1);

		for (uint32_t i = 0; i < run.count && !*plan->fault; i++, place.index += table)
			plan_set(plan, port, place.index, run_value(&run, i));
	}
}

static void set_register(struct plan *plan, struct span name, struct span values)
{
	struct place place;
	uint32_t value;

	if (!place_named(plan, name, &place))
		return;

	if (place.port->flags & (PORT_TABLE | PORT_STREAM) && !text_is_empty(values))
		set_list(plan, place, values);
	else if (!text_number(plan, values, place.port->name, &value))
		return;
	else if (place.field)
		plan_set_field(plan, place.port, place.index, place.field, value);
	else
		plan_set(plan, place.port, place.index, value);
}

static void read_setting(struct plan *plan, struct span line)
{
	struct span name = take_name(&line);

	if (*name.at == '{')
		plan_fail(plan, "a script is not JSON; run timing without --json");
	else if (text_is(name, "board"))
		check_board(plan, line);
	else if (text_is(name, "dot_clock_mhz"))
		set_dot_clock(plan, line);
	else if (!is_description(name))
		set_register(plan, name, line);
}

static void store_values(struct plan *plan, uint32_t bytes, struct span values)
{
	struct run run;

	do {
		uint8_t *to;

		if (!text_take_run(plan, &values, BITS_PER_BYTE * bytes, &run))
			return;

		to = plan_memory(plan, (uint64_t)bytes * run.count);
		if (!to)
			return;

		for (uint32_t i = 0; i < run.count; i++, to += bytes)
			plan_store(plan, to, bytes, run_value(&run, i));
	} while (!text_is_empty(values));
}

static bool check_length(struct reader *reader, uint64_t more_bytes)
{
	return reader->read_bytes + more_bytes <= SCRIPT_MAX_READ_BYTES ||
	       plan_fail(reader->plan,
			 "with its repeats written out, the script is longer than %u bytes",
			 SCRIPT_MAX_READ_BYTES);
}

static void begin_loop(struct reader *reader, struct span count)
{
	uint32_t rounds;

	if (!text_number(reader->plan, count, "repeat", &rounds))
		return;

	if (!rounds)
		plan_fail(reader->plan, "a count must be 1 or more");
	else if (reader->depth == SCRIPT_MAX_DEPTH)
		plan_fail(reader->plan, "repeats are nested more than %u deep", SCRIPT_MAX_DEPTH);
	else
		reader->loops[reader->depth++] = (struct loop){
			reader->rest.at, reader->read_bytes, reader->line, rounds,
		};
}

static void end_loop(struct reader *reader, struct span rest)
{
	struct loop *loop;

	if (!reader->depth || !text_is_empty(rest)) {
		plan_fail(reader->plan, "'end' must stand alone on its line, after a 'repeat'");
		return;
	}

	loop = &reader->loops[reader->depth - 1];
	if (--loop->rounds) {
		/* Every round is as long as this one, so a runaway is refused after its first. */
		check_length(reader, (reader->read_bytes - loop->round_start) * loop->rounds);
		loop->round_start = reader->read_bytes;
		reader->rest.at = loop->body;
		reader->line = loop->line;
	} else {
		reader->depth--;
	}
}

static void read_statement(struct reader *reader, struct span line)
{
	struct span rest = line, word = text_take_word(&rest);
	struct plan *plan = reader->plan;
	uint32_t number;

	if (text_is(word, "bytes")) {
		store_values(plan, sizeof(uint8_t), rest);
	} else if (text_is(word, "words")) {
		store_values(plan, sizeof(uint16_t), rest);
	} else if (text_is(word, "longs")) {
		store_values(plan, sizeof(uint32_t), rest);
	} else if (text_is(word, "at")) {
		if (text_number(plan, rest, "at", &number))
			plan_seek(plan, number);
	} else if (text_is(word, "wait")) {
		if (text_number(plan, rest, "wait", &number)) {
			plan_start(plan);
			plan_wait(plan, number);
		}
	} else if (text_is(word, "repeat")) {
		begin_loop(reader, rest);
	} else if (text_is(word, "end")) {
		end_loop(reader, rest);
	} else {
		read_setting(plan, line);
	}
}

bool script_plan(struct plan *plan, const char *text, unsigned int *line)
{
	struct reader reader = { plan, { text, text + strlen(text) } };

	while (!*plan->fault && reader.rest.at < reader.rest.end) {
		const char *start = reader.rest.at;
		struct span statement = text_take_line(&reader.rest);

		*line = ++reader.line;
		reader.read_bytes += reader.rest.at - start;
		if (check_length(&reader, 0) && !text_is_empty(statement))
			read_statement(&reader, statement);
	}

	if (!*plan->fault && reader.depth) {
		*line = reader.loops[reader.depth - 1].line;
		plan_fail(plan, "this 'repeat' has no 'end'");
	}

	return !*plan->fault;
}
