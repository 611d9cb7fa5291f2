/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The registers of the TVP3020 video interface palette (TI's data manual SLAS080A), for
 * both the driver and the device. The chip is the C80 board's RAMDAC: it divides the dot
 * clock, splits the pixel bus into pixels, looks up their colours, and adds a hardware
 * cursor, the sprite. All registers are bytes.
 */

#ifndef TFBVC_TVP3020_REGS_H
#define TFBVC_TVP3020_REGS_H

#ifdef __KERNEL__
#include <linux/bits.h>
#endif

#define TVP_PALETTE_ENTRIES		256
#define TVP_SPRITE_SIZE			64
#define TVP_SPRITE_BYTES		1024

/*
 * The direct registers have addresses of their own. To load the palette, write an entry's
 * number to TVP_WRITE_ADDRESS, and then its red, green and blue to TVP_PALETTE_DATA. The
 * number advances after each blue.
 */
#define TVP_WRITE_ADDRESS		0
#define TVP_PALETTE_DATA		1
#define TVP_READ_MASK			2		/* ANDed with each palette index */
#define TVP_READ_ADDRESS		3
#define TVP_INDEX			6
#define TVP_DATA			7

/* To reach an indirect register, write its number to TVP_INDEX, and then access TVP_DATA. */
#define TVP_CURSOR_X_LOW		0x00
#define TVP_CURSOR_X_HIGH		0x01
#define TVP_CURSOR_Y_LOW		0x02
#define TVP_CURSOR_Y_HIGH		0x03
#define   TVP_CURSOR_MAX		0xfff
#define TVP_SPRITE_ORIGIN_X		0x04		/* the sprite's hot spot */
#define TVP_SPRITE_ORIGIN_Y		0x05
#define TVP_CURSOR_CONTROL		0x06
#define   TVP_CURSOR_CROSSHAIR		BIT(2)
#define   TVP_CURSOR_X_WINDOWS		BIT(4)		/* code the sprite as X does, not as XGA */
#define   TVP_CURSOR_SPRITE		BIT(6)		/* show the sprite */
#define TVP_SPRITE_ADDRESS_LOW		0x08
#define TVP_SPRITE_ADDRESS_HIGH		0x09
#define TVP_SPRITE_DATA			0x0a
/* A sprite pixel has two bits. In the X Windows coding, this one makes the pixel opaque. */
#define   TVP_SPRITE_OPAQUE		BIT(1)
/*
 * The two multiplex controls give the pixel format. A pseudo-colour pixel is a palette
 * index. A true-colour pixel has three components, each of which is looked up in the
 * palette by itself. With neither bit set, pixels are "direct colour", and bypass the
 * palette.
 */
#define TVP_MUX1			0x18
#define   TVP_MUX1_LAYOUT		GENMASK(2, 0)
#define     TVP_LAYOUT_555		4
#define     TVP_LAYOUT_565		5
#define     TVP_LAYOUT_888		6
#define   TVP_MUX1_TRUE_COLOUR		BIT(6)
#define   TVP_MUX1_PSEUDO_COLOUR	BIT(7)
#define TVP_MUX2			0x19
#define   TVP_MUX2_BUS			GENMASK(2, 0)	/* the pixel bus has 4 << n bits */
#define     TVP_BUS_MIN_BITS		4
#define   TVP_MUX2_INDEX		GENMASK(4, 3)	/* a palette index has 1 << n bits */
#define   TVP_MUX2_VGA			BIT(7)
#define TVP_INPUT_CLOCK			0x1a
#define   TVP_INPUT_SOURCE		GENMASK(3, 0)
#define     TVP_SOURCE_CLK0		0
#define   TVP_INPUT_DOUBLER		BIT(4)
/*
 * The chip divides the dot clock into two clocks, each by 1 << n. SCLK shifts the next word
 * out of the VRAMs, and VCLK is the frame timer's FCLK.
 */
#define TVP_OUTPUT_CLOCK		0x1b
#define   TVP_OUTPUT_SCLK		GENMASK(2, 0)
#define   TVP_OUTPUT_VCLK		GENMASK(5, 3)
#define     TVP_MAX_DIVIDER		8
#define   TVP_OUTPUT_SCLK_ENABLE	BIT(6)
#define TVP_PALETTE_PAGE		0x1c		/* the high bits of a short index */
#define TVP_GENERAL			0x1d
#define   TVP_GENERAL_INVERT_HSYNC	BIT(0)
#define   TVP_GENERAL_INVERT_VSYNC	BIT(1)
#define   TVP_GENERAL_BIG_ENDIAN	BIT(3)
#define   TVP_GENERAL_OVERSCAN		BIT(6)		/* draw a border around the picture */
#define TVP_OVERSCAN_COLOUR		0x20		/* red, green, blue */
#define TVP_CURSOR_COLOUR(n)		(0x23 + 3 * (n))
#define TVP_AUX				0x29
#define   TVP_AUX_PALETTE		BIT(0)		/* send every pixel through the palette */
#define   TVP_AUX_WINDOW		BIT(1)
#define   TVP_AUX_SELF_CLOCKED		BIT(3)
/*
 * The colour key chooses, pixel by pixel, between the palette and direct colour. It has a
 * low and a high limit for each of four fields: the pixel's overlay bits, red, green and
 * blue.
 */
#define TVP_KEY_LIMITS			0x30
#define TVP_KEY_CONTROL			0x38
#define   TVP_KEY_COMPARE		GENMASK(3, 0)	/* a bit for each field to compare */
#define   TVP_KEY_PALETTE		BIT(4)		/* invert; alone, it selects the palette */
#define TVP_ID				0x3f
#define   TVP_ID_3020			0x20
#define TVP_INDIRECT_REGS		0x40
#define TVP_RESET			0xff

#endif
