// SPDX-License-Identifier: GPL-2.0-or-later
/* TI's TMS34061 video system controller. */

#include "board.h"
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

const struct board vsc_board = {
	.name = "vsc",
	.pci_device = TFBVC_PCI_DEVICE_VSC,
	.chip = &tfbvc_vsc_chip,
	.limits = &limits,
	.documented_modes = documented_modes,
	.count_name = "VIDCLK",
	.report_timing = report_timing,
	.fields = fields,
};
