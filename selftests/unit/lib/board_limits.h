/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The limits that the driver would read from each card's registers, for tests with no card. */

#ifndef SELFTESTS_BOARD_LIMITS_H
#define SELFTESTS_BOARD_LIMITS_H

#include "tfbvc_timing.h"
#include "regs/tfbvc_c80_regs.h"
#include "regs/tfbvc_limits.h"
#include "regs/tfbvc_vsc_regs.h"

static const struct tfbvc_limits c80_limits = { TFBVC_C80_LIMITS };
static const struct tfbvc_limits stock_limits = { TFBVC_C80_STOCK_LIMITS };
static const struct tfbvc_limits tfb_limits = { TFBVC_TFB_LIMITS };
static const struct tfbvc_limits vsc_limits = { TFBVC_VSC_LIMITS };

#endif
