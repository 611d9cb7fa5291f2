/*
 * The mixer's deep path, which blends in floating point
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "carrier.h"
#include "deep-layer.h"
#include "hooks.h"
#include "mixer.h"

/* This many rows stay in the host's cache while every layer is blended. */
#define BAND_ROWS 32

static const BoardRule rule_cost = {
    "pipeline-cost", "carrier-colour.rst",
    "the head's own pipelines are too much for the mixer, and are left out",
};

uint32_t *tfbvc_colour_reg(TfbvcHead *head, uint32_t reg)
{
    if (!(head->card->spec.caps & TFBVC_CAP_COLOUR)) {
        return NULL;
    }
    switch (reg) {
    case TFBVC_CAPTURE_FOURCC:
        return &head->tap.capture_fourcc;
    case TFBVC_HEAD_PIPELINE:
        return &head->colour.pipeline;
    case TFBVC_GAMMA_PIPELINE:
        return &head->colour.gamma;
    case TFBVC_BACKGROUND_LOW:
        return &head->colour.background_low;
    case TFBVC_BACKGROUND_HIGH:
        return &head->colour.background_high;
    default:
        return NULL;
    }
}

static bool is_deep_source(const TfbvcLayer *layer)
{
    const TfbvcFormat *format = tfbvc_layer_format(layer);

    return (format && format->fields[0].bits > 8) ||
           tfbvc_pipeline_stages(tfbvc_layer_pipeline(layer));
}

void tfbvc_deep_begin_field(TfbvcDeepPicture *deep, const TfbvcHead *head,
                            bool is_first)
{
    const TfbvcColour *colour = &head->colour;
    bool is_deep = tfbvc_pipeline_stages(colour->pipeline) ||
                   colour->background_high & TFBVC_BACKGROUND_ENABLE;

    deep->has_deep_source &= !is_first;
    for (int i = 0; i < TFBVC_MAX_LAYERS; i++) {
        is_deep |= tfbvc_layer_is_extended(&head->layers[i]);
        deep->has_deep_source |= is_deep_source(&head->layers[i]);
    }
    deep->colour = *colour;
    deep->field_is_deep = is_deep && head->card->spec.caps & TFBVC_CAP_COLOUR;
    deep->has_levels = deep->field_is_deep && (is_first || deep->has_levels);
    deep->pipelines_loaded = false;
    if (is_first && !deep->field_is_deep && deep->levels) {
        tfbvc_deep_clear(deep);
    }
}

void tfbvc_deep_clear(TfbvcDeepPicture *deep)
{
    for (int i = 0; i < TFBVC_MAX_LAYERS; i++) {
        tfbvc_pipeline_clear(&deep->layer_pipelines[i]);
    }
    tfbvc_pipeline_clear(&deep->head_pipeline);
    tfbvc_pipeline_clear(&deep->gamma_pipeline);
    g_clear_pointer(&deep->levels, g_free);
    deep->level_count = 0;
}

static uint32_t head_cost(const TfbvcDeepPicture *deep, const Canvas *canvas)
{
    return TFBVC_STAGES_COST(deep->head_pipeline.stage_count +
                             deep->gamma_pipeline.stage_count,
                             canvas->width * canvas->height);
}

static void load_pipelines(TfbvcState *s, TfbvcDeepPicture *deep,
                           const TfbvcLayer *layers, const Canvas *canvas)
{
    for (int i = 0; i < TFBVC_MAX_LAYERS; i++) {
        tfbvc_pipeline_load(s, &deep->layer_pipelines[i],
                            tfbvc_layer_pipeline(&layers[i]));
    }
    tfbvc_pipeline_load(s, &deep->head_pipeline, deep->colour.pipeline);
    tfbvc_pipeline_load(s, &deep->gamma_pipeline, deep->colour.gamma);
    if (head_cost(deep, canvas) > tfbvc_mixer_budget(canvas)) {
        tfbvc_rule_broken(&s->board_host, &rule_cost, "%ux%u", canvas->width,
                          canvas->height);
        tfbvc_raise_error(s, TFBVC_ERROR_LAYER);
        tfbvc_pipeline_clear(&deep->head_pipeline);
        tfbvc_pipeline_clear(&deep->gamma_pipeline);
    }
    deep->pipelines_loaded = true;
}

/* Returns the bit of a canvas's pixel at which component @c begins. */
static unsigned canvas_shift(int c)
{
    return 8 * (DEEP_BLUE - c);
}

