// SPDX-License-Identifier: GPL-2.0-or-later
/* The TFB board: Apple's frame buffer controller and a colour table. */

#include <linux/delay.h>
#include <linux/seq_file.h>

#include "tfbvc_drv.h"
#include "tfbvc_tfb_timing.h"

/* Soft reset must go on for three scaled clocks after the last write (3.4). */
#define TFB_SETTLE_CLOCKS	3

static_assert(TFB_REGS <= TFBVC_WRITE_ONLY_REGS);

static void tfbvc_tfb_load(struct tfbvc_head *head, unsigned int reg)
{
	writeb(head->written[reg], head->tfbvc->chips + TFB_REG(reg));
}

static void tfbvc_tfb_queue(struct tfbvc_head *head, unsigned int reg)
{
	tfbvc_list_write8(head, TFB_REG(reg), head->written[reg]);
}

static void tfbvc_tfb_set_running(struct tfbvc_head *head, bool running)
{
	tfb_set(head->written, TFB_SOFTRESET_N, running);
	tfbvc_tfb_load(head, TFB_REG_CONTROL);
}

static void tfbvc_tfb_start(struct tfbvc_head *head, const struct tfbvc_setup *setup)
{
	struct tfbvc_tfb_timing timing = tfbvc_tfb_timing(setup);
	void __iomem *chips = head->tfbvc->chips;
	unsigned int i;

	memcpy(head->written, timing.regs, TFB_REGS);
	tfb_set(head->written, TFB_SOFTRESET_N, 0);

	/*
	 * We cannot read POLARITY. If it is clear, the addresses are inverted, and
	 * this write reaches the control register and sets it. If it is set, this
	 * one reaches a register that is loaded again below.
	 */
	writeb(head->written[TFB_REG_CONTROL], chips + TFB_REG(TFB_INVERTED(TFB_REG_CONTROL)));
	for (i = 0; i < TFB_REGS; i++)
		tfbvc_tfb_load(head, i);

	for (i = 0; i < TFB_CLUT_ENTRIES; i++)
		writel(0, chips + TFB_CLUT + i * sizeof(u32));

	/* Twice over, since the CPU's idea of time is only so good. */
	tfbvc_set_clock(head, setup->mode.clock_khz * 1000);
	fsleep(DIV_ROUND_UP(2 * TFB_SETTLE_CLOCKS * setup->step_dots * 1000,
			    setup->mode.clock_khz));
	tfbvc_tfb_set_running(head, true);
}

static void tfbvc_tfb_stop(struct tfbvc_head *head)
{
	tfbvc_tfb_set_running(head, false);
}

static void tfbvc_tfb_queue_colours(struct tfbvc_head *head, const struct tfbvc_setup *setup,
				    const struct drm_color_lut *lut)
{
	tfbvc_palette_queue_words(head, TFB_CLUT, setup->format->fourcc, lut);
}

/* BASE is in three registers; the list writes them between two fields. */
static void tfbvc_tfb_queue_scanout(struct tfbvc_head *head, const struct tfbvc_setup *setup,
				    u32 address, u32 pitch_bytes)
{
	tfb_set(head->written, TFB_BASE, (address - TFBVC_VRAM_ADDRESS) / TFB_WORD_BYTES);
	tfbvc_tfb_queue(head, TFB_REG_BASE_LOW);
	tfbvc_tfb_queue(head, TFB_REG_BASE_MIDDLE);
	tfbvc_tfb_queue(head, TFB_REG_CONTROL);
}

/* The chip cannot blank without losing sync. */
static void tfbvc_tfb_queue_black(struct tfbvc_head *head, const struct tfbvc_setup *setup)
{
	unsigned int i;

	for (i = 0; i < TFB_CLUT_ENTRIES; i++)
		tfbvc_list_write32(head, TFB_CLUT + i * sizeof(u32), 0);
}

static void tfbvc_tfb_show_regs(struct tfbvc_head *head, struct seq_file *m)
{
	unsigned int i;

	for (i = 0; i < TFB_REGS; i++)
		seq_printf(m, "REG_%02X = 0x%02x\n", TFB_REG(i), READ_ONCE(head->written[i]));
}

const struct tfbvc_board tfbvc_tfb_board = {
	.name = "tfb",
	.chip = &tfbvc_tfb_chip,
	.start = tfbvc_tfb_start,
	.stop = tfbvc_tfb_stop,
	.queue_colours = tfbvc_tfb_queue_colours,
	.queue_scanout = tfbvc_tfb_queue_scanout,
	.queue_black = tfbvc_tfb_queue_black,
	.show_regs = tfbvc_tfb_show_regs,
};
