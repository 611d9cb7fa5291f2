/*
 * A colour pipeline: stages that the guest lists in memory, and their effect
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"

#include "carrier.h"
#include "hooks.h"
#include "pipeline.h"

static const BoardRule rule_stage = {
    "pipeline-stage", "carrier-colour.rst",
    "a pipeline has too many stages, or one that is unknown or too large",
};

static DeepNode *load_matrix(TfbvcState *s, uint32_t address)
{
    uint64_t numbers[TFBVC_MATRIX_NUMBERS];
    DeepNode *rows = g_new(DeepNode, DEEP_COLOURS);

    tfbvc_memory_read(s, address, numbers, sizeof(numbers));
    for (int i = 0; i < ARRAY_SIZE(numbers); i++) {
        uint64_t number = le64_to_cpu(numbers[i]);
        double magnitude = (number & INT64_MAX) / 0x1p32;

        rows[i / 4].numbers[i % 4] = number >> 63 ? -magnitude : magnitude;
    }
    return rows;
}

static DeepNode *load_nodes(TfbvcState *s, uint32_t address, size_t count)
{
    g_autofree uint32_t *words = g_new(uint32_t, count * TFBVC_NODE_WORDS);
    DeepNode *nodes = g_new(DeepNode, count);

    tfbvc_memory_read(s, address, words,
                      count * TFBVC_NODE_WORDS * sizeof(*words));
    for (size_t i = 0; i < count * TFBVC_NODE_WORDS; i++) {
        nodes[i / TFBVC_NODE_WORDS].numbers[i % TFBVC_NODE_WORDS] =
            le32_to_cpu(words[i]) * (1.0 / UINT32_MAX);
    }
    return nodes;
}

static bool load_stage(TfbvcState *s, TfbvcStage *stage, uint32_t address)
{
    uint32_t words[TFBVC_STAGE_WORDS];
    unsigned size;

    tfbvc_memory_read(s, address, words, sizeof(words));
    stage->kind = FIELD_GET(TFBVC_STAGE_KIND, le32_to_cpu(words[0]));
    stage->argument = FIELD_GET(TFBVC_STAGE_ARGUMENT, le32_to_cpu(words[0]));
    address = le32_to_cpu(words[1]);
    size = stage->argument;

    if (stage->kind == TFBVC_STAGE_CURVE) {
        return stage->argument < TFBVC_CURVES;
    } else if (stage->kind == TFBVC_STAGE_MATRIX) {
        stage->nodes = load_matrix(s, address);
    } else if (stage->kind == TFBVC_STAGE_TABLE && size >= 2 &&
               size <= TFBVC_TABLE_MAX_NODES) {
        stage->nodes = load_nodes(s, address, size);
    } else if (stage->kind == TFBVC_STAGE_CUBE && size >= 2 &&
               size <= TFBVC_CUBE_MAX_NODES) {
        stage->nodes = load_nodes(s, address, size * size * size);
    }
    return stage->nodes;
}

void tfbvc_pipeline_clear(TfbvcPipeline *pipeline)
{
    for (int i = 0; i < TFBVC_MAX_STAGES; i++) {
        g_free(pipeline->stages[i].nodes);
    }
    *pipeline = (TfbvcPipeline) {};
}

void tfbvc_pipeline_load(TfbvcState *s, TfbvcPipeline *pipeline, uint32_t reg)
{
    uint32_t address = reg & TFBVC_PIPELINE_ADDRESS;
    unsigned count = tfbvc_pipeline_stages(reg);

    tfbvc_pipeline_clear(pipeline);
    for (int i = 0; i < count; i++) {
        if (i == TFBVC_MAX_STAGES ||
            !load_stage(s, &pipeline->stages[i],
                        address + i * TFBVC_STAGE_WORDS * sizeof(uint32_t))) {
            tfbvc_rule_broken(&s->board_host, &rule_stage,
                              "stage %d from address 0x%x", i, address);
            tfbvc_raise_error(s, TFBVC_ERROR_LAYER);
            tfbvc_pipeline_clear(pipeline);
            return;
        }
    }
    pipeline->stage_count = count;
}

void tfbvc_pipeline_run(const TfbvcPipeline *pipeline, const DeepRow *row,
                        size_t count)
{
    const DeepOps *ops = deep_ops();

    for (int i = 0; i < pipeline->stage_count; i++) {
        const TfbvcStage *stage = &pipeline->stages[i];

        switch (stage->kind) {
        case TFBVC_STAGE_CURVE:
            for (int c = 0; c < DEEP_COLOURS; c++) {
                ops->curve(row->levels[c], count, curve_named(stage->argument));
            }
            break;
        case TFBVC_STAGE_MATRIX:
            ops->matrix(row, count, stage->nodes);
            break;
        case TFBVC_STAGE_TABLE:
            ops->table(row, count, stage->nodes, stage->argument);
            break;
        default:
            ops->cube(row, count, stage->nodes, stage->argument);
        }
    }
}
