/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The TMS320C80's video controller (TI SPRU111A). Offsets count from the
 * C80's address 0x01820000, which is the start of the chips' BAR.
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

/* The board's palettes, one for each head */
#define C80_PALETTE_BYTES		8
#define C80_PALETTE(head)		(0x1000 + C80_PALETTE_BYTES * (head))

/* Frame timers: 16-bit registers, from C80_TIMER() */
#define C80_TIMER(n)			(0x200 + C80_UNIT_BYTES * (n))

#define C80_FTCTL			0x00
#define   C80_FTCTL_HPM			GENMASK(1, 0)
#define   C80_FTCTL_VPM			GENMASK(3, 2)
#define   C80_FTCTL_CPM			GENMASK(5, 4)
#define     C80_PIN_HIGH_Z		0
#define     C80_PIN_INPUT		1
#define     C80_PIN_OUTPUT		2
#define     C80_PIN_RESERVED		3
#define     C80_PIN_BLANKING		3	/* CPM only: HBLNK and VBLNK */
#define   C80_FTCTL_FLE			BIT(8)
#define   C80_FTCTL_SSE			BIT(9)
#define   C80_FTCTL_IIM			BIT(13)
#define   C80_FTCTL_IFD			BIT(14)
#define   C80_FTCTL_FTE			BIT(15)
#define C80_SETHCT			0x04
#define C80_SETVCT			0x06
#define C80_HESERR			0x08
#define C80_VFTINT			0x0a
#define C80_HESYNC			0x0c
#define C80_VESYNC			0x0e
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
#define C80_HALINE			0x24
#define C80_HBLINE			0x28
#define C80_HCOUNT			0x3c
#define C80_VCOUNT			0x3e

/* SRT controllers: 32-bit registers, from C80_SRT() */
#define C80_SRT(n)			(0x300 + C80_UNIT_BYTES * (n))

#define C80_FMEMCTL			0x00
#define   C80_FMEMCTL_FTS_ENABLE	BIT(0)
#define   C80_FMEMCTL_FTS_TIMER		BIT(1)
#define   C80_FMEMCTL_UED		BIT(3)
#define   C80_FMEMCTL_EMS		GENMASK(6, 5)
#define     C80_EMS_LINE_OVERFLOW	0
#define     C80_EMS_FIELD_OVERFLOW	1
#define     C80_EMS_LINE		2
#define     C80_EMS_TRACK_ONLY		3
#define   C80_FMEMCTL_TMS		GENMASK(9, 8)
#define     C80_TMS_DISPLAY		0
#define     C80_TMS_RESERVED		1
#define     C80_TMS_CAPTURE		2
#define     C80_TMS_MERGE		3
#define   C80_FMEMCTL_PTS		BIT(12)
#define   C80_FMEMCTL_ILR		BIT(13)
#define   C80_FMEMCTL_HSS		BIT(14)
#define C80_F1STADR			0x04
#define C80_F0STADR			0x08
#define C80_LINEINC			0x0c
#define C80_SAMMASK			0x10
#define C80_NEXTADR			0x14
#define C80_CRNTADR			0x3c

/* A bank of TMS55161 VRAMs: its serial port, and the SAM behind that */
#define C80_PORT_BITS			64
#define C80_SAM_BYTES			2048

/* In TFBVC_STRAPS: the frame timer of head 0. The report's board uses 1. */
#define C80_STRAP_FIRST_TIMER		BIT(0)

#endif
