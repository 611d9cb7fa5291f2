/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The registers of the CD-i Base Case Video board (CDI_*) and of its MCD210 video decoder
 * (MCD_*), for both the driver and the device. Documentation/cdi.rst explains how they
 * work.
 *
 * An offset in BAR 2 is the address in Motorola's application note AN492, less 0x800000.
 * The board has a 68000's bus, so all words are big-endian.
 */

#ifndef TFBVC_CDI_REGS_H
#define TFBVC_CDI_REGS_H

#ifdef __KERNEL__
#include <linux/bits.h>
#endif

#define CDI_BAR_BYTES			0x800000
#define CDI_PAL_CRYSTAL_HZ		30000000
#define CDI_NTSC_CRYSTAL_HZ		30209700

/*
 * Each of the chip's two channels starts its control programs in its own bank of DRAM. The
 * macros number the channels 0 and 1; Motorola, and so the bits' names, number them 1 and
 * 2.
 */
#define MCD_CHANNELS			2
#define MCD_BANK(channel)		(0x200000 * (channel))
#define MCD_SMALL_BANK_BYTES		0x80000
#define MCD_LARGE_BANK_BYTES		0x200000
#define MCD_ADDRESS			GENMASK(21, 0)

/*
 * The board's interrupt module merges three sources: the MCD210 (VDSC), and two lines from
 * the backplane (MUX1 and MUX2). RIP ranks the sources, and the highest active one
 * interrupts if its level is above CDI_MASK_LEVEL. Each register repeats for
 * CDI_SELECT_BYTES.
 */
#define CDI_SELECT_BYTES		0x20000
#define CDI_DUPLICATE_STATUS		0x480000
#define   CDI_MASK_LEVEL		GENMASK(2, 0)
#define CDI_IRQ_ENABLE			0x4a0000
#define CDI_PRIORITY			0x4c0000
#define   CDI_LEVEL_VDSC		GENMASK(2, 0)
#define   CDI_LEVEL_MUX1		GENMASK(5, 3)
#define   CDI_LEVEL_MUX2		GENMASK(8, 6)
#define   CDI_RIP			GENMASK(11, 9)
#define   CDI_VDSC_OVER_MUX1		BIT(9)
#define   CDI_VDSC_OVER_MUX2		BIT(10)
#define   CDI_MUX1_OVER_MUX2		BIT(11)
#define   CDI_BASE_VECTOR		GENMASK(15, 12)
#define CDI_IRQ_STATUS			0x4e0000
#define   CDI_STATUS_LEVEL		GENMASK(2, 0)	/* level of the highest active source */
#define   CDI_STATUS_ANY		BIT(4)		/* that level is above the mask */
#define   CDI_STATUS_OUTPUTS_N		GENMASK(7, 5)	/* that source's bit is clear */
#define CDI_MODULE_LAST_WORD		0x4ffe00	/* the status register's last repeat */

/*
 * The real board plugs into a backplane, for which these two bytes of ours stand in.
 * Reading CDI_IACK acknowledges an interrupt and gives its vector. CDI_BACKPLANE drives
 * MUX1 (IRQF) and MUX2 (IRQE).
 */
#define CDI_IACK			0x500000
#define CDI_BACKPLANE			0x500001
#define   CDI_BACKPLANE_IRQE		BIT(0)
#define   CDI_BACKPLANE_IRQF		BIT(1)

/*
 * Each channel has five registers that the processor can reach, from MCD_CHANNEL(). A bit
 * with a 1 or a 2 in its prefix exists only in that channel.
 */
