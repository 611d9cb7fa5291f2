/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The registers of the TMS320C80's video controller, for both the driver and the device.
 * Their names are those of TI's user's guide, SPRU111A. Offsets count from the C80's
 * address 0x01820000, which is the start of BAR 2.
 *
 * The controller has two units of each of two kinds. A frame timer makes the sync and
 * blanking signals. An SRT (serial register transfer) controller keeps the VRAMs' shift
 * register, the SAM, filled with the pixels that the beam needs next.
 */

#ifndef TFBVC_C80_REGS_H
#define TFBVC_C80_REGS_H

#ifdef __KERNEL__
#include <linux/bits.h>
#endif

#define C80_VC_START			0x200
#define C80_VC_END			0x400
#define C80_UNITS			2
#define C80_UNIT_BYTES			0x40

/* Each head has a TVP3020 palette, whose registers are in tfbvc_tvp3020_regs.h. */
#define C80_PALETTE_BYTES		8
#define C80_PALETTE(head)		(0x1000 + C80_PALETTE_BYTES * (head))

/*
 * A frame timer's registers have 16 bits, and their offsets count from C80_TIMER().
 *
 * HCOUNT counts periods of the timer's clock, FCLK, from the start of hsync. VCOUNT counts
 * lines from the start of vsync, or half lines with interlace. Most other registers hold
 * the last count before something happens, so a line of 330 FCLKs has HTOTAL = 329. In
 * their names, H and V are the axis, and S and E mean "start" and "end". The "area" is a
 * rectangle in which the CAREA pin is active.
 */
#define C80_TIMER(n)			(0x200 + C80_UNIT_BYTES * (n))

#define C80_FTCTL			0x00		/* frame timer control */
#define   C80_FTCTL_HPM			GENMASK(1, 0)	/* mode of the HSYNC pin */
#define   C80_FTCTL_VPM			GENMASK(3, 2)	/* mode of the VSYNC pin */
#define   C80_FTCTL_CPM			GENMASK(5, 4)	/* mode of the composite sync pin */
#define     C80_PIN_HIGH_Z		0
#define     C80_PIN_INPUT		1
#define     C80_PIN_OUTPUT		2
#define     C80_PIN_RESERVED		3
#define     C80_PIN_BLANKING		3	/* CPM only: HBLNK and VBLNK */
#define   C80_FTCTL_FLE			BIT(8)		/* frame lock: timer 1 follows timer 0 */
#define   C80_FTCTL_SSE			BIT(9)		/* external sync starts our own pulses */
#define   C80_FTCTL_IIM			BIT(13)		/* interrupt in both interlaced fields */
#define   C80_FTCTL_IFD			BIT(14)		/* interlace disable */
#define   C80_FTCTL_FTE			BIT(15)		/* enable; while clear, all is blanked */
#define C80_SETHCT			0x04		/* what external sync loads into HCOUNT */
#define C80_SETVCT			0x06		/* what external sync loads into VCOUNT */
#define C80_HESERR			0x08		/* end of a composite pulse in vsync */
#define C80_VFTINT			0x0a		/* the line that ends with an interrupt */
#define C80_HESYNC			0x0c
#define C80_VESYNC			0x0e		/* vsync ends after VCOUNT = VESYNC / 2 */
#define C80_HEBLNK			0x10
#define C80_VEBLNK			0x12
#define C80_HSAREA			0x14
#define C80_VSAREA			0x16
#define C80_HEAREA			0x18
#define C80_VEAREA			0x1a
#define C80_HSBLNK			0x1c
#define C80_VSBLNK			0x1e
#define C80_HTOTAL			0x20
#define C80_VTOTAL			0x22
#define C80_HALINE			0x24		/* HCOUNT of the line event, with UED */
#define C80_HBLINE			0x28		/* HCOUNT of the line event, without UED */
#define C80_HCOUNT			0x3c
#define C80_VCOUNT			0x3e

/*
 * An SRT controller's registers have 32 bits, and their offsets count from C80_SRT().
 *
 * The controller makes a transfer between memory and the SAM on three kinds of event: at
 * the start of a field, once in each line, and on an "overflow", when half of the SAM has
 * been shifted out and can be refilled.
 */
#define C80_SRT(n)			(0x300 + C80_UNIT_BYTES * (n))

#define C80_FMEMCTL			0x00		/* frame memory control */
#define   C80_FMEMCTL_FTS_ENABLE	BIT(0)		/* follow a frame timer */
#define   C80_FMEMCTL_FTS_TIMER		BIT(1)		/* the number of that timer */
#define   C80_FMEMCTL_UED		BIT(3)		/* time events by the area, not blanking */
#define   C80_FMEMCTL_EMS		GENMASK(6, 5)	/* which events make transfers */
#define     C80_EMS_LINE_OVERFLOW	0
#define     C80_EMS_FIELD_OVERFLOW	1
#define     C80_EMS_LINE		2
#define     C80_EMS_TRACK_ONLY		3
#define   C80_FMEMCTL_TMS		GENMASK(9, 8)	/* what the transfers do */
#define     C80_TMS_DISPLAY		0
#define     C80_TMS_RESERVED		1
#define     C80_TMS_CAPTURE		2
#define     C80_TMS_MERGE		3		/* capture, keeping the memory around it */
#define   C80_FMEMCTL_PTS		BIT(12)		/* request packet transfers instead */
#define   C80_FMEMCTL_ILR		BIT(13)		/* show each line in both fields */
#define   C80_FMEMCTL_HSS		BIT(14)		/* the SAM is half as long as a VRAM row */
#define C80_F1STADR			0x04		/* start address of the odd field */
#define C80_F0STADR			0x08		/* the same for the even or only field */
#define C80_LINEINC			0x0c		/* the pitch, in bytes */
#define C80_SAMMASK			0x10		/* address bits of a word in half the SAM */
#define C80_NEXTADR			0x14		/* address of the next line */
#define C80_CRNTADR			0x3c		/* address of the word being shifted */

/* These are the width of the serial port of a bank of TMS55161 VRAMs, and the size of its SAM. */
#define C80_PORT_BITS			64
#define C80_SAM_BYTES			2048

/*
 * This bit of TFBVC_STRAPS is the number of head 0's frame timer. It is 1 on the board of
 * TI's report SPRA156 (stock=on).
 */
#define C80_STRAP_FIRST_TIMER		BIT(0)

#endif
