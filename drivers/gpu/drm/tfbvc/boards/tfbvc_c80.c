// SPDX-License-Identifier: GPL-2.0-or-later
/* The C80 board: what the core needs of a TMS320C80's video controller and its palette. */

#include "tfbvc_c80.h"
#include "tfbvc_c80_timing.h"
#include "tfbvc_palette.h"

static void tfbvc_c80_tvp_write(struct tfbvc_hw *hw, u8 index, u8 value)
{
	void __iomem *tvp = hw->chips + C80_PALETTE(hw->index);

	to_tfbvc_c80(hw)->tvp[index] = value;
	writeb(index, tvp + TVP_INDEX);
	writeb(value, tvp + TVP_DATA);
}

static void tfbvc_c80_srt_write(struct tfbvc_hw *hw, u32 reg, u32 value)
{
	writel(value, hw->chips + C80_SRT(tfbvc_c80_unit(hw)) + reg);
}

static void tfbvc_c80_srt_queue(struct tfbvc_hw *hw, u32 reg, u32 value)
{
	tfbvc_list_write32(hw->list, C80_SRT(tfbvc_c80_unit(hw)) + reg, value);
}

/* Returns FMEMCTL with the transfers off. HSS says that a shift register holds half a row. */
static u32 tfbvc_c80_fmemctl(struct tfbvc_hw *hw, bool interlaced)
{
	return C80_FMEMCTL_HSS |
	       FIELD_PREP(C80_FMEMCTL_UED, interlaced) |
	       FIELD_PREP(C80_FMEMCTL_TMS, C80_TMS_DISPLAY) |
	       FIELD_PREP(C80_FMEMCTL_EMS, C80_EMS_LINE_OVERFLOW) |
	       FIELD_PREP(C80_FMEMCTL_FTS_TIMER, tfbvc_c80_unit(hw));
}

/* Writes a mode's registers, except FTCTL, which starts the timer. Returns FTCTL's value. */
u16 tfbvc_c80_load(struct tfbvc_hw *hw, const struct tfbvc_setup *setup)
{
	struct tfbvc_c80_timing regs = tfbvc_c80_timing(hw->limits, setup);

	tfbvc_c80_tvp_write(hw, TVP_INPUT_CLOCK, FIELD_PREP(TVP_INPUT_SOURCE, TVP_SOURCE_CLK0));
	tfbvc_c80_tvp_write(hw, TVP_OUTPUT_CLOCK, regs.output_clock);
	tfbvc_c80_tvp_write(hw, TVP_GENERAL, regs.general);
	tfbvc_c80_tvp_write(hw, TVP_AUX, TVP_AUX_SELF_CLOCKED);
	/* The colour table is bypassed for now, since its old colour 0 need not be black. */
	tfbvc_c80_tvp_write(hw, TVP_KEY_CONTROL, 0);
	tfbvc_c80_tvp_write(hw, TVP_CURSOR_CONTROL, 0);
	tfbvc_c80_srt_write(hw, C80_FMEMCTL, tfbvc_c80_fmemctl(hw, setup->mode.interlaced));

	tfbvc_c80_timer_write(hw, C80_HESYNC, regs.hesync);
	tfbvc_c80_timer_write(hw, C80_HEBLNK, regs.heblnk);
	tfbvc_c80_timer_write(hw, C80_HSBLNK, regs.hsblnk);
	tfbvc_c80_timer_write(hw, C80_HTOTAL, regs.htotal);
	tfbvc_c80_timer_write(hw, C80_HBLINE, regs.hbline);
	tfbvc_c80_timer_write(hw, C80_VESYNC, regs.vesync);
	tfbvc_c80_timer_write(hw, C80_VEBLNK, regs.veblnk);
	tfbvc_c80_timer_write(hw, C80_VSBLNK, regs.vsblnk);
	tfbvc_c80_timer_write(hw, C80_VTOTAL, regs.vtotal);
	tfbvc_c80_timer_write(hw, C80_VFTINT, regs.vftint);
	tfbvc_c80_timer_write(hw, C80_HESERR, regs.heserr);
	tfbvc_c80_timer_write(hw, C80_HSAREA, regs.hsarea);
	tfbvc_c80_timer_write(hw, C80_HEAREA, regs.hearea);
	tfbvc_c80_timer_write(hw, C80_HALINE, regs.haline);
	tfbvc_c80_timer_write(hw, C80_VSAREA, regs.vsarea);
	tfbvc_c80_timer_write(hw, C80_VEAREA, regs.vearea);

	/*
	 * The chip compares for equality, so a counter that the last mode left beyond its
	 * new total would run on to 65535. Both counters are put at the start of blanking.
	 */
	tfbvc_c80_timer_write(hw, C80_HCOUNT, regs.hsblnk);
	tfbvc_c80_timer_write(hw, C80_VCOUNT, regs.vsblnk);

	return regs.ftctl;
}

