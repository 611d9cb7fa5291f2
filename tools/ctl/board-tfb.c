// SPDX-License-Identifier: GPL-2.0-or-later
/* Apple's TFB, the frame buffer controller of the Macintosh II video card. */

#include <stdio.h>
#include <string.h>

#include "board.h"
#include "load-plan.h"
#include "report.h"
#include "boards/tfbvc_tfb_timing.h"

#define REG_NAME "REG_%02X"
/* Soft reset must last three scaled clocks, which this covers from a dot clock of 48 kHz up. */
#define SETTLE_MS 1
#define TV_SYNC (SYNC_NN | DRM_MODE_FLAG_INTERLACE)

static const struct tfbvc_limits limits = { TFBVC_TFB_LIMITS };

static const struct memory smaller_memories[] = {
	{ TFB_RANK_KIB << 10, TFB_RANK_KIB << 10 },
	{ }
};

static const struct named_mode documented_modes[] = {
	{ "Apple's card", MODELINE(30240, 640, 704, 768, 864, 480, 483, 486, 525, SYNC_NN) },
	{ "Apple's 12-inch", MODELINE(15670, 512, 528, 560, 640, 384, 385, 388, 407, SYNC_NN) },
	{ "NTSC, square pixels", MODELINE(12273, 640, 660, 716, 780, 480, 486, 492, 525, TV_SYNC) },
	/*
	 * The emulated monitor lists these two. They are CTA-861's modes, with
	 * the horizontal edges rounded to steps that the chip can count.
	 */
	{ "NTSC", MODELINE(13500, 720, 738, 800, 858, 480, 488, 494, 525, TV_SYNC) },
	{ "PAL", MODELINE(13500, 720, 732, 796, 864, 576, 580, 586, 625, TV_SYNC) },
	{ }
};

static void report_all_parameters(const u8 regs[TFB_REGS])
{
	for (enum tfb_parameter which = 0; which < TFB_PARAMETERS; which++)
		report_whole(tfb_layouts[which].name, tfb_get(regs, which));
}

static void report_timing(const struct tfbvc_limits *card, const struct tfbvc_setup *setup)
{
	struct tfbvc_tfb_timing timing = tfbvc_tfb_timing(setup);
	char name[16];

	report_all_parameters(timing.regs);
	for (int i = 0; i < TFB_REGS; i++) {
		snprintf(name, sizeof(name), REG_NAME, TFB_REG(i));
		report_register(name, timing.regs[i]);
	}
}

static void report_parameters(const struct reg *regs, size_t count)
{
	u8 values[TFB_REGS];
	char name[16];

	for (int i = 0; i < TFB_REGS; i++) {
		size_t at = 0;

		snprintf(name, sizeof(name), REG_NAME, TFB_REG(i));
		while (at < count && strcmp(regs[at].name, name))
			at++;
		if (at == count) {
			report_note("%s is missing, so the parameters are not decoded", name);
			return;
		}
		values[i] = regs[at].value;
	}

	report_all_parameters(values);
}

/*
 * The chip takes its registers only in soft reset and all together (3.4), so a
 * script's values are collected until the clock starts.
 */
static void hold_register(struct plan *plan, uint32_t reg, uint32_t value)
{
	u8 others[TFB_REGS];

	memcpy(others, plan->held.regs, TFB_REGS);
	plan->held.regs[reg] = value;
	plan->held.known |= BIT(reg);
	plan->held.changed |= BIT(reg);

	tfb_set(others, TFB_BASE, tfb_get(plan->held.regs, TFB_BASE));
	plan->held.needs_restart |= memcmp(others, plan->held.regs, TFB_REGS) != 0;
}

static void hold_parameter(struct plan *plan, uint32_t which, uint32_t value)
{
	const struct tfb_layout *layout = &tfb_layouts[which];
	u8 regs[TFB_REGS];

	if (value > tfb_max(which))
		plan_fail(plan, "%s is at most %u, not %u", layout->name, tfb_max(which), value);

	memcpy(regs, plan->held.regs, TFB_REGS);
	tfb_set(regs, which, value);
	for (size_t i = 0; i < ARRAY_SIZE(layout->pieces) && layout->pieces[i].mask; i++) {
		unsigned int offset = layout->pieces[i].offset, reg = offset / TFB_REG_BYTES;

		if (layout->pieces[i].mask != UINT8_MAX && !(plan->held.known & BIT(reg)))
			plan_fail(plan, "with no reset, the rest of " REG_NAME
				  " is unknown; set the whole register first", offset);
		hold_register(plan, reg, regs[reg]);
	}
}