#define MCD_CHANNEL_BYTES		0x10
#define MCD_CHANNEL(channel)		(0x4ffff0 - MCD_CHANNEL_BYTES * (channel))
#define MCD_CSR_WRITE			0x0		/* the control register */
#define   MCD_CSR_DI			BIT(15)		/* mask this channel's interrupt */
#define   MCD_CSR1_TD			BIT(5)		/* the DRAM chips are the large type */
#define   MCD_CSR1_ST			BIT(1)		/* smaller picture: 360x240 */
#define   MCD_CSR1_BE			BIT(0)		/* report bus errors */
#define MCD_CSR_READ			0x1		/* the status register, of one byte */
#define   MCD_STATUS1_DA		BIT(7)		/* the beam is on a visible line */
#define   MCD_STATUS1_PA		BIT(5)		/* the field is odd */
#define   MCD_STATUS2_IT1		BIT(2)		/* channel 1 has interrupted */
#define   MCD_STATUS2_IT2		BIT(1)		/* channel 2 has interrupted */
#define   MCD_STATUS2_BE		BIT(0)		/* there has been a bus error */
#define MCD_DCR				0x2		/* the display command register */
#define   MCD_DCR1_DE			BIT(15)		/* display enable */
#define   MCD_DCR1_CF			BIT(14)		/* the crystal is about 30 MHz, not 28 */
#define   MCD_DCR1_FD			BIT(13)		/* 60 Hz, not 50 */
#define   MCD_DCR1_SM			BIT(12)		/* interlace */
#define   MCD_DCR_CM			BIT(11)		/* 4 bits a pixel, at double resolution */
#define   MCD_DCR_IC			BIT(9)		/* run the ICA */
#define   MCD_DCR_DC			BIT(8)		/* run the DCA */
#define MCD_VSR				0x4		/* address of the pixel data, or "file" */
#define MCD_DDR				0x8		/* the display decoder register */
#define   MCD_DDR_MF			GENMASK(11, 10)	/* a mosaic shows each byte 2 << n times */
#define   MCD_DDR_FT			GENMASK(9, 8)	/* file type; 0 and 1 are bitmaps */
#define     MCD_FILE_RUN_LENGTH		2
#define     MCD_FILE_MOSAIC		3
#define MCD_DCP				0xa		/* address of the DCA */
/* An address has 22 bits. VSR and DCP hold the low 16, and this field of DCR and DDR the rest. */
#define MCD_ADDRESS_TOP			GENMASK(5, 0)

/*
 * Each channel runs two control programs from memory: the ICA before each field, and one
 * line's part of the DCA as each visible line ends. The ICA begins at MCD_ICA in the
 * channel's bank, or one command later for the odd field of an interlaced frame.
 */
#define MCD_ICA				0x400
#define MCD_COMMAND_BYTES		4
#define MCD_DCA_LINE_BYTES		64

#define MCD_OPCODE			GENMASK(31, 24)
#define MCD_OPERAND			GENMASK(23, 0)
#define MCD_STOP			0x00
#define MCD_NOTHING			0x10
#define MCD_LOAD_DCP			0x20
#define MCD_LOAD_DCP_STOP		0x30
#define MCD_JUMP			0x40	/* in the DCA: load VSR */
#define MCD_LOAD_VSR_STOP		0x50
#define MCD_INTERRUPT			0x60
#define MCD_PARAMETERS			0x78
#define   MCD_PARAMETER_CM		BIT(4)
#define   MCD_PARAMETER_MF_FT		GENMASK(3, 0)

/*
 * Opcodes from 0x80 up write their operand to the "command register" of that number, which
 * only a program can reach. A plane is 0 for A, which channel 1 feeds, or 1 for B.
 */
#define MCD_CLUT			0x80		/* plus an entry of MCD_CLUT_BANK */
#define MCD_CLUT_BANK_ENTRIES		64
#define MCD_CLUT_ENTRIES		256
#define MCD_CODING			0xc0		/* each plane's pixel format */
#define   MCD_PLANE_A			GENMASK(3, 0)
#define   MCD_PLANE_B			GENMASK(11, 8)
#define     MCD_CODING_OFF		0
#define     MCD_CODING_CLUT8		1	/* on plane A */
#define     MCD_CODING_RGB555		1	/* on plane B */
#define     MCD_CODING_CLUT7		3
#define     MCD_CODING_CLUT77		4		/* CLUT7, from either half of the CLUT */
#define     MCD_CODING_DYUV		5
#define     MCD_CODING_CLUT4		11
#define   MCD_CODING_EXTERNAL_VIDEO	BIT(18)		/* as the backdrop */
#define   MCD_CODING_TWO_FLAGS		BIT(19)		/* four regions for each flag */
#define   MCD_CODING_UPPER_CLUT		BIT(22)		/* the half that CLUT77 uses */
/*
 * This register has a code for each plane, in the fields MCD_PLANE_A and MCD_PLANE_B. The
 * code says when a pixel is transparent ("clear"): always, when it matches the colour key,
 * when its RGB555 transparency bit is set, or when a region flag is set. MCD_CLEAR_NOT
 * inverts the test.
 */
