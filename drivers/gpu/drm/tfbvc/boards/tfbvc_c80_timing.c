// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * From a mode to the C80 board's registers (SPRU111A 4.5 to 4.7, SPRA156 11 to 13). The palette
 * divides the dot clock into SCLK, which shifts pixels out of memory, and FCLK for the timer.
 */

#include "regs/tfbvc_c80_regs.h"
#include "tfbvc_c80_timing.h"
#include "regs/tfbvc_tvp3020_regs.h"

static const struct tfbvc_format tfbvc_c80_formats[] = {
	{ DRM_FORMAT_XRGB8888,	32, .offered = true },
	{ DRM_FORMAT_RGB565,	16, .offered = true, .stands_in = true },
	{ DRM_FORMAT_XRGB1555,	16, .offered = true },
	{ DRM_FORMAT_C8,	8,  .offered = true },
	{ DRM_FORMAT_RGB332,	8,  .stands_in = true },
};

/* A pixel bus that is one pixel wide lets the frame timer count every dot. */
static u32 tfbvc_c80_bus_bits(const struct tfbvc_limits *limits,
			      const struct tfbvc_format *format)
{
	return limits->caps & TFBVC_CAP_NARROW_BUS ? format->bits : C80_PORT_BITS;
}

/* Interlace has pulses of half an hsync at each half line (4.4.2), so both must be even. */
static bool tfbvc_c80_fit_interlace(struct tfbvc_mode *mode, u32 fclk_dots,
				    struct tfbvc_refusal *why)
{
	struct tfbvc_axis *h = &mode->h, *v = &mode->v;

	h->sync_end += (h->sync_end - h->sync_start) % (2 * fclk_dots);
	h->total = max(h->total, h->sync_end);
	h->total += h->total % (2 * fclk_dots);

	return tfbvc_supported(why, "interlace with an even number of lines", v->total % 2) &&
	       tfbvc_at_least(why, "the height", v->display, 2, "lines") &&
	       tfbvc_at_most(why, "hsync", h->sync_end - h->sync_start, h->total / 2 - fclk_dots,
			     "pixels") &&
	       /* The picture has to begin after those pulses, and in the even field. */
	       tfbvc_at_least(why, "the vertical back porch", v->total - v->sync_end,
			      (v->sync_end - v->sync_start) | 1, "half lines");
}

static bool tfbvc_c80_fit(const struct tfbvc_limits *limits, struct tfbvc_setup *setup,
			  struct tfbvc_refusal *why)
{
	struct tfbvc_mode *mode = &setup->mode;
	u32 sclk_dots = tfbvc_c80_bus_bits(limits, setup->format) / setup->format->bits;
	u32 fclk_dots = sclk_dots;

	/* Blanking gates SCLK, so FCLK may be slower than it but never faster. */
	while (fclk_dots < TVP_MAX_DIVIDER &&
	       DIV_ROUND_UP(mode->clock_khz, fclk_dots) > limits->timer_max_khz)
		fclk_dots *= 2;

	setup->step_dots = fclk_dots;
	setup->pitch_bytes = mode->h.display * setup->format->bits / BITS_PER_BYTE;
	tfbvc_round_axis(&mode->h, fclk_dots, 0, fclk_dots, 0);

	if (!(limits->caps & TFBVC_CAP_MAP_SCANOUT) &&
	    !tfbvc_at_most(why, "the picture", setup->pitch_bytes * mode->v.display,
			   limits->bank_bytes, "bytes"))
		return false;

	if (mode->interlaced && !tfbvc_c80_fit_interlace(mode, fclk_dots, why))
		return false;

	return tfbvc_multiple_of(why, "the width", mode->h.display, fclk_dots, "pixels") &&
	       tfbvc_at_most(why, "FCLK", DIV_ROUND_UP(mode->clock_khz, fclk_dots),
			     limits->timer_max_khz, "kHz") &&
	       tfbvc_at_most(why, "SCLK", DIV_ROUND_UP(mode->clock_khz, sclk_dots),
			     limits->shift_max_khz, "kHz") &&
	       tfbvc_at_most(why, "vsync", mode->v.sync_end - mode->v.sync_start,
			     (U16_MAX + 1) / 2, "lines");
}

const struct tfbvc_chip tfbvc_c80_chip = {
	.formats = tfbvc_c80_formats,
	.num_formats = ARRAY_SIZE(tfbvc_c80_formats),
	.fit = tfbvc_c80_fit,
};

