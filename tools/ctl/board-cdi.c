// SPDX-License-Identifier: GPL-2.0-or-later
/* Motorola's CD-i board, with its MCD210. */

#include "board.h"
#include "report.h"
#include "boards/tfbvc_cdi_timing.h"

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

const struct board cdi_board = {
	.name = "cdi",
	.pci_device = TFBVC_PCI_DEVICE_CDI,
	.chip = &tfbvc_cdi_chip,
	.limits = &limits,
	.smaller_memories = smaller_memories,
	.count_name = "cycle",
	.report_timing = report_timing,
	.fields = fields,
};
