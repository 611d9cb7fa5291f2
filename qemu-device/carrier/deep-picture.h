/*
 * The mixer's deep path, which blends in floating point
 *
 * A field takes this path only if it uses something that the 8-bit path lacks.
 * It then passes the carrier's gamma pipeline, and not the board's palette.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_DEEP_PICTURE_H
#define HW_DISPLAY_TFBVC_DEEP_PICTURE_H

#include "layer.h"
#include "pipeline.h"

/* A head's registers from HEAD_PIPELINE to BACKGROUND_HIGH */
typedef struct TfbvcColour {
    uint32_t pipeline;
    uint32_t gamma;
    uint32_t background_low;
    uint32_t background_high;
} TfbvcColour;

/* What a picture has besides its 8-bit canvas */
typedef struct TfbvcDeepPicture {
    /* The registers, as they were when this field began */
    TfbvcColour colour;
    bool field_is_deep;
    /* Every field so far was deep, so that @levels holds the whole picture. */
    bool has_levels;
    /* A layer has more than 8 bits or a pipeline, so the CRC sees them. */
    bool has_deep_source;
    /* Each row has its reds, greens and blues in turn, all from 0 to 1. */
    float *levels;
    size_t level_count;
    /* The pipelines are read when the field's first rows are finished. */
    bool pipelines_loaded;
    TfbvcPipeline layer_pipelines[TFBVC_MAX_LAYERS];
    TfbvcPipeline head_pipeline;
    TfbvcPipeline gamma_pipeline;
} TfbvcDeepPicture;

/* Returns the register at offset @reg of the head, or NULL if none is. */
uint32_t *tfbvc_colour_reg(TfbvcHead *head, uint32_t reg);

void tfbvc_deep_begin_field(TfbvcDeepPicture *deep, const TfbvcHead *head,
                            bool is_first);
void tfbvc_deep_clear(TfbvcDeepPicture *deep);

/* Finishes some rows that the chip has drawn, in @canvas and in @deep. */
void tfbvc_deep_finish_rows(TfbvcState *s, TfbvcDeepPicture *deep,
                            const TfbvcLayer *layers, Canvas *canvas,
                            uint32_t first_row, uint32_t rows);

/*
 * Returns row @y of a whole picture, at all the depth that it has. An 8-bit
 * row is converted into @spare, which needs room for three levels a pixel.
 */
DeepRow tfbvc_deep_row(const TfbvcDeepPicture *deep, const Canvas *canvas,
                       uint32_t y, float *spare);

#endif
