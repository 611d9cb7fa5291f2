// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Parses a mode, in the forms that people type and that other programs print.
 */

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "mode.h"
#include "paste.h"

#define EDGES		8
#define TIMING_NUMBERS	(1 + EDGES)
/*
 * A clock with no unit is taken as MHz, unless the refresh rate would then be
 * this high or higher. In that case it is taken as kHz.
 */
#define ABSURD_REFRESH_HZ 2000

struct number {
	double value;
	const char *text;
	/* The unit in kHz (1000 for MHz), or 0 if the number has no unit. */
	double unit_khz;
};

static bool __attribute__((format(printf, 2, 3)))
fail(struct mode_error *error, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(error->text, sizeof(error->text), format, args);
	va_end(args);

	return false;
}

static bool skip(const char **at, const char *prefix)
{
	size_t length = strlen(prefix);

	if (strncmp(*at, prefix, length))
		return false;

	*at += length;
	return true;
}

/* strtod() will not do: it would read the "0x480" of "0x480@60" as hex. */
static bool take_decimal(const char **at, double *value)
{
	double scale = 1;

	if (!isdigit(**at))
		return false;

	for (*value = 0; isdigit(**at); ++*at)
		*value = *value * 10 + (**at - '0');
	if (skip(at, "."))
		for (; isdigit(**at); ++*at)
			*value += (**at - '0') / (scale *= 10);

	return true;
}

static bool is(const struct word *word, const char *text)
{
	return !word->quoted && !strcmp(word->text, text);
}

static double unit_khz(const char *text)
{
	return !strcmp(text, "mhz") ? 1000 : !strcmp(text, "khz") ? 1 :
	       !strcmp(text, "hz") ? 0.001 : 0;
}

/*
 * Returns how many words the number and its unit take, or 0 if @word is not a
 * number.
 */
static size_t read_number(const struct word *word, struct number *number)
{
	const char *at = word->text;

	if (!take_decimal(&at, &number->value))
		return 0;

	number->text = word->text;
	number->unit_khz = unit_khz(*at ? at : word[1].text);
	if (*at)
		return !!number->unit_khz;

	return number->unit_khz ? 2 : 1;
}

static bool is_number(const struct word *word)
{
	struct number number;

	return read_number(word, &number);
}

static bool to_u16(double value, const char *what, uint16_t *to, struct mode_error *error)
{
	if (value != floor(value))
		return fail(error, "%s, %g, is not a whole number", what, value);
	if (value > UINT16_MAX)
		return fail(error, "%s, %.15g, is above the limit of %d by %.15g", what, value,
			    UINT16_MAX, value - UINT16_MAX);

	*to = value;
	return true;
}

static bool set_edges(drmModeModeInfo *mode, const struct number *numbers,
		      struct mode_error *error)
{
	static const char *const names[EDGES] = {
		"the width", "hsync's start", "hsync's end", "the line's total",
		"the height", "vsync's start", "vsync's end", "the frame's total",
	};
	uint16_t *const edges[EDGES] = {
		&mode->hdisplay, &mode->hsync_start, &mode->hsync_end, &mode->htotal,
		&mode->vdisplay, &mode->vsync_start, &mode->vsync_end, &mode->vtotal,
	};

	for (int i = 0; i < EDGES; i++) {
		if (numbers[i].unit_khz)
			return fail(error, "%s, %.20s, has a clock's unit; the clock comes first",
				    names[i], numbers[i].text);
		if (!to_u16(numbers[i].value, names[i], edges[i], error))
			return false;
	}

	return true;
}

static bool set_clock(drmModeModeInfo *mode, struct number clock, struct mode_error *error)
{
	double khz, frame_dots = (double)mode->htotal * mode->vtotal;

	if (!clock.unit_khz)
		clock.unit_khz = clock.value * 1e6 < ABSURD_REFRESH_HZ * frame_dots ? 1000 : 1;

	khz = round(clock.value * clock.unit_khz);
	if (!(khz >= 1 && khz <= INT32_MAX))
		return fail(error, "the clock, %.20s, is not between 1 and %d kHz", clock.text,
			    INT32_MAX);

	mode->clock = khz;
	return true;
}