static void write_registers(struct plan *plan, const u8 regs[TFB_REGS], uint16_t mask)
{
	bool inverted = plan->held.known & BIT(TFB_REG_CONTROL) && !tfb_get(regs, TFB_POLARITY);

	for (int i = 0; i < TFB_REGS; i++)
		if (mask & BIT(i))
			plan_chips8(plan, TFB_REG(inverted ? TFB_INVERTED(i) : i), regs[i]);
}

static void write_held(struct plan *plan)
{
	u8 stopped[TFB_REGS], upright[TFB_REGS];

	/* BASE may change at any time, and a part of the registers can only be written as it is. */
	if (!plan->held.needs_restart || plan->held.known != UINT16_MAX) {
		write_registers(plan, plan->held.regs, plan->held.changed);
		return;
	}

	memcpy(stopped, plan->held.regs, TFB_REGS);
	tfb_set(stopped, TFB_SOFTRESET_N, 0);
	memcpy(upright, stopped, TFB_REGS);
	tfb_set(upright, TFB_POLARITY, 1);

	/* Whatever POLARITY was, one of the first two writes reaches the control register. */
	plan_chips8(plan, TFB_REG(TFB_REG_CONTROL), upright[TFB_REG_CONTROL]);
	plan_chips8(plan, TFB_REG(TFB_INVERTED(TFB_REG_CONTROL)), upright[TFB_REG_CONTROL]);
	plan_chips8(plan, TFB_REG(TFB_REG_CONTROL), stopped[TFB_REG_CONTROL]);
	write_registers(plan, stopped, UINT16_MAX);
	plan_wait(plan, SETTLE_MS);
	write_registers(plan, plan->held.regs, BIT(TFB_REG_CONTROL));
}

#define PARAMETER(name)	{ #name, hold_parameter, TFB_##name, 32 }
#define REG(offset)	{ "REG_" #offset, hold_register, 0x##offset / TFB_REG_BYTES, 8 }

static const struct port ports[] = {
	PARAMETER(BASE), PARAMETER(LENGTH), PARAMETER(RFSH), PARAMETER(INTERLACE),
	PARAMETER(GENLOCK), PARAMETER(SETUP), PARAMETER(POLARITY), PARAMETER(DEPTH),
	{ "SOFTRESET~", hold_parameter, TFB_SOFTRESET_N, 32 },
	PARAMETER(HSYNCSTART), PARAMETER(HSYNCFINISH), PARAMETER(HEARLY), PARAMETER(HLATE),
	PARAMETER(HALFLINE), PARAMETER(HPIXELS), PARAMETER(SYNCINTERVAL), PARAMETER(VFRONTPORCH),
	PARAMETER(VSYNCFINISH), PARAMETER(VBACKPORCH), PARAMETER(VLINES),
	REG(00), REG(04), REG(08), REG(0C), REG(10), REG(14), REG(18), REG(1C),
	REG(20), REG(24), REG(28), REG(2C), REG(30), REG(34), REG(38), REG(3C),
	{ "PALETTE", plan_chips32, TFB_CLUT, 24, 0, "CLUT", TFB_CLUT_ENTRIES, sizeof(uint32_t),
	  PORT_TABLE },
	{ }
};

const struct board tfb_board = {
	.name = "tfb",
	.pci_device = TFBVC_PCI_DEVICE_TFB,
	.chip = &tfbvc_tfb_chip,
	.limits = &limits,
	.smaller_memories = smaller_memories,
	.documented_modes = documented_modes,
	.count_name = "scaled pixel clock",
	.report_timing = report_timing,
	.report_parameters = report_parameters,
	.ports = ports,
	.write_held = write_held,
	.memory_base = TFBVC_VRAM_ADDRESS,
};
