// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The C80 board: a TMS320C80's video controller and a TVP3020 palette. A head
 * is one frame timer, the SRT controller of the same number, and a palette.
 */

#include <linux/delay.h>
#include <linux/seq_file.h>

#include "tfbvc_c80.h"
#include "regs/tfbvc_c80_regs.h"
#include "tfbvc_c80_timing.h"
#include "regs/tfbvc_tvp3020_regs.h"

/* The FCLKs by which a counter is loaded late: by a pin (4.9), by frame lock (4.11) */
#define C80_SETHCT_FOR_PINS	4
#define C80_SETHCT_FOR_LOCK	1

static_assert(TVP_INDIRECT_REGS <= TFBVC_WRITE_ONLY_REGS);

static unsigned int tfbvc_c80_unit(struct tfbvc_head *head)
{
	return head->index + FIELD_GET(C80_STRAP_FIRST_TIMER, head->tfbvc->limits.straps);
}

static void tfbvc_c80_timer_write(struct tfbvc_head *head, u32 reg, u16 value)
{
	writew(value, head->tfbvc->chips + C80_TIMER(tfbvc_c80_unit(head)) + reg);
}

static void tfbvc_c80_tvp_write(struct tfbvc_head *head, u8 index, u8 value)
{
	void __iomem *tvp = head->tfbvc->chips + C80_PALETTE(head->index);

	head->written[index] = value;
	writeb(index, tvp + TVP_INDEX);
	writeb(value, tvp + TVP_DATA);
}

static void tfbvc_c80_timer_update(struct tfbvc_head *head, u32 reg, u16 clear, u16 set)
{
	u16 value = readw(head->tfbvc->chips + C80_TIMER(tfbvc_c80_unit(head)) + reg);

	tfbvc_c80_timer_write(head, reg, (value & ~clear) | set);
}

static void tfbvc_c80_timer_queue(struct tfbvc_head *head, u32 reg, u16 value)
{
	tfbvc_list_write16(head, C80_TIMER(tfbvc_c80_unit(head)) + reg, value);
}

static void tfbvc_c80_srt_write(struct tfbvc_head *head, u32 reg, u32 value)
{
	writel(value, head->tfbvc->chips + C80_SRT(tfbvc_c80_unit(head)) + reg);
}

static void tfbvc_c80_srt_queue(struct tfbvc_head *head, u32 reg, u32 value)
{
	tfbvc_list_write32(head, C80_SRT(tfbvc_c80_unit(head)) + reg, value);
}

void tfbvc_c80_tvp_queue(struct tfbvc_head *head, u8 index, u8 value)
{
	head->written[index] = value;
	tfbvc_list_write8(head, C80_PALETTE(head->index) + TVP_INDEX, index);
	tfbvc_list_write8(head, C80_PALETTE(head->index) + TVP_DATA, value);
}

/* FMEMCTL with the frame memory off. The VRAMs' SAM is half a row long. */
static u32 tfbvc_c80_fmemctl(struct tfbvc_head *head, bool interlaced)
{
	return C80_FMEMCTL_HSS |
	       FIELD_PREP(C80_FMEMCTL_UED, interlaced) |
	       FIELD_PREP(C80_FMEMCTL_TMS, C80_TMS_DISPLAY) |
	       FIELD_PREP(C80_FMEMCTL_EMS, C80_EMS_LINE_OVERFLOW) |
	       FIELD_PREP(C80_FMEMCTL_FTS_TIMER, tfbvc_c80_unit(head));
}

