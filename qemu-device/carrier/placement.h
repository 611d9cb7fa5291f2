/*
 * Which pixels of a layer's buffer a part of the screen shows
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_PLACEMENT_H
#define HW_DISPLAY_TFBVC_PLACEMENT_H

#include "layer.h"

/* Positions in a layer's buffer are in 16.16 fixed point. */
#define TFBVC_ONE pixman_fixed_1

/* How a layer maps from the screen to its buffer, along one axis */
typedef struct TfbvcMapping {
    /* The screen's pixels from @from to before @to are drawn. */
    int from, to;
    /* They need these pixels of the buffer. */
    int source_from, source_to;
    /*
     * The screen's pixel @from + n begins at @source_from + @origin + n * @step
     * in the buffer. Both are in 16.16, and mirroring makes @step negative.
     */
    int64_t origin, step;
    /*
     * @step is rounded, and its error adds up along a line. With no rounding,
     * that pixel's middle is at @source_from + (@middle + n * @step) / @one.
     */
    struct {
        int64_t middle, step, one;
    } exact;
} TfbvcMapping;

/*
 * Maps the buffer's @x and @y to some rows of a screen. A transposed layer's x
 * runs down the screen. Returns false if the layer is not in those rows.
 */
bool tfbvc_place_layer(const TfbvcLayer *layer, uint32_t screen_width,
                       uint32_t first_row, uint32_t rows, TfbvcMapping *x,
                       TfbvcMapping *y);

/* Returns whether each pixel on the screen is exactly one of the buffer. */
static inline bool tfbvc_is_unscaled(const TfbvcMapping *m)
{
    return m->step == TFBVC_ONE && m->origin % TFBVC_ONE == 0;
}

#endif
