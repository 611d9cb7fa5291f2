// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads a size and a rate as people type them, such as 1024x768@60 or 1080i50. */

#include <string.h>

#include "mode-parse.h"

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

bool read_size(const char *text, struct mode_request *request, struct mode_error *error)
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
	return fail(error, "'%.60s' is not a mode" FORMS, text);
}