static void unpack_row(const Canvas *canvas, uint32_t y, const DeepRow *row)
{
    const uint32_t *pixels = canvas->pixels + y * canvas->width;

    for (int c = 0; c < DEEP_COLOURS; c++) {
        deep_ops()->unpack(row->levels[c], canvas->width,
                           (const uint8_t *)pixels, sizeof(*pixels),
                           HOST_BIG_ENDIAN ? 24 - canvas_shift(c)
                                           : canvas_shift(c), 8, false);
    }
}

static DeepRow own_row(const TfbvcDeepPicture *deep, const Canvas *canvas,
                       uint32_t y)
{
    return deep_row(deep->levels + (size_t)y * DEEP_COLOURS * canvas->width,
                    canvas->width, DEEP_COLOURS);
}

DeepRow tfbvc_deep_row(const TfbvcDeepPicture *deep, const Canvas *canvas,
                       uint32_t y, float *spare)
{
    DeepRow row;

    if (deep->has_levels) {
        return own_row(deep, canvas, y);
    }
    row = deep_row(spare, canvas->width, DEEP_COLOURS);
    unpack_row(canvas, y, &row);
    return row;
}

/* Under the layers lies the background colour, or else the chip's picture. */
static void begin_row(TfbvcDeepPicture *deep, const Canvas *canvas, uint32_t y)
{
    const TfbvcColour *colour = &deep->colour;
    const uint16_t background[DEEP_COLOURS] = {
        FIELD_GET(TFBVC_BACKGROUND_RED, colour->background_high),
        FIELD_GET(TFBVC_BACKGROUND_GREEN, colour->background_low),
        FIELD_GET(TFBVC_BACKGROUND_BLUE, colour->background_low),
    };
    DeepRow row = own_row(deep, canvas, y);

    if (!(colour->background_high & TFBVC_BACKGROUND_ENABLE)) {
        unpack_row(canvas, y, &row);
        return;
    }
    for (int c = 0; c < DEEP_COLOURS; c++) {
        float level = background[c] / (float)UINT16_MAX;

        for (uint32_t x = 0; x < canvas->width; x++) {
            row.levels[c][x] = level;
        }
    }
}

static void end_row(TfbvcDeepPicture *deep, Canvas *canvas, uint32_t y)
{
    uint32_t *pixels = canvas->pixels + y * canvas->width;
    DeepRow row = own_row(deep, canvas, y);

    tfbvc_pipeline_run(&deep->head_pipeline, &row, canvas->width);
    tfbvc_pipeline_run(&deep->gamma_pipeline, &row, canvas->width);
    memset(pixels, 0, canvas->width * sizeof(*pixels));
    for (int c = 0; c < DEEP_COLOURS; c++) {
        deep_ops()->clamp(row.levels[c], canvas->width);
        deep_ops()->pack(pixels, row.levels[c], canvas->width, canvas_shift(c),
                         8);
    }
}

void tfbvc_deep_finish_rows(TfbvcState *s, TfbvcDeepPicture *deep,
                            const TfbvcLayer *layers, Canvas *canvas,
                            uint32_t first_row, uint32_t rows)
{
    size_t level_count = (size_t)DEEP_COLOURS * canvas->width * canvas->height;
    unsigned order[TFBVC_MAX_LAYERS], count;

    if (deep->level_count != level_count) {
        g_free(deep->levels);
        deep->levels = g_new0(float, level_count);
        deep->level_count = level_count;
    }
    if (!deep->pipelines_loaded) {
        load_pipelines(s, deep, layers, canvas);
    }
    count = tfbvc_mixer_order(s, layers, canvas, head_cost(deep, canvas),
                              order);

    for (uint32_t y = first_row; y < first_row + rows; y += BAND_ROWS) {
        TfbvcBand band = { own_row(deep, canvas, y).levels[0], canvas->width, y,
                           MIN(BAND_ROWS, first_row + rows - y) };

        for (uint32_t i = 0; i < band.rows; i++) {
            begin_row(deep, canvas, y + i);
        }
        for (int i = 0; i < count; i++) {
            tfbvc_deep_layer_blend(s, &layers[order[i]],
                                   &deep->layer_pipelines[order[i]], &band);
        }
        for (uint32_t i = 0; i < band.rows; i++) {
            end_row(deep, canvas, y + i);
        }
    }
}
