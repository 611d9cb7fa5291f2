/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The CD-i Base Case Video board and its MCD210. An offset in the chips' BAR is the
 * board's address less 0x800000. Its bus is a 68000's, so all words are big-endian.
 */

#ifndef TFBVC_CDI_REGS_H
#define TFBVC_CDI_REGS_H

#ifdef __KERNEL__
#include <linux/bits.h>
#endif

#define CDI_BAR_BYTES			0x800000
#define CDI_PAL_CRYSTAL_HZ		30000000
#define CDI_NTSC_CRYSTAL_HZ		30209700

/* Channel n's programs begin in bank n. */
#define MCD_CHANNELS			2
#define MCD_BANK(channel)		(0x200000 * (channel))
#define MCD_SMALL_BANK_BYTES		0x80000
#define MCD_LARGE_BANK_BYTES		0x200000
#define MCD_ADDRESS			GENMASK(21, 0)

/* The interrupt module. Each register repeats for CDI_SELECT_BYTES. */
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
#define   CDI_STATUS_LEVEL		GENMASK(2, 0)
#define   CDI_STATUS_ANY		BIT(4)
#define   CDI_STATUS_OUTPUTS_N		GENMASK(7, 5)

/* The backplane, for which the carrier stands in: two bytes beyond the board */
#define CDI_IACK			0x500000
#define CDI_BACKPLANE			0x500001
#define   CDI_BACKPLANE_IRQE		BIT(0)
#define   CDI_BACKPLANE_IRQF		BIT(1)

/* The chip's registers */
#define MCD_SYSTEM_IO			0x4ffc00
#define MCD_CHANNEL_BYTES		0x10
#define MCD_CHANNEL(channel)		(0x4ffff0 - MCD_CHANNEL_BYTES * (channel))
#define MCD_CSR_WRITE			0x0
#define   MCD_CSR_DI			BIT(15)
#define   MCD_CSR1_TD			BIT(5)
#define   MCD_CSR1_ST			BIT(1)
#define   MCD_CSR1_BE			BIT(0)
#define MCD_CSR_READ			0x1
#define   MCD_STATUS1_DA		BIT(7)
#define   MCD_STATUS1_PA		BIT(5)
#define   MCD_STATUS2_IT1		BIT(2)
#define   MCD_STATUS2_IT2		BIT(1)
#define   MCD_STATUS2_BE		BIT(0)
#define MCD_DCR				0x2
#define   MCD_DCR1_DE			BIT(15)
#define   MCD_DCR1_CF			BIT(14)
#define   MCD_DCR1_FD			BIT(13)
#define   MCD_DCR1_SM			BIT(12)
#define   MCD_DCR_CM			BIT(11)
#define   MCD_DCR_IC			BIT(9)
#define   MCD_DCR_DC			BIT(8)
#define MCD_VSR				0x4
#define MCD_DDR				0x8
#define   MCD_DDR_MF			GENMASK(11, 10)
#define   MCD_DDR_FT			GENMASK(9, 8)
#define     MCD_FILE_RUN_LENGTH		2
#define     MCD_FILE_MOSAIC		3
#define MCD_DCP				0xa
/* In DCR and DDR: the top of the address whose rest is in VSR and DCP */
#define MCD_ADDRESS_TOP			GENMASK(5, 0)

/* Control programs. The ICA begins here in its bank, or a word on in an odd field. */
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

/* From here on, an opcode is the number of the register that it writes. */
#define MCD_CLUT			0x80
#define MCD_CLUT_BANK_ENTRIES		64
#define MCD_CLUT_ENTRIES		256
#define MCD_CODING			0xc0
#define   MCD_PLANE_A			GENMASK(3, 0)
#define   MCD_PLANE_B			GENMASK(11, 8)
#define     MCD_CODING_OFF		0
#define     MCD_CODING_CLUT8		1	/* on plane A */
#define     MCD_CODING_RGB555		1	/* on plane B */
#define     MCD_CODING_CLUT7		3
#define     MCD_CODING_CLUT77		4
#define     MCD_CODING_DYUV		5
#define     MCD_CODING_CLUT4		11
#define   MCD_CODING_EXTERNAL_VIDEO	BIT(18)
#define   MCD_CODING_TWO_FLAGS		BIT(19)
#define   MCD_CODING_UPPER_CLUT		BIT(22)
#define MCD_TRANSPARENCY		0xc1	/* each plane's field is as above */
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
#define   MCD_CURSOR_COLOUR		GENMASK(3, 0)
#define   MCD_CURSOR_DOUBLE		BIT(15)
#define   MCD_CURSOR_OFF_TIME		GENMASK(18, 16)
#define   MCD_CURSOR_ON_TIME		GENMASK(21, 19)
#define   MCD_CURSOR_INVERTS		BIT(22)
#define   MCD_CURSOR_ON			BIT(23)
#define MCD_CURSOR_PATTERN		0xcf
#define   MCD_CURSOR_ROW		GENMASK(19, 16)
#define MCD_REGION(n)			(0xd0 + (n))
#define MCD_REGIONS			8
#define   MCD_REGION_WEIGHT		GENMASK(15, 10)
#define   MCD_REGION_FLAG		BIT(16)
#define   MCD_REGION_OPERATION		GENMASK(23, 20)
#define     MCD_REGION_END		0
#define     MCD_REGION_CLEAR		8
#define     MCD_REGION_SET		9
#define MCD_BACKDROP			0xd8
#define MCD_HOLD(plane)			(0xd9 + (plane))
#define   MCD_HOLD_FACTOR		GENMASK(7, 0)
#define   MCD_HOLD_ON			BIT(23)
#define MCD_WEIGHT(plane)		(0xdb + (plane))
#define   MCD_FULL_WEIGHT		63

/* A dot is a pixel of double resolution: two periods of the crystal. */
#define MCD_LINE_DOTS			960
#define MCD_MAX_WIDTH			768
#define MCD_MAX_FIELD_HEIGHT		280

#endif
