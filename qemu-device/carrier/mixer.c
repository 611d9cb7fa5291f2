/*
 * The mixer, which blends layers over the chip's picture
 *
 * It comes before the palette's gamma tables, so those apply to the layers too.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "carrier.h"
#include "hooks.h"
#include "mixer.h"

/* Positions in a layer's buffer are in 16.16 fixed point. */
#define ONE pixman_fixed_1

static const BoardRule rule_layer = {
    "mixer-layer", "carrier.rst",
    "this layer has an unknown setting, or is too large for the mixer",
};

/* How a layer maps from the screen to its buffer, along either x or y */
typedef struct Mapping {
    /* The screen's pixels from @from to before @to are drawn. */
    int from, to;
    /* They need these pixels of the buffer. */
    int source_from, source_to;
    /*
     * The screen's pixel @from + n begins at @source_from + @origin + n * @step
     * in the buffer. Both are in 16.16, and mirroring makes @step negative.
     */
    int64_t origin, step;
} Mapping;

static unsigned layer_count(const TfbvcSpec *spec)
{
    if (!(spec->caps & TFBVC_CAP_MIXER)) {
        return 0;
    }
    return 1 + spec->overlays + !!spec->cursor_size;
}

uint32_t *tfbvc_mixer_reg(TfbvcHead *head, uint32_t reg)
{
    uint32_t layer = (reg - TFBVC_LAYER(0)) / TFBVC_LAYER_BYTES;
    uint32_t index = reg % TFBVC_LAYER_BYTES / 4;

    if (layer >= layer_count(&head->card->spec) || index >= TFBVC_LAYER_REGS) {
        return NULL;
    }
    return &head->layers[layer].regs[index];
}

static bool layer_is_sound(const TfbvcSpec *spec, const TfbvcLayer *layer)
{
    uint32_t size = LAYER_REG(layer, SIZE);

    return tfbvc_layer_format_known(layer) &&
           FIELD_GET(TFBVC_WIDTH, size) <= TFBVC_LAYER_MAX_SIZE &&
           FIELD_GET(TFBVC_HEIGHT, size) <= TFBVC_LAYER_MAX_SIZE &&
           LAYER_REG(layer, SOURCE_WIDTH) <= spec->max_width * ONE &&
           LAYER_REG(layer, SOURCE_HEIGHT) <= spec->max_height * ONE;
}

/*
 * Returns a layer's cost: the pixels that it reads and writes in one picture.
 * With its size on the screen cut to the picture's, as width x rows, that is
 *
 *   source width * max(source height, rows) + width * rows
 *
 * So 960x540 scaled to 1920x1080 costs 960 * 1080 + 1920 * 1080 = 3,110,400.
 */
static uint32_t layer_pixels(const TfbvcLayer *layer, const Canvas *canvas)
{
    uint32_t size = LAYER_REG(layer, SIZE);
    uint32_t rows = MIN(FIELD_GET(TFBVC_HEIGHT, size), canvas->height);

    /* With interlace, the source is read anew for each row on the screen. */
    return DIV_ROUND_UP(LAYER_REG(layer, SOURCE_WIDTH), ONE) *
           MAX(LAYER_REG(layer, SOURCE_HEIGHT) / ONE, rows) +
           MIN(FIELD_GET(TFBVC_WIDTH, size), canvas->width) * rows;
}

/*
 * Narrows @m->from and @m->to, which come in as the part of the screen to draw,
 * to the layer, and fills in the rest. Returns false if nothing is left.
 */
static bool map_axis(Mapping *m, int16_t position, int size, int64_t source,
                     int64_t source_size, bool mirror)
{
    int64_t near, far;

    m->from = MAX(m->from, position);
    m->to = MIN(m->to, position + size);
    if (m->from >= m->to || !source_size) {
        return false;
    }

    m->step = (mirror ? -source_size : source_size) / size;
    near = source + (mirror ? source_size : 0) + (m->from - position) * m->step;
    far = near + (m->to - m->from) * m->step;

    /* The filter needs a pixel more on each side, if the source has one. */
    m->source_from = MAX(MIN(near, far) / ONE - 1, source / ONE);
    m->source_to = MIN(DIV_ROUND_UP(MAX(near, far), ONE) + 1,
                       DIV_ROUND_UP(source + source_size, ONE));
    m->origin = near - (int64_t)m->source_from * ONE;
    return true;
}

/* Returns whether each pixel on the screen is exactly one of the buffer. */
static bool is_unscaled(const Mapping *m)
{
    return m->step == ONE && m->origin % ONE == 0;
}

