// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * From a mode to the TFB's parameters (TFB Specification, 3.1 to 3.3). The chip counts a line
 * in scaled clocks, each of which is the time of 16 bits of pixels, and a field in half lines.
 */

#include "tfbvc_tfb_timing.h"

/* The RAMs need 256 rows refreshed in 4 ms. */
#define TFB_REFRESH_ROWS_PER_MS	64
/* Appendix A ends a serration this long before the half line does. */
#define TFB_SERRATION_NS	2350

static const struct tfbvc_format tfbvc_tfb_formats[] = {
	{ DRM_FORMAT_RGB565,	16, .offered = true, .stands_in = true },
	{ DRM_FORMAT_RGB332,	8,  .stands_in = true },
	{ DRM_FORMAT_C8,	8,  .offered = true },
	{ DRM_FORMAT_C4,	4,  .offered = true },
	{ DRM_FORMAT_C2,	2,  .offered = true },
	{ DRM_FORMAT_C1,	1,  .offered = true },
};

/* The chip cuts a line into six regions and a field into four. These are their lengths. */
struct tfbvc_tfb_regions {
	u32 length[TFB_PARAMETERS];
};

static const struct tfbvc_tfb_region {
	enum tfb_parameter parameter;
	u32 bias;
	const char *name;
} tfbvc_tfb_all_regions[] = {
	{ TFB_HSYNCSTART,  TFB_H_BIAS, "the horizontal front porch (HSYNCSTART)" },
	{ TFB_HSYNCFINISH, TFB_H_BIAS, "hsync (HSYNCFINISH)" },
	{ TFB_HLATE,	   TFB_H_BIAS, "the end of the back porch (HLATE)" },
	{ TFB_HEARLY,	   TFB_H_BIAS, "the start of the back porch (HEARLY)" },
	{ TFB_HALFLINE,	   TFB_H_BIAS, "the picture up to mid-line (HALFLINE)" },
	{ TFB_HPIXELS,	   TFB_H_BIAS, "the picture from mid-line (HPIXELS)" },
	{ TFB_VFRONTPORCH, TFB_V_BIAS, "the vertical front porch (VFRONTPORCH)" },
	{ TFB_VSYNCFINISH, TFB_V_BIAS, "vsync (VSYNCFINISH)" },
	{ TFB_VBACKPORCH,  TFB_VBACKPORCH_BIAS, "the vertical back porch (VBACKPORCH)" },
	{ TFB_VLINES,	   TFB_V_BIAS, "the picture's height (VLINES)" },
};

static u32 tfbvc_tfb_longest(enum tfb_parameter horizontal)
{
	return tfb_max(horizontal) + TFB_H_BIAS;
}

static struct tfbvc_tfb_regions tfbvc_tfb_regions(const struct tfbvc_setup *setup)
{
	const struct tfbvc_axis *h = &setup->mode.h, *v = &setup->mode.v;
	/* An interlaced mode's lines are a field's half lines already. */
	u32 halves = setup->mode.interlaced ? 1 : 2;
	u32 step = setup->step_dots;
	u32 back_porch = (h->total - h->sync_end) / step;
	u32 before_picture = (h->total - h->sync_start) / step;
	u32 picture = h->display / step;
	u32 middle = max(h->total / step / 2, before_picture + TFB_H_BIAS);
	struct tfbvc_tfb_regions regions = { };
	u32 *length = regions.length;

	length[TFB_HSYNCSTART] = (h->sync_start - h->display) / step;
	length[TFB_HSYNCFINISH] = (h->sync_end - h->sync_start) / step;

	/* HLATE is to outlast a bus cycle. Apple's driver gives it half the porch. */
	length[TFB_HLATE] = min(back_porch / 2, tfbvc_tfb_longest(TFB_HLATE));
	length[TFB_HEARLY] = back_porch - length[TFB_HLATE];

	/* HALFLINE ends at the line's middle, or as near to it as the picture reaches. */
	length[TFB_HALFLINE] = min(middle - before_picture, picture - TFB_H_BIAS);
	length[TFB_HPIXELS] = picture - length[TFB_HALFLINE];

	length[TFB_VFRONTPORCH] = (v->sync_start - v->display) * halves;
	length[TFB_VSYNCFINISH] = (v->sync_end - v->sync_start) * halves;
	length[TFB_VBACKPORCH] = (v->total - v->sync_end) * halves;
	length[TFB_VLINES] = v->display * halves;

	return regions;
}

static bool tfbvc_tfb_regions_fit(const struct tfbvc_setup *setup, struct tfbvc_refusal *why)
{
	struct tfbvc_tfb_regions regions = tfbvc_tfb_regions(setup);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(tfbvc_tfb_all_regions); i++) {
		const struct tfbvc_tfb_region *region = &tfbvc_tfb_all_regions[i];
		const char *unit = region->bias == TFB_H_BIAS ? "scaled clocks" : "half lines";
		u32 length = regions.length[region->parameter];

		if (!tfbvc_at_least(why, region->name, length, region->bias, unit) ||
		    !tfbvc_at_most(why, region->name, length,
				   tfb_max(region->parameter) + region->bias, unit))
			return false;
	}

	return true;
}