/* All but FTCTL, whose value it returns, and the clock. */
static u16 tfbvc_c80_load(struct tfbvc_head *head, const struct tfbvc_setup *setup)
{
	struct tfbvc_c80_timing regs = tfbvc_c80_timing(&head->tfbvc->limits, setup);

	tfbvc_c80_tvp_write(head, TVP_INPUT_CLOCK, FIELD_PREP(TVP_INPUT_SOURCE, TVP_SOURCE_CLK0));
	tfbvc_c80_tvp_write(head, TVP_OUTPUT_CLOCK, regs.output_clock);
	tfbvc_c80_tvp_write(head, TVP_GENERAL, regs.general);
	tfbvc_c80_tvp_write(head, TVP_AUX, TVP_AUX_SELF_CLOCKED);
	/* Around the palette, whose old colour 0 need not be black. */
	tfbvc_c80_tvp_write(head, TVP_KEY_CONTROL, 0);
	tfbvc_c80_tvp_write(head, TVP_CURSOR_CONTROL, 0);
	tfbvc_c80_srt_write(head, C80_FMEMCTL, tfbvc_c80_fmemctl(head, setup->mode.interlaced));

	tfbvc_c80_timer_write(head, C80_HESYNC, regs.hesync);
	tfbvc_c80_timer_write(head, C80_HEBLNK, regs.heblnk);
	tfbvc_c80_timer_write(head, C80_HSBLNK, regs.hsblnk);
	tfbvc_c80_timer_write(head, C80_HTOTAL, regs.htotal);
	tfbvc_c80_timer_write(head, C80_HBLINE, regs.hbline);
	tfbvc_c80_timer_write(head, C80_VESYNC, regs.vesync);
	tfbvc_c80_timer_write(head, C80_VEBLNK, regs.veblnk);
	tfbvc_c80_timer_write(head, C80_VSBLNK, regs.vsblnk);
	tfbvc_c80_timer_write(head, C80_VTOTAL, regs.vtotal);
	tfbvc_c80_timer_write(head, C80_VFTINT, regs.vftint);
	tfbvc_c80_timer_write(head, C80_HESERR, regs.heserr);
	tfbvc_c80_timer_write(head, C80_HSAREA, regs.hsarea);
	tfbvc_c80_timer_write(head, C80_HEAREA, regs.hearea);
	tfbvc_c80_timer_write(head, C80_HALINE, regs.haline);
	tfbvc_c80_timer_write(head, C80_VSAREA, regs.vsarea);
	tfbvc_c80_timer_write(head, C80_VEAREA, regs.vearea);

	/*
	 * The limits are equality matches: a counter that the last mode left
	 * beyond its new total would run on to 65535. Start where blanking does.
	 */
	tfbvc_c80_timer_write(head, C80_HCOUNT, regs.hsblnk);
	tfbvc_c80_timer_write(head, C80_VCOUNT, regs.vsblnk);

	return regs.ftctl;
}

static void tfbvc_c80_start(struct tfbvc_head *head, const struct tfbvc_setup *setup)
{
	tfbvc_c80_timer_write(head, C80_FTCTL, tfbvc_c80_load(head, setup));
	tfbvc_set_clock(head, setup->mode.clock_khz * 1000);
}

/*
 * Only timer 1 can be locked, but it may be the one that is running, and a lock
 * would then make its picture jump. So the new timer first listens to the other's
 * sync pins, which works either way round, and the lock finds them in step.
 */
static void tfbvc_c80_start_in_step(struct tfbvc_head *head, const struct tfbvc_setup *setup)
{
	const struct tfbvc_mode *mode = &setup->mode;
	struct tfbvc_head *slave = &head->tfbvc->heads[1];
	u32 frame_us = DIV_ROUND_UP_ULL(1000ULL * mode->h.total * mode->v.total, mode->clock_khz);
	u16 ftctl = tfbvc_c80_load(head, setup);

	tfbvc_c80_timer_write(head, C80_SETHCT, C80_SETHCT_FOR_PINS);
	tfbvc_c80_timer_write(head, C80_FTCTL,
			      (ftctl & C80_FTCTL_IFD) |
			      FIELD_PREP(C80_FTCTL_HPM, C80_PIN_INPUT) |
			      FIELD_PREP(C80_FTCTL_VPM, C80_PIN_INPUT));
	tfbvc_set_clock(head, mode->clock_khz * 1000);

	/* One frame brings a vsync, and the next sets the signals from the counts. */
	fsleep(2 * frame_us);

	tfbvc_c80_timer_write(head, C80_FTCTL, ftctl);
	tfbvc_c80_timer_write(slave, C80_SETHCT, C80_SETHCT_FOR_LOCK);
	tfbvc_c80_timer_update(slave, C80_FTCTL, 0, C80_FTCTL_FLE);
}

