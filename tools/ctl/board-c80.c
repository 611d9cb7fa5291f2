// SPDX-License-Identifier: GPL-2.0-or-later
/* The TMS320C80's video controller, with its TVP3020 palette. */

#include "board.h"
#include "load-plan.h"
#include "report.h"
#include "regs/tfbvc_c80_regs.h"
#include "boards/tfbvc_c80_timing.h"
#include "regs/tfbvc_tvp3020_regs.h"

static const struct tfbvc_limits limits = { TFBVC_C80_LIMITS };
static const struct tfbvc_limits stock_limits = { TFBVC_C80_STOCK_LIMITS };

static const struct named_mode documented_modes[] = {
	{ "TI's report", MODELINE(64000, 1024, 1072, 1136, 1320, 768, 772, 776, 808, SYNC_NN) },
	{ }
};

static const char pin_modes[] = "high impedance|input|output|reserved";
static const char dividers[] = "dot clock|dot clock / 2|dot clock / 4|dot clock / 8";

static const struct field fields[] = {
	{ "FTCTL", "FTE", C80_FTCTL_FTE, "stopped|running" },
	{ "FTCTL", "IFD", C80_FTCTL_IFD, "interlaced|not interlaced" },
	{ "FTCTL", "IIM", C80_FTCTL_IIM, "once a frame|once a field" },
	{ "FTCTL", "SSE", C80_FTCTL_SSE, NULL },
	{ "FTCTL", "FLE", C80_FTCTL_FLE, "free|locked to timer 0" },
	{ "FTCTL", "CPM", C80_FTCTL_CPM, "high impedance|input|output|HBLNK and VBLNK" },
	{ "FTCTL", "VPM", C80_FTCTL_VPM, pin_modes },
	{ "FTCTL", "HPM", C80_FTCTL_HPM, pin_modes },
	{ "FMEMCTL", "HSS", C80_FMEMCTL_HSS, NULL },
	{ "FMEMCTL", "ILR", C80_FMEMCTL_ILR, NULL },
	{ "FMEMCTL", "PTS", C80_FMEMCTL_PTS, NULL },
	{ "FMEMCTL", "TMS", C80_FMEMCTL_TMS, "display|reserved|capture|merge" },
	{ "FMEMCTL", "EMS", C80_FMEMCTL_EMS,
	  "line and SAM overflow events|field and SAM overflow events|line events|no events" },
	{ "FMEMCTL", "UED", C80_FMEMCTL_UED, "timed by blanking|timed by the area" },
	{ "FMEMCTL", "FTS_TIMER", C80_FMEMCTL_FTS_TIMER, NULL },
	{ "FMEMCTL", "FTS_ENABLE", C80_FMEMCTL_FTS_ENABLE, NULL },
	{ "MUX1", "PSEUDO_COLOUR", TVP_MUX1_PSEUDO_COLOUR, NULL },
	{ "MUX1", "TRUE_COLOUR", TVP_MUX1_TRUE_COLOUR, NULL },
	{ "MUX1", "LAYOUT", TVP_MUX1_LAYOUT, "||||5:5:5|5:6:5|8:8:8" },
	{ "MUX2", "VGA", TVP_MUX2_VGA, NULL },
	{ "MUX2", "INDEX", TVP_MUX2_INDEX, "|2 bits|4 bits|8 bits" },
	{ "MUX2", "BUS", TVP_MUX2_BUS, "4 bits|8 bits|16 bits|32 bits|64 bits" },
	{ "INPUT_CLOCK", "DOUBLER", TVP_INPUT_DOUBLER, NULL },
	{ "INPUT_CLOCK", "SOURCE", TVP_INPUT_SOURCE, "CLK0" },
	{ "OUTPUT_CLOCK", "SCLK_ENABLE", TVP_OUTPUT_SCLK_ENABLE, NULL },
	{ "OUTPUT_CLOCK", "VCLK", TVP_OUTPUT_VCLK, dividers },
	{ "OUTPUT_CLOCK", "SCLK", TVP_OUTPUT_SCLK, dividers },
	{ "GENERAL", "BIG_ENDIAN", TVP_GENERAL_BIG_ENDIAN, NULL },
	{ "GENERAL", "INVERT_VSYNC", TVP_GENERAL_INVERT_VSYNC, "-vsync|+vsync" },
	{ "GENERAL", "INVERT_HSYNC", TVP_GENERAL_INVERT_HSYNC, "-hsync|+hsync" },
	{ "AUX", "SELF_CLOCKED", TVP_AUX_SELF_CLOCKED, NULL },
	{ "AUX", "PALETTE", TVP_AUX_PALETTE, NULL },
	{ "KEY_CONTROL", "PALETTE", TVP_KEY_PALETTE, NULL },
	{ }
};

static void report_timing(const struct tfbvc_limits *card, const struct tfbvc_setup *setup)
{
	struct tfbvc_c80_timing regs = tfbvc_c80_timing(card, setup);

	report_register("FTCTL", regs.ftctl);
	report_register("HTOTAL", regs.htotal);
	report_register("HESYNC", regs.hesync);
	report_register("HEBLNK", regs.heblnk);
	report_register("HSBLNK", regs.hsblnk);
	report_register("HBLINE", regs.hbline);
	report_register("VTOTAL", regs.vtotal);
	report_register("VESYNC", regs.vesync);
	report_register("VEBLNK", regs.veblnk);
	report_register("VSBLNK", regs.vsblnk);
	report_register("VFTINT", regs.vftint);
	if (setup->mode.interlaced) {
		report_register("HESERR", regs.heserr);
		report_register("HSAREA", regs.hsarea);
		report_register("HEAREA", regs.hearea);
		report_register("HALINE", regs.haline);
		report_register("VSAREA", regs.vsarea);
		report_register("VEAREA", regs.vearea);
	}
	report_register("SAMMASK", regs.sammask);
	report_register("MUX1", regs.mux1);
	report_register("MUX2", regs.mux2);
	report_register("OUTPUT_CLOCK", regs.output_clock);
	report_register("GENERAL", regs.general);
}

