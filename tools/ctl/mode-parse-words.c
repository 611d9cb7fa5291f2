// SPDX-License-Identifier: GPL-2.0-or-later
/* The parts that the forms of a mode have in common: numbers, edges, a clock and flags. */

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "mode-parse.h"

/*
 * A clock with no unit is taken as MHz, unless the refresh rate would then be
 * this high or higher. In that case it is taken as kHz.
 */
#define ABSURD_REFRESH_HZ 2000

bool fail(struct mode_error *error, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(error->text, sizeof(error->text), format, args);
	va_end(args);

	return false;
}

bool skip(const char **at, const char *prefix)
{
	size_t length = strlen(prefix);

	if (strncmp(*at, prefix, length))
		return false;

	*at += length;
	return true;
}

/* strtod() will not do: it would read the "0x480" of "0x480@60" as hex. */
bool take_decimal(const char **at, double *value)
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

bool is(const struct word *word, const char *text)
{
	return !word->quoted && !strcmp(word->text, text);
}

static double unit_khz(const char *text)
{
	return !strcmp(text, "mhz") ? 1000 : !strcmp(text, "khz") ? 1 :
	       !strcmp(text, "hz") ? 0.001 : 0;
}

size_t read_number(const struct word *word, struct number *number)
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

bool is_number(const struct word *word)
{
	struct number number;

	return read_number(word, &number);
}

bool to_u16(double value, const char *what, uint16_t *to, struct mode_error *error)
{
	if (value != floor(value))
		return fail(error, "%s, %g, is not a whole number", what, value);
	if (value > UINT16_MAX)
		return fail(error, "%s, %.15g, is above the limit of %d by %.15g", what, value,
			    UINT16_MAX, value - UINT16_MAX);

	*to = value;
	return true;
}

bool set_edges(drmModeModeInfo *mode, const struct number *numbers, struct mode_error *error)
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

bool set_clock(drmModeModeInfo *mode, struct number clock, struct mode_error *error)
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

uint32_t flag_named(const char *name)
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

bool keep_mode(struct finding *finding, const struct mode_request *request, unsigned int line,
	       struct mode_error *error)
{
	const struct mode_request *kept = &finding->request;

	if (finding->line && (memcmp(&kept->mode, &request->mode, sizeof(kept->mode)) ||
			      kept->refresh_hz != request->refresh_hz ||
			      kept->computed != request->computed ||
			      kept->reduced_blanking != request->reduced_blanking))
		return finding->line == line ?
		       fail(error, "line %u holds different modes; give one", line) :
		       fail(error, "lines %u and %u hold different modes; give one",
			    finding->line, line);

	*finding = (struct finding){ *request, line };
	return true;
}