/* The fields interleave only if each ends in the middle of the other's line. */
static bool tfbvc_tfb_interlace_fits(const struct tfbvc_mode *mode, u32 shortest,
				     struct tfbvc_refusal *why)
{
	u32 picture_start = mode->h.total - mode->h.sync_start;
	u32 middle = mode->h.total / 2;

	return tfbvc_supported(why, "interlace with an even number of lines", mode->v.total % 2) &&
	       tfbvc_multiple_of(why, "the height", mode->v.display, 2, "lines") &&
	       tfbvc_at_least(why, "the vertical front porch (VFRONTPORCH)",
			      mode->v.sync_start - mode->v.display, 2, "half lines") &&
	       /* HALFLINE has to end at the line's middle, and is part of the picture. */
	       tfbvc_at_least(why, "the middle of the line", middle,
			      picture_start + shortest, "pixels after hsync") &&
	       tfbvc_at_most(why, "the middle of the line", middle,
			     picture_start + mode->h.display - shortest, "pixels after hsync");
}

static u32 tfbvc_tfb_refreshes_per_line(const struct tfbvc_mode *mode)
{
	return DIV_ROUND_UP(TFB_REFRESH_ROWS_PER_MS * mode->h.total, mode->clock_khz);
}

static bool tfbvc_tfb_fit(const struct tfbvc_limits *limits, struct tfbvc_setup *setup,
			  struct tfbvc_refusal *why)
{
	struct tfbvc_mode *mode = &setup->mode;
	u32 step = TFB_SCALED_BITS / setup->format->bits;
	u32 shortest = TFB_H_BIAS * step;
	u32 hlate = DIV_ROUND_UP(TFB_HLATE_CPU2X_CLOCKS * mode->clock_khz, TFB_CPU2X_KHZ * step);

	setup->step_dots = step;
	setup->pitch_bytes = DIV_ROUND_UP(mode->h.display * setup->format->bits,
					  TFB_WORD_BYTES * BITS_PER_BYTE) * TFB_WORD_BYTES;
	tfbvc_round_axis(&mode->h, step, shortest, shortest, 2 * max(shortest, hlate * step));

	if (mode->interlaced && !tfbvc_tfb_interlace_fits(mode, shortest, why))
		return false;

	/* The limit on scaled clocks is one on bandwidth: 33 MHz is 66 MB/s, at any depth. */
	return tfbvc_at_most(why, "the scaled pixel clock", DIV_ROUND_UP(mode->clock_khz, step),
			     limits->timer_max_khz, "kHz") &&
	       tfbvc_at_most(why, "the picture", setup->pitch_bytes * mode->v.display,
			     limits->vram_bytes, "bytes") &&
	       tfbvc_multiple_of(why, "the width", mode->h.display, step, "pixels") &&
	       tfbvc_at_least(why, "the width", mode->h.display, 2 * shortest, "pixels") &&
	       tfbvc_tfb_regions_fit(setup, why) &&
	       tfbvc_at_most(why, "the RAMs' refresh (RFSH)", tfbvc_tfb_refreshes_per_line(mode),
			     tfb_max(TFB_RFSH), "cycles a line");
}

const struct tfbvc_chip tfbvc_tfb_chip = {
	.formats = tfbvc_tfb_formats,
	.num_formats = ARRAY_SIZE(tfbvc_tfb_formats),
	.fit = tfbvc_tfb_fit,
};

struct tfbvc_tfb_timing tfbvc_tfb_timing(const struct tfbvc_setup *setup)
{
	struct tfbvc_tfb_regions regions = tfbvc_tfb_regions(setup);
	const struct tfbvc_mode *mode = &setup->mode;
	u32 scaled_khz = mode->clock_khz / setup->step_dots;
	u32 half_line = mode->h.total / setup->step_dots / 2;
	u32 serration = DIV_ROUND_CLOSEST(scaled_khz * TFB_SERRATION_NS, 1000000);
	struct tfbvc_tfb_timing timing = { };
	u8 *regs = timing.regs;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(tfbvc_tfb_all_regions); i++) {
		const struct tfbvc_tfb_region *region = &tfbvc_tfb_all_regions[i];

		tfb_set(regs, region->parameter, regions.length[region->parameter] - region->bias);
	}

	tfb_set(regs, TFB_SYNCINTERVAL,
		min(half_line - min(serration, half_line), tfb_max(TFB_SYNCINTERVAL)));
	/* The chip itself doubles LENGTH for interlace (5.2), although 3.1 asks us to. */
	tfb_set(regs, TFB_LENGTH, setup->pitch_bytes / TFB_WORD_BYTES);
	tfb_set(regs, TFB_RFSH, tfbvc_tfb_refreshes_per_line(mode));
	/* This is the formula of 3.1, with its ratio of periods turned into one of rates. */
	tfb_set(regs, TFB_SETUP, (0xff - 20 * (scaled_khz / TFB_CPU2X_KHZ)) / 4 - 56);
	tfb_set(regs, TFB_INTERLACE, mode->interlaced);
	tfb_set(regs, TFB_DEPTH, TFB_DEPTH_1_BIT + ilog2(setup->format->bits));
	tfb_set(regs, TFB_POLARITY, 1);
	tfb_set(regs, TFB_SOFTRESET_N, 1);

	return timing;
}