#define MCD_TRANSPARENCY		0xc1
#define     MCD_CLEAR_ALWAYS		0
#define     MCD_CLEAR_KEY		1
#define     MCD_CLEAR_BIT		2
#define     MCD_CLEAR_FLAG_0		3
#define     MCD_CLEAR_FLAG_1		4
#define     MCD_CLEAR_FLAG_0_OR_KEY	5
#define     MCD_CLEAR_FLAG_1_OR_KEY	6
#define     MCD_CLEAR_UNUSED		7
#define     MCD_CLEAR_NOT		8
#define   MCD_NO_MIXING			BIT(23)
#define MCD_ORDER			0xc2
#define   MCD_B_IN_FRONT		BIT(0)
#define MCD_CLUT_BANK			0xc3
#define MCD_KEY(plane)			(0xc4 + 2 * (plane))
#define MCD_KEY_MASK(plane)		(0xc7 + 2 * (plane))
#define MCD_DYUV_START(plane)		(0xca + (plane))
#define MCD_CURSOR_POSITION		0xcd
#define   MCD_X				GENMASK(9, 0)
#define   MCD_CURSOR_Y			GENMASK(21, 12)
#define MCD_CURSOR_CONTROL		0xce
#define   MCD_CURSOR_COLOUR		GENMASK(3, 0)	/* one bit each for blue, green and red */
#define     MCD_COLOUR_BRIGHT		BIT(3)
#define   MCD_CURSOR_DOUBLE		BIT(15)
#define   MCD_CURSOR_OFF_TIME		GENMASK(18, 16)
#define   MCD_CURSOR_ON_TIME		GENMASK(21, 19)
#define   MCD_CURSOR_INVERTS		BIT(22)
#define   MCD_CURSOR_ON			BIT(23)
#define MCD_CURSOR_PATTERN		0xcf
#define   MCD_CURSOR_ROW		GENMASK(19, 16)
/*
 * A region register acts at its column MCD_X on each line. It sets or clears one of the two
 * region flags, or changes a plane's weight.
 */
#define MCD_REGION(n)			(0xd0 + (n))
#define MCD_REGIONS			8
#define   MCD_REGION_WEIGHT		GENMASK(15, 10)
#define   MCD_REGION_FLAG		BIT(16)
#define   MCD_REGION_OPERATION		GENMASK(23, 20)
#define     MCD_REGION_END		0
#define     MCD_REGION_CLEAR		8
#define     MCD_REGION_SET		9
#define     MCD_REGION_CLEAR_WEIGH_A	12
#define     MCD_REGION_SET_WEIGH_A	13
#define MCD_BACKDROP			0xd8		/* the colour behind both planes */
#define MCD_HOLD(plane)			(0xd9 + (plane))	/* show every nth pixel n times */
#define   MCD_HOLD_FACTOR		GENMASK(7, 0)
#define   MCD_HOLD_ON			BIT(23)
#define MCD_WEIGHT(plane)		(0xdb + (plane))	/* the plane's brightness */
#define   MCD_FULL_WEIGHT		63

/* These are a component's levels in the colour of the cursor or of the backdrop. */
#define MCD_BLACK_LEVEL			16
#define MCD_DIM_LEVEL			122
#define MCD_BRIGHT_LEVEL		230

/* A dot is a pixel of double resolution: two periods of the crystal. */
#define MCD_LINE_DOTS			960
#define MCD_MAX_WIDTH			768
#define MCD_MAX_FIELD_HEIGHT		280

#endif
