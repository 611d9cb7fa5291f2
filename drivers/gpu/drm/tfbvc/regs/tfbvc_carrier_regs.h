/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The carrier card, which puts each of the boards on the PCI bus.
 * Documentation/carrier.rst is its specification.
 */

#ifndef TFBVC_CARRIER_REGS_H
#define TFBVC_CARRIER_REGS_H

#ifdef __KERNEL__
#include <linux/bits.h>
#endif

#define TFBVC_PCI_VENDOR		0x1af4
#define TFBVC_PCI_DEVICE_C80		0x10f0
#define TFBVC_PCI_DEVICE_TFB		0x10f1
#define TFBVC_PCI_DEVICE_VSC		0x10f2
#define TFBVC_PCI_DEVICE_CDI		0x10f3

#define TFBVC_BAR_CARRIER		0
#define TFBVC_BAR_CHIPS			2
#define TFBVC_BAR_VRAM			4

#define TFBVC_CARRIER_BYTES		0x800000
#define TFBVC_CHIPS_MIN_BYTES		0x10000
#define TFBVC_MAX_HEADS			2

/* Identity */
#define TFBVC_ID			0x00
#define   TFBVC_ID_MAGIC		0x56424654	/* "TFBV" */
#define TFBVC_REVISION			0x04
#define TFBVC_CAPS			0x08
#define   TFBVC_CAP_MAP_SCANOUT		BIT(0)
#define   TFBVC_CAP_NARROW_BUS		BIT(1)
#define   TFBVC_CAP_MIXER		BIT(2)
#define   TFBVC_CAP_BLOCK_WRITE		BIT(3)
#define   TFBVC_CAP_SYNC_INPUT		BIT(4)
#define   TFBVC_CAP_CONNECTORS		BIT(5)
#define   TFBVC_CAP_FITTER		BIT(6)
#define   TFBVC_CAP_LIMITS		BIT(7)
#define   TFBVC_CAP_COLOUR		BIT(8)
#define   TFBVC_CAP_INPUT		BIT(9)
#define TFBVC_HEADS			0x0c
#define TFBVC_VRAM_BYTES		0x10
#define TFBVC_BANK_BYTES		0x14
#define TFBVC_MAP_PAGES			0x18
#define TFBVC_LIST_WORDS		0x1c
#define TFBVC_DOT_MAX_KHZ		0x20
#define TFBVC_TIMER_MAX_KHZ		0x24
#define TFBVC_SHIFT_MAX_KHZ		0x28
#define TFBVC_MAX_SIZE			0x2c
#define   TFBVC_WIDTH			GENMASK(15, 0)
#define   TFBVC_HEIGHT			GENMASK(31, 16)
#define TFBVC_STRAPS			0x30	/* each board has its own */
#define TFBVC_OVERLAYS			0x34
#define TFBVC_CURSOR_SIZE		0x38

/* With TFBVC_CAP_LIMITS */
#define TFBVC_BANDWIDTH			0x40	/* in MB/s, or 0 for no limit */
#define TFBVC_SCALERS			0x44
#define TFBVC_FORBIDDEN			0x48
#define   TFBVC_FORBIDDEN_TEARING	BIT(0)

#define TFBVC_RESET			0x70
#define   TFBVC_RESET_CARD		BIT(0)
#define TFBVC_GO_HEADS			0x74	/* a bit for each head */

/* Interrupts and errors */
#define TFBVC_IRQ_STATUS		0x80
#define TFBVC_IRQ_ENABLE		0x84
#define   TFBVC_IRQ_VIDEO(head)		BIT(8 * (head))
#define   TFBVC_IRQ_LIST(head)		BIT(8 * (head) + 1)
#define   TFBVC_IRQ_MONITOR(head)	BIT(8 * (head) + 2)
#define   TFBVC_IRQ_CAPTURE(head)	BIT(8 * (head) + 3)
#define   TFBVC_IRQ_SINK(head)		BIT(8 * (head) + 4)
#define   TFBVC_IRQ_INPUT		BIT(16)
#define   TFBVC_IRQ_ERROR		BIT(31)
#define TFBVC_ERROR			0x90
#define   TFBVC_ERROR_FAULT		BIT(0)
#define   TFBVC_ERROR_LIST		BIT(1)
#define   TFBVC_ERROR_CLOCK		BIT(2)
#define   TFBVC_ERROR_SIZE		BIT(3)
#define   TFBVC_ERROR_LAYER		BIT(4)
#define   TFBVC_ERROR_OVERRUN		BIT(5)
#define   TFBVC_ERROR_OVERLOAD		BIT(6)
#define TFBVC_FAULT_ADDRESS		0x94

