// SPDX-License-Identifier: GPL-2.0-or-later
/* The TFB board: Apple's frame buffer controller and a colour table. */

#include <linux/delay.h>

#include "tfbvc_board.h"
#include "tfbvc_palette.h"
#include "tfbvc_tfb_timing.h"

/* Soft reset must last three clocks after the last write (TFB Specification, 3.4). */
#define TFB_SETTLE_CLOCKS	3

/*
 * The chip's registers cannot be read, so @regs is a copy. It is written under
 * &tfbvc_device.list_lock or by start and stop, and debugfs reads it with no lock.
 */
struct tfbvc_tfb {
	struct tfbvc_hw hw;
	u8 regs[TFB_REGS];
};

static u8 *tfbvc_tfb_regs(struct tfbvc_hw *hw)
{
	return container_of(hw, struct tfbvc_tfb, hw)->regs;
}

static void tfbvc_tfb_load(struct tfbvc_hw *hw, unsigned int reg)
{
	writeb(tfbvc_tfb_regs(hw)[reg], hw->chips + TFB_REG(reg));
}

static void tfbvc_tfb_queue(struct tfbvc_hw *hw, unsigned int reg)
{
	tfbvc_list_write8(hw->list, TFB_REG(reg), tfbvc_tfb_regs(hw)[reg]);
}

static void tfbvc_tfb_set_running(struct tfbvc_hw *hw, bool running)
{
	tfb_set(tfbvc_tfb_regs(hw), TFB_SOFTRESET_N, running);
	tfbvc_tfb_load(hw, TFB_REG_CONTROL);
}

static void tfbvc_tfb_start(struct tfbvc_hw *hw, const struct tfbvc_setup *setup)
{
	struct tfbvc_tfb_timing timing = tfbvc_tfb_timing(setup);
	void __iomem *chips = hw->chips;
	unsigned int i;

	memcpy(tfbvc_tfb_regs(hw), timing.regs, TFB_REGS);
	tfb_set(tfbvc_tfb_regs(hw), TFB_SOFTRESET_N, 0);

	/*
	 * We cannot read POLARITY. If it is clear, the addresses are inverted, and
	 * this write reaches the control register and sets it. If it is set, this
	 * one reaches a register that is loaded again below.
	 */
	writeb(tfbvc_tfb_regs(hw)[TFB_REG_CONTROL], chips + TFB_REG(TFB_INVERTED(TFB_REG_CONTROL)));
	for (i = 0; i < TFB_REGS; i++)
		tfbvc_tfb_load(hw, i);

	for (i = 0; i < TFB_CLUT_ENTRIES; i++)
		writel(0, chips + TFB_CLUT + i * sizeof(u32));

	/* The wait is doubled, since the CPU's clock and the dot clock need not agree. */
	tfbvc_set_clock(hw, setup->mode.clock_khz * 1000);
	fsleep(DIV_ROUND_UP(2 * TFB_SETTLE_CLOCKS * setup->step_dots * 1000,
			    setup->mode.clock_khz));
	tfbvc_tfb_set_running(hw, true);
}

static void tfbvc_tfb_stop(struct tfbvc_hw *hw)
{
	tfbvc_tfb_set_running(hw, false);
}

static void tfbvc_tfb_queue_colours(struct tfbvc_hw *hw, const struct tfbvc_setup *setup,
				    const struct drm_color_lut *lut)
{
	tfbvc_palette_queue_words(hw, TFB_CLUT, setup->format->fourcc, lut);
}

/* BASE is in three registers; the list writes them between two fields. */
static void tfbvc_tfb_queue_scanout(struct tfbvc_hw *hw, const struct tfbvc_setup *setup,
				    u32 address, u32 pitch_bytes)
{
	tfb_set(tfbvc_tfb_regs(hw), TFB_BASE, (address - TFBVC_VRAM_ADDRESS) / TFB_WORD_BYTES);
	tfbvc_tfb_queue(hw, TFB_REG_BASE_LOW);
	tfbvc_tfb_queue(hw, TFB_REG_BASE_MIDDLE);
	tfbvc_tfb_queue(hw, TFB_REG_CONTROL);
}

/* The chip cannot blank without losing sync, so every colour becomes black instead. */
static void tfbvc_tfb_queue_black(struct tfbvc_hw *hw, const struct tfbvc_setup *setup)
{
	unsigned int i;

	for (i = 0; i < TFB_CLUT_ENTRIES; i++)
		tfbvc_list_write32(hw->list, TFB_CLUT + i * sizeof(u32), 0);
}

static void tfbvc_tfb_show_regs(struct tfbvc_hw *hw, struct seq_file *m)
{
	unsigned int i;

	for (i = 0; i < TFB_REGS; i++)
		seq_printf(m, "REG_%02X = 0x%02x\n", TFB_REG(i), READ_ONCE(tfbvc_tfb_regs(hw)[i]));
}

static const struct tfbvc_board_features tfbvc_tfb_features = {
	.show_regs = tfbvc_tfb_show_regs,
};

const struct tfbvc_board tfbvc_tfb_board = {
	.name = "tfb",
	.chip = &tfbvc_tfb_chip,
	.state_bytes = sizeof(struct tfbvc_tfb),
	.start = tfbvc_tfb_start,
	.stop = tfbvc_tfb_stop,
	.queue_colours = tfbvc_tfb_queue_colours,
	.queue_scanout = tfbvc_tfb_queue_scanout,
	.queue_black = tfbvc_tfb_queue_black,
	.features = &tfbvc_tfb_features,
};
