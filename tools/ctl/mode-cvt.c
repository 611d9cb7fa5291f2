// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * VESA's Coordinated Video Timings (CVT). Unlike the standard, this keeps the
 * width as asked, instead of rounding it to a multiple of 8.
 */

#include <math.h>

#include "../../qemu-device/lib/cvt.h"
#include "mode.h"

#define CELL_DOTS		8
#define CLOCK_STEP_KHZ		250

#define MIN_VSYNC_AND_PORCH_US	550
#define HSYNC_PERCENT		8
#define MIN_BLANK_PERCENT	20
#define BLANK_OFFSET_PERCENT	30
#define BLANK_PERCENT_PER_US	0.3

/* In CVT, the length of vsync tells the monitor the picture's aspect ratio. */
static unsigned int vsync_lines(unsigned int width, unsigned int height)
{
	static const struct {
		unsigned int across, down, lines;
	} shapes[] = { { 4, 3, 4 }, { 16, 9, 5 }, { 16, 10, 6 }, { 5, 4, 7 }, { 15, 9, 7 } };

	for (size_t i = 0; i < ARRAY_SIZE(shapes); i++)
		if (width * shapes[i].down == height * shapes[i].across)
			return shapes[i].lines;

	return 10;
}

static double round_down(double value, double step)
{
	return floor(value / step) * step;
}

bool mode_cvt(const struct mode_request *request, double refresh_hz, bool reduced_blanking,
	      drmModeModeInfo *mode)
{
	unsigned int width = request->mode.hdisplay, height = request->mode.vdisplay;
	unsigned int fields = mode_is_interlaced(&request->mode) ? 2 : 1;
	unsigned int cells_dots = DIV_ROUND_UP(width, CELL_DOTS) * CELL_DOTS;
	unsigned int vsync = vsync_lines(cells_dots, height);
	double field_us = 1e6 / refresh_hz, half_line = fields == 2 ? 0.5 : 0;
	double lines = (double)height / fields;
	double line_us = 0, hblank, hsync, vblank, htotal, vtotal, exact_khz, clock_khz;

	if (field_us <= MIN_VSYNC_AND_PORCH_US)
		return false;

	if (reduced_blanking) {
		vblank = cvt_reduced_vblank_lines(lines, refresh_hz);
		hblank = CVT_REDUCED_HBLANK_DOTS;
		hsync = CVT_REDUCED_HSYNC_DOTS;
	} else {
		double percent;

		line_us = (field_us - MIN_VSYNC_AND_PORCH_US) /
			  (lines + CVT_V_FRONT_PORCH_LINES + half_line);
		vblank = floor(MIN_VSYNC_AND_PORCH_US / line_us) + 1 + CVT_V_FRONT_PORCH_LINES;
		percent = fmax(BLANK_OFFSET_PERCENT - BLANK_PERCENT_PER_US * line_us,
			       MIN_BLANK_PERCENT);
		/*
		 * The two lower limits are not CVT's. They give very small
		 * pictures a usable blanking and sync.
		 */
		hblank = fmax(round_down(cells_dots * percent / (100 - percent), 2 * CELL_DOTS),
			      4 * CELL_DOTS);
		hsync = fmax(round_down((cells_dots + hblank) * HSYNC_PERCENT / 100, CELL_DOTS),
			     CELL_DOTS);
	}
	vblank = fmax(vblank, cvt_min_vblank_lines(vsync));
	htotal = cells_dots + hblank;
	vtotal = height + fields * (vblank + half_line);

	/*
	 * CVT rounds the clock down to 250 kHz. That would miss a fractional
	 * rate, and could miss a small mode's rate by over 0.5 Hz. In those
	 * cases the clock is exact to 1 kHz instead.
	 */
	exact_khz = htotal * vtotal / fields * refresh_hz / 1000;
	clock_khz = round_down(reduced_blanking ? exact_khz : 1000 * htotal / line_us,
			       CLOCK_STEP_KHZ);
	if (refresh_hz != floor(refresh_hz) || fabs(clock_khz / exact_khz - 1) * refresh_hz > 0.5)
		clock_khz = ceil(exact_khz);

	if (htotal > UINT16_MAX || vtotal > UINT16_MAX || !(clock_khz <= INT32_MAX))
		return false;

	*mode = (drmModeModeInfo)MODELINE(clock_khz,
		width, htotal - hblank / 2 - hsync, htotal - hblank / 2, htotal,
		height, height + fields * CVT_V_FRONT_PORCH_LINES,
		height + fields * (CVT_V_FRONT_PORCH_LINES + vsync), vtotal,
		request->mode.flags | (reduced_blanking ? SYNC_PN : SYNC_NP));
	return true;
}
