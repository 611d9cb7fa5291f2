/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_C80_TIMING_H
#define TFBVC_C80_TIMING_H

#include "tfbvc_timing.h"

/* These registers follow from a mode and a format. They have the manuals' names. */
struct tfbvc_c80_timing {
	/* Frame timer */
	u16 hesync, heblnk, hsblnk, htotal, hbline;
	u16 vesync, veblnk, vsblnk, vtotal, vftint;
	u16 ftctl;
	/* Frame timer, with interlace; otherwise these are 0. */
	u16 heserr, hsarea, hearea, haline, vsarea, vearea;
	/* SRT controller */
	u32 sammask;
	/* TVP3020 */
	u8 mux1, mux2, output_clock, general;
};

extern const struct tfbvc_chip tfbvc_c80_chip;

struct tfbvc_c80_timing tfbvc_c80_timing(const struct tfbvc_limits *limits,
					 const struct tfbvc_setup *setup);

#endif
