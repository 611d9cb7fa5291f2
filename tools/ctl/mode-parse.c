// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Parses a mode, in the forms that people type and that other programs print.
 * This file picks the form, and reads those that are a row of numbers.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "mode-parse.h"

#define TIMING_NUMBERS	(1 + EDGES)

/*
 * Tells whether the mode's flags end before @word. Xorg's log and modetest
 * print more about the mode, and a shell line may go on to another command.
 */
static bool ends_flags(const struct word *word)
{
	return !word->line || word->text[0] == '(' || is(word, "type:") || is(word, "&&") ||
	       is(word, "xrandr") || (word->line != word[-1].line && !flag_named(word->text));
}

static bool read_flags(const struct word **at, drmModeModeInfo *mode, struct mode_error *error)
{
	const uint32_t both_h = DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NHSYNC;
	const uint32_t both_v = DRM_MODE_FLAG_PVSYNC | DRM_MODE_FLAG_NVSYNC;
	const struct word *word;
	struct number number;

	for (word = *at; !ends_flags(word); word++) {
		bool is_skew = is(word, "hskew");

		if (flag_named(word->text)) {
			mode->flags |= flag_named(word->text);
		} else if ((is_skew || is(word, "vscan")) && read_number(word + 1, &number)) {
			if (!to_u16(number.value, word->text, is_skew ? &mode->hskew : &mode->vscan,
				    error))
				return false;
			mode->flags |= is_skew ? DRM_MODE_FLAG_HSKEW : 0;
			word++;
		} else if (!is(word, "flags:")) {
			return fail(error, "line %u: '%.40s' is not a flag such as %s", word->line,
				    word->text, "+hsync, -vsync or interlace");
		}
	}
	if ((mode->flags & both_h) == both_h || (mode->flags & both_v) == both_v)
		return fail(error, "line %u: a sync is both positive and negative", word[-1].line);

	*at = word;
	return true;
}

static bool is_hex(const struct word *word)
{
	return !strncmp(word->text, "0x", 2);
}

/* Reads [NAME] CLOCK EDGE... [FLAG...], where a modeline's clock is in MHz. */
static bool read_timing(const struct word **at, bool is_modeline, drmModeModeInfo *mode,
			struct mode_error *error)
{
	struct number numbers[TIMING_NUMBERS + 1], number, clock, *edges = numbers + 1;
	const struct word *word = *at, *first = word;
	const char *forms = is_modeline ? "" : FORMS;
	size_t count = 0, used;
	bool named;

	while (word->line && (!is_number(word) || (word->quoted && is_modeline)) &&
	       word->line <= first->line + 1)
		word++;
	named = word != first;
	for (; (used = read_number(word, &number)); word += used, count++)
		if (count < ARRAY_SIZE(numbers))
			numbers[count] = number;

	*mode = (drmModeModeInfo){ };
	if (count == TIMING_NUMBERS) {
		clock = numbers[0];
	} else if (count == TIMING_NUMBERS + 1 && is_hex(word) && is_hex(word + 1)) {
		/* The kernel's log: rate, clock in kHz, edges, type, flags. */
		clock = numbers[1];
		clock.unit_khz = 1;
		edges++;
		mode->flags = strtoul(word[1].text, NULL, 16);
		word += 2;
	} else if (count == TIMING_NUMBERS + 1 && is(word, "flags:")) {
		/* modetest's list: rate, edges, clock in kHz. */
		clock = numbers[TIMING_NUMBERS];
		clock.unit_khz = 1;
	} else if (count == TIMING_NUMBERS + 1 && is_modeline && !named) {
		/* The name is a number, whose quotes a shell has removed. */
		clock = numbers[1];
		edges++;
	} else if (count < TIMING_NUMBERS && word->line && !flag_named(word->text)) {
		return fail(error, "line %u: expected number %zu of %d, not '%.40s'%s",
			    word->line, count + 1, TIMING_NUMBERS, word->text, forms);
	} else {
		return fail(error, "a timing has %d numbers (%s), not %zu%s%.40s%s%s",
			    TIMING_NUMBERS, "the clock, four horizontal, four vertical", count,
			    named ? " after the name '" : "", named ? first->text : "",
			    named ? "'" : "", forms);
	}
	if (is_modeline && !clock.unit_khz)
		clock.unit_khz = 1000;

