/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The limits that the driver would read from each card's registers, for tests with no card. */

#ifndef SELFTESTS_BOARD_LIMITS_H
#define SELFTESTS_BOARD_LIMITS_H

#include "tfbvc_timing.h"

static const struct tfbvc_limits c80_limits = {
	.caps = TFBVC_CAP_MAP_SCANOUT | TFBVC_CAP_NARROW_BUS,
	.dot_max_khz = 4000000, .timer_max_khz = 4000000, .shift_max_khz = 4000000,
	.max_width = 4096, .max_height = 4096,
};

static const struct tfbvc_limits stock_limits = {
	.straps = 1, .vram_bytes = 4 << 20, .bank_bytes = 2 << 20,
	.dot_max_khz = 135000, .timer_max_khz = 50000, .shift_max_khz = 67000,
	.max_width = 4096, .max_height = 4096,
};

static const struct tfbvc_limits tfb_limits = {
	.vram_bytes = 512 << 10, .dot_max_khz = 66000, .timer_max_khz = 33000,
	.max_width = 4096, .max_height = 4096,
};

static const struct tfbvc_limits vsc_limits = {
	.vram_bytes = 1 << 20, .dot_max_khz = 130000, .timer_max_khz = 6450,
	.max_width = 4096, .max_height = 4096,
};

#endif
