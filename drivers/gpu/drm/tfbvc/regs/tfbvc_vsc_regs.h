/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The registers of TI's TMS34061 video system controller, and how its board decodes BAR 2,
 * for both the driver and the device. Section numbers are those of the chip's user's guide.
 * Documentation/vsc.rst explains how the chip works.
 */

#ifndef TFBVC_VSC_REGS_H
#define TFBVC_VSC_REGS_H

#ifdef __KERNEL__
#include <linux/bits.h>
#endif

/*
 * Video memory is four banks of 256 rows, and a row is 256 words of four bytes. A line of
 * the picture can start only at a "tap point", of which each row has four.
 */
#define VSC_BANKS			4
#define VSC_ROWS			256
#define VSC_ROW_BYTES			1024
#define VSC_WORD_BYTES			4
#define VSC_TAP_BYTES			256
#define VSC_VRAM_BYTES			(VSC_BANKS * VSC_ROWS * VSC_ROW_BYTES)

/*
 * VIDCLK, the chip's clock, may be as fast as the first of these rates. If the front porch
 * is only one VIDCLK long, the clock must be slower than the second (4.3.2).
 */
#define VSC_VIDCLK_MAX_KHZ		6450
#define VSC_SHORT_PORCH_KHZ		4000

/* After a reset, the chip and its memory should be left alone for this long (Table 2-1). */
#define VSC_RESET_WAIT_US		1000

/*
 * The bits of an offset in the BAR drive the chip's address pins: the column (CA), the row
 * (RA), the bank (RS), and the function (FS), which selects the kind of cycle.
 */
#define VSC_BAR_BYTES			0x800000
#define VSC_PINS_CA			GENMASK(9, 2)
#define VSC_PINS_RA			GENMASK(17, 10)
#define VSC_PINS_RS			GENMASK(19, 18)
#define VSC_PINS_FS			GENMASK(22, 20)
#define   VSC_FS_REGISTER		0
#define   VSC_FS_XY			1		/* memory, at the X-Y pointer */
#define   VSC_FS_REGISTER_TOO		2
#define   VSC_FS_DIRECT			3		/* memory, at RS, RA and CA */
#define   VSC_FS_TO_MEMORY		4		/* copy the shift register to a row */
#define   VSC_FS_TO_SHIFT_REGISTER	5		/* copy a row to the shift register */
#define   VSC_FS_BOARD			7		/* the board's latch and palette */

/*
 * In a register cycle, pins CA6-CA2 pick the register, and CA1 picks its high byte.
 * VSC_LOW() and VSC_HIGH() give the resulting offsets in the BAR.
 */
#define VSC_CA_REGISTER			GENMASK(6, 2)
#define VSC_CA_HIGH_BYTE		BIT(1)
#define VSC_LOW(reg)			(16 * (reg))
#define VSC_HIGH(reg)			(16 * (reg) + 8)

/* In an X-Y cycle, pins CA4-CA1 say how the pointer moves after the access. */
#define VSC_CA_ADJUST_X			GENMASK(2, 1)
#define VSC_CA_ADJUST_Y			GENMASK(4, 3)
#define   VSC_ADJUST_NONE		0
#define   VSC_ADJUST_INCREMENT		1
#define   VSC_ADJUST_DECREMENT		2
#define   VSC_ADJUST_CLEAR		3

/*
 * The first eight registers hold the last count, horizontal (H) or vertical (V), before
 * sync ends (ES), blanking ends (EB), blanking starts (SB), and the counter restarts (T).
 *
 * DISPLAY_ADDRESS says which tap point the next line starts at. It is loaded from
 * DISPLAY_START as vertical blanking begins, and DISPLAY_UPDATE is added to it after each
 * "display update": the cycle that copies a row of memory to the shift register.
 */
enum vsc_reg {
	VSC_HES, VSC_HEB, VSC_HSB, VSC_HT,
	VSC_VES, VSC_VEB, VSC_VSB, VSC_VT,
	VSC_DISPLAY_UPDATE, VSC_DISPLAY_START, VSC_VERTICAL_INTERRUPT,
	VSC_CONTROL_1, VSC_CONTROL_2, VSC_STATUS,
	VSC_XY_OFFSET, VSC_XY_ADDRESS, VSC_DISPLAY_ADDRESS, VSC_VERTICAL_COUNT,
	VSC_REGS
};

#define VSC_COUNT_MAX			0xfff

/* These are the fields of DISPLAY_START and DISPLAY_ADDRESS. */
#define VSC_ADDRESS_TAP			GENMASK(1, 0)
#define VSC_ADDRESS_ROW			GENMASK(9, 2)
#define VSC_ADDRESS_BANK		GENMASK(11, 10)

#define VSC_CR1_LINE_LIMIT		GENMASK(3, 0)	/* a display update every n + 1 lines */
#define VSC_CR1_INHIBIT			BIT(5)		/* no display updates */
#define VSC_CR1_TO_MEMORY		BIT(6)		/* updates write the row instead */
#define VSC_CR1_ONE_RAS			BIT(7)		/* updates use one bank, not all four */
#define VSC_CR1_EXTERNAL_SYNC		BIT(8)
#define VSC_CR1_INTERLACE		BIT(9)
#define VSC_CR1_VERTICAL_ENABLE		BIT(10)		/* enable the vertical interrupt */
#define VSC_CR1_ERROR_ENABLE		BIT(11)		/* enable the error interrupts */
#define VSC_CR1_REFRESH			GENMASK(14, 12)	/* refresh cycles in each line */

#define VSC_CR2_RAS_SELECT		GENMASK(1, 0)	/* the bank, with EXTENDED_RAS */
#define VSC_CR2_RAS_OVERRIDES		GENMASK(5, 2)	/* banks that every write also reaches */
#define VSC_CR2_EXTENDED_RAS		BIT(6)		/* use RAS_SELECT, not the RS pins */
#define VSC_CR2_XY_RAS_ON_TOP		BIT(7)		/* the bank is above Y, not below X */
#define VSC_CR2_WAIT_STATES		GENMASK(10, 8)
#define VSC_CR2_READY_MODE		GENMASK(12, 11)
#define   VSC_MODE_HOLD			2
#define   VSC_MODE_RESERVED		3
#define VSC_CR2_SCREEN_ENABLE		BIT(13)
#define VSC_CR2_RAS_READY		BIT(14)

#define VSC_STATUS_VERTICAL		BIT(0)
#define VSC_STATUS_DISPLAY_ERROR	BIT(1)
#define VSC_STATUS_REFRESH_ERROR	BIT(2)

/*
 * These are the fields of XY_OFFSET. If bit n of the boundary is set, the low n + 2 bits of
 * XY_ADDRESS are X, and the rest are Y. The RAS bits are the X-Y pointer's bank.
 */
#define VSC_OFFSET_BOUNDARY		GENMASK(7, 0)
#define VSC_OFFSET_RAS			GENMASK(9, 8)

/* The latch and the palette belong to the board, not the chip, and take 32-bit accesses. */
#define VSC_LATCH			0x700000
#define   VSC_LATCH_DIVIDER		GENMASK(2, 0)	/* 1 << n dots to a VIDCLK */
#define   VSC_LATCH_4_BITS		BIT(3)
#define   VSC_LATCH_RESET		BIT(4)
#define VSC_PALETTE			0x701000
#define VSC_PALETTE_ENTRIES		256

#endif
