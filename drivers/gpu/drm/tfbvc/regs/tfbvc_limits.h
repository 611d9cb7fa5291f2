/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Each board's limits: the values of the carrier's registers CAPS, STRAPS, VRAM_BYTES,
 * BANK_BYTES, DOT_MAX_KHZ, TIMER_MAX_KHZ, SHIFT_MAX_KHZ and MAX_SIZE.
 *
 * The device takes the values from here, and so do the tools and tests that work without a
 * card. The driver reads the registers instead. Each *_LIMITS macro is a list of initialisers
 * that suits both the driver's struct tfbvc_limits and the device's TfbvcSpec. To use one,
 * include that board's register header too.
 */

#ifndef TFBVC_LIMITS_H
#define TFBVC_LIMITS_H

#include "tfbvc_carrier_regs.h"

/* The carrier puts these limits on every board. */
#define TFBVC_CLOCK_MAX_KHZ		4000000
#define TFBVC_PICTURE_MAX_WIDTH		8192
#define TFBVC_PICTURE_MAX_HEIGHT	8192
#define TFBVC_CARRIER_CAPS		(TFBVC_CAP_CONNECTORS | TFBVC_CAP_LIMITS)

/* Only the default c80 board can fill the carrier's largest picture. */
#define TFBVC_PICTURE_LIMITS \
	.max_width = 4096, \
	.max_height = 4096

/* The default c80 board has no clock limits but the carrier's. */
#define C80_VRAM_BYTES			(32 << 20)

#define TFBVC_C80_LIMITS \
	.caps = TFBVC_CAP_MAP_SCANOUT | TFBVC_CAP_NARROW_BUS | TFBVC_CAP_MIXER | \
		TFBVC_CAP_BLOCK_WRITE | TFBVC_CAP_SYNC_INPUT | TFBVC_CAP_FITTER | \
		TFBVC_CAP_COLOUR | TFBVC_CARRIER_CAPS, \
	.vram_bytes = C80_VRAM_BYTES, \
	.bank_bytes = C80_VRAM_BYTES, \
	.dot_max_khz = TFBVC_CLOCK_MAX_KHZ, \
	.timer_max_khz = TFBVC_CLOCK_MAX_KHZ, \
	.shift_max_khz = TFBVC_CLOCK_MAX_KHZ, \
	.max_width = TFBVC_PICTURE_MAX_WIDTH, \
	.max_height = TFBVC_PICTURE_MAX_HEIGHT

/* The stock c80 board has the wiring, the memory and the parts of TI's application report. */
#define C80_STOCK_TIMER			1
#define C80_STOCK_BANK_BYTES		(2 << 20)
#define C80_STOCK_BANKS			2
#define C80_STOCK_DOT_MAX_KHZ		135000
#define C80_STOCK_FCLK_MAX_KHZ		50000
#define C80_STOCK_SCLK_MAX_KHZ		67000

#define TFBVC_C80_STOCK_LIMITS \
	.caps = TFBVC_CAP_BLOCK_WRITE | TFBVC_CAP_SYNC_INPUT | TFBVC_CARRIER_CAPS, \
	.straps = C80_STOCK_TIMER ? C80_STRAP_FIRST_TIMER : 0, \
	.vram_bytes = C80_STOCK_BANKS * C80_STOCK_BANK_BYTES, \
	.bank_bytes = C80_STOCK_BANK_BYTES, \
	.dot_max_khz = C80_STOCK_DOT_MAX_KHZ, \
	.timer_max_khz = C80_STOCK_FCLK_MAX_KHZ, \
	.shift_max_khz = C80_STOCK_SCLK_MAX_KHZ, \
	TFBVC_PICTURE_LIMITS

/* The tfb board has one or two ranks of memory. The macro describes the board with two. */
#define TFB_RANK_KIB			256
#define TFB_MAX_RANKS			2
/*
 * The TFB moves 16 bits of pixels for each "scaled clock", at up to 33 MHz (section 1.3 of its
 * specification). At 8 bits a pixel or fewer, the board's 2:1 multiplexer allows a dot clock of
 * twice that rate (4.2).
 */
#define TFB_DOT_MAX_KHZ			66000
#define TFB_SCALED_MAX_KHZ		33000

#define TFBVC_TFB_LIMITS \
	.caps = TFBVC_CAP_SYNC_INPUT | TFBVC_CARRIER_CAPS, \
	.vram_bytes = TFB_MAX_RANKS * TFB_RANK_KIB << 10, \
	.bank_bytes = TFB_MAX_RANKS * TFB_RANK_KIB << 10, \
	.dot_max_khz = TFB_DOT_MAX_KHZ, \
	.timer_max_khz = TFB_SCALED_MAX_KHZ, \
	.shift_max_khz = TFB_SCALED_MAX_KHZ / 2, \
	TFBVC_PICTURE_LIMITS

#define VSC_DOT_MAX_KHZ			130000

#define TFBVC_VSC_LIMITS \
	.caps = TFBVC_CAP_SYNC_INPUT | TFBVC_CARRIER_CAPS, \
	.vram_bytes = VSC_VRAM_BYTES, \
	.bank_bytes = VSC_VRAM_BYTES, \
	.dot_max_khz = VSC_DOT_MAX_KHZ, \
	.timer_max_khz = VSC_VIDCLK_MAX_KHZ, \
	.shift_max_khz = VSC_DOT_MAX_KHZ / VSC_WORD_BYTES, \
	TFBVC_PICTURE_LIMITS

/*
 * The cdi board has one or two banks of memory, small or large. The macro describes the board
 * with two large banks. The fastest dot clock is half of the NTSC crystal's rate, rounded up.
 */
#define CDI_DOT_MAX_KHZ			((CDI_NTSC_CRYSTAL_HZ / 2 + 999) / 1000)

#define TFBVC_CDI_LIMITS \
	.caps = TFBVC_CARRIER_CAPS, \
	.vram_bytes = 2 * MCD_LARGE_BANK_BYTES, \
	.bank_bytes = MCD_LARGE_BANK_BYTES, \
	.dot_max_khz = CDI_DOT_MAX_KHZ, \
	TFBVC_PICTURE_LIMITS

#endif
