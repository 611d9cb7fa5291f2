// SPDX-License-Identifier: GPL-2.0-or-later
/* Fitting a mode to a board: the checks that all boards share, and the choice of a format. */

#include "tfbvc_timing.h"

static bool tfbvc_require(bool holds, struct tfbvc_refusal *why,
			  enum tfbvc_relation relation, const char *what,
			  u32 value, u32 limit, const char *unit)
{
	if (!holds)
		*why = (struct tfbvc_refusal){ relation, what, unit, value, limit };

	return holds;
}

bool tfbvc_at_most(struct tfbvc_refusal *why, const char *what, u32 value,
		   u32 limit, const char *unit)
{
	return tfbvc_require(value <= limit, why, TFBVC_ABOVE, what, value, limit, unit);
}

bool tfbvc_at_least(struct tfbvc_refusal *why, const char *what, u32 value,
		    u32 limit, const char *unit)
{
	return tfbvc_require(value >= limit, why, TFBVC_BELOW, what, value, limit, unit);
}

bool tfbvc_multiple_of(struct tfbvc_refusal *why, const char *what, u32 value,
		       u32 step, const char *unit)
{
	return tfbvc_require(value % step == 0, why, TFBVC_NOT_A_MULTIPLE,
			     what, value, step, unit);
}

bool tfbvc_supported(struct tfbvc_refusal *why, const char *what, bool supported)
{
	return tfbvc_require(supported, why, TFBVC_UNSUPPORTED, what, 0, 0, NULL);
}

const char *tfbvc_relation_text(enum tfbvc_relation relation)
{
	static const char *const texts[] = {
		[TFBVC_ABOVE] = "is above the limit of",
		[TFBVC_BELOW] = "is below the limit of",
		[TFBVC_NOT_A_MULTIPLE] = "is not a multiple of",
		[TFBVC_UNSUPPORTED] = "is not supported on this board",
	};

	return texts[relation];
}

static bool tfbvc_same_axis(const struct tfbvc_axis *a, const struct tfbvc_axis *b)
{
	return a->display == b->display && a->sync_start == b->sync_start &&
	       a->sync_end == b->sync_end && a->total == b->total;
}

/* Compares two modes, ignoring the polarity of their sync pulses. */
bool tfbvc_same_mode(const struct tfbvc_mode *a, const struct tfbvc_mode *b)
{
	return a->clock_khz == b->clock_khz && a->interlaced == b->interlaced &&
	       tfbvc_same_axis(&a->h, &b->h) && tfbvc_same_axis(&a->v, &b->v);
}

static u32 tfbvc_nearest(u32 value, u32 step, u32 lowest)
{
	return max(DIV_ROUND_CLOSEST(value, step) * step, lowest);
}

/* Moves each edge to the nearest multiple of @step that leaves each part its least length. */
void tfbvc_round_axis(struct tfbvc_axis *axis, u32 step, u32 min_front_porch,
		      u32 min_sync, u32 min_back_porch)
{
	axis->sync_start = tfbvc_nearest(axis->sync_start, step,
					 axis->display + min_front_porch);
	axis->sync_end = tfbvc_nearest(axis->sync_end, step, axis->sync_start + min_sync);
	axis->total = tfbvc_nearest(axis->total, step, axis->sync_end + min_back_porch);
}

static bool tfbvc_check_mode(const struct tfbvc_limits *limits,
			     const struct tfbvc_mode *mode, struct tfbvc_refusal *why)
{
	const struct tfbvc_axis *h = &mode->h, *v = &mode->v;
	u32 frame_dots, refresh_hz;

	if (!tfbvc_at_least(why, "the width", h->display, 1, "pixels") ||
	    !tfbvc_at_most(why, "the width", h->display, limits->max_width, "pixels") ||
	    !tfbvc_at_least(why, "hsync's start", h->sync_start, h->display, "pixels") ||
	    !tfbvc_at_most(why, "hsync's start", h->sync_start, U16_MAX, "pixels") ||
	    !tfbvc_at_least(why, "hsync's end", h->sync_end, h->sync_start + 1, "pixels") ||
	    !tfbvc_at_least(why, "the line", h->total, h->sync_end, "pixels") ||
	    !tfbvc_at_most(why, "the line", h->total, U16_MAX, "pixels"))
		return false;

	if (!tfbvc_at_least(why, "the height", v->display, 1, "lines") ||
	    !tfbvc_at_most(why, "the height", v->display, limits->max_height, "lines") ||
	    !tfbvc_at_least(why, "vsync's start", v->sync_start, v->display, "lines") ||
	    !tfbvc_at_most(why, "vsync's start", v->sync_start, U16_MAX, "lines") ||
	    !tfbvc_at_least(why, "vsync's end", v->sync_end, v->sync_start + 1, "lines") ||
	    !tfbvc_at_least(why, "the frame", v->total, v->sync_end, "lines") ||
	    !tfbvc_at_most(why, "the frame", v->total, U16_MAX, "lines"))
		return false;

	if (!tfbvc_at_most(why, "the dot clock", mode->clock_khz, limits->dot_max_khz, "kHz"))
		return false;

	/* The clock has passed the check above, so in Hz it fits 32 bits. */
	frame_dots = h->total * v->total / (mode->interlaced ? 2 : 1);
	refresh_hz = mode->clock_khz * 1000 / frame_dots;

	return tfbvc_at_least(why, "the refresh rate", refresh_hz, TFBVC_MIN_REFRESH_HZ, "Hz") &&
	       tfbvc_at_most(why, "the refresh rate", refresh_hz, TFBVC_MAX_REFRESH_HZ, "Hz");
}

static bool tfbvc_can_show_as(const struct tfbvc_limits *limits, u32 fourcc,
			      const struct tfbvc_format *format)
{
	if (!tfbvc_has_format(limits, format))
		return false;

	if (fourcc == TFBVC_ANY_FORMAT || fourcc == format->fourcc)
		return format->offered;

	/* A board that reads the client's own pages has nowhere to convert to. */
	return fourcc == DRM_FORMAT_XRGB8888 && format->stands_in &&
	       !(limits->caps & TFBVC_CAP_MAP_SCANOUT);
}

/**
 * tfbvc_fit - find how a board can show a mode
 * @chip: the board's chip
 * @limits: the board's limits
 * @mode: the mode that is asked for
 * @fourcc: the client's format, or TFBVC_ANY_FORMAT
 * @setup: the result, in the best format that works
 * @why: on failure, what stopped the least demanding format
 *
 * Return: whether the board can show the mode.
 */
bool tfbvc_fit(const struct tfbvc_chip *chip, const struct tfbvc_limits *limits,
	       const struct tfbvc_mode *mode, u32 fourcc,
	       struct tfbvc_setup *setup, struct tfbvc_refusal *why)
{
	unsigned int i;

	if (!tfbvc_check_mode(limits, mode, why))
		return false;

	tfbvc_supported(why, "the format", false);
	for (i = 0; i < chip->num_formats; i++) {
		if (!tfbvc_can_show_as(limits, fourcc, &chip->formats[i]))
			continue;

		*setup = (struct tfbvc_setup){ .mode = *mode, .format = &chip->formats[i] };
		if (chip->fit(limits, setup, why) && tfbvc_check_mode(limits, &setup->mode, why))
			return true;
	}

	return false;
}
