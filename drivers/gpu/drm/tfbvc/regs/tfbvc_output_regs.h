/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The blocks of the carrier that lie between a head's picture and its monitor. Their offsets
 * count from TFBVC_HEAD(). Documentation/carrier-outputs.rst is their specification.
 */

#ifndef TFBVC_OUTPUT_REGS_H
#define TFBVC_OUTPUT_REGS_H

#ifdef __KERNEL__
#include <linux/bits.h>
#endif

/* The fitter, with TFBVC_CAP_FITTER */
#define TFBVC_FIT_SOURCE		0xa0	/* a size, or 0 for off */
#define TFBVC_FIT_POSITION		0xa4
#define   TFBVC_FIT_X			GENMASK(15, 0)
#define   TFBVC_FIT_Y			GENMASK(31, 16)
#define TFBVC_FIT_SIZE			0xa8

/* The rest comes with TFBVC_CAP_CONNECTORS. */
#define TFBVC_CONNECTOR			0x100
#define   TFBVC_CONNECTOR_TYPE		GENMASK(3, 0)
#define     TFBVC_TYPE_VIRTUAL		0
#define     TFBVC_TYPE_HDMI		1
#define     TFBVC_TYPE_DP		2
#define     TFBVC_TYPE_EDP		3
#define     TFBVC_TYPE_VGA		4
#define     TFBVC_TYPE_COMPOSITE	5
#define   TFBVC_CONNECTOR_TOP		GENMASK(5, 4)	/* the panel's side that is up */
#define     TFBVC_TOP_NORMAL		0
#define     TFBVC_TOP_BOTTOM		1
#define     TFBVC_TOP_LEFT		2
#define     TFBVC_TOP_RIGHT		3

/* The transmitter */
#define TFBVC_TX_CONTROL		0x104
#define   TFBVC_TX_MANUAL		BIT(0)
#define   TFBVC_TX_ENABLE		BIT(1)
#define   TFBVC_TX_BITS			GENMASK(7, 4)	/* in a component: 6, 8, 10 or 12 */
#define   TFBVC_TX_LIMITED_RANGE	BIT(8)
#define   TFBVC_TX_SCRAMBLE		BIT(9)
#define   TFBVC_TX_USE_VSC		BIT(10)
#define   TFBVC_TX_TV_STANDARD		GENMASK(13, 12)
#define     TFBVC_TV_NTSC		0
#define     TFBVC_TV_PAL		1
#define     TFBVC_TV_MONOCHROME		2
#define TFBVC_TMDS_MAX_KHZ		600000
#define TFBVC_TMDS_UNSCRAMBLED_MAX_KHZ	340000

/* The rate and the pattern have the codes of DisplayPort's DPCD. */
#define TFBVC_TX_LINK			0x108
#define   TFBVC_LINK_RATE		GENMASK(7, 0)
#define   TFBVC_LINK_LANES		GENMASK(10, 8)
#define   TFBVC_LINK_PATTERN		GENMASK(15, 12)
#define   TFBVC_LINK_SWING		GENMASK(17, 16)
#define   TFBVC_LINK_PRE_EMPHASIS	GENMASK(19, 18)

#define TFBVC_BACKLIGHT			0x10c
#define   TFBVC_BACKLIGHT_LEVEL		GENMASK(7, 0)

#define TFBVC_PACKET_ENABLE		0x110	/* a bit for each slot */
#define TFBVC_PACKET_SLOTS		4
#define TFBVC_PACKET_WORDS		9
#define TFBVC_PACKET_STRIDE		0x40
#define TFBVC_PACKET(slot)		(0x200 + TFBVC_PACKET_STRIDE * (slot))

/* The I2C controller for DDC, on HDMI and VGA */
#define TFBVC_DDC_COMMAND		0x120
#define   TFBVC_DDC_BYTE		GENMASK(7, 0)
#define   TFBVC_DDC_OP			GENMASK(9, 8)
#define     TFBVC_DDC_START		0
#define     TFBVC_DDC_WRITE		1
#define     TFBVC_DDC_READ		2
#define     TFBVC_DDC_STOP		3
#define TFBVC_DDC_STATUS		0x124	/* has TFBVC_DDC_BYTE too */
#define   TFBVC_DDC_NACK		BIT(8)

/* DisplayPort's AUX channel. The commands and the replies have the standard's codes. */
#define TFBVC_AUX_REQUEST		0x130
#define   TFBVC_AUX_ADDRESS		GENMASK(19, 0)
#define   TFBVC_AUX_CODE		GENMASK(23, 20)
#define   TFBVC_AUX_LENGTH		GENMASK(28, 24)
#define TFBVC_AUX_REPLY			0x134	/* has TFBVC_AUX_CODE and TFBVC_AUX_LENGTH too */
#define   TFBVC_AUX_TIMEOUT		BIT(31)
#define TFBVC_AUX_DATA			0x140
#define TFBVC_AUX_DATA_BYTES		16

#endif
