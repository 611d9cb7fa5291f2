// SPDX-License-Identifier: GPL-2.0-or-later
/* Motorola's CD-i board, with its MCD210. */

#include "board.h"
#include "load-plan.h"
#include "report.h"
#include "boards/tfbvc_cdi_timing.h"

/* The note's processor sees the board at this address. */
#define NOTE_BASE 0x800000

static const struct tfbvc_limits limits = { TFBVC_CDI_LIMITS };

static const struct memory smaller_memories[] = {
	{ MCD_SMALL_BANK_BYTES, MCD_SMALL_BANK_BYTES },
	{ 2 * MCD_SMALL_BANK_BYTES, MCD_SMALL_BANK_BYTES },
	{ MCD_LARGE_BANK_BYTES, MCD_LARGE_BANK_BYTES },
	{ }
};

static const struct field fields[] = {
	{ "CSR1R", "DA", MCD_STATUS1_DA, NULL },
	{ "CSR1R", "PA", MCD_STATUS1_PA, "even|odd" },
	{ "CSR1W", "DI", MCD_CSR_DI, NULL },
	{ "CSR1W", "TD", MCD_CSR1_TD, NULL },
	{ "CSR1W", "ST", MCD_CSR1_ST, NULL },
	{ "CSR1W", "BE", MCD_CSR1_BE, NULL },
	{ "CSR2W", "DI", MCD_CSR_DI, NULL },
	{ "DCR1", "DE", MCD_DCR1_DE, NULL },
	{ "DCR1", "CF", MCD_DCR1_CF, "28 MHz|30 MHz" },
	{ "DCR1", "FD", MCD_DCR1_FD, "50 Hz|60 Hz" },
	{ "DCR1", "SM", MCD_DCR1_SM, "progressive|interlaced" },
	{ "DCR1", "CM", MCD_DCR_CM, "8 bits|4 bits" },
	{ "DCR1", "IC", MCD_DCR_IC, NULL },
	{ "DCR1", "DC", MCD_DCR_DC, NULL },
	{ "DDR1", "MF", MCD_DDR_MF, "2|4|8|16" },
	{ "DDR1", "FT", MCD_DDR_FT, "bitmap|bitmap|run-length|mosaic" },
	{ "DCR2", "CM", MCD_DCR_CM, "8 bits|4 bits" },
	{ "DCR2", "IC", MCD_DCR_IC, NULL },
	{ "DCR2", "DC", MCD_DCR_DC, NULL },
	{ "DDR2", "MF", MCD_DDR_MF, "2|4|8|16" },
	{ "DDR2", "FT", MCD_DDR_FT, "bitmap|bitmap|run-length|mosaic" },
	{ "IRQSTA", "AIOS", CDI_STATUS_ANY, NULL },
	{ "IRQSTA", "IOL", CDI_STATUS_LEVEL, NULL },
	{ }
};

static void report_timing(const struct tfbvc_limits *card, const struct tfbvc_setup *setup)
{
	struct tfbvc_cdi_timing timing = tfbvc_cdi_timing(setup);

	report_whole("XTAL_HZ", timing.crystal_hz);
	report_field("CSR1W.ST", FIELD_GET(MCD_CSR1_ST, timing.csr1), NULL);
	report_field("DCR1.CF", FIELD_GET(MCD_DCR1_CF, timing.dcr1), NULL);
	report_field("DCR1.FD", FIELD_GET(MCD_DCR1_FD, timing.dcr1), NULL);
	report_field("DCR1.SM", FIELD_GET(MCD_DCR1_SM, timing.dcr1), NULL);
	report_field("DCR1.CM", FIELD_GET(MCD_DCR_CM, timing.dcr1), NULL);
	report_field("DCR2.CM", FIELD_GET(MCD_DCR_CM, timing.dcr2), NULL);
}

static void write_word(struct plan *plan, uint32_t offset, uint32_t value)
{
	plan_access(plan, STEP_CHIPS, offset, sizeof(uint16_t), __builtin_bswap16(value));
}

/* Only a control program can reach a command register, so the write goes into memory. */
static void store_command(struct plan *plan, uint32_t opcode, uint32_t operand)
{
	uint8_t *to = plan_memory(plan, MCD_COMMAND_BYTES);

	if (to)
		plan_store(plan, to, MCD_COMMAND_BYTES, FIELD_PREP(MCD_OPCODE, opcode) | operand);
}

