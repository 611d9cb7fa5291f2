/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The carrier's registers that give a board's limits. The option ROM reads them with this too. */

#ifndef TFBVC_IDENTITY_H
#define TFBVC_IDENTITY_H

#include <linux/io.h>

#include "tfbvc_timing.h"

/* The driver's arithmetic is sound for pictures up to this size. */
#define TFBVC_MAX_SIDE	8192U

static inline struct tfbvc_limits tfbvc_read_limits(void __iomem *carrier)
{
	u32 max_size = readl(carrier + TFBVC_MAX_SIZE);

	return (struct tfbvc_limits){
		.caps = readl(carrier + TFBVC_CAPS),
		.straps = readl(carrier + TFBVC_STRAPS),
		.vram_bytes = readl(carrier + TFBVC_VRAM_BYTES),
		.bank_bytes = readl(carrier + TFBVC_BANK_BYTES),
		/* A dot clock has to fit 32 bits in Hz, whatever a faulty card says. */
		.dot_max_khz = min(readl(carrier + TFBVC_DOT_MAX_KHZ), U32_MAX / 1000),
		.timer_max_khz = readl(carrier + TFBVC_TIMER_MAX_KHZ),
		.shift_max_khz = readl(carrier + TFBVC_SHIFT_MAX_KHZ),
		.max_width = min_t(u32, FIELD_GET(TFBVC_WIDTH, max_size), TFBVC_MAX_SIDE),
		.max_height = min_t(u32, FIELD_GET(TFBVC_HEIGHT, max_size), TFBVC_MAX_SIDE),
	};
}

#endif
