// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * From a mode to the TMS34061's registers (its user's guide, 4.3 and 8.1). The chip counts
 * VIDCLK, which the board makes by dividing the dot clock by a power of two.
 */

#include "tfbvc_vsc_timing.h"

/* The VRAMs need 256 rows refreshed in 4 ms. */
#define VSC_REFRESH_ROWS_PER_MS	64
#define VSC_MAX_DIVIDER		BIT(FIELD_GET(VSC_LATCH_DIVIDER, U32_MAX))

const char *const tfbvc_vsc_reg_names[VSC_REGS] = {
	"HES", "HEB", "HSB", "HT", "VES", "VEB", "VSB", "VT",
	"DISPLAY_UPDATE", "DISPLAY_START", "VERTICAL_INTERRUPT", "CONTROL_1", "CONTROL_2", "STATUS",
	"XY_OFFSET", "XY_ADDRESS", "DISPLAY_ADDRESS", "VERTICAL_COUNT",
};

static const struct tfbvc_format tfbvc_vsc_formats[] = {
	{ DRM_FORMAT_RGB332,	8, .stands_in = true },
	{ DRM_FORMAT_C8,	8, .offered = true },
	{ DRM_FORMAT_C4,	4, .offered = true },
};

/* Rounds a line to whole VIDCLKs. Each porch needs at least one, and the sync pulse two. */
static struct tfbvc_axis tfbvc_vsc_line(const struct tfbvc_mode *mode, u32 divider)
{
	struct tfbvc_axis h = mode->h;

	tfbvc_round_axis(&h, divider, divider, 2 * divider, divider);

	/* Interlace needs an even HT, which is an odd number of clocks. */
	if (mode->interlaced && h.total / divider % 2 == 0)
		h.total += divider;

	return h;
}

static bool tfbvc_vsc_divider_suits(const struct tfbvc_limits *limits,
				    const struct tfbvc_mode *mode, u32 divider)
{
	struct tfbvc_axis h = tfbvc_vsc_line(mode, divider);

	if (h.sync_start - h.display == divider)
		return mode->clock_khz < VSC_SHORT_PORCH_KHZ * divider;

	return mode->clock_khz <= limits->timer_max_khz * divider;
}

/*
 * With interlace the chip counts whole lines, and takes half a line off the back
 * porch. Its VT, half the frame's lines, must be even.
 */
static void tfbvc_vsc_round_field(struct tfbvc_axis *v)
{
	u32 total = v->total;

	tfbvc_round_axis(v, 2, 2, 2, 0);
	v->total = max(total, v->sync_end + 1);
	v->total += (v->total - 1) % 4;
}

static u32 tfbvc_vsc_refreshes_per_line(const struct tfbvc_mode *mode)
{
	return DIV_ROUND_UP(VSC_REFRESH_ROWS_PER_MS * mode->h.total, mode->clock_khz);
}

static bool tfbvc_vsc_fit(const struct tfbvc_limits *limits, struct tfbvc_setup *setup,
			  struct tfbvc_refusal *why)
{
	struct tfbvc_mode *mode = &setup->mode;
	struct tfbvc_axis *h = &mode->h, *v = &mode->v;
	u32 line_bytes = DIV_ROUND_UP(h->display * setup->format->bits, BITS_PER_BYTE);
	u32 fields = mode->interlaced ? 2 : 1, divider = 1;

	if (mode->interlaced &&
	    !tfbvc_supported(why, "interlace with an even number of lines", v->total % 2))
		return false;

	while (divider < VSC_MAX_DIVIDER && !tfbvc_vsc_divider_suits(limits, mode, divider))
		divider *= 2;

	setup->step_dots = divider;
	*h = tfbvc_vsc_line(mode, divider);
	if (mode->interlaced)
		tfbvc_vsc_round_field(v);
	else
		tfbvc_round_axis(v, 1, 1, 1, 1);

	/* From line to line, the display address can step only by 1, 2 or 4 times VSC_TAP_BYTES. */
	setup->pitch_bytes = VSC_TAP_BYTES;
	while (setup->pitch_bytes < line_bytes)
		setup->pitch_bytes *= 2;

	return tfbvc_at_most(why, "a line", line_bytes, VSC_ROW_BYTES, "bytes") &&
	       tfbvc_at_most(why, "the picture", setup->pitch_bytes * v->display,
			     limits->vram_bytes, "bytes") &&
	       tfbvc_multiple_of(why, "the width", h->display,
				 max(divider, BITS_PER_BYTE / (u32)setup->format->bits),
				 "pixels") &&
	       tfbvc_multiple_of(why, "the height", v->display, fields, "lines") &&
	       tfbvc_at_most(why, "the line (HT)", h->total / divider, VSC_COUNT_MAX + 1,
			     "VIDCLKs") &&
	       tfbvc_at_most(why, "the field (VT)", DIV_ROUND_UP(v->total, fields),
			     VSC_COUNT_MAX + 1, "lines") &&
	       /* HSB has to lie in the second half of the line. */
	       tfbvc_at_most(why, "the horizontal front porch",
			     (h->sync_start - h->display) / divider,
			     (h->total / divider - 2) / 2, "VIDCLKs") &&
	       tfbvc_at_most(why, "the RAMs' refresh", tfbvc_vsc_refreshes_per_line(mode),
			     FIELD_GET(VSC_CR1_REFRESH, U32_MAX), "cycles a line");
}

const struct tfbvc_chip tfbvc_vsc_chip = {
	.formats = tfbvc_vsc_formats,
	.num_formats = ARRAY_SIZE(tfbvc_vsc_formats),
	.fit = tfbvc_vsc_fit,
};

struct tfbvc_vsc_timing tfbvc_vsc_timing(const struct tfbvc_setup *setup)
{
	const struct tfbvc_mode *mode = &setup->mode;
	const struct tfbvc_axis *h = &mode->h, *v = &mode->v;
	u32 fields = mode->interlaced ? 2 : 1, divider = setup->step_dots;
	struct tfbvc_vsc_timing timing = { };
	u16 *regs = timing.regs;

	/* Both counters start with the sync pulse; each limit is a count less 1. */
	regs[VSC_HES] = (h->sync_end - h->sync_start) / divider - 1;
	regs[VSC_HEB] = (h->total - h->sync_start) / divider - 1;
	regs[VSC_HSB] = regs[VSC_HEB] + h->display / divider;
	regs[VSC_HT] = h->total / divider - 1;
	regs[VSC_VES] = (v->sync_end - v->sync_start) / fields - 1;
	regs[VSC_VEB] = DIV_ROUND_UP(v->total - v->sync_start, fields) - 1;
	regs[VSC_VSB] = regs[VSC_VEB] + v->display / fields;
	regs[VSC_VT] = DIV_ROUND_UP(v->total, fields) - 1;

	/* The interrupt comes as blanking begins. */
	regs[VSC_VERTICAL_INTERRUPT] = regs[VSC_VSB];
	regs[VSC_DISPLAY_UPDATE] = fields * setup->pitch_bytes / VSC_TAP_BYTES;
	regs[VSC_CONTROL_1] = VSC_CR1_ONE_RAS | VSC_CR1_VERTICAL_ENABLE |
			      FIELD_PREP(VSC_CR1_INTERLACE, mode->interlaced) |
			      FIELD_PREP(VSC_CR1_REFRESH, tfbvc_vsc_refreshes_per_line(mode));

	timing.latch = FIELD_PREP(VSC_LATCH_DIVIDER, ilog2(divider)) |
		       FIELD_PREP(VSC_LATCH_4_BITS, setup->format->bits == 4);

	return timing;
}
