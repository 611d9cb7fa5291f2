/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_CAPTURE_HW_H
#define TFBVC_CAPTURE_HW_H

#include <linux/scatterlist.h>

#include "tfbvc_input_device.h"

#define TFBVC_CAPTURE_PIXEL_BYTES	4

/* The source's timing never changes. A count is a line, or with interlace a half line. */
struct tfbvc_capture_timing {
	u32 clock_hz;
	u32 width;
	u32 height;
	bool interlaced;
	u32 line_dots;
	u32 hsync_dots;
	u32 left_dots;
	u32 field_counts;
	u32 top_counts;
};

/**
 * struct tfbvc_capture_hw - the lent head
 * @input: the loan
 * @regs: the head's registers on the carrier
 * @timing: the source's timing
 * @spill: the bus address of a page that takes the transfers beyond a buffer's end
 * @spill_memory: the CPU's address of that page
 * @slot: which half of the lent map has the buffer that was last submitted
 */
struct tfbvc_capture_hw {
	struct tfbvc_input_device *input;
	void __iomem *regs;
	struct tfbvc_capture_timing timing;
	dma_addr_t spill;
	void *spill_memory;
	unsigned int slot;
};

static inline u32 tfbvc_capture_pitch(const struct tfbvc_capture_timing *timing)
{
	return timing->width * TFBVC_CAPTURE_PIXEL_BYTES;
}

static inline u32 tfbvc_capture_fields(const struct tfbvc_capture_timing *timing)
{
	return timing->interlaced ? 2 : 1;
}

/* Two fields of n half lines are n lines, so this holds with interlace too. */
static inline u32 tfbvc_capture_frame_dots(const struct tfbvc_capture_timing *timing)
{
	return timing->line_dots * timing->field_counts;
}

int tfbvc_capture_hw_init(struct tfbvc_capture_hw *hw, struct tfbvc_input_device *input);
bool tfbvc_capture_hw_has_signal(const struct tfbvc_capture_hw *hw);
bool tfbvc_capture_hw_has_clock(const struct tfbvc_capture_hw *hw);
void tfbvc_capture_hw_start(struct tfbvc_capture_hw *hw);
void tfbvc_capture_hw_stop(struct tfbvc_capture_hw *hw);
void tfbvc_capture_hw_submit(struct tfbvc_capture_hw *hw, struct sg_table *buffer);
void tfbvc_capture_hw_cancel(struct tfbvc_capture_hw *hw);
u32 tfbvc_capture_hw_field(const struct tfbvc_capture_hw *hw);
u32 tfbvc_capture_hw_list_field(const struct tfbvc_capture_hw *hw);
u64 tfbvc_capture_hw_field_time(const struct tfbvc_capture_hw *hw, u32 field);

#endif
