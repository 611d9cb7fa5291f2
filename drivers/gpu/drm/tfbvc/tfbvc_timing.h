/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * From a mode to what a chip is told. These functions do no I/O and know
 * nothing of DRM's objects, so the tools and the host's tests link them too.
 */

#ifndef TFBVC_TIMING_H
#define TFBVC_TIMING_H

#ifdef __KERNEL__
#include <linux/array_size.h>
#include <linux/bitfield.h>
#include <linux/limits.h>
#include <linux/log2.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/types.h>

#include <drm/drm_fourcc.h>
#endif

#include "regs/tfbvc_carrier_regs.h"

/* These leave a margin around 24 to 500 Hz. Any slower, and DRM's waits for a frame time out. */
#define TFBVC_MIN_REFRESH_HZ	20
#define TFBVC_MAX_REFRESH_HZ	510

/* These are the values of the carrier's identity registers of the same names. */
struct tfbvc_limits {
	u32 caps;
	u32 straps;
	u32 vram_bytes;
	u32 bank_bytes;
	u32 dot_max_khz;
	u32 timer_max_khz;
	u32 shift_max_khz;
	u32 max_width;
	u32 max_height;
};

/* An axis is one direction of a mode, counted from the first visible pixel as DRM does. */
struct tfbvc_axis {
	u32 display;
	u32 sync_start;
	u32 sync_end;
	u32 total;
	bool sync_positive;
};

struct tfbvc_mode {
	u32 clock_khz;
	struct tfbvc_axis h;
	struct tfbvc_axis v;
	bool interlaced;
};

/**
 * struct tfbvc_format - a pixel format that a chip scans out
 * @fourcc: DRM's code for it
 * @bits: size of a pixel
 * @offered: clients may use it
 * @stands_in: XRGB8888 may be converted to it
 * @split: its high and low bytes lie in two banks, and bypass the palette
 */
struct tfbvc_format {
	u32 fourcc;
	u8 bits;
	bool offered;
	bool stands_in;
	bool split;
};

/**
 * struct tfbvc_setup - a mode and a format, fitted to a board
 * @mode: the mode that results; its size is the one asked for
 * @format: what the chip reads, which may stand in for the client's format
 * @step_dots: dots in one count of the chip's horizontal timing
 * @pitch_bytes: distance between lines, for a frame in video memory
 */
struct tfbvc_setup {
	struct tfbvc_mode mode;
	const struct tfbvc_format *format;
	u32 step_dots;
	u32 pitch_bytes;
};

/* A refusal reads as a sentence: "<what>, <value> <unit>, <relation> <limit>". */
struct tfbvc_refusal {
	enum tfbvc_relation {
		TFBVC_ABOVE,
		TFBVC_BELOW,
		TFBVC_NOT_A_MULTIPLE,
		TFBVC_UNSUPPORTED,
	} relation;
	const char *what;
	const char *unit;
	u32 value;
	u32 limit;
};

/**
 * struct tfbvc_chip - the half of a board that does no I/O
 * @formats: the formats that it scans out, best first
 * @num_formats: how many there are
 * @only_modes: the modes of a chip that has only fixed timings, or NULL
 * @num_only_modes: how many there are
 * @fit: given @setup's mode and format, rounds the mode and fills in the rest,
 *	or says why it cannot
 */
struct tfbvc_chip {
	const struct tfbvc_format *formats;
	unsigned int num_formats;
	const struct tfbvc_mode *only_modes;
	unsigned int num_only_modes;
	bool (*fit)(const struct tfbvc_limits *limits, struct tfbvc_setup *setup,
		    struct tfbvc_refusal *why);
};

/* A caller gives this as the fourcc if any of the chip's formats will do. */
#define TFBVC_ANY_FORMAT	0

static inline bool tfbvc_has_two_banks(const struct tfbvc_limits *limits)
{
	return limits->vram_bytes / 2 >= limits->bank_bytes;
}

static inline bool tfbvc_has_format(const struct tfbvc_limits *limits,
				    const struct tfbvc_format *format)
{
	return !format->split || tfbvc_has_two_banks(limits);
}

bool tfbvc_fit(const struct tfbvc_chip *chip, const struct tfbvc_limits *limits,
	       const struct tfbvc_mode *mode, u32 fourcc,
	       struct tfbvc_setup *setup, struct tfbvc_refusal *why);
const char *tfbvc_relation_text(enum tfbvc_relation relation);
bool tfbvc_same_mode(const struct tfbvc_mode *a, const struct tfbvc_mode *b);

/* The boards' fit functions use the rest. A check that fails fills in @why and returns false. */
bool tfbvc_at_most(struct tfbvc_refusal *why, const char *what, u32 value,
		   u32 limit, const char *unit);
bool tfbvc_at_least(struct tfbvc_refusal *why, const char *what, u32 value,
		    u32 limit, const char *unit);
bool tfbvc_multiple_of(struct tfbvc_refusal *why, const char *what, u32 value,
		       u32 step, const char *unit);
bool tfbvc_supported(struct tfbvc_refusal *why, const char *what, bool supported);
void tfbvc_round_axis(struct tfbvc_axis *axis, u32 step, u32 min_front_porch,
		      u32 min_sync, u32 min_back_porch);

#endif
