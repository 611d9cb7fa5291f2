// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Capturing with the C80's second frame timer and SRT controller. The timer locks to the
 * source's sync, and the controller moves the pixel bus into memory. Section numbers are those
 * of TI's user's guide, SPRU111A.
 */

#include <linux/bitfield.h>
#include <linux/dma-mapping.h>
#include <linux/io-64-nonatomic-hi-lo.h>
#include <linux/log2.h>
#include <linux/math64.h>
#include <linux/timekeeping.h>

#include "regs/tfbvc_c80_regs.h"
#include "regs/tfbvc_carrier_regs.h"
#include "regs/tfbvc_tvp3020_regs.h"
#include "tfbvc_capture_hw.h"

#define TFBVC_CAPTURE_MAX_SIDE		2048
#define TFBVC_CAPTURE_SLOT_BYTES	(TFBVC_INPUT_MAP_BYTES / 2)

/* A pulse takes this long to reach the counters through the pins (4.9). */
#define TFBVC_CAPTURE_SYNC_DELAY_FCLKS	4

/* A reading of the beam is tried again if the CPU was away for longer than this. */
#define TFBVC_CAPTURE_MAX_ERROR_NS	(200 * NSEC_PER_USEC)
#define TFBVC_CAPTURE_TIME_TRIES	3

/*
 * A plain capture writes the whole SAM, and so would spoil the other field's rows. A merge
 * capture reads the memory into the SAM first (5.7.3). The area, unlike blanking, is a
 * rectangle even with interlace.
 */
#define TFBVC_CAPTURE_FMEMCTL						\
	(C80_FMEMCTL_HSS | C80_FMEMCTL_UED |				\
	 FIELD_PREP(C80_FMEMCTL_TMS, C80_TMS_MERGE) |			\
	 FIELD_PREP(C80_FMEMCTL_EMS, C80_EMS_LINE_OVERFLOW) |		\
	 FIELD_PREP(C80_FMEMCTL_FTS_TIMER, TFBVC_INPUT_HEAD))

static struct tfbvc_capture_timing tfbvc_capture_read_timing(void __iomem *carrier)
{
	u32 half_lines = FIELD_GET(TFBVC_SYNC_PERIOD, readl(carrier + TFBVC_INPUT_FIELD));
	u32 half_lines_in_count = half_lines % 2 ? 1 : 2;
	u32 start = readl(carrier + TFBVC_INPUT_START);
	u32 line = readl(carrier + TFBVC_INPUT_LINE);
	u32 size = readl(carrier + TFBVC_INPUT_SIZE);

	return (struct tfbvc_capture_timing){
		.clock_hz = readl(carrier + TFBVC_INPUT_CLOCK_HZ),
		.width = FIELD_GET(TFBVC_WIDTH, size),
		.height = FIELD_GET(TFBVC_HEIGHT, size),
		.interlaced = half_lines % 2,
		.line_dots = FIELD_GET(TFBVC_SYNC_PERIOD, line),
		.hsync_dots = FIELD_GET(TFBVC_SYNC_PULSE, line),
		.left_dots = FIELD_GET(TFBVC_INPUT_LEFT, start),
		.field_counts = half_lines / half_lines_in_count,
		.top_counts = FIELD_GET(TFBVC_INPUT_TOP, start) / half_lines_in_count,
	};
}

/* A faulty card can say anything, and a frame that is too large would overrun its slot. */
static bool tfbvc_capture_timing_is_sound(const struct tfbvc_capture_timing *timing)
{
	return timing->clock_hz &&
	       in_range(timing->width, 1U, TFBVC_CAPTURE_MAX_SIDE) &&
	       in_range(timing->height, 1U, TFBVC_CAPTURE_MAX_SIDE) &&
	       timing->left_dots + timing->width < timing->line_dots &&
	       timing->top_counts + timing->height < timing->field_counts;
}

static void tfbvc_capture_free_spill(void *data)
{
	struct tfbvc_capture_hw *hw = data;

	dma_free_coherent(hw->input->auxdev.dev.parent, TFBVC_PAGE_BYTES, hw->spill_memory,
			  hw->spill);
}

