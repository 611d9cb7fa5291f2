// SPDX-License-Identifier: GPL-2.0-or-later
/* Apple's TFB, the frame buffer controller of the Macintosh II video card. */

#include <stdio.h>
#include <string.h>

#include "board.h"
#include "report.h"
#include "boards/tfbvc_tfb_timing.h"

#define REG_NAME "REG_%02X"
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
};
