// SPDX-License-Identifier: GPL-2.0-or-later

#include <stdlib.h>
#include <string.h>

#include "cli.h"
#include "mode.h"
#include "paste.h"

struct mode_request mode_from_operands(char **operands)
{
	struct mode_request request;
	struct mode_error error;
	size_t length;
	char *text;

	if (operands[0] && !operands[1] && !strcmp(operands[0], "-")) {
		text = read_file("-", PASTE_MAX_BYTES, &length);
	} else {
		FILE *joined = open_memstream(&text, &length);

		if (!joined)
			die("out of memory");
		while (*operands)
			fprintf(joined, "%s ", *operands++);
		finish_file(joined, "the mode");
	}

	if (!mode_parse(text, length, &request, &error))
		die("%s", error.text);

	free(text);
	return request;
}

/* As in DRM, an interlaced mode's refresh rate is the rate of its fields. */
double mode_refresh_hz(const drmModeModeInfo *mode)
{
	double scans = (mode->flags & DRM_MODE_FLAG_DBLSCAN ? 2 : 1) * (mode->vscan ?: 1);

	return 1000.0 * mode->clock / mode->htotal / mode->vtotal / scans *
	       (mode_is_interlaced(mode) ? 2 : 1);
}

char *mode_name(const drmModeModeInfo *mode)
{
	return text_of("%ux%u%s", mode->hdisplay, mode->vdisplay,
		       mode_is_interlaced(mode) ? "i" : "");
}

char *mode_line(const drmModeModeInfo *mode)
{
	return text_of("%.3f %u %u %u %u %u %u %u %u %chsync %cvsync%s%s%s%s",
		       mode->clock / 1000.0,
		       mode->hdisplay, mode->hsync_start, mode->hsync_end, mode->htotal,
		       mode->vdisplay, mode->vsync_start, mode->vsync_end, mode->vtotal,
		       mode->flags & DRM_MODE_FLAG_PHSYNC ? '+' : '-',
		       mode->flags & DRM_MODE_FLAG_PVSYNC ? '+' : '-',
		       mode_is_interlaced(mode) ? " interlace" : "",
		       mode->flags & DRM_MODE_FLAG_DBLSCAN ? " doublescan" : "",
		       mode->flags & DRM_MODE_FLAG_DBLCLK ? " doubleclock" : "",
		       mode->vscan > 1 ? text_of(" vscan %u", mode->vscan) : "");
}