static u8 tfbvc_c80_mux1(u32 fourcc)
{
	switch (fourcc) {
	case DRM_FORMAT_XRGB8888:
		return TVP_MUX1_TRUE_COLOUR | FIELD_PREP(TVP_MUX1_LAYOUT, TVP_LAYOUT_888);
	case DRM_FORMAT_RGB565:
		return TVP_MUX1_TRUE_COLOUR | FIELD_PREP(TVP_MUX1_LAYOUT, TVP_LAYOUT_565);
	case DRM_FORMAT_XRGB1555:
		return TVP_MUX1_TRUE_COLOUR | FIELD_PREP(TVP_MUX1_LAYOUT, TVP_LAYOUT_555);
	default:
		return TVP_MUX1_PSEUDO_COLOUR;
	}
}

/*
 * With interlace, blanking would begin one field and end the other in mid-line. So the
 * timer's "area" signal frames the picture instead. The top row has to be in the even field,
 * whose vsync ends in mid-line, so VSAREA is the count at the end of a line of that field.
 */
static void tfbvc_c80_interlace(struct tfbvc_c80_timing *regs, u32 height)
{
	regs->hsarea = regs->heblnk;
	regs->hearea = regs->hsblnk;
	regs->haline = regs->hearea;
	regs->vsarea = regs->veblnk - (regs->veblnk - regs->vesync / 2 + 1) % 2;
	regs->vearea = regs->vsarea + height;
	regs->heserr = (regs->htotal - 1) / 2 - (regs->hesync + 1);

	regs->ftctl &= ~C80_FTCTL_IFD;
	regs->ftctl |= C80_FTCTL_IIM | FIELD_PREP(C80_FTCTL_CPM, C80_PIN_OUTPUT);
}

struct tfbvc_c80_timing tfbvc_c80_timing(const struct tfbvc_limits *limits,
					 const struct tfbvc_setup *setup)
{
	const struct tfbvc_axis *h = &setup->mode.h, *v = &setup->mode.v;
	u32 bus_bits = tfbvc_c80_bus_bits(limits, setup->format);
	u32 fclk_dots = setup->step_dots;
	struct tfbvc_c80_timing regs = { };

	/*
	 * Both counters start with the sync pulse; each limit is a count less 1.
	 * An interlaced mode's lines are a field's half lines already.
	 */
	regs.hesync = (h->sync_end - h->sync_start) / fclk_dots - 1;
	regs.heblnk = (h->total - h->sync_start) / fclk_dots - 1;
	regs.hsblnk = regs.heblnk + h->display / fclk_dots;
	regs.htotal = h->total / fclk_dots - 1;
	regs.vesync = 2 * (v->sync_end - v->sync_start) - 1;
	regs.veblnk = v->total - v->sync_start - 1;
	regs.vsblnk = regs.veblnk + v->display;
	regs.vtotal = v->total - 1;

	/* The shift register is reloaded as each line ends, and the last line interrupts. */
	regs.hbline = regs.hsblnk;
	regs.vftint = regs.vsblnk;

	regs.ftctl = C80_FTCTL_FTE | C80_FTCTL_IFD |
		     FIELD_PREP(C80_FTCTL_HPM, C80_PIN_OUTPUT) |
		     FIELD_PREP(C80_FTCTL_VPM, C80_PIN_OUTPUT);
	if (setup->mode.interlaced)
		tfbvc_c80_interlace(&regs, v->display);

	/* These address bits pick a word in one half of the SAM, the VRAM's shift register. */
	regs.sammask = C80_SAM_BYTES / 2 - bus_bits / BITS_PER_BYTE;

	regs.mux1 = tfbvc_c80_mux1(setup->format->fourcc);
	regs.mux2 = FIELD_PREP(TVP_MUX2_BUS, ilog2(bus_bits / TVP_BUS_MIN_BITS));
	if (regs.mux1 == TVP_MUX1_PSEUDO_COLOUR)
		regs.mux2 |= FIELD_PREP(TVP_MUX2_INDEX, ilog2(setup->format->bits));

	regs.output_clock = TVP_OUTPUT_SCLK_ENABLE |
			    FIELD_PREP(TVP_OUTPUT_VCLK, ilog2(fclk_dots)) |
			    FIELD_PREP(TVP_OUTPUT_SCLK, ilog2(bus_bits / setup->format->bits));

	/* The C80's sync outputs are active low, and the palette can invert them. */
	regs.general = (h->sync_positive ? TVP_GENERAL_INVERT_HSYNC : 0) |
		       (v->sync_positive ? TVP_GENERAL_INVERT_VSYNC : 0);

	return regs;
}