int tfbvc_capture_hw_init(struct tfbvc_capture_hw *hw, struct tfbvc_input_device *input)
{
	struct device *dev = &input->auxdev.dev;

	hw->input = input;
	hw->regs = input->carrier + TFBVC_HEAD(TFBVC_INPUT_HEAD);
	hw->timing = tfbvc_capture_read_timing(input->carrier);
	if (!tfbvc_capture_timing_is_sound(&hw->timing))
		return dev_err_probe(dev, -ERANGE, "the source's timing cannot be captured\n");

	/* dmam_alloc_coherent() would keep the page for as long as the display driver is bound. */
	hw->spill_memory = dma_alloc_coherent(dev->parent, TFBVC_PAGE_BYTES, &hw->spill,
					      GFP_KERNEL);
	if (!hw->spill_memory)
		return -ENOMEM;

	return devm_add_action_or_reset(dev, tfbvc_capture_free_spill, hw);
}

bool tfbvc_capture_hw_has_signal(const struct tfbvc_capture_hw *hw)
{
	return readl(hw->input->carrier + TFBVC_INPUT_STATUS) & TFBVC_INPUT_SIGNAL;
}

bool tfbvc_capture_hw_has_clock(const struct tfbvc_capture_hw *hw)
{
	return readl(hw->regs + TFBVC_CLOCK_HZ);
}

static void tfbvc_capture_timer_write(struct tfbvc_capture_hw *hw, u32 reg, u16 value)
{
	writew(value, hw->input->chips + C80_TIMER(TFBVC_INPUT_HEAD) + reg);
}

static void tfbvc_capture_srt_write(struct tfbvc_capture_hw *hw, u32 reg, u32 value)
{
	writel(value, hw->input->chips + C80_SRT(TFBVC_INPUT_HEAD) + reg);
}

static void tfbvc_capture_tvp_write(struct tfbvc_capture_hw *hw, u8 index, u8 value)
{
	writeb(index, hw->input->chips + C80_PALETTE(TFBVC_INPUT_HEAD) + TVP_INDEX);
	writeb(value, hw->input->chips + C80_PALETTE(TFBVC_INPUT_HEAD) + TVP_DATA);
}

/* For a precise lock, the totals must be the source's (4.8.3). Each limit is a count less 1. */
static void tfbvc_capture_load_timer(struct tfbvc_capture_hw *hw)
{
	const struct tfbvc_capture_timing *timing = &hw->timing;
	u16 left = timing->left_dots - 1, right = left + timing->width;
	u16 top = timing->top_counts - 1, bottom = top + timing->height;
	/*
	 * The top row has to be in the even field, whose vsync ends in mid-line (4.7.1). Nothing
	 * sees the timer's own vsync, so its length can be chosen to make that so.
	 */
	u16 vsync_counts = 2 + top % 2;

	tfbvc_capture_timer_write(hw, C80_HESYNC, timing->hsync_dots - 1);
	tfbvc_capture_timer_write(hw, C80_HEBLNK, left);
	tfbvc_capture_timer_write(hw, C80_HSAREA, left);
	tfbvc_capture_timer_write(hw, C80_HEAREA, right);
	tfbvc_capture_timer_write(hw, C80_HALINE, right);
	tfbvc_capture_timer_write(hw, C80_HSBLNK, right);
	tfbvc_capture_timer_write(hw, C80_HTOTAL, timing->line_dots - 1);
	tfbvc_capture_timer_write(hw, C80_VESYNC, 2 * vsync_counts - 1);
	tfbvc_capture_timer_write(hw, C80_VEBLNK, top);
	tfbvc_capture_timer_write(hw, C80_VSAREA, top);
	tfbvc_capture_timer_write(hw, C80_VEAREA, bottom);
	tfbvc_capture_timer_write(hw, C80_VSBLNK, bottom);
	tfbvc_capture_timer_write(hw, C80_VTOTAL, timing->field_counts - 1);
	tfbvc_capture_timer_write(hw, C80_SETHCT, TFBVC_CAPTURE_SYNC_DELAY_FCLKS);
	tfbvc_capture_timer_write(hw, C80_SETVCT, 0);

	/* From here, the source's vsync comes before the timer's first blanking, and locks it. */
	tfbvc_capture_timer_write(hw, C80_HCOUNT, 0);
	tfbvc_capture_timer_write(hw, C80_VCOUNT, 0);
	tfbvc_capture_timer_write(hw, C80_FTCTL, C80_FTCTL_FTE |
				  FIELD_PREP(C80_FTCTL_IFD, !timing->interlaced) |
				  FIELD_PREP(C80_FTCTL_HPM, C80_PIN_INPUT) |
				  FIELD_PREP(C80_FTCTL_VPM, C80_PIN_INPUT));
}

