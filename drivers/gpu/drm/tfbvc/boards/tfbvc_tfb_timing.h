/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_TFB_TIMING_H
#define TFBVC_TFB_TIMING_H

#include "regs/tfbvc_tfb_regs.h"
#include "tfbvc_timing.h"

/* These are the registers of a running TFB whose picture starts at the bottom of memory. */
struct tfbvc_tfb_timing {
	u8 regs[TFB_REGS];
};

extern const struct tfbvc_chip tfbvc_tfb_chip;

struct tfbvc_tfb_timing tfbvc_tfb_timing(const struct tfbvc_setup *setup);

#endif
