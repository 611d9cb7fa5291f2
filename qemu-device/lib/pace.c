/*
 * The pace of a viewer, which gets fewer pictures rather than slow the guest
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "pace.h"

/* A viewer's pictures then take well under a tenth of the time. */
#define RESTS_PER_COST      16
/*
 * The device cannot time what a viewer does with a picture. For VNC to compare,
 * encode and send it took as long as this many copies, in "make bench". The
 * other two are estimates for GTK, which has to scale the largest pictures.
 */
#define COPIES_PER_VIEWING  25
#define COPIES_PER_PAINTING 8
#define COPIES_PER_SCALING  75
/* A host that has stalled makes a picture look costly, so there is a limit. */
#define MAX_REST_NS         5000000000LL

static int64_t wanted_ns(const PaceCosts *costs)
{
    int64_t ours = costs->drawing + costs->showing;
    int64_t painted = ours + COPIES_PER_PAINTING * costs->copying;
    int64_t room = costs->period * 3 / 4, rest = 0;
    int copies = costs->is_window ? COPIES_PER_SCALING : COPIES_PER_VIEWING;

    if (ours + costs->waiting > room) {
        rest = RESTS_PER_COST * (ours + copies * costs->copying);
    } else if (costs->is_window && painted > room) {
        rest = RESTS_PER_COST * painted;
    }
    return rest < MAX_REST_NS ? rest : MAX_REST_NS;
}

/* One costly picture proves nothing: it may be the first of a new size. */
int64_t pace_rest_ns(Pace *pace, const PaceCosts *costs)
{
    int64_t before = pace->last_wanted_ns, now = wanted_ns(costs);

    /* A picture that happens to repeat does not show that others are cheap. */
    if (costs->copying || now > before) {
        pace->last_wanted_ns = now;
    }
    return now < before ? now : before;
}
