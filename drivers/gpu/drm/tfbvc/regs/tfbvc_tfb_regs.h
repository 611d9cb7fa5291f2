/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Apple's TFB (TFB Specification, 1 February 1986), and its board's colour table.
 *
 * The specification tells registers, which are write-only bytes, from
 * parameters, whose bits are spread over them.
 */

#ifndef TFBVC_TFB_REGS_H
#define TFBVC_TFB_REGS_H

#define TFB_REGS			16
#define TFB_REG_BYTES			4
#define TFB_REG(n)			(TFB_REG_BYTES * (n))
#define TFB_REG_BASE_MIDDLE		2
#define TFB_REG_BASE_LOW		3
#define TFB_REG_CONTROL			15

/* The board inverts its address lines, as NuBus does, until POLARITY is set. */
#define TFB_INVERTED(n)			(TFB_REGS - 1 - (n))

/* A word of 0x00RRGGBB for each entry */
#define TFB_CLUT			0x1000
#define TFB_CLUT_END			0x2000
#define TFB_CLUT_ENTRIES		256

/* The scaled pixel clock ticks once for this many bits of pixels. */
#define TFB_SCALED_BITS			16
/* BASE and LENGTH count long words. */
#define TFB_WORD_BYTES			4
/* The board's CPU2X, a NuBus card's */
#define TFB_CPU2X_KHZ			20000
/* 3.2: HLATE is three CPU clocks and a bus cycle, which here takes no time. */
#define TFB_HLATE_CPU2X_CLOCKS		6

/* What a region is longer than its parameter, in scaled clocks or half lines */
#define TFB_H_BIAS			2
#define TFB_V_BIAS			1
#define TFB_VBACKPORCH_BIAS		8

/* DEPTH is this plus log2 of 1, 2, 4 or 8 bits; for 16 bits that wraps to 0. */
#define TFB_DEPTH_1_BIT			4

enum tfb_parameter {
	TFB_BASE,
	TFB_LENGTH,
	TFB_RFSH,
	TFB_INTERLACE,
	TFB_GENLOCK,
	TFB_SETUP,
	TFB_POLARITY,
	TFB_DEPTH,
	TFB_SOFTRESET_N,
	TFB_HSYNCSTART,
	TFB_HSYNCFINISH,
	TFB_HEARLY,
	TFB_HLATE,
	TFB_HALFLINE,
	TFB_HPIXELS,
	TFB_SYNCINTERVAL,
	TFB_VFRONTPORCH,
	TFB_VSYNCFINISH,
	TFB_VBACKPORCH,
	TFB_VLINES,
	TFB_PARAMETERS
};

/* A parameter's pieces, lowest first: a register's offset, and its bits there. */
struct tfb_layout {
	const char *name;
	struct {
		unsigned char offset, mask;
	} pieces[3];
};

static const struct tfb_layout tfb_layouts[TFB_PARAMETERS] = {
	[TFB_BASE]	   = { "BASE",		{ { 0x0c, 0xff }, { 0x08, 0xff },
						  { 0x3c, 0x04 } } },
	[TFB_LENGTH]	   = { "LENGTH",	{ { 0x00, 0xff }, { 0x3c, 0x03 } } },
	[TFB_RFSH]	   = { "RFSH",		{ { 0x04, 0xe0 } } },
	[TFB_INTERLACE]	   = { "INTERLACE",	{ { 0x04, 0x10 } } },
	[TFB_GENLOCK]	   = { "GENLOCK",	{ { 0x04, 0x08 } } },
	[TFB_SETUP]	   = { "SETUP",		{ { 0x04, 0x07 } } },
	[TFB_POLARITY]	   = { "POLARITY",	{ { 0x3c, 0x08 } } },
	[TFB_DEPTH]	   = { "DEPTH",		{ { 0x3c, 0x70 } } },
	[TFB_SOFTRESET_N]  = { "SOFTRESET~",	{ { 0x3c, 0x80 } } },
	[TFB_HSYNCSTART]   = { "HSYNCSTART",	{ { 0x24, 0xff } } },
	[TFB_HSYNCFINISH]  = { "HSYNCFINISH",	{ { 0x28, 0xff } } },
	[TFB_HEARLY]	   = { "HEARLY",	{ { 0x2c, 0x7f } } },
	[TFB_HLATE]	   = { "HLATE",		{ { 0x34, 0x3f } } },
	[TFB_HALFLINE]	   = { "HALFLINE",	{ { 0x30, 0xff }, { 0x2c, 0x80 } } },
	[TFB_HPIXELS]	   = { "HPIXELS",	{ { 0x34, 0xc0 }, { 0x38, 0xff } } },
	[TFB_SYNCINTERVAL] = { "SYNCINTERVAL",	{ { 0x10, 0xff }, { 0x20, 0x80 } } },
	[TFB_VFRONTPORCH]  = { "VFRONTPORCH",	{ { 0x14, 0x1f } } },
	[TFB_VSYNCFINISH]  = { "VSYNCFINISH",	{ { 0x20, 0x7f } } },
	[TFB_VBACKPORCH]   = { "VBACKPORCH",	{ { 0x1c, 0xff } } },
	[TFB_VLINES]	   = { "VLINES",	{ { 0x14, 0xe0 }, { 0x18, 0xff } } },
};

static inline unsigned int tfb_get(const unsigned char regs[TFB_REGS], enum tfb_parameter which)
{
	const struct tfb_layout *layout = &tfb_layouts[which];
	unsigned int value = 0;

	for (int i = 2; i >= 0; i--) {
		unsigned int mask = layout->pieces[i].mask;
		unsigned int low = mask & -mask;

		if (mask)
			value = value * (mask / low + 1) +
				(regs[layout->pieces[i].offset / TFB_REG_BYTES] & mask) / low;
	}

	return value;
}

/* Bits of @value that the parameter has no room for are dropped. */
static inline void tfb_set(unsigned char regs[TFB_REGS], enum tfb_parameter which,
			   unsigned int value)
{
	const struct tfb_layout *layout = &tfb_layouts[which];

	for (int i = 0; i < 3 && layout->pieces[i].mask; i++) {
		unsigned char *reg = &regs[layout->pieces[i].offset / TFB_REG_BYTES];
		unsigned int mask = layout->pieces[i].mask;
		unsigned int low = mask & -mask;

		*reg = (*reg & ~mask) | (value * low & mask);
		value /= mask / low + 1;
	}
}

static inline unsigned int tfb_max(enum tfb_parameter which)
{
	unsigned char regs[TFB_REGS] = { 0 };

	tfb_set(regs, which, ~0U);

	return tfb_get(regs, which);
}

#endif