static void composite(pixman_image_t *screen, pixman_image_t *source,
                      uint32_t control, const Mapping *x, const Mapping *y)
{
    pixman_color_t alpha = {
        .alpha = FIELD_GET(TFBVC_LAYER_ALPHA, control) * 0x101,
    };
    pixman_image_t *mask = NULL;
    int source_x = 0, source_y = 0;

    if (is_unscaled(x) && is_unscaled(y)) {
        source_x = x->origin / ONE;
        source_y = y->origin / ONE;
    } else {
        pixman_transform_t transform = { {
            { x->step, 0, x->origin }, { 0, y->step, y->origin }, { 0, 0, ONE },
        } };

        pixman_image_set_transform(source, &transform);
        pixman_image_set_repeat(source, PIXMAN_REPEAT_PAD);
        pixman_image_set_filter(source, control & TFBVC_LAYER_NEAREST ?
                                PIXMAN_FILTER_NEAREST : PIXMAN_FILTER_BILINEAR,
                                NULL, 0);
    }

    if (alpha.alpha != UINT16_MAX) {
        mask = pixman_image_create_solid_fill(&alpha);
    }
    pixman_image_composite32(PIXMAN_OP_OVER, source, mask, screen,
                             source_x, source_y, 0, 0, x->from, y->from,
                             x->to - x->from, y->to - y->from);
    qemu_pixman_image_unref(mask);
}

static void blend_layer(TfbvcState *s, const TfbvcLayer *layer, Canvas *canvas,
                        uint32_t first_row, uint32_t rows)
{
    uint32_t control = LAYER_REG(layer, CONTROL);
    uint32_t position = LAYER_REG(layer, POSITION);
    uint32_t size = LAYER_REG(layer, SIZE);
    Mapping x = { 0, canvas->width }, y = { first_row, first_row + rows };
    pixman_image_t *screen, *source;

    if (!map_axis(&x, FIELD_GET(TFBVC_LAYER_X, position),
                  FIELD_GET(TFBVC_WIDTH, size), LAYER_REG(layer, SOURCE_X),
                  LAYER_REG(layer, SOURCE_WIDTH),
                  control & TFBVC_LAYER_MIRROR_X) ||
        !map_axis(&y, FIELD_GET(TFBVC_LAYER_Y, position),
                  FIELD_GET(TFBVC_HEIGHT, size), LAYER_REG(layer, SOURCE_Y),
                  LAYER_REG(layer, SOURCE_HEIGHT),
                  control & TFBVC_LAYER_MIRROR_Y)) {
        return;
    }

    source = tfbvc_layer_fetch(s, layer, (pixman_box32_t) {
        x.source_from, y.source_from, x.source_to, y.source_to });
    screen = pixman_image_create_bits(PIXMAN_x8r8g8b8, canvas->width,
                                      canvas->height, canvas->pixels,
                                      canvas->width * sizeof(uint32_t));
    composite(screen, source, control, &x, &y);
    pixman_image_unref(screen);
    pixman_image_unref(source);
}

/* Layers are drawn from the back. At equal depth, the later one is on top. */
void tfbvc_mixer_blend(TfbvcState *s, const TfbvcLayer *layers, Canvas *canvas,
                       uint32_t first_row, uint32_t rows)
{
    unsigned count = layer_count(&s->spec);
    uint32_t pixels_left = TFBVC_MIXER_BUDGET(
        MAX(canvas->width * canvas->height, TFBVC_MIXER_LEAST_PICTURE));

    for (int depth = 0; depth <= FIELD_GET(TFBVC_LAYER_DEPTH, ~0U); depth++) {
        for (int i = 0; i < count; i++) {
            const TfbvcLayer *layer = &layers[i];
            uint32_t control = LAYER_REG(layer, CONTROL);
            uint32_t pixels = layer_pixels(layer, canvas);

            if (FIELD_GET(TFBVC_LAYER_FORMAT, control) == TFBVC_FORMAT_OFF ||
                FIELD_GET(TFBVC_LAYER_DEPTH, control) != depth) {
                continue;
            }
            if (layer_is_sound(&s->spec, layer) && pixels <= pixels_left) {
                pixels_left -= pixels;
                blend_layer(s, layer, canvas, first_row, rows);
            } else {
                tfbvc_rule_broken(&s->board_host, &rule_layer, "layer %d", i);
                tfbvc_raise_error(s, TFBVC_ERROR_LAYER);
            }
        }
    }
}
