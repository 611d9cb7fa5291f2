/*
 * Which pixels of a layer's buffer a part of the screen shows
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "placement.h"

/* The part of the screen that is to be drawn, and a layer, along x or y */
typedef struct ScreenAxis {
    int from, to;
    int16_t position;
    int size;
} ScreenAxis;

static bool map_axis(TfbvcMapping *m, const ScreenAxis *axis, int64_t source,
                     int64_t source_size, bool mirror)
{
    int64_t start = source + (mirror ? source_size : 0);
    int64_t span = mirror ? -source_size : source_size;
    int64_t near, far, skipped;

    m->from = MAX(axis->from, axis->position);
    m->to = MIN(axis->to, axis->position + axis->size);
    if (m->from >= m->to || !source_size) {
        return false;
    }

    skipped = m->from - axis->position;
    m->step = span / axis->size;
    near = start + skipped * m->step;
    far = near + (m->to - m->from) * m->step;

    /* The filter needs a pixel more on each side, if the source has one. */
    m->source_from = MAX(MIN(near, far) / TFBVC_ONE - 1, source / TFBVC_ONE);
    m->source_to = MIN(DIV_ROUND_UP(MAX(near, far), TFBVC_ONE) + 1,
                       DIV_ROUND_UP(source + source_size, TFBVC_ONE));
    m->origin = near - (int64_t)m->source_from * TFBVC_ONE;

    m->exact.one = (int64_t)2 * axis->size * TFBVC_ONE;
    m->exact.step = 2 * span;
    m->exact.middle = 2 * axis->size * start + (2 * skipped + 1) * span -
                      m->source_from * m->exact.one;
    return true;
}

bool tfbvc_place_layer(const TfbvcLayer *layer, uint32_t screen_width,
                       uint32_t first_row, uint32_t rows, TfbvcMapping *x,
                       TfbvcMapping *y)
{
    uint32_t control = LAYER_REG(layer, CONTROL);
    uint32_t position = LAYER_REG(layer, POSITION);
    uint32_t size = LAYER_REG(layer, SIZE);
    bool transposed = tfbvc_layer_is_transposed(layer);
    ScreenAxis across = { 0, screen_width, FIELD_GET(TFBVC_LAYER_X, position),
                          FIELD_GET(TFBVC_WIDTH, size) };
    ScreenAxis down = { first_row, first_row + rows,
                        FIELD_GET(TFBVC_LAYER_Y, position),
                        FIELD_GET(TFBVC_HEIGHT, size) };

    return map_axis(x, transposed ? &down : &across, LAYER_REG(layer, SOURCE_X),
                    LAYER_REG(layer, SOURCE_WIDTH),
                    control & TFBVC_LAYER_MIRROR_X) &&
           map_axis(y, transposed ? &across : &down, LAYER_REG(layer, SOURCE_Y),
                    LAYER_REG(layer, SOURCE_HEIGHT),
                    control & TFBVC_LAYER_MIRROR_Y);
}
