// SPDX-License-Identifier: GPL-2.0-or-later
/* The timing diagram that tfbvc-ctl timing --svg draws. */

#include "cli.h"
#include "mode.h"

#define WIDTH		860
#define HEIGHT		440
#define LEFT		80
#define SPAN		(WIDTH - LEFT - 20)
#define REGIONS		4
/* A region of one dot must still be visible. */
#define MIN_REGION_WIDTH 2

struct axis {
	const char *name, *sync_name, *unit, *time_unit;
	unsigned int edges[REGIONS];
	double unit_time;
	bool sync_positive;
};

static const struct {
	const char *name, *fill;
} regions[REGIONS] = {
	{ "picture", "#a6cee3" }, { "front porch", "#fdd9a0" },
	{ "sync", "#f4978e" }, { "back porch", "#c7e3b0" },
};

static void put_escaped(FILE *file, const char *text)
{
	for (; *text; text++)
		fprintf(file, *text == '<' || *text == '>' || *text == '&' ? "&#%d;" : "%c", *text);
}

/* Draws a signal that is active from @from_x to @to_x. */
static void put_signal(FILE *file, const char *name, int top, bool positive, double from_x,
		       double to_x)
{
	int high = top + 6, low = top + 26;
	int idle = positive ? low : high, active = positive ? high : low;

	fprintf(file, "<text x='20' y='%d'>%s</text>\n", top + 21, name);
	fprintf(file, "<path d='M%d %d H%.1f V%d H%.1f V%d H%d' %s/>\n", LEFT, idle, from_x, active,
		to_x, idle, LEFT + SPAN, "fill='none' stroke='#222' stroke-width='1.5'");
}

static void put_axis(FILE *file, const struct axis *axis, int top)
{
	unsigned int total = axis->edges[REGIONS - 1], start = 0;
	double x[REGIONS + 1] = { LEFT };

	fprintf(file, "<text x='20' y='%d' font-weight='bold'>%s: %u %s, %.3f %s</text>\n", top,
		axis->name, total, axis->unit, total * axis->unit_time, axis->time_unit);

	for (int i = 0; i < REGIONS; start = axis->edges[i++]) {
		unsigned int length = axis->edges[i] - start;
		int key_x = LEFT + i * SPAN / REGIONS;

		x[i + 1] = x[i] + (length ? MIN_REGION_WIDTH : 0) +
			   (double)length / total * (SPAN - REGIONS * MIN_REGION_WIDTH);
		fprintf(file, "<rect x='%.1f' y='%d' width='%.1f' height='80' fill='%s'/>\n",
			x[i], top + 12, x[i + 1] - x[i], regions[i].fill);
		fprintf(file, "<rect x='%d' y='%d' width='14' height='32' fill='%s'/>\n",
			key_x, top + 106, regions[i].fill);
		fprintf(file, "<text x='%d' y='%d'>%s</text>\n", key_x + 20, top + 118,
			regions[i].name);
		fprintf(file, "<text x='%d' y='%d'>%u %s, %.3f %s</text>\n", key_x + 20, top + 135,
			length, axis->unit, length * axis->unit_time, axis->time_unit);
	}

	put_signal(file, "video", top + 18, true, x[0], x[1]);
	put_signal(file, axis->sync_name, top + 54, axis->sync_positive, x[2], x[3]);
}

void diagram_write_svg(const char *path, const char *title, const drmModeModeInfo *mode)
{
	FILE *file = create_file(path);
	bool interlaced = mode_is_interlaced(mode);
	double line_ms = (double)mode->htotal / mode->clock;
	const struct axis line = {
		"Line", "hsync", "dots", "&#181;s",
		{ mode->hdisplay, mode->hsync_start, mode->hsync_end, mode->htotal },
		1000.0 / mode->clock, mode->flags & DRM_MODE_FLAG_PHSYNC,
	};
	const struct axis frame = {
		interlaced ? "Field" : "Frame", "vsync", interlaced ? "half lines" : "lines", "ms",
		{ mode->vdisplay, mode->vsync_start, mode->vsync_end, mode->vtotal },
		interlaced ? line_ms / 2 : line_ms, mode->flags & DRM_MODE_FLAG_PVSYNC,
	};

	fprintf(file, "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' width='%d' %s>\n",
		WIDTH, HEIGHT, WIDTH, "font-family='sans-serif' font-size='12' fill='#222'");
	fputs("<rect width='100%' height='100%' fill='#fff'/>\n", file);
	fputs("<text x='20' y='32' font-size='17' font-weight='bold'>", file);
	put_escaped(file, title);
	fputs("</text>\n", file);
	fprintf(file, "<text x='20' y='54'>dots %.3f MHz, lines %.3f kHz, %s %.3f Hz</text>\n",
		mode->clock / 1000.0, 1 / line_ms, interlaced ? "fields" : "frames",
		mode_refresh_hz(mode));
	put_axis(file, &line, 96);
	put_axis(file, &frame, 276);
	fputs("</svg>\n", file);
	finish_file(file, path);
}