/* Locks the timer to the source. No transfer is made until a list names a buffer. */
void tfbvc_capture_hw_start(struct tfbvc_capture_hw *hw)
{
	u32 bus_bits = TFBVC_CAPTURE_PIXEL_BYTES * BITS_PER_BYTE;

	/* The palette shows nothing here, but it makes the clocks and sets the bus's width. */
	tfbvc_capture_tvp_write(hw, TVP_INPUT_CLOCK, FIELD_PREP(TVP_INPUT_SOURCE, TVP_SOURCE_CLK0));
	tfbvc_capture_tvp_write(hw, TVP_OUTPUT_CLOCK, TVP_OUTPUT_SCLK_ENABLE);
	tfbvc_capture_tvp_write(hw, TVP_MUX1,
				TVP_MUX1_TRUE_COLOUR | FIELD_PREP(TVP_MUX1_LAYOUT, TVP_LAYOUT_888));
	tfbvc_capture_tvp_write(hw, TVP_MUX2,
				FIELD_PREP(TVP_MUX2_BUS, ilog2(bus_bits / TVP_BUS_MIN_BITS)));

	tfbvc_capture_srt_write(hw, C80_FMEMCTL, TFBVC_CAPTURE_FMEMCTL);
	tfbvc_capture_srt_write(hw, C80_LINEINC, tfbvc_capture_pitch(&hw->timing));
	tfbvc_capture_srt_write(hw, C80_SAMMASK, C80_SAM_BYTES / 2 - TFBVC_CAPTURE_PIXEL_BYTES);

	/* Without the generator, a timer whose pins are inputs would follow the display's timer. */
	writel(0, hw->regs + TFBVC_SYNC_LINE);
	writel(TFBVC_GENLOCK_ON, hw->regs + TFBVC_GENLOCK);
	tfbvc_capture_load_timer(hw);
	writel(hw->timing.clock_hz, hw->regs + TFBVC_CLOCK_HZ);
}

static u64 __iomem *tfbvc_capture_map_entry(struct tfbvc_capture_hw *hw, u32 address)
{
	return hw->input->carrier + TFBVC_MAP + address / TFBVC_PAGE_BYTES * TFBVC_MAP_ENTRY_BYTES;
}

/* Once this returns, the card can reach none of the buffers. */
void tfbvc_capture_hw_stop(struct tfbvc_capture_hw *hw)
{
	tfbvc_capture_hw_cancel(hw);
	tfbvc_capture_srt_write(hw, C80_FMEMCTL, TFBVC_CAPTURE_FMEMCTL);
	tfbvc_capture_timer_write(hw, C80_FTCTL, 0);
	writel(0, hw->regs + TFBVC_CLOCK_HZ);
	writel(0, hw->regs + TFBVC_GENLOCK);
	memset_io(tfbvc_capture_map_entry(hw, hw->input->map_address), 0,
		  TFBVC_INPUT_MAP_BYTES / TFBVC_PAGE_BYTES * TFBVC_MAP_ENTRY_BYTES);

	/* PCI writes are posted, so this read waits for them. */
	readl(hw->regs + TFBVC_CLOCK_HZ);
}

/*
 * Enters a buffer in the slot that the active buffer does not have, and returns its address.
 * After a field's last row, the controller goes on to read and write back the SAM for a next
 * row. So the buffer is followed by enough of the spill page for a row and two SAMs.
 */
static u32 tfbvc_capture_map(struct tfbvc_capture_hw *hw, struct sg_table *buffer)
{
	u32 pitch = tfbvc_capture_pitch(&hw->timing), bytes = pitch * hw->timing.height;
	u32 address, offset = 0;
	struct scatterlist *sg;
	unsigned int i;
	dma_addr_t page;

	hw->slot ^= 1;
	address = hw->input->map_address + hw->slot * TFBVC_CAPTURE_SLOT_BYTES;

	for_each_sgtable_dma_sg(buffer, sg, i) {
		for (page = 0; page < sg_dma_len(sg) && offset < bytes; page += TFBVC_PAGE_BYTES) {
			writeq_relaxed((sg_dma_address(sg) + page) | TFBVC_MAP_VALID,
				       tfbvc_capture_map_entry(hw, address + offset));
			offset += TFBVC_PAGE_BYTES;
		}
	}
	for (; offset < bytes + pitch + 2 * C80_SAM_BYTES; offset += TFBVC_PAGE_BYTES)
		writeq_relaxed(hw->spill | TFBVC_MAP_VALID,
			       tfbvc_capture_map_entry(hw, address + offset));

	return address;
}

