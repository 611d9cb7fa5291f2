/*
 * A colour pipeline: stages that the guest lists in memory, and their effect
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_PIPELINE_H
#define HW_DISPLAY_TFBVC_PIPELINE_H

#include "../lib/bitfield.h"
#include "../lib/curves.h"
#include "types.h"

typedef struct TfbvcStage {
    unsigned kind;
    unsigned argument;
    /* A table's or a cube's nodes, or a matrix's rows */
    DeepNode *nodes;
} TfbvcStage;

typedef struct TfbvcPipeline {
    unsigned stage_count;
    TfbvcStage stages[TFBVC_MAX_STAGES];
} TfbvcPipeline;

/* Returns the number of stages that a pipeline's register asks for. */
static inline unsigned tfbvc_pipeline_stages(uint32_t reg)
{
    return FIELD_GET(TFBVC_PIPELINE_STAGES, reg);
}

/* Reads what a pipeline's register names. A faulty pipeline does nothing. */
void tfbvc_pipeline_load(TfbvcState *s, TfbvcPipeline *pipeline, uint32_t reg);
void tfbvc_pipeline_clear(TfbvcPipeline *pipeline);
void tfbvc_pipeline_run(const TfbvcPipeline *pipeline, const DeepRow *row,
                        size_t count);

#endif
