// SPDX-License-Identifier: GPL-2.0-or-later
/* The CD-i board: an MCD210, its two banks of DRAM, and an interrupt module. */

#include "tfbvc_cdi.h"

#define CDI_HSYNC_DOTS		72
#define CDI_VSYNC_HALF_LINES	6

static void tfbvc_cdi_write(struct tfbvc_hw *hw, unsigned int channel, u32 reg, u16 value)
{
	iowrite16be(value, hw->chips + MCD_CHANNEL(channel) + reg);
}

static void tfbvc_cdi_stop(struct tfbvc_hw *hw)
{
	tfbvc_cdi_write(hw, 0, MCD_DCR, MCD_DCR1_CF);
	tfbvc_cdi_write(hw, 1, MCD_DCR, 0);
}

static void tfbvc_cdi_start(struct tfbvc_hw *hw, const struct tfbvc_setup *setup)
{
	struct tfbvc_cdi_timing timing = tfbvc_cdi_timing(setup);
	u32 half_lines = 2 * setup->mode.v.total / tfbvc_cdi_fields(setup);
	void __iomem *chips = hw->chips;

	tfbvc_cdi_write(hw, 0, MCD_CSR_WRITE, timing.csr1);
	tfbvc_cdi_write(hw, 1, MCD_CSR_WRITE, MCD_CSR_DI);
	tfbvc_cdi_write(hw, 0, MCD_DCR, timing.dcr1);
	tfbvc_cdi_write(hw, 1, MCD_DCR, timing.dcr2);
	tfbvc_cdi_write_fixed_programs(hw, setup);
	to_tfbvc_cdi(hw)->frame = CDI_FRAME(0);
	to_tfbvc_cdi(hw)->overlay = (struct tfbvc_overlay_place){ };
	to_tfbvc_cdi(hw)->has_cursor = false;

	/* The interrupt module is to pass on the MCD210's interrupt, and no other. */
	iowrite16be(CDI_RIP | FIELD_PREP(CDI_LEVEL_VDSC, 1), chips + CDI_PRIORITY);
	writeb(0, chips + CDI_DUPLICATE_STATUS);
	writeb(0, chips + CDI_IRQ_ENABLE);

	/* A chip that is strapped as a slave makes no sync, so the carrier has to supply it. */
	if (hw->limits->caps & TFBVC_CAP_SYNC_INPUT) {
		writel(FIELD_PREP(TFBVC_SYNC_PERIOD, MCD_LINE_DOTS) |
		       FIELD_PREP(TFBVC_SYNC_PULSE, CDI_HSYNC_DOTS),
		       hw->head_regs + TFBVC_SYNC_LINE);
		writel(FIELD_PREP(TFBVC_SYNC_PERIOD, half_lines) |
		       FIELD_PREP(TFBVC_SYNC_PULSE, CDI_VSYNC_HALF_LINES),
		       hw->head_regs + TFBVC_SYNC_FIELD);
	}

	tfbvc_set_clock(hw, timing.crystal_hz);
}

static void tfbvc_cdi_clear_interrupt(struct tfbvc_hw *hw)
{
	readb(hw->chips + MCD_CHANNEL(1) + MCD_CSR_READ);
}

static void tfbvc_cdi_queue_colours(struct tfbvc_hw *hw, const struct tfbvc_setup *setup,
				    const struct drm_color_lut *lut)
{
	to_tfbvc_cdi(hw)->black = false;
	tfbvc_cdi_queue_clut(hw, setup, lut);
}

static void tfbvc_cdi_queue_black(struct tfbvc_hw *hw, const struct tfbvc_setup *setup)
{
	to_tfbvc_cdi(hw)->black = true;
}

/* One program describes both planes, so it is written only when all of the commit is known. */
static void tfbvc_cdi_queue_finish(struct tfbvc_hw *hw, const struct tfbvc_setup *setup)
{
	const struct tfbvc_cdi *cdi = to_tfbvc_cdi(hw);
	struct tfbvc_cdi_timing timing = tfbvc_cdi_timing(setup);
	const u16 dcr[MCD_CHANNELS] = {
		timing.dcr1 | FIELD_PREP(MCD_DCR1_DE, !cdi->black),
		timing.dcr2,
	};
	u16 programs = MCD_DCR_IC | FIELD_PREP(MCD_DCR_DC, drm_rect_visible(&cdi->overlay.area));
	unsigned int channel;

	tfbvc_cdi_queue_programs(hw, setup);

	/* Only DCR's high byte is written. Its low byte is part of the address being shown. */
	for (channel = 0; channel < tfbvc_cdi_channels(hw); channel++)
		tfbvc_list_write8(hw->list, MCD_CHANNEL(channel) + MCD_DCR,
				  (dcr[channel] | programs) >> 8);
}

const struct tfbvc_board tfbvc_cdi_board = {
	.name = "cdi",
	.chip = &tfbvc_cdi_chip,
	.flags = TFBVC_BOARD_OWN_LAYOUT | TFBVC_BOARD_PLANES_HOLD_COLOURS,
	.state_bytes = sizeof(struct tfbvc_cdi),
	.chips_bytes = CDI_BAR_BYTES,
	.line_dots = MCD_LINE_DOTS,
	.start = tfbvc_cdi_start,
	.stop = tfbvc_cdi_stop,
	.queue_colours = tfbvc_cdi_queue_colours,
	.queue_black = tfbvc_cdi_queue_black,
	.queue_finish = tfbvc_cdi_queue_finish,
	.clear_interrupt = tfbvc_cdi_clear_interrupt,
	.features = &tfbvc_cdi_features,
};