static void tfbvc_c80_start(struct tfbvc_hw *hw, const struct tfbvc_setup *setup)
{
	tfbvc_c80_timer_write(hw, C80_FTCTL, tfbvc_c80_load(hw, setup));
	tfbvc_set_clock(hw, setup->mode.clock_khz * 1000);
}

static void tfbvc_c80_stop(struct tfbvc_hw *hw)
{
	/* Disabling the timer blanks the picture, but the transfers would go on. */
	tfbvc_c80_timer_write(hw, C80_FTCTL, 0);
	tfbvc_c80_srt_write(hw, C80_FMEMCTL, tfbvc_c80_fmemctl(hw, false));
}

static void tfbvc_c80_queue_palette(struct tfbvc_hw *hw, u32 fourcc,
				    const struct drm_color_lut *lut)
{
	u32 tvp = C80_PALETTE(hw->index);
	unsigned int i, component;
	u8 rgb[3];

	tfbvc_list_write8(hw->list, tvp + TVP_READ_MASK, U8_MAX);
	tfbvc_list_write8(hw->list, tvp + TVP_WRITE_ADDRESS, 0);
	for (i = 0; i < TVP_PALETTE_ENTRIES; i++) {
		tfbvc_palette_entry(fourcc, lut, i, rgb);
		for (component = 0; component < ARRAY_SIZE(rgb); component++)
			tfbvc_list_write8(hw->list, tvp + TVP_PALETTE_DATA, rgb[component]);
	}
}

static void tfbvc_c80_queue_colours(struct tfbvc_hw *hw, const struct tfbvc_setup *setup,
				    const struct drm_color_lut *lut)
{
	struct tfbvc_c80_timing regs = tfbvc_c80_timing(hw->limits, setup);
	bool use_palette = lut || setup->format->fourcc != DRM_FORMAT_XRGB8888;

	tfbvc_c80_srt_queue(hw, C80_SAMMASK, regs.sammask);
	tfbvc_c80_tvp_queue(hw, TVP_OUTPUT_CLOCK, regs.output_clock);
	tfbvc_c80_tvp_queue(hw, TVP_MUX1, regs.mux1);
	tfbvc_c80_tvp_queue(hw, TVP_MUX2, regs.mux2);
	/* No key comparison is enabled, so this bit alone chooses the table or the bypass. */
	tfbvc_c80_tvp_queue(hw, TVP_KEY_CONTROL, use_palette ? TVP_KEY_PALETTE : 0);

	if (use_palette)
		tfbvc_c80_queue_palette(hw, setup->format->fourcc, lut);
}

static void tfbvc_c80_queue_scanout(struct tfbvc_hw *hw, const struct tfbvc_setup *setup,
				    u32 address, u32 pitch_bytes)
{
	bool interlaced = setup->mode.interlaced;

	/* With interlace, F1STADR is the odd field's first line; without, it equals F0STADR. */
	tfbvc_c80_srt_queue(hw, C80_F0STADR, address);
	tfbvc_c80_srt_queue(hw, C80_F1STADR, address + interlaced * pitch_bytes);
	tfbvc_c80_srt_queue(hw, C80_LINEINC, pitch_bytes);
	/* The next field reloads these two. Until then they must not name a freed buffer. */
	tfbvc_c80_srt_queue(hw, C80_NEXTADR, address);
	tfbvc_c80_srt_queue(hw, C80_CRNTADR, address);
	tfbvc_c80_srt_queue(hw, C80_FMEMCTL,
			    tfbvc_c80_fmemctl(hw, interlaced) | C80_FMEMCTL_FTS_ENABLE);
	to_tfbvc_c80(hw)->scanout_address = address;
}

static void tfbvc_c80_queue_black(struct tfbvc_hw *hw, const struct tfbvc_setup *setup)
{
	tfbvc_c80_srt_queue(hw, C80_FMEMCTL, tfbvc_c80_fmemctl(hw, setup->mode.interlaced));
}

const struct tfbvc_board tfbvc_c80_board = {
	.name = "c80",
	.chip = &tfbvc_c80_chip,
	.flags = TFBVC_BOARD_MAP_SCANOUT | TFBVC_BOARD_TWO_HEADS | TFBVC_BOARD_VARIABLE_REFRESH,
	.state_bytes = sizeof(struct tfbvc_c80),
	.start = tfbvc_c80_start,
	.stop = tfbvc_c80_stop,
	.queue_colours = tfbvc_c80_queue_colours,
	.queue_scanout = tfbvc_c80_queue_scanout,
	.queue_black = tfbvc_c80_queue_black,
	.features = &tfbvc_c80_features,
};
