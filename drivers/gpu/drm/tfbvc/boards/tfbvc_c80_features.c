// SPDX-License-Identifier: GPL-2.0-or-later
/* What the features need of the C80 board. Section numbers are those of the manual, SPRU111A. */

#include <linux/delay.h>

#include "tfbvc_c80.h"
#include "tfbvc_c80_timing.h"

/* A sync pin loads the counter 4 timer clocks late (4.9), and frame lock 1 clock late (4.11). */
#define C80_SETHCT_FOR_PINS	4
#define C80_SETHCT_FOR_LOCK	1

/* Frame lock makes this timer follow the other, and cannot work the other way round. */
#define C80_LOCKED_TIMER	1

static void tfbvc_c80_set_lock(struct tfbvc_hw *hw, bool locked)
{
	void __iomem *ftctl = hw->chips + C80_TIMER(C80_LOCKED_TIMER) + C80_FTCTL;

	writew((readw(ftctl) & ~C80_FTCTL_FLE) | FIELD_PREP(C80_FTCTL_FLE, locked), ftctl);
}

/*
 * The timer that can be locked may be the one that is already running, and a lock
 * would then make its picture jump. So the new timer first listens to the other's
 * sync pins, which works either way round, and the lock finds them in step.
 */
static void tfbvc_c80_start_in_step(struct tfbvc_hw *hw, const struct tfbvc_setup *setup)
{
	const struct tfbvc_mode *mode = &setup->mode;
	u32 frame_us = DIV_ROUND_UP_ULL(1000ULL * mode->h.total * mode->v.total, mode->clock_khz);
	u16 ftctl = tfbvc_c80_load(hw, setup);

	tfbvc_c80_timer_write(hw, C80_SETHCT, C80_SETHCT_FOR_PINS);
	tfbvc_c80_timer_write(hw, C80_FTCTL,
			      (ftctl & C80_FTCTL_IFD) |
			      FIELD_PREP(C80_FTCTL_HPM, C80_PIN_INPUT) |
			      FIELD_PREP(C80_FTCTL_VPM, C80_PIN_INPUT));
	tfbvc_set_clock(hw, mode->clock_khz * 1000);

	/* The first frame brings a vsync. In the second, the timer's own signals settle. */
	fsleep(2 * frame_us);

	tfbvc_c80_timer_write(hw, C80_FTCTL, ftctl);
	writew(C80_SETHCT_FOR_LOCK, hw->chips + C80_TIMER(C80_LOCKED_TIMER) + C80_SETHCT);
	tfbvc_c80_set_lock(hw, true);
}

static void tfbvc_c80_leave_step(struct tfbvc_hw *hw)
{
	tfbvc_c80_set_lock(hw, false);
}

/*
 * This is the manual's split screen (5.2). NEXTADR changes with each line, so its value when
 * the list runs is not known here. The list adds the distance between the frames to it.
 */
static void tfbvc_c80_queue_tear(struct tfbvc_hw *hw, u32 address)
{
	u32 distance = address - to_tfbvc_c80(hw)->scanout_address;
	u32 srt = C80_SRT(tfbvc_c80_unit(hw));

	if (!distance)
		return;

	tfbvc_list_append(hw->list, TFBVC_OP_ADD32, srt + C80_F0STADR, &distance, 1);
	tfbvc_list_append(hw->list, TFBVC_OP_ADD32, srt + C80_F1STADR, &distance, 1);
	tfbvc_list_append(hw->list, TFBVC_OP_ADD32, srt + C80_NEXTADR, &distance, 1);
	to_tfbvc_c80(hw)->scanout_address = address;
}

static void tfbvc_c80_timer_queue(struct tfbvc_hw *hw, u32 reg, u16 value)
{
	tfbvc_list_write16(hw->list, C80_TIMER(tfbvc_c80_unit(hw)) + reg, value);
}

/*
 * The vertical count ends with the front porch, so a larger VTOTAL stretches the porch.
 * Writing VCOUNT jumps over the extra lines of the porch that the beam is in.
 */
static void tfbvc_c80_queue_porch(struct tfbvc_hw *hw, const struct tfbvc_setup *setup,
				  u32 extra_lines)
{
	struct tfbvc_c80_timing regs = tfbvc_c80_timing(hw->limits, setup);

	tfbvc_c80_timer_queue(hw, C80_VTOTAL, regs.vtotal + extra_lines);
	tfbvc_c80_timer_queue(hw, C80_VFTINT, regs.vtotal + extra_lines);
	tfbvc_c80_timer_queue(hw, C80_VCOUNT, regs.vsblnk + 1 + extra_lines);
}

#define TIMER_REG(name)	{ #name, C80_##name, sizeof(u16) }
#define SRT_REG(name)	{ #name, C80_##name, sizeof(u32) }
#define TVP_REG(name)	{ #name, TVP_##name }

static void tfbvc_c80_show_regs(struct tfbvc_hw *hw, struct seq_file *m)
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
	void __iomem *chips = hw->chips;
	unsigned int i;

	tfbvc_show_regs(m, chips + C80_TIMER(tfbvc_c80_unit(hw)), timer);
	tfbvc_show_regs(m, chips + C80_SRT(tfbvc_c80_unit(hw)), srt);

	/* A read would move the palette's index register under a commit, so a copy is shown. */
	for (i = 0; i < ARRAY_SIZE(tvp); i++)
		seq_printf(m, "%s = 0x%02x\n", tvp[i].name,
			   READ_ONCE(to_tfbvc_c80(hw)->tvp[tvp[i].offset]));
}

const struct tfbvc_board_features tfbvc_c80_features = {
	.show_regs = tfbvc_c80_show_regs,
	.queue_tear = tfbvc_c80_queue_tear,
	.queue_porch = tfbvc_c80_queue_porch,
	.start_in_step = tfbvc_c80_start_in_step,
	.leave_step = tfbvc_c80_leave_step,
	.sprite = &tfbvc_c80_sprite_ops,
};