static void tfbvc_c80_unlock(struct tfbvc_device *tfbvc)
{
	tfbvc_c80_timer_update(&tfbvc->heads[1], C80_FTCTL, C80_FTCTL_FLE, 0);
}

static void tfbvc_c80_stop(struct tfbvc_head *head)
{
	/* Disabling the timer blanks the picture, but the transfers would go on. */
	tfbvc_c80_timer_write(head, C80_FTCTL, 0);
	tfbvc_c80_srt_write(head, C80_FMEMCTL, tfbvc_c80_fmemctl(head, false));
}

static void tfbvc_c80_queue_palette(struct tfbvc_head *head, u32 fourcc,
				    const struct drm_color_lut *lut)
{
	u32 tvp = C80_PALETTE(head->index);
	unsigned int i, component;
	u8 rgb[3];

	tfbvc_list_write8(head, tvp + TVP_READ_MASK, U8_MAX);
	tfbvc_list_write8(head, tvp + TVP_WRITE_ADDRESS, 0);
	for (i = 0; i < TVP_PALETTE_ENTRIES; i++) {
		tfbvc_palette_entry(fourcc, lut, i, rgb);
		for (component = 0; component < ARRAY_SIZE(rgb); component++)
			tfbvc_list_write8(head, tvp + TVP_PALETTE_DATA, rgb[component]);
	}
}

static void tfbvc_c80_queue_colours(struct tfbvc_head *head, const struct tfbvc_setup *setup,
				    const struct drm_color_lut *lut)
{
	struct tfbvc_c80_timing regs = tfbvc_c80_timing(&head->tfbvc->limits, setup);
	bool use_palette = lut || setup->format->fourcc != DRM_FORMAT_XRGB8888;

	tfbvc_c80_srt_queue(head, C80_SAMMASK, regs.sammask);
	tfbvc_c80_tvp_queue(head, TVP_OUTPUT_CLOCK, regs.output_clock);
	tfbvc_c80_tvp_queue(head, TVP_MUX1, regs.mux1);
	tfbvc_c80_tvp_queue(head, TVP_MUX2, regs.mux2);
	/* With nothing to compare, the colour key is a plain switch. */
	tfbvc_c80_tvp_queue(head, TVP_KEY_CONTROL, use_palette ? TVP_KEY_PALETTE : 0);

	if (use_palette)
		tfbvc_c80_queue_palette(head, setup->format->fourcc, lut);
}

static void tfbvc_c80_queue_scanout(struct tfbvc_head *head, const struct tfbvc_setup *setup,
				    u32 address, u32 pitch_bytes)
{
	bool interlaced = setup->mode.interlaced;

	/* F1STADR is the odd field's first line, or else the frame's once more. */
	tfbvc_c80_srt_queue(head, C80_F0STADR, address);
	tfbvc_c80_srt_queue(head, C80_F1STADR, address + interlaced * pitch_bytes);
	tfbvc_c80_srt_queue(head, C80_LINEINC, pitch_bytes);
	/* Until the field starts, these must not point into a buffer that is gone. */
	tfbvc_c80_srt_queue(head, C80_NEXTADR, address);
	tfbvc_c80_srt_queue(head, C80_CRNTADR, address);
	tfbvc_c80_srt_queue(head, C80_FMEMCTL,
			    tfbvc_c80_fmemctl(head, interlaced) | C80_FMEMCTL_FTS_ENABLE);
}

static void tfbvc_c80_queue_black(struct tfbvc_head *head, const struct tfbvc_setup *setup)
{
	tfbvc_c80_srt_queue(head, C80_FMEMCTL, tfbvc_c80_fmemctl(head, setup->mode.interlaced));
}

/* The split screen of 5.2. NEXTADR changes with each line, so the list adds to it. */
static void tfbvc_c80_queue_displace(struct tfbvc_head *head, s32 bytes)
{
	u32 srt = C80_SRT(tfbvc_c80_unit(head));

	tfbvc_list_add32(head, srt + C80_F0STADR, bytes);
	tfbvc_list_add32(head, srt + C80_F1STADR, bytes);
	tfbvc_list_add32(head, srt + C80_NEXTADR, bytes);
}