/* With TFBVC_CAP_INPUT */
#define TFBVC_INPUT_STATUS		0xa0
#define   TFBVC_INPUT_SIGNAL		BIT(0)
#define TFBVC_INPUT_CLOCK_HZ		0xa4
#define TFBVC_INPUT_LINE		0xa8	/* as TFBVC_SYNC_LINE */
#define TFBVC_INPUT_FIELD		0xac	/* as TFBVC_SYNC_FIELD */
#define TFBVC_INPUT_START		0xb0
#define   TFBVC_INPUT_LEFT		GENMASK(15, 0)	/* in dots */
#define   TFBVC_INPUT_TOP		GENMASK(31, 16)	/* in half lines */
#define TFBVC_INPUT_SIZE		0xb4

/* Each head's registers, from TFBVC_HEAD() */
#define TFBVC_HEAD_BYTES		0x10000
#define TFBVC_HEAD(head)		(TFBVC_HEAD_BYTES * ((head) + 1))

#define TFBVC_CLOCK_HZ			0x00
#define TFBVC_FRAME			0x10
#define TFBVC_BEAM			0x14
#define   TFBVC_BEAM_DOT		GENMASK(15, 0)
#define   TFBVC_BEAM_LINE		GENMASK(31, 16)
#define TFBVC_LINES			0x18
#define   TFBVC_LINES_VISIBLE		GENMASK(15, 0)
#define   TFBVC_LINES_TOTAL		GENMASK(31, 16)
#define TFBVC_LIST_LENGTH		0x20
#define TFBVC_LIST_GO			0x24
#define   TFBVC_GO_WHEN			GENMASK(2, 0)
#define     TFBVC_GO_NEVER		0
#define     TFBVC_GO_NOW		1
#define     TFBVC_GO_AT_LINE		2
#define     TFBVC_GO_AT_BLANK		3
#define     TFBVC_GO_AT_REQUEST		4
#define     TFBVC_GO_AT_INPUT_FRAME	5
#define     TFBVC_GO_AT_CHOSEN_REQUEST	6
#define   TFBVC_GO_LINE			GENMASK(31, 16)
#define   TFBVC_GO_REQUESTS		GENMASK(19, 16)	/* for TFBVC_GO_AT_CHOSEN_REQUEST */
#define TFBVC_LIST_STATUS		0x28
#define   TFBVC_LIST_PENDING		BIT(0)
#define   TFBVC_LIST_FAILED		BIT(1)
#define TFBVC_LIST_FRAME		0x2c
#define TFBVC_SYNC_LINE			0x30	/* in dots */
#define TFBVC_SYNC_FIELD		0x34	/* in half lines */
#define   TFBVC_SYNC_PERIOD		GENMASK(15, 0)
#define   TFBVC_SYNC_PULSE		GENMASK(31, 16)
#define TFBVC_GENLOCK			0x38	/* with TFBVC_CAP_INPUT */
#define   TFBVC_GENLOCK_ON		BIT(0)
#define TFBVC_MONITOR			0x40
#define   TFBVC_MONITOR_CONNECTED	BIT(0)
#define   TFBVC_MONITOR_BAD_LINK	BIT(1)
#define TFBVC_EDID_BYTES		0x44
#define TFBVC_TAP_CONTROL		0x60
#define   TFBVC_TAP_CHECKSUMS		BIT(0)
#define TFBVC_TAP_COUNT			0x64
#define TFBVC_TAP_FRAME			0x68
#define TFBVC_TAP_CRC			0x6c
#define TFBVC_TAP_DEPTH			128
#define TFBVC_CAPTURE_ADDRESS		0x80
#define TFBVC_CAPTURE_PITCH		0x84
#define TFBVC_CAPTURE_SIZE		0x88
#define TFBVC_CAPTURE_COUNT		0x8c
#define TFBVC_EDID			0x8000
#define TFBVC_EDID_MAX_BYTES		0x8000

/* The mixer's layers, from TFBVC_HEAD() + TFBVC_LAYER() */
#define TFBVC_MAX_LAYERS		8
#define TFBVC_LAYER_BYTES		0x40
#define TFBVC_LAYER(layer)		(0x400 + TFBVC_LAYER_BYTES * (layer))
#define TFBVC_LAYER_MAX_SIZE		16384
/* The budget grows with a picture that has more pixels than TFBVC_MIXER_LEAST_PICTURE. */
#define TFBVC_MIXER_LEAST_PICTURE	(4096U * 4096)
#define TFBVC_MIXER_BUDGET(pixels)	(3 * (pixels) + 2 * 512 * 512)

