// SPDX-License-Identifier: GPL-2.0-or-later
/* The TMS34061 board: the video system controller, a divider and a palette. */

#include <linux/delay.h>

#include <drm/drm_print.h>

#include "tfbvc_board.h"
#include "tfbvc_palette.h"
#include "tfbvc_vsc_timing.h"

static void tfbvc_vsc_write(struct tfbvc_hw *hw, enum vsc_reg reg, u16 value)
{
	writeb(value, hw->chips + VSC_LOW(reg));
	writeb(value >> 8, hw->chips + VSC_HIGH(reg));
}

static void tfbvc_vsc_queue(struct tfbvc_hw *hw, enum vsc_reg reg, u16 value)
{
	tfbvc_list_write8(hw->list, VSC_LOW(reg), value);
	tfbvc_list_write8(hw->list, VSC_HIGH(reg), value >> 8);
}

static void tfbvc_vsc_stop(struct tfbvc_hw *hw)
{
	writel(VSC_LATCH_RESET, hw->chips + VSC_LATCH);
}

static void tfbvc_vsc_start(struct tfbvc_hw *hw, const struct tfbvc_setup *setup)
{
	struct tfbvc_vsc_timing timing = tfbvc_vsc_timing(setup);
	unsigned int reg;

	/*
	 * The counters cannot be written, and one that is beyond a new limit
	 * would run on to 4095. A reset clears them, and blanks the screen too.
	 */
	tfbvc_vsc_stop(hw);
	/* With no dot clock, the counters stay at 0 until their limits are loaded. */
	tfbvc_set_clock(hw, 0);
	writel(timing.latch, hw->chips + VSC_LATCH);

	/* The wait is doubled, since the CPU's clock and the card's need not agree. */
	fsleep(2 * VSC_RESET_WAIT_US);

	for (reg = 0; reg < VSC_TIMING_REGS; reg++)
		tfbvc_vsc_write(hw, reg, timing.regs[reg]);

	tfbvc_set_clock(hw, setup->mode.clock_khz * 1000);
}

/* The chip's interrupt pin stays active until its status is read, and the carrier needs edges. */
static void tfbvc_vsc_clear_interrupt(struct tfbvc_hw *hw)
{
	u8 status = readb(hw->chips + VSC_LOW(VSC_STATUS));

	if (status & (VSC_STATUS_DISPLAY_ERROR | VSC_STATUS_REFRESH_ERROR))
		drm_err_ratelimited(hw->drm, "missed memory cycles (%#x)\n", status);
}

/* A new depth leaves the timing as it is, but changes the pitch, which is in Display Update. */
static void tfbvc_vsc_queue_colours(struct tfbvc_hw *hw, const struct tfbvc_setup *setup,
				    const struct drm_color_lut *lut)
{
	struct tfbvc_vsc_timing timing = tfbvc_vsc_timing(setup);

	tfbvc_list_write32(hw->list, VSC_LATCH, timing.latch);
	tfbvc_vsc_queue(hw, VSC_DISPLAY_UPDATE, timing.regs[VSC_DISPLAY_UPDATE]);
	tfbvc_palette_queue_words(hw, VSC_PALETTE, setup->format->fourcc, lut);
}

/* Display Start is taken as blanking begins, which is just after the list has run. */
static void tfbvc_vsc_queue_scanout(struct tfbvc_hw *hw, const struct tfbvc_setup *setup,
				    u32 address, u32 pitch_bytes)
{
	tfbvc_vsc_queue(hw, VSC_DISPLAY_START, (address - TFBVC_VRAM_ADDRESS) / VSC_TAP_BYTES);
	tfbvc_vsc_queue(hw, VSC_CONTROL_2, VSC_CR2_SCREEN_ENABLE);
}

static void tfbvc_vsc_queue_black(struct tfbvc_hw *hw, const struct tfbvc_setup *setup)
{
	tfbvc_vsc_queue(hw, VSC_CONTROL_2, 0);
}

static void tfbvc_vsc_show_regs(struct tfbvc_hw *hw, struct seq_file *m)
{
	void __iomem *chips = hw->chips;
	unsigned int reg;

	/* Reading the status would take an interrupt away from its handler. */
	for (reg = 0; reg < VSC_REGS; reg++)
		if (reg != VSC_STATUS)
			seq_printf(m, "%s = 0x%02x%02x\n", tfbvc_vsc_reg_names[reg],
				   readb(chips + VSC_HIGH(reg)), readb(chips + VSC_LOW(reg)));

	seq_printf(m, "LATCH = 0x%08x\n", readl(chips + VSC_LATCH));
}

static const struct tfbvc_board_features tfbvc_vsc_features = {
	.show_regs = tfbvc_vsc_show_regs,
};

const struct tfbvc_board tfbvc_vsc_board = {
	.name = "vsc",
	.chip = &tfbvc_vsc_chip,
	.chips_bytes = VSC_BAR_BYTES,
	.start = tfbvc_vsc_start,
	.stop = tfbvc_vsc_stop,
	.queue_colours = tfbvc_vsc_queue_colours,
	.queue_scanout = tfbvc_vsc_queue_scanout,
	.queue_black = tfbvc_vsc_queue_black,
	.clear_interrupt = tfbvc_vsc_clear_interrupt,
	.features = &tfbvc_vsc_features,
};
