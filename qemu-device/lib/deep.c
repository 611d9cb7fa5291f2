/*
 * The deep path's arithmetic for any host, one level at a time
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

#include "deep.h"

#define LANES 1
#define LANES_FN

typedef float Floats __attribute__((vector_size(sizeof(float))));

/* Gets the first three numbers of a node. @index holds an integer's bits. */
static inline void look_up(Floats numbers[3], const DeepNode *nodes,
                           Floats index)
{
    int32_t at;

    memcpy(&at, &index, sizeof(at));
    for (int i = 0; i < 3; i++) {
        numbers[i] = (Floats) { nodes[at].numbers[i] };
    }
}

static inline void leave_lanes(void)
{
}

#include "deep-lanes.h"

const DeepOps deep_portable = DEEP_OPS;
