/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The registers of Apple's TFB (TFB Specification, 1 February 1986) and its board's colour
 * table, for both the driver and the device. Offsets count from the start of BAR 2.
 *
 * The chip has 16 registers, which are write-only bytes. Its settings are "parameters",
 * whose bits are spread over those registers. tfb_get() and tfb_set() read and write a
 * parameter in a copy of the registers.
 */

#ifndef TFBVC_TFB_REGS_H
#define TFBVC_TFB_REGS_H

#define TFB_REGS			16
#define TFB_REG_BYTES			4
#define TFB_REG(n)			(TFB_REG_BYTES * (n))
#define TFB_REG_BASE_MIDDLE		2
#define TFB_REG_BASE_LOW		3
#define TFB_REG_CONTROL			15

/*
 * The board inverts its address lines, as NuBus does. Until the chip's POLARITY bit is set
 * to undo that, register n answers at the address of register 15 - n.
 */
#define TFB_INVERTED(n)			(TFB_REGS - 1 - (n))

/* Each entry of the colour table is a 32-bit word of 0x00RRGGBB. */
#define TFB_CLUT			0x1000
#define TFB_CLUT_END			0x2000
#define TFB_CLUT_ENTRIES		256

/* The chip counts "scaled clocks", each of which moves this many bits of pixels. */
#define TFB_SCALED_BITS			16
/* BASE and LENGTH count words of this size, which the specification calls long words. */
#define TFB_WORD_BYTES			4
/* CPU2X clocks the chip's bus side, at twice the CPU's rate. This is its rate on a NuBus card. */
#define TFB_CPU2X_KHZ			20000
/*
 * HLATE's region must last three CPU clocks and a bus cycle (3.2). A bus cycle takes no
 * time on our board, which leaves six periods of CPU2X.
 */
#define TFB_HLATE_CPU2X_CLOCKS		6

/*
 * A region of a line or a field is as long as its parameter plus a bias. Horizontal regions
 * count scaled clocks, and vertical ones half lines. For example, VLINES = 959 gives 960
 * half lines, which is 480 lines.
 */
#define TFB_H_BIAS			2
#define TFB_V_BIAS			1
#define TFB_VBACKPORCH_BIAS		8

/* DEPTH = (this + log2(bits per pixel)) % 8, which is 7 for 8 bits, and 0 for 16 bits. */
#define TFB_DEPTH_1_BIT			4

enum tfb_parameter {
	TFB_BASE,					/* address of the first pixel */
	TFB_LENGTH,					/* the pitch */
	TFB_RFSH,					/* RAM refresh cycles in each line */
	TFB_INTERLACE,
	TFB_GENLOCK,					/* follow external sync */
	TFB_SETUP,					/* when the shift register is reloaded */
	TFB_POLARITY,
	TFB_DEPTH,
	TFB_SOFTRESET_N,				/* while clear, the beam is stopped */
	TFB_HSYNCSTART,					/* the front porch */
	TFB_HSYNCFINISH,				/* hsync */
	TFB_HEARLY,					/* the start of the back porch */
	TFB_HLATE,					/* the rest of the back porch */
	TFB_HALFLINE,					/* the picture, up to mid-line */
	TFB_HPIXELS,					/* the rest of the picture */
	TFB_SYNCINTERVAL,				/* width of a composite pulse in vsync */
	TFB_VFRONTPORCH,
	TFB_VSYNCFINISH,				/* vsync */
	TFB_VBACKPORCH,
	TFB_VLINES,					/* the picture's height */
	TFB_PARAMETERS
};

/*
 * A parameter is stored in up to three pieces, which are listed from its lowest bits up.
 * Each piece is a register's offset, and the mask of the bits that the piece takes there.
 */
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

/* Sets a parameter in @regs. Any bits of @value that do not fit the parameter are dropped. */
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

/* Returns the largest value that a parameter can hold. */
static inline unsigned int tfb_max(enum tfb_parameter which)
{
	unsigned char regs[TFB_REGS] = { 0 };

	tfb_set(regs, which, ~0U);

	return tfb_get(regs, which);
}

#endif
