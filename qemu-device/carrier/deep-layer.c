/*
 * One layer on the deep path: read, scaled, through its pipeline, and blended
 *
 * A line is a run of pixels along the buffer's x. It becomes part of a row of
 * the screen, or of a column if the layer is transposed.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../lib/pixels.h"
#include "deep-layer.h"
#include "placement.h"

#define TILE_COLUMNS 32

/* The two pixels between which a sample lies, and its way to the second */
typedef struct Sample {
    int first, second;
    float part;
} Sample;

/* A line of the buffer, premultiplied, and scaled to fit the screen */
typedef struct Line {
    int number;
    DeepRow row;
} Line;

typedef struct Reader {
    TfbvcState *card;
    TfbvcBuffer buffer;
    TfbvcMapping x;
    bool nearest;
    unsigned blend;
    float opacity;
    /* This is 3 if the pixels are opaque, and else 4. */
    int components;
    DeepNode from_yuv[DEEP_COLOURS];
    /* A pipeline may correct the YUV matrix, so it needs what overshoots. */
    bool clamps_yuv;
    /* These two are used only if the layer is scaled or mirrored along x. */
    DeepRow unscaled;
    Sample *samples;
    /* An even line is kept in the first, and an odd one in the second. */
    Line lines[2];
    /* This is NULL unless the layer is transposed. */
    float (*tile)[DEEP_COMPONENTS][TILE_COLUMNS];
} Reader;

/* Samples the middle of the screen's pixel @n. The edges extend outwards. */
static Sample sample(const TfbvcMapping *m, int n, bool nearest)
{
    int64_t middle = m->exact.middle + n * m->exact.step, one = m->exact.one;
    int64_t last = m->source_to - m->source_from - 1;
    int64_t place = nearest ? QEMU_ALIGN_DOWN(middle - 1, one)
                            : middle - one / 2;

    place = MAX(MIN(place, last * one), 0);
    return (Sample) { place / one, DIV_ROUND_UP(place, one),
                      (double)(place % one) / one };
}

/* The levels that come in are codes divided by the largest code. */
static void set_yuv_matrix(DeepNode rows[DEEP_COLOURS], uint32_t control,
                           unsigned bits)
{
    const double *weights =
        yuv_luma_weights[FIELD_GET(TFBVC_LAYER_ENCODING, control)];
    double red = weights[0], blue = weights[1], green = 1 - red - blue;
    double step = BIT(bits - 8) / (double)(BIT(bits) - 1);
    bool full = control & TFBVC_LAYER_FULL_RANGE;
    double luma = full ? 1 : 1 / (219 * step), black = full ? 0 : 16 * step;
    double chroma = 2 * (full ? 1 : 1 / (224 * step));
    const double factors[DEEP_COLOURS][2] = {
        { 0, 1 - red },
        { -(1 - blue) * blue / green, -(1 - red) * red / green },
        { 1 - blue, 0 },
    };

    for (int c = 0; c < DEEP_COLOURS; c++) {
        double cb = chroma * factors[c][0], cr = chroma * factors[c][1];

        rows[c] = (DeepNode) {
            { luma, cb, cr, -luma * black - (cb + cr) * 128 * step }
        };
    }
}

static void read_pixels(Reader *r, int number, const DeepRow *row)
{
    const TfbvcFormat *format = r->buffer.format;
    size_t count = r->x.source_to - r->x.source_from;
    const DeepOps *ops = deep_ops();

    tfbvc_buffer_read(r->card, &r->buffer, r->x.source_from, number, row,
                      count);
    if (format->chroma_width) {
        ops->matrix(row, count, r->from_yuv);
    }
    if (format->is_half && r->components > DEEP_ALPHA) {
        ops->clamp(row->levels[DEEP_ALPHA], count);
    }
    for (int c = 0; c < DEEP_COLOURS; c++) {
        if (format->chroma_width && r->clamps_yuv) {
            ops->clamp(row->levels[c], count);
        } else if (r->components > DEEP_ALPHA &&
                   r->blend == TFBVC_BLEND_COVERAGE) {
            ops->multiply(row->levels[c], count, row->levels[DEEP_ALPHA]);
        }
    }
}

static const DeepRow *get_line(Reader *r, int number)
{
    Line *line = &r->lines[number % 2];

    if (line->number == number) {
        return &line->row;
    }
    line->number = number;
    read_pixels(r, number, r->samples ? &r->unscaled : &line->row);
    for (int c = 0; r->samples && c < r->components; c++) {
        const float *from = r->unscaled.levels[c];

        for (int i = 0; i < r->x.to - r->x.from; i++) {
            const Sample *at = &r->samples[i];

            line->row.levels[c][i] = from[at->first] +
                (from[at->second] - from[at->first]) * at->part;
        }
    }
    return &line->row;
}

/* A pipeline works on a pixel's own colour, before alpha has dimmed it. */
static void run_pipeline(const TfbvcPipeline *pipeline, const DeepRow *row,
                         const float *alphas, size_t count)
{
    for (int c = 0; alphas && c < DEEP_COLOURS; c++) {
        deep_ops()->divide(row->levels[c], count, alphas);
    }
    tfbvc_pipeline_run(pipeline, row, count);
    for (int c = 0; alphas && c < DEEP_COLOURS; c++) {
        deep_ops()->multiply(row->levels[c], count, alphas);
    }
}

