/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Making up modes, and comparing them. */

#ifndef SELFTESTS_MODES_H
#define SELFTESTS_MODES_H

#include <stdlib.h>

#include "bench.h"
#include "tfbvc_timing.h"

/* A third of the porches are empty, and a third of the syncs 1 long. */
static inline struct tfbvc_axis random_axis(uint32_t *seed, u32 max_display, u32 step)
{
	struct tfbvc_axis axis = { .display = step * (1 + random_below(seed, max_display / step)) };

	axis.sync_start = axis.display + random_below(seed, 3) * random_below(seed, 60);
	axis.sync_end = axis.sync_start + 1 + random_below(seed, 3) * random_below(seed, 60);
	axis.total = axis.sync_end + random_below(seed, 3) * random_below(seed, 90);
	return axis;
}

/* How far the furthest edge has moved. The active size may not move at all. */
static inline u32 axis_distance(struct tfbvc_axis a, struct tfbvc_axis b)
{
	if (a.display != b.display)
		return UINT32_MAX;

	return max(abs((int)(a.total - b.total)),
		   max(abs((int)(a.sync_start - b.sync_start)),
		       abs((int)(a.sync_end - b.sync_end))));
}

#endif