	*at = word;
	return set_edges(mode, edges, error) && set_clock(mode, clock, error) &&
	       read_flags(at, mode, error);
}

static bool starts_modeline(const struct word *word)
{
	const char *name = word->text + strspn(word->text, "-");

	return is(word, "modeline:") ||
	       (!word->quoted && (!strcmp(name, "modeline") || !strcmp(name, "newmode")));
}

static bool find_modeline(const struct word *words, struct finding *finding,
			  struct mode_error *error)
{
	struct mode_request request = { .has_timing = true };

	for (const struct word *word = words; word->line; word++) {
		const struct word *rest = word + 1;

		if (starts_modeline(word) && !(read_timing(&rest, true, &request.mode, error) &&
					       keep_mode(finding, &request, word->line, error)))
			return false;
	}

	return true;
}

static void drop_comments(struct paste *paste)
{
	size_t kept = 0;

	for (size_t i = 0; i < paste->count; i++)
		if (!paste->words[i].in_comment)
			paste->words[kept++] = paste->words[i];

	/*
	 * If every word is in a comment, keep them all. That is so for an
	 * unquoted $(cvt ...), a line of modetest's, and a line pasted with
	 * root's prompt.
	 */
	if (kept) {
		paste->words[kept] = paste->words[paste->count];
		paste->count = kept;
	}
}

static bool read_bare(struct paste *paste, struct mode_request *request, struct mode_error *error)
{
	const size_t numbers_in_a_size = 3;
	const struct word *word = paste->words;
	char text[128] = "";
	size_t numbers = 0;

	for (size_t i = 0; i < paste->count; i++) {
		size_t length = strlen(text);

		numbers += is_number(&paste->words[i]);
		snprintf(text + length, sizeof(text) - length, "%s%s", i ? " " : "",
			 paste->words[i].text);
	}
	if (numbers <= numbers_in_a_size)
		return read_size(text, request, error);

	/* Skip the index that starts a line of modetest's, as in "#0". */
	if (word->in_comment && is_number(word) && !is_number(word + 1))
		word++;

	request->has_timing = true;
	if (!read_timing(&word, false, &request->mode, error))
		return false;
	if (paste->words[paste->count - 1].line > word[-1].line)
		return fail(error, "more follows the mode on line %u; give one mode",
			    word[-1].line);

	return true;
}

static const struct word *split(struct paste *paste, const char *bytes, size_t length,
				enum paste_quotes quotes)
{
	paste_split(paste, bytes, length, quotes);
	drop_comments(paste);
	drop_placements(paste);

	return paste->words;
}

static bool read_paste(struct paste *paste, const char *bytes, size_t length,
		       struct mode_request *request, struct mode_error *error)
{
	struct finding finding = { };

	if (!find_modeline(split(paste, bytes, length, QUOTES_JOIN), &finding, error))
		return false;
	if (!paste->count)
		return fail(error, "no mode given; try 1024x768@60 or a Modeline");

	/* A setting is often inside quotes, as in GRUB's file or an argument of swaymsg. */
	split(paste, bytes, length, QUOTES_SEPARATE);
	if ((!finding.line && !find_fields(paste->words, &finding, error)) ||
	    (!finding.line && !find_setting(paste->words, &finding, error)))
		return false;

	*request = finding.request;
	if (finding.line)
		return true;

	split(paste, bytes, length, QUOTES_JOIN);
	return read_bare(paste, request, error);
}

bool mode_parse(const char *bytes, size_t length, struct mode_request *request,
		struct mode_error *error)
{
	struct paste *paste;
	bool parsed;

	if (length > PASTE_MAX_BYTES)
		return fail(error, "the mode is longer than %d bytes", PASTE_MAX_BYTES);

	paste = malloc(sizeof(*paste));
	if (!paste)
		return fail(error, "out of memory");

	parsed = read_paste(paste, bytes, length, request, error);
	free(paste);

	return parsed;
}
