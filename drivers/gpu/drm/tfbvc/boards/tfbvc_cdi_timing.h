/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_CDI_TIMING_H
#define TFBVC_CDI_TIMING_H

#include "regs/tfbvc_cdi_regs.h"
#include "tfbvc_timing.h"

/* These registers follow from a mode. The DCR values have only the bits that the mode decides. */
struct tfbvc_cdi_timing {
	u32 crystal_hz;
	u16 csr1;
	u16 dcr1;
	u16 dcr2;
};

extern const struct tfbvc_chip tfbvc_cdi_chip;

struct tfbvc_cdi_timing tfbvc_cdi_timing(const struct tfbvc_setup *setup);

#endif