#define REG(name, channel, reg)		{ name, write_word, MCD_CHANNEL(channel) + (reg), 16 }
#define COMMAND(name, opcode, ...)	{ name, store_command, opcode, 24, 0, __VA_ARGS__ }

/* The names are the note's, mostly from Appendix G. It has none for the last two commands. */
static const struct port ports[] = {
	{ "XTAL_HZ", plan_clock, 0, 32 },
	REG("CSR1W", 0, MCD_CSR_WRITE), REG("DCR1", 0, MCD_DCR), REG("VSR1", 0, MCD_VSR),
	REG("DDR1", 0, MCD_DDR), REG("DCP1", 0, MCD_DCP),
	REG("CSR2W", 1, MCD_CSR_WRITE), REG("DCR2", 1, MCD_DCR), REG("VSR2", 1, MCD_VSR),
	REG("DDR2", 1, MCD_DDR), REG("DCP2", 1, MCD_DCP),
	{ "IPL_REG", write_word, CDI_PRIORITY, 16, 0, "Interrupt Priority Level Register" },
	{ "DUPL_SR", plan_chips8, CDI_DUPLICATE_STATUS, 8, 0, "Duplicate Status Register" },
	{ "IRQ_EN", plan_chips8, CDI_IRQ_ENABLE, 8, 0, "Interrupt Enable" },
	{ "CSR1R" }, { "CSR2R" }, { "IRQSTA" },

	COMMAND("CL", MCD_CLUT, NULL, MCD_CLUT_BANK_ENTRIES, 1, PORT_TABLE),
	COMMAND("ICR", MCD_CODING, "Image Control Register"),
	COMMAND("TCR", MCD_TRANSPARENCY, "Transparency Control"),
	COMMAND("POR", MCD_ORDER, "Plane Order Register"),
	COMMAND("CBR", MCD_CLUT_BANK, "CLUT Bank Register"),
	COMMAND("TCA", MCD_KEY(0), "Transparent Color A"),
	COMMAND("TCB", MCD_KEY(1), "Transparent Color B"),
	COMMAND("MCA", MCD_KEY_MASK(0), "Mask Color A"),
	COMMAND("MCB", MCD_KEY_MASK(1), "Mask Color B"),
	COMMAND("DSA", MCD_DYUV_START(0), "DYUV Start A", .flags = PORT_STREAM),
	COMMAND("DSB", MCD_DYUV_START(1), "DYUV Start B", .flags = PORT_STREAM),
	COMMAND("CPR", MCD_CURSOR_POSITION, "Cursor Position Register"),
	COMMAND("CCR", MCD_CURSOR_CONTROL, "Cursor Control Register"),
	COMMAND("CPT", MCD_CURSOR_PATTERN, "Cursor Pattern Register", .flags = PORT_STREAM),
	COMMAND("BCR", MCD_BACKDROP, "Backdrop Color Register"),
	COMMAND("MHA", MCD_HOLD(0), "Mosaic Hold A"),
	COMMAND("MHB", MCD_HOLD(1), "Mosaic Hold B"),
	COMMAND("WFA", MCD_WEIGHT(0), "Weight Factor Plane A"),
	COMMAND("WFB", MCD_WEIGHT(1), "Weight Factor Plane B"),
	COMMAND("ICA_STP", MCD_STOP, "DCA_STP", .flags = PORT_STREAM),
	COMMAND("ICA_NOP", MCD_NOTHING, "DCA_NOP", .flags = PORT_STREAM),
	COMMAND("ICA_RDC", MCD_LOAD_DCP),
	COMMAND("DCA_RDS", MCD_LOAD_DCP_STOP),
	COMMAND("ICA_RLV", MCD_JUMP),
	COMMAND("ICA_RVS", MCD_LOAD_VSR_STOP),
	COMMAND("ICA_IRQ", MCD_INTERRUPT, "DCA_IRQ"),
	COMMAND("REGION", MCD_REGION(0), NULL, MCD_REGIONS, 1, PORT_TABLE),
	COMMAND("PARAMETERS", MCD_PARAMETERS),
	{ }
};

const struct board cdi_board = {
	.name = "cdi",
	.pci_device = TFBVC_PCI_DEVICE_CDI,
	.chip = &tfbvc_cdi_chip,
	.limits = &limits,
	.smaller_memories = smaller_memories,
	.count_name = "cycle",
	.report_timing = report_timing,
	.fields = fields,
	.ports = ports,
	.memory_base = NOTE_BASE,
	.bank_stride = MCD_BANK(1),
	.big_endian = true,
	.has_crystal = true,
};
