/*
 * One layer on the deep path: read, scaled, through its pipeline, and blended
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_DEEP_LAYER_H
#define HW_DISPLAY_TFBVC_DEEP_LAYER_H

#include "layer.h"
#include "pipeline.h"

/* Some whole rows of a picture. Each has its reds, greens and blues in turn. */
typedef struct TfbvcBand {
    float *levels;
    uint32_t width;
    uint32_t first_row;
    uint32_t rows;
} TfbvcBand;

/* The layer must be one that tfbvc_mixer_order() has passed. */
void tfbvc_deep_layer_blend(TfbvcState *s, const TfbvcLayer *layer,
                            const TfbvcPipeline *pipeline,
                            const TfbvcBand *band);

#endif
