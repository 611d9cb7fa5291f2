/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_VSC_TIMING_H
#define TFBVC_VSC_TIMING_H

#include "tfbvc_timing.h"
#include "regs/tfbvc_vsc_regs.h"

/* A mode and a format decide all the registers up to Control Register 1. */
#define VSC_TIMING_REGS	(VSC_CONTROL_1 + 1)

struct tfbvc_vsc_timing {
	u16 regs[VSC_TIMING_REGS];
	u32 latch;
};

extern const struct tfbvc_chip tfbvc_vsc_chip;
extern const char *const tfbvc_vsc_reg_names[VSC_REGS];

struct tfbvc_vsc_timing tfbvc_vsc_timing(const struct tfbvc_setup *setup);

#endif
