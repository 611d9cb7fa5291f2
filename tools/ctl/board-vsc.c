// SPDX-License-Identifier: GPL-2.0-or-later
/* TI's TMS34061 video system controller. */

#include "board.h"
#include "load-plan.h"
#include "report.h"
#include "boards/tfbvc_vsc_timing.h"

#define TV_SYNC (SYNC_NN | DRM_MODE_FLAG_INTERLACE)

static const struct tfbvc_limits limits = { TFBVC_VSC_LIMITS };

static const struct named_mode documented_modes[] = {
	{ "TI's guide", MODELINE(26950, 640, 696, 768, 864, 480, 482, 489, 512, SYNC_NN) },
	{ "NTSC", MODELINE(13530, 720, 740, 804, 860, 480, 488, 494, 525, TV_SYNC) },
	{ "PAL", MODELINE(13560, 720, 732, 796, 868, 576, 580, 586, 625, TV_SYNC) },
	{ }
};

static const struct field fields[] = {
	{ "CONTROL_1", "REFRESH", VSC_CR1_REFRESH, NULL },
	{ "CONTROL_1", "ERROR_ENABLE", VSC_CR1_ERROR_ENABLE, NULL },
	{ "CONTROL_1", "VERTICAL_ENABLE", VSC_CR1_VERTICAL_ENABLE, NULL },
	{ "CONTROL_1", "INTERLACE", VSC_CR1_INTERLACE, NULL },
	{ "CONTROL_1", "EXTERNAL_SYNC", VSC_CR1_EXTERNAL_SYNC, NULL },
	{ "CONTROL_1", "RAS_MODE", VSC_CR1_ONE_RAS, "all banks|one bank" },
	{ "CONTROL_1", "DIRECTION", VSC_CR1_TO_MEMORY, "to the shift register|to memory" },
	{ "CONTROL_1", "INHIBIT", VSC_CR1_INHIBIT, NULL },
	{ "CONTROL_1", "LINE_LIMIT", VSC_CR1_LINE_LIMIT, NULL },
	{ "CONTROL_2", "RAS_READY", VSC_CR2_RAS_READY, NULL },
	{ "CONTROL_2", "SCREEN_ENABLE", VSC_CR2_SCREEN_ENABLE, NULL },
	{ "CONTROL_2", "READY_MODE", VSC_CR2_READY_MODE, "ready|wait|hold|reserved" },
	{ "CONTROL_2", "WAIT_STATES", VSC_CR2_WAIT_STATES, NULL },
	{ "CONTROL_2", "XY_RAS_MODE", VSC_CR2_XY_RAS_ON_TOP, "below X|above Y" },
	{ "CONTROL_2", "EXTENDED_RAS", VSC_CR2_EXTENDED_RAS, NULL },
	{ "CONTROL_2", "RAS_OVERRIDES", VSC_CR2_RAS_OVERRIDES, NULL },
	{ "CONTROL_2", "RAS_SELECT", VSC_CR2_RAS_SELECT, NULL },
	{ "LATCH", "RESET", VSC_LATCH_RESET, NULL },
	{ "LATCH", "DEPTH", VSC_LATCH_4_BITS, "8 bits|4 bits" },
	{ "LATCH", "DIVIDER", VSC_LATCH_DIVIDER, "1|2|4|8|16|32|64|128" },
	{ }
};

static void report_timing(const struct tfbvc_limits *card, const struct tfbvc_setup *setup)
{
	struct tfbvc_vsc_timing timing = tfbvc_vsc_timing(setup);

	for (enum vsc_reg reg = 0; reg < VSC_TIMING_REGS; reg++)
		if (reg != VSC_DISPLAY_START)
			report_register(tfbvc_vsc_reg_names[reg], timing.regs[reg]);
	report_register("LATCH", timing.latch);
}

static void write_halves(struct plan *plan, uint32_t reg, uint32_t value)
{
	plan_chips8(plan, VSC_LOW(reg), value);
	plan_chips8(plan, VSC_HIGH(reg), value >> 8);
}

#define REG(name, ...)		{ #name, write_halves, VSC_##name, __VA_ARGS__ }
#define CYCLE(function)		(VSC_FS_##function * VSC_VRAM_BYTES)
#define XY_CODES		.count = 16, .stride = 2 * VSC_WORD_BYTES, .flags = PORT_STREAM
#define ROWS			.count = VSC_BANKS * VSC_ROWS, .stride = VSC_ROW_BYTES, \
				.flags = PORT_TABLE

/* The long names, the widths and the control registers' reset values are Table 4-1's. */
static const struct port ports[] = {
	REG(HES, 12, .alias = "Horizontal End Sync"),
	REG(HEB, 12, .alias = "Horizontal End Blank"),
	REG(HSB, 12, .alias = "Horizontal Start Blank"),
	REG(HT, 12, .alias = "Horizontal Total"),
	REG(VES, 12, .alias = "Vertical End Sync"),
	REG(VEB, 12, .alias = "Vertical End Blank"),
	REG(VSB, 12, .alias = "Vertical Start Blank"),
	REG(VT, 12, .alias = "Vertical Total"),
	REG(DISPLAY_UPDATE, 4), REG(DISPLAY_START, 12), REG(VERTICAL_INTERRUPT, 12),
	REG(CONTROL_1, 16, 0x7000, "CR1"), REG(CONTROL_2, 16, 0x0600, "CR2"),
	REG(XY_OFFSET, 12), REG(XY_ADDRESS, 16), REG(DISPLAY_ADDRESS, 12),
	{ "STATUS" }, { "VERTICAL_COUNT", .alias = "Vertical Counter" },
	{ "XY", plan_chips32, CYCLE(XY), 32, XY_CODES },
	{ "XY_BYTE_0", plan_chips8, CYCLE(XY), 8, XY_CODES },
	{ "XY_BYTE_1", plan_chips8, CYCLE(XY) + 1, 8, XY_CODES },
	{ "XY_BYTE_2", plan_chips8, CYCLE(XY) + 2, 8, XY_CODES },
	{ "XY_BYTE_3", plan_chips8, CYCLE(XY) + 3, 8, XY_CODES },
	{ "DIRECT", plan_chips32, CYCLE(DIRECT), 32, .count = VSC_VRAM_BYTES / VSC_WORD_BYTES,
	  .stride = VSC_WORD_BYTES, .flags = PORT_TABLE },
	{ "TO_SHIFT_REGISTER", plan_chips8, CYCLE(TO_SHIFT_REGISTER), 8, ROWS },
	{ "TO_MEMORY", plan_chips8, CYCLE(TO_MEMORY), 8, ROWS },
	{ "LATCH", plan_chips32, VSC_LATCH, 32 },
	{ "PALETTE", plan_chips32, VSC_PALETTE, 24, 0, "CLUT", VSC_PALETTE_ENTRIES,
	  sizeof(uint32_t), PORT_TABLE },
	{ }
};

const struct board vsc_board = {
	.name = "vsc",
	.pci_device = TFBVC_PCI_DEVICE_VSC,
	.chip = &tfbvc_vsc_chip,
	.limits = &limits,
	.documented_modes = documented_modes,
	.count_name = "VIDCLK",
	.report_timing = report_timing,
	.fields = fields,
	.ports = ports,
	.memory_base = TFBVC_VRAM_ADDRESS,
};