static void write_timer(struct plan *plan, uint32_t offset, uint32_t value)
{
	plan_access(plan, STEP_CHIPS, offset, sizeof(uint16_t), value);
}

static void write_direct(struct plan *plan, uint32_t offset, uint32_t value)
{
	plan_chips8(plan, C80_PALETTE(plan->target.head) + offset, value);
}

static void write_indirect(struct plan *plan, uint32_t index, uint32_t value)
{
	write_direct(plan, TVP_INDEX, index);
	write_direct(plan, TVP_DATA, value);
}

/* A position is two registers, and takes effect with the high one. */
static void write_position(struct plan *plan, uint32_t index, uint32_t value)
{
	write_indirect(plan, index, value);
	write_indirect(plan, index + 1, value >> 8);
}

static void write_colour(struct plan *plan, uint32_t index, uint32_t rgb)
{
	for (int i = 0; i < 3; i++)
		write_indirect(plan, index + i, rgb >> (16 - 8 * i));
}

static void write_entry(struct plan *plan, uint32_t entry, uint32_t rgb)
{
	write_direct(plan, TVP_WRITE_ADDRESS, entry);
	for (int i = 0; i < 3; i++)
		write_direct(plan, TVP_PALETTE_DATA, rgb >> (16 - 8 * i));
}

#define UNITS		.count = C80_UNITS, .stride = C80_UNIT_BYTES, .flags = PORT_UNIT
#define TIMER(name)	{ #name, write_timer, C80_TIMER(0) + C80_##name, 16, UNITS }
#define SRT(name)	{ #name, plan_chips32, C80_SRT(0) + C80_##name, 32, UNITS }
#define TVP(name, ...)	{ #name, write_indirect, TVP_##name, 8, __VA_ARGS__ }

/* The palette's long names are those of the report's Table 12. */
static const struct port ports[] = {
	TIMER(FTCTL), TIMER(SETHCT), TIMER(SETVCT), TIMER(HESERR), TIMER(VFTINT),
	TIMER(HESYNC), TIMER(VESYNC), TIMER(HEBLNK), TIMER(VEBLNK), TIMER(HSAREA), TIMER(VSAREA),
	TIMER(HEAREA), TIMER(VEAREA), TIMER(HSBLNK), TIMER(VSBLNK), TIMER(HTOTAL), TIMER(VTOTAL),
	TIMER(HALINE), TIMER(HBLINE), TIMER(HCOUNT), TIMER(VCOUNT),
	SRT(FMEMCTL), SRT(F1STADR), SRT(F0STADR), SRT(LINEINC), SRT(SAMMASK), SRT(NEXTADR),
	SRT(CRNTADR),
	TVP(MUX1, 0x80, "MUX control register 1"),
	TVP(MUX2, 0x98, "MUX control register 2"),
	TVP(INPUT_CLOCK, 0, "Input clock selection register"),
	TVP(OUTPUT_CLOCK, 0x3e, "Output clock selection register"),
	TVP(GENERAL, 0, "General control register"),
	TVP(AUX, 0x09, "Auxiliary control register"),
	TVP(KEY_CONTROL, 0x10, "Colour key control"),
	TVP(KEY_LIMITS, .count = 8, .stride = 1, .flags = PORT_TABLE),
	TVP(PALETTE_PAGE), TVP(CURSOR_CONTROL), TVP(SPRITE_ORIGIN_X), TVP(SPRITE_ORIGIN_Y),
	TVP(SPRITE_DATA, .flags = PORT_STREAM),
	{ "SPRITE_ADDRESS", write_position, TVP_SPRITE_ADDRESS_LOW, 10 },
	{ "CURSOR_X", write_position, TVP_CURSOR_X_LOW, 12 },
	{ "CURSOR_Y", write_position, TVP_CURSOR_Y_LOW, 12 },
	{ "CURSOR_COLOUR", write_colour, TVP_CURSOR_COLOUR(0), 24, 0, "CURSOR_COLOR", 2, 3,
	  PORT_TABLE },
	{ "OVERSCAN_COLOUR", write_colour, TVP_OVERSCAN_COLOUR, 24, 0, "OVERSCAN_COLOR" },
	{ "READ_MASK", write_direct, TVP_READ_MASK, 8 },
	{ "PALETTE", write_entry, 0, 24, 0, "CLUT", TVP_PALETTE_ENTRIES, 1, PORT_TABLE },
	{ "INDIRECT", write_indirect, 0, 8, 0, NULL, UINT8_MAX + 1, 1, PORT_TABLE },
	{ }
};

const struct board c80_board = {
	.name = "c80",
	.pci_device = TFBVC_PCI_DEVICE_C80,
	.chip = &tfbvc_c80_chip,
	.limits = &limits,
	.stock_limits = &stock_limits,
	.documented_modes = documented_modes,
	.count_name = "FCLK",
	.report_timing = report_timing,
	.fields = fields,
	.ports = ports,
	.memory_base = TFBVC_VRAM_ADDRESS,
};