static void blend_row(const Reader *r, const TfbvcBand *band,
                      const DeepRow *row, size_t count, int x, int y)
{
    const float *alphas = r->components > DEEP_ALPHA ? row->levels[DEEP_ALPHA]
                                                     : NULL;
    float *below = band->levels + x +
                   (y - band->first_row) * DEEP_COLOURS * band->width;

    for (int c = 0; c < DEEP_COLOURS; c++, below += band->width) {
        deep_ops()->over(below, count, row->levels[c], alphas, r->opacity);
    }
}

/*
 * Walking down the screen would miss the host's cache at every pixel. So the
 * lines become the columns of a small tile, which is then blended by rows.
 */
static void blend_column(const Reader *r, const TfbvcBand *band,
                         const DeepRow *line, const TfbvcMapping *y, int place)
{
    int column = (place - y->from) % TILE_COLUMNS, rows = r->x.to - r->x.from;

    for (int c = 0; c < r->components; c++) {
        for (int i = 0; i < rows; i++) {
            r->tile[i][c][column] = line->levels[c][i];
        }
    }
    if (column < TILE_COLUMNS - 1 && place < y->to - 1) {
        return;
    }
    for (int i = 0; i < rows; i++) {
        DeepRow row = deep_row((float *)r->tile[i], TILE_COLUMNS,
                               DEEP_COMPONENTS);

        blend_row(r, band, &row, column + 1, place - column, r->x.from + i);
    }
}

static void open_reader(Reader *r, const TfbvcLayer *layer)
{
    uint32_t control = LAYER_REG(layer, CONTROL);
    const TfbvcFormat *format = tfbvc_layer_format(layer);

    r->buffer = (TfbvcBuffer) {
        format,
        { LAYER_REG(layer, ADDRESS), LAYER_REG(layer, CHROMA_ADDRESS),
          LAYER_REG(layer, THIRD_ADDRESS) },
        { LAYER_REG(layer, PITCH), LAYER_REG(layer, CHROMA_PITCH),
          LAYER_REG(layer, THIRD_PITCH) },
    };
    r->nearest = control & TFBVC_LAYER_NEAREST;
    r->blend = FIELD_GET(TFBVC_LAYER_BLEND, control);
    r->opacity = tfbvc_layer_opacity(layer);
    if (tfbvc_layer_is_transposed(layer)) {
        r->tile = g_malloc_n(r->x.to - r->x.from, sizeof(*r->tile));
    }
    r->components = DEEP_COLOURS + (format->fields[DEEP_ALPHA].bits &&
                                    r->blend != TFBVC_BLEND_NONE);
    if (format->chroma_width) {
        set_yuv_matrix(r->from_yuv, control, format->fields[0].bits);
    }

    /* An unscaled line needs no more of the buffer than it shows. */
    if (tfbvc_is_unscaled(&r->x) && r->x.exact.step == r->x.exact.one) {
        r->x.source_from += r->x.origin / TFBVC_ONE;
        r->x.source_to = r->x.source_from + r->x.to - r->x.from;
        return;
    }
    r->samples = g_new(Sample, r->x.to - r->x.from);
    for (int i = 0; i < r->x.to - r->x.from; i++) {
        r->samples[i] = sample(&r->x, i, r->nearest);
    }
}

void tfbvc_deep_layer_blend(TfbvcState *s, const TfbvcLayer *layer,
                            const TfbvcPipeline *pipeline,
                            const TfbvcBand *band)
{
    Reader r = { .card = s, .clamps_yuv = !pipeline->stage_count };
    g_autofree float *levels = NULL;
    size_t count, source_count;
    TfbvcMapping y;
    DeepRow mixed;

    if (!tfbvc_place_layer(layer, band->width, band->first_row, band->rows,
                           &r.x, &y)) {
        return;
    }
    open_reader(&r, layer);
    count = r.x.to - r.x.from;
    source_count = r.x.source_to - r.x.source_from;

    levels = g_new(float, DEEP_COMPONENTS * (3 * count + source_count));
    mixed = deep_row(levels, count, DEEP_COMPONENTS);
    for (int i = 0; i < ARRAY_SIZE(r.lines); i++) {
        r.lines[i] = (Line) { -1, deep_row(levels + (1 + i) * DEEP_COMPONENTS *
                                           count, count, DEEP_COMPONENTS) };
    }
    r.unscaled = deep_row(levels + 3 * DEEP_COMPONENTS * count, source_count,
                          DEEP_COMPONENTS);

    for (int place = y.from; place < y.to; place++) {
        Sample at = sample(&y, place - y.from, r.nearest);
        const DeepRow *first = get_line(&r, y.source_from + at.first);
        const DeepRow *second = get_line(&r, y.source_from + at.second);
        bool changes = first != second || pipeline->stage_count;

        for (int c = 0; changes && c < r.components; c++) {
            deep_ops()->mix(mixed.levels[c], count, first->levels[c],
                            second->levels[c], at.part);
        }
        if (pipeline->stage_count) {
            run_pipeline(pipeline, &mixed, r.components > DEEP_ALPHA ?
                         mixed.levels[DEEP_ALPHA] : NULL, count);
        }
        if (r.tile) {
            blend_column(&r, band, changes ? &mixed : first, &y, place);
        } else {
            blend_row(&r, band, changes ? &mixed : first, count, r.x.from,
                      place);
        }
    }
    g_free(r.tile);
    g_free(r.samples);
}