/* The front porch is the end of the count: the extra lines come first in it. */
static void tfbvc_c80_queue_porch(struct tfbvc_head *head, const struct tfbvc_setup *setup,
				  u32 extra_lines)
{
	struct tfbvc_c80_timing regs = tfbvc_c80_timing(&head->tfbvc->limits, setup);

	tfbvc_c80_timer_queue(head, C80_VTOTAL, regs.vtotal + extra_lines);
	tfbvc_c80_timer_queue(head, C80_VFTINT, regs.vtotal + extra_lines);
	tfbvc_c80_timer_queue(head, C80_VCOUNT, regs.vsblnk + 1 + extra_lines);
}

#define TIMER_REG(name)	{ #name, C80_##name, sizeof(u16) }
#define SRT_REG(name)	{ #name, C80_##name, sizeof(u32) }
#define TVP_REG(name)	{ #name, TVP_##name }

static void tfbvc_c80_show_regs(struct tfbvc_head *head, struct seq_file *m)
{
	static const struct tfbvc_named_reg timer[] = {
		TIMER_REG(FTCTL), TIMER_REG(SETHCT), TIMER_REG(SETVCT), TIMER_REG(HESERR),
		TIMER_REG(HESYNC), TIMER_REG(HEBLNK), TIMER_REG(HSAREA), TIMER_REG(HEAREA),
		TIMER_REG(HSBLNK), TIMER_REG(HTOTAL), TIMER_REG(HALINE), TIMER_REG(HBLINE),
		TIMER_REG(VESYNC), TIMER_REG(VEBLNK), TIMER_REG(VSAREA), TIMER_REG(VEAREA),
		TIMER_REG(VSBLNK), TIMER_REG(VTOTAL), TIMER_REG(VFTINT),
		TIMER_REG(HCOUNT), TIMER_REG(VCOUNT), { }
	};
	static const struct tfbvc_named_reg srt[] = {
		SRT_REG(FMEMCTL), SRT_REG(F0STADR), SRT_REG(F1STADR), SRT_REG(LINEINC),
		SRT_REG(SAMMASK), SRT_REG(NEXTADR), SRT_REG(CRNTADR), { }
	};
	static const struct tfbvc_named_reg tvp[] = {
		TVP_REG(MUX1), TVP_REG(MUX2), TVP_REG(INPUT_CLOCK), TVP_REG(OUTPUT_CLOCK),
		TVP_REG(GENERAL), TVP_REG(AUX), TVP_REG(KEY_CONTROL),
	};
	void __iomem *chips = head->tfbvc->chips;
	unsigned int i;

	tfbvc_debugfs_show(m, chips + C80_TIMER(tfbvc_c80_unit(head)), timer);
	tfbvc_debugfs_show(m, chips + C80_SRT(tfbvc_c80_unit(head)), srt);

	/* Reading these would move the palette's index under a commit. */
	for (i = 0; i < ARRAY_SIZE(tvp); i++)
		seq_printf(m, "%s = 0x%02x\n", tvp[i].name,
			   READ_ONCE(head->written[tvp[i].offset]));
}

const struct tfbvc_board tfbvc_c80_board = {
	.name = "c80",
	.chip = &tfbvc_c80_chip,
	.start = tfbvc_c80_start,
	.stop = tfbvc_c80_stop,
	.queue_colours = tfbvc_c80_queue_colours,
	.queue_scanout = tfbvc_c80_queue_scanout,
	.queue_black = tfbvc_c80_queue_black,
	.show_regs = tfbvc_c80_show_regs,
	.queue_displace = tfbvc_c80_queue_displace,
	.queue_porch = tfbvc_c80_queue_porch,
	.start_in_step = tfbvc_c80_start_in_step,
	.unlock = tfbvc_c80_unlock,
	.sprite = &tfbvc_c80_sprite_ops,
};
