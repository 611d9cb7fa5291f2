/*
 * The pace of a viewer, which gets fewer pictures rather than slow the guest
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "pace.h"

/* A viewer's pictures then take under a tenth of the time. */
#define RESTS_PER_COST      12
/*
 * The device cannot time what a viewer does with a picture. For VNC to compare,
 * encode and send it took as long as this many copies, in "make bench".
 */
#define COPIES_PER_VIEWING  25
/* A host that has stalled makes a picture look costly, so there is a limit. */
#define MAX_REST_NS         5000000000LL

static int64_t wanted_ns(const PaceCosts *costs)
{
    int64_t ours = costs->drawing + costs->showing;
    int64_t viewers = COPIES_PER_VIEWING * costs->copying;
    int64_t rest = RESTS_PER_COST * (ours + viewers);

    if (ours + costs->waiting <= costs->period * 3 / 4) {
        return 0;
    }
    return rest < MAX_REST_NS ? rest : MAX_REST_NS;
}

/* One costly picture proves nothing: it may be the first of a new size. */
int64_t pace_rest_ns(Pace *pace, const PaceCosts *costs)
{
    int64_t before = pace->last_wanted_ns, now = wanted_ns(costs);

    pace->last_wanted_ns = now;
    return now < before ? now : before;
}