#define TFBVC_LAYER_CONTROL		0x00
#define   TFBVC_LAYER_FORMAT		GENMASK(3, 0)
#define     TFBVC_FORMAT_OFF		0
#define     TFBVC_FORMAT_XRGB8888	1
#define     TFBVC_FORMAT_ARGB8888	2
#define     TFBVC_FORMAT_XBGR8888	3
#define     TFBVC_FORMAT_ABGR8888	4
#define     TFBVC_FORMAT_RGB565		5
#define     TFBVC_FORMAT_XRGB1555	6
#define     TFBVC_FORMAT_ARGB1555	7
#define     TFBVC_FORMAT_YUYV		8
#define     TFBVC_FORMAT_NV12		9
#define     TFBVC_FORMAT_GREY8		10
#define   TFBVC_LAYER_BLEND		GENMASK(5, 4)
#define     TFBVC_BLEND_PREMULTIPLIED	0
#define     TFBVC_BLEND_COVERAGE	1
#define     TFBVC_BLEND_NONE		2
#define   TFBVC_LAYER_MIRROR_X		BIT(8)
#define   TFBVC_LAYER_MIRROR_Y		BIT(9)
#define   TFBVC_LAYER_NEAREST		BIT(10)
#define   TFBVC_LAYER_ENCODING		GENMASK(13, 12)
#define     TFBVC_ENCODING_BT601	0
#define     TFBVC_ENCODING_BT709	1
#define     TFBVC_ENCODING_BT2020	2
#define   TFBVC_LAYER_FULL_RANGE	BIT(14)
#define   TFBVC_LAYER_DEPTH		GENMASK(19, 16)
#define   TFBVC_LAYER_ALPHA		GENMASK(31, 24)
#define TFBVC_LAYER_POSITION		0x04
#define   TFBVC_LAYER_X			GENMASK(15, 0)	/* signed */
#define   TFBVC_LAYER_Y			GENMASK(31, 16)
#define TFBVC_LAYER_SIZE		0x08
#define TFBVC_LAYER_SOURCE_X		0x0c		/* these four in 16.16 */
#define TFBVC_LAYER_SOURCE_Y		0x10
#define TFBVC_LAYER_SOURCE_WIDTH	0x14
#define TFBVC_LAYER_SOURCE_HEIGHT	0x18
#define TFBVC_LAYER_ADDRESS		0x1c
#define TFBVC_LAYER_PITCH		0x20
#define TFBVC_LAYER_CHROMA_ADDRESS	0x24
#define TFBVC_LAYER_CHROMA_PITCH	0x28
#define TFBVC_LAYER_REGS		11

/* Each head's commit list, in the carrier's RAM */
#define TFBVC_LIST_STRIDE		0x10000
#define TFBVC_LIST(head)		(0x100000 + TFBVC_LIST_STRIDE * (head))

#define TFBVC_CMD_OFFSET		GENMASK(23, 0)
#define TFBVC_CMD_OP			GENMASK(31, 28)
#define   TFBVC_OP_WRITE8		1
#define   TFBVC_OP_WRITE16		2
#define   TFBVC_OP_WRITE32		3
#define   TFBVC_OP_COPY			4
#define   TFBVC_OP_WRITE_HEAD		5
#define   TFBVC_OP_BLOCK_WRITE		6
#define   TFBVC_OP_ADD32		7
#define   TFBVC_OP_COPY_ALTERNATE	8

/* The words that follow either kind of copy */
enum tfbvc_copy_word {
	TFBVC_COPY_SOURCE,
	TFBVC_COPY_SOURCE_PITCH,
	TFBVC_COPY_VRAM_OFFSET,
	TFBVC_COPY_VRAM_PITCH,
	TFBVC_COPY_ROW_BYTES,
	TFBVC_COPY_ROWS,
	TFBVC_COPY_WORDS
};

/* The words that follow TFBVC_OP_BLOCK_WRITE */
enum tfbvc_block_word {
	TFBVC_BLOCK_VRAM_OFFSET,
	TFBVC_BLOCK_COUNT,
	TFBVC_BLOCK_MASK,
	TFBVC_BLOCK_COLOUR_LOW,
	TFBVC_BLOCK_COLOUR_HIGH,
	TFBVC_BLOCK_WORDS
};

#define TFBVC_BLOCK_BYTES		32

/* The address map: a 64-bit entry for each page, in the carrier's RAM */
#define TFBVC_MAP			0x400000
#define   TFBVC_MAP_VALID		BIT(0)
#define TFBVC_MAP_ENTRY_BYTES		8
#define TFBVC_PAGE_BYTES		4096

/* In the board's address space the map starts at 0, and video memory here. */
#define TFBVC_VRAM_ADDRESS		0xa0000000

#endif
