/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The carrier's registers, which every card has beside its board's. */

#ifndef CTL_CARRIER_REGS_H
#define CTL_CARRIER_REGS_H

#include "load-plan.h"

/* Both end with zeros. */
extern const struct field carrier_fields[];
extern const struct port carrier_ports[];

#endif