static uint32_t flag_named(const char *name)
{
	static const struct {
		const char *xorg, *modetest;
		uint32_t flag;
	} flags[] = {
		{ "+hsync", "phsync", DRM_MODE_FLAG_PHSYNC },
		{ "-hsync", "nhsync", DRM_MODE_FLAG_NHSYNC },
		{ "+vsync", "pvsync", DRM_MODE_FLAG_PVSYNC },
		{ "-vsync", "nvsync", DRM_MODE_FLAG_NVSYNC },
		{ "+csync", "pcsync", DRM_MODE_FLAG_PCSYNC },
		{ "-csync", "ncsync", DRM_MODE_FLAG_NCSYNC },
		{ "composite", "csync", DRM_MODE_FLAG_CSYNC },
		{ "interlace", "interlaced", DRM_MODE_FLAG_INTERLACE },
		{ "doublescan", "dblscan", DRM_MODE_FLAG_DBLSCAN },
		{ "doubleclock", "dblclk", DRM_MODE_FLAG_DBLCLK },
	};

	for (size_t i = 0; i < ARRAY_SIZE(flags); i++)
		if (!strcmp(name, flags[i].xorg) || !strcmp(name, flags[i].modetest))
			return flags[i].flag;

	return 0;
}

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
		return fail(error, "line %u: expected number %zu of %d, not '%.40s'",
			    word->line, count + 1, TIMING_NUMBERS, word->text);
	} else {
		return fail(error, "a timing has %d numbers (%s), not %zu%s%.40s%s", TIMING_NUMBERS,
			    "the clock, four horizontal, four vertical", count,
			    named ? " after the name '" : "", named ? first->text : "",
			    named ? "'" : "");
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

/*
 * Sets @request->has_timing if the words hold a modeline. The same modeline may
 * appear twice, as when the output of cvt is followed by xrandr --newmode.
 */
static bool find_modeline(const struct word *words, struct mode_request *request,
			  struct mode_error *error)
{
	unsigned int found_line = 0;
	drmModeModeInfo mode;

	for (const struct word *word = words; word->line; word++) {
		const struct word *rest = word + 1;

		if (!starts_modeline(word))
			continue;
		if (!read_timing(&rest, true, &mode, error))
			return false;
		if (found_line && memcmp(&mode, &request->mode, sizeof(mode)))
			return fail(error, "lines %u and %u hold different modes; give one",
				    found_line, word->line);

		found_line = word->line;
		*request = (struct mode_request){ .has_timing = true, .mode = mode };
	}

	return true;
}

/* Returns the width that a name such as 720p implies, or 0 if there is none. */
static double usual_width(double height)
{
	return height == 480 || height == 576 ? 720 :
	       height == 720 || height == 1080 || height == 1440 || height == 2160 ?
	       height * 16 / 9 : 0;
}

static void read_suffixes(const char **at, struct mode_request *request)
{
	for (;;) {
		if (skip(at, "interlaced") || skip(at, "interlace") || skip(at, "i"))
			request->mode.flags |= DRM_MODE_FLAG_INTERLACE;
		else if (skip(at, "rb") || skip(at, "r"))
			request->reduced_blanking = true;
		else if (!skip(at, " ") && !skip(at, "p") && !skip(at, "hz"))
			return;
	}
}

static bool read_size(const char *text, struct mode_request *request, struct mode_error *error)
{
	const char *at = text, *separator;
	double width, height;

	if (!take_decimal(&at, &width))
		goto unknown;

	separator = at;
	at += strspn(at, " x*");
	if (at == separator && (*at == 'p' || *at == 'i') && usual_width(width)) {
		height = width;
		width = usual_width(height);
	} else if (at == separator || !take_decimal(&at, &height)) {
		goto unknown;
	}

	/* "1,000" has become "1.000" by now, and must not be taken for 1. */
	if (memchr(text, '.', at - text))
		return fail(error, "'%.60s': write the size with digits alone", text);

	read_suffixes(&at, request);
	if (*at) {
		if (!skip(&at, "at"))
			at += !!strchr("@-_x/", *at);
		skip(&at, " ");
		if (!take_decimal(&at, &request->refresh_hz))
			goto unknown;
		read_suffixes(&at, request);
		if (*at)
			goto unknown;
		if (!request->refresh_hz)
			return fail(error, "the refresh rate is 0");
	}
	if (!width || !height)
		return fail(error, "the %s is 0", width ? "height" : "width");

	return to_u16(width, "the width", &request->mode.hdisplay, error) &&
	       to_u16(height, "the height", &request->mode.vdisplay, error);

unknown:
	return fail(error, "'%.60s' is not a mode; give WxH@RATE, a Modeline or its nine numbers",
		    text);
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

static bool read_paste(struct paste *paste, struct mode_request *request, struct mode_error *error)
{
	if (!paste->count)
		return fail(error, "no mode given; try 1024x768@60 or a Modeline");

	drop_comments(paste);
	if (!find_modeline(paste->words, request, error))
		return false;

	return request->has_timing || read_bare(paste, request, error);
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

	*request = (struct mode_request){ };
	paste_split(paste, bytes, length);
	parsed = read_paste(paste, request, error);
	free(paste);

	return parsed;
}
