/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The part of the fitter that does no I/O, which tfbvc-ctl uses too. */

#ifndef TFBVC_FITTER_TIMING_H
#define TFBVC_FITTER_TIMING_H

#include "tfbvc_timing.h"

static inline void tfbvc_fitter_repeat_axis(struct tfbvc_axis *axis, u32 copies)
{
	axis->display *= copies;
	axis->sync_start *= copies;
	axis->sync_end *= copies;
	axis->total *= copies;
}

/*
 * Turns a mode whose pixels or lines are repeated into the timing on the cable. By DRM's
 * convention, the mode's clock counts a repeated pixel once, and a repeated line each time.
 */
static inline bool tfbvc_fitter_repeat(const struct tfbvc_limits *limits, struct tfbvc_mode *mode,
				       u32 pixel_copies, u32 line_copies, struct tfbvc_refusal *why)
{
	if (!tfbvc_supported(why, "repeating lines or pixels",
			     pixel_copies * line_copies == 1 || limits->caps & TFBVC_CAP_FITTER) ||
	    !tfbvc_at_most(why, "each line's repetition", line_copies, limits->max_height, "lines"))
		return false;

	mode->clock_khz *= pixel_copies;
	tfbvc_fitter_repeat_axis(&mode->h, pixel_copies);
	tfbvc_fitter_repeat_axis(&mode->v, line_copies);

	return true;
}

#endif
