/*
 * The transfer functions that a pipeline can name
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_CURVES_H
#define TFBVC_CURVES_H

#include "../regs/tfbvc_colour_regs.h"
#include "deep.h"

/* On the linear side of the PQ curves, 1 is this many nits. */
#define CURVE_PQ_UNIT_NITS 80

/* The curve is worked out on first use. Only one thread may call this. */
const DeepCurve *curve_named(enum tfbvc_curve name);

#endif