static u32 __iomem *tfbvc_capture_srt_queue(u32 __iomem *word, u32 reg, u32 value)
{
	writel(FIELD_PREP(TFBVC_CMD_OP, TFBVC_OP_WRITE32) |
	       FIELD_PREP(TFBVC_CMD_OFFSET, C80_SRT(TFBVC_INPUT_HEAD) + reg), word++);
	writel(value, word++);

	return word;
}

/* Has the transfers switch to @buffer, or stop if that is NULL, when the source's frame ends. */
void tfbvc_capture_hw_submit(struct tfbvc_capture_hw *hw, struct sg_table *buffer)
{
	u32 __iomem *list = hw->input->carrier + TFBVC_LIST(TFBVC_INPUT_HEAD), *end = list;

	if (buffer) {
		u32 odd_offset = hw->timing.interlaced ? tfbvc_capture_pitch(&hw->timing) : 0;
		u32 address = tfbvc_capture_map(hw, buffer);

		end = tfbvc_capture_srt_queue(end, C80_F0STADR, address);
		end = tfbvc_capture_srt_queue(end, C80_F1STADR, address + odd_offset);
		/* The next field reloads these two. Until then they must not name an old buffer. */
		end = tfbvc_capture_srt_queue(end, C80_NEXTADR, address);
		end = tfbvc_capture_srt_queue(end, C80_CRNTADR, address);
	}
	end = tfbvc_capture_srt_queue(end, C80_FMEMCTL, TFBVC_CAPTURE_FMEMCTL |
				      FIELD_PREP(C80_FMEMCTL_FTS_ENABLE, !!buffer));

	writel(end - list, hw->regs + TFBVC_LIST_LENGTH);
	writel(FIELD_PREP(TFBVC_GO_WHEN, TFBVC_GO_AT_INPUT_FRAME), hw->regs + TFBVC_LIST_GO);
}

void tfbvc_capture_hw_cancel(struct tfbvc_capture_hw *hw)
{
	writel(FIELD_PREP(TFBVC_GO_WHEN, TFBVC_GO_NEVER), hw->regs + TFBVC_LIST_GO);
}

/* The carrier's FRAME steps as each field ends. */
u32 tfbvc_capture_hw_field(const struct tfbvc_capture_hw *hw)
{
	return readl(hw->regs + TFBVC_FRAME);
}

u32 tfbvc_capture_hw_list_field(const struct tfbvc_capture_hw *hw)
{
	return readl(hw->regs + TFBVC_LIST_FRAME);
}

static u32 tfbvc_capture_dots_into_field(const struct tfbvc_capture_hw *hw, u32 beam, u32 lines)
{
	u32 visible = FIELD_GET(TFBVC_LINES_VISIBLE, lines);
	u32 line = FIELD_GET(TFBVC_BEAM_LINE, beam);

	if (line < visible)
		line += FIELD_GET(TFBVC_LINES_TOTAL, lines);

	return (line - visible) * hw->timing.line_dots + FIELD_GET(TFBVC_BEAM_DOT, beam);
}

/*
 * Returns the time at which the count of fields became @field. The interrupt may be late, so
 * this works back from where the beam is now.
 */
u64 tfbvc_capture_hw_field_time(const struct tfbvc_capture_hw *hw, u32 field)
{
	const struct tfbvc_capture_timing *timing = &hw->timing;
	unsigned int tries = TFBVC_CAPTURE_TIME_TRIES;
	u32 field_now, beam, lines;
	u64 now, dots;

	do {
		now = ktime_get_ns();
		field_now = tfbvc_capture_hw_field(hw);
		beam = readl(hw->regs + TFBVC_BEAM);
		lines = readl(hw->regs + TFBVC_LINES);
	} while ((tfbvc_capture_hw_field(hw) != field_now ||
		  ktime_get_ns() - now > TFBVC_CAPTURE_MAX_ERROR_NS) && --tries);

	dots = mul_u32_u32(field_now - field,
			   tfbvc_capture_frame_dots(timing) / tfbvc_capture_fields(timing)) +
	       tfbvc_capture_dots_into_field(hw, beam, lines);

	return now - mul_u64_u32_div(dots, NSEC_PER_SEC, timing->clock_hz);
}
