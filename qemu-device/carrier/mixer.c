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
#include "placement.h"

static const BoardRule rule_layer = {
    "mixer-layer", "carrier.rst",
    "this layer has an unknown setting, or is too large for the mixer",
};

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

    if (layer >= layer_count(&head->card->spec) ||
        (index >= TFBVC_LAYER_REGS &&
         !(head->card->spec.caps & TFBVC_CAP_COLOUR))) {
        return NULL;
    }
    return &head->layers[layer].regs[index];
}

static bool is_interlaced(const Canvas *canvas)
{
    return canvas->rows_drawn > 1 && canvas->order[1] != canvas->order[0] + 1;
}

/* With interlace, a transposed layer would need a read for each pixel. */
static bool layer_is_sound(const TfbvcSpec *spec, const TfbvcLayer *layer,
                           const Canvas *canvas)
{
    uint32_t size = LAYER_REG(layer, SIZE);

    return tfbvc_layer_format(layer) &&
           (!tfbvc_layer_is_extended(layer) || spec->caps & TFBVC_CAP_COLOUR) &&
           !(tfbvc_layer_is_transposed(layer) && is_interlaced(canvas)) &&
           FIELD_GET(TFBVC_WIDTH, size) <= TFBVC_LAYER_MAX_SIZE &&
           FIELD_GET(TFBVC_HEIGHT, size) <= TFBVC_LAYER_MAX_SIZE &&
           LAYER_REG(layer, SOURCE_WIDTH) <= spec->max_width * TFBVC_ONE &&
           LAYER_REG(layer, SOURCE_HEIGHT) <= spec->max_height * TFBVC_ONE;
}

/*
 * Returns a layer's cost: the pixels that it reads and writes in one picture.
 * With its size on the screen cut to the picture's, as width x rows, that is
 *
 *   source width * max(source height, rows) + width * rows
 *
 * So 960x540 scaled to 1920x1080 costs 960 * 1080 + 1920 * 1080 = 3,110,400.
 * For a transposed layer, width and rows change places. A pipeline adds more.
 */
static uint32_t layer_pixels(const TfbvcLayer *layer, const Canvas *canvas)
{
    uint32_t size = LAYER_REG(layer, SIZE);
    uint32_t rows = MIN(FIELD_GET(TFBVC_HEIGHT, size), canvas->height);
    uint32_t width = MIN(FIELD_GET(TFBVC_WIDTH, size), canvas->width);
    uint32_t lines = tfbvc_layer_is_transposed(layer) ? width : rows;

    /* With interlace, the source is read anew for each row on the screen. */
    return DIV_ROUND_UP(LAYER_REG(layer, SOURCE_WIDTH), TFBVC_ONE) *
           MAX(LAYER_REG(layer, SOURCE_HEIGHT) / TFBVC_ONE, lines) +
           width * rows +
           TFBVC_STAGES_COST(tfbvc_pipeline_stages(tfbvc_layer_pipeline(layer)),
                             width * rows);
}

static bool is_scaled(const TfbvcMapping *x, const TfbvcMapping *y)
{
    return !tfbvc_is_unscaled(x) || !tfbvc_is_unscaled(y);
}

static void composite(pixman_image_t *screen, pixman_image_t *source,
                      uint32_t control, const TfbvcMapping *x,
                      const TfbvcMapping *y)
{
    pixman_color_t alpha = {
        .alpha = FIELD_GET(TFBVC_LAYER_ALPHA, control) * 0x101,
    };
    pixman_image_t *mask = NULL;
    int source_x = 0, source_y = 0;

    if (alpha.alpha != UINT16_MAX) {
        mask = pixman_image_create_solid_fill(&alpha);
    }

    if (!is_scaled(x, y)) {
        source_x = x->origin / TFBVC_ONE;
        source_y = y->origin / TFBVC_ONE;
    } else {
        pixman_transform_t transform = { {
            { x->step, 0, x->origin }, { 0, y->step, y->origin },
            { 0, 0, TFBVC_ONE },
        } };

        pixman_image_set_transform(source, &transform);
        pixman_image_set_repeat(source, PIXMAN_REPEAT_PAD);
        pixman_image_set_filter(source, control & TFBVC_LAYER_NEAREST ?
                                PIXMAN_FILTER_NEAREST : PIXMAN_FILTER_BILINEAR,
                                NULL, 0);
    }

    pixman_image_composite32(PIXMAN_OP_OVER, source, mask, screen,
                             source_x, source_y, 0, 0, x->from, y->from,
                             x->to - x->from, y->to - y->from);
    qemu_pixman_image_unref(mask);
}

static void blend_layer(TfbvcState *s, const TfbvcLayer *layer, Canvas *canvas,
                        uint32_t first_row, uint32_t rows)
{
    pixman_image_t *screen, *source;
    TfbvcMapping x, y;

    if (!tfbvc_place_layer(layer, canvas->width, first_row, rows, &x, &y)) {
        return;
    }

    source = tfbvc_layer_fetch(s, layer, (pixman_box32_t) {
        x.source_from, y.source_from, x.source_to, y.source_to });
    if (is_scaled(&x, &y)) {
        source = tfbvc_layer_prepare_to_scale(layer, source);
    }
    screen = pixman_image_create_bits(PIXMAN_x8r8g8b8, canvas->width,
                                      canvas->height, canvas->pixels,
                                      canvas->width * sizeof(uint32_t));
    composite(screen, source, LAYER_REG(layer, CONTROL), &x, &y);
    pixman_image_unref(screen);
    pixman_image_unref(source);
}

uint32_t tfbvc_mixer_budget(const Canvas *canvas)
{
    return TFBVC_MIXER_BUDGET(MAX(canvas->width * canvas->height,
                                  TFBVC_MIXER_LEAST_PICTURE));
}

/* At equal depth, the later layer is on top. */
unsigned tfbvc_mixer_order(TfbvcState *s, const TfbvcLayer *layers,
                           const Canvas *canvas, uint32_t pixels_spent,
                           unsigned order[TFBVC_MAX_LAYERS])
{
    uint32_t pixels_left = tfbvc_mixer_budget(canvas) - pixels_spent;
    unsigned count = layer_count(&s->spec), passed = 0;

    for (int depth = 0; depth <= FIELD_GET(TFBVC_LAYER_DEPTH, ~0U); depth++) {
        for (int i = 0; i < count; i++) {
            const TfbvcLayer *layer = &layers[i];
            uint32_t control = LAYER_REG(layer, CONTROL);
            uint32_t pixels = layer_pixels(layer, canvas);

            if (FIELD_GET(TFBVC_LAYER_FORMAT, control) == TFBVC_FORMAT_OFF ||
                FIELD_GET(TFBVC_LAYER_DEPTH, control) != depth) {
                continue;
            }
            if (layer_is_sound(&s->spec, layer, canvas) &&
                pixels <= pixels_left) {
                pixels_left -= pixels;
                order[passed++] = i;
            } else {
                tfbvc_rule_broken(&s->board_host, &rule_layer, "layer %d", i);
                tfbvc_raise_error(s, TFBVC_ERROR_LAYER);
            }
        }
    }
    return passed;
}

void tfbvc_mixer_blend(TfbvcState *s, const TfbvcLayer *layers, Canvas *canvas,
                       uint32_t first_row, uint32_t rows)
{
    unsigned order[TFBVC_MAX_LAYERS];
    unsigned count = tfbvc_mixer_order(s, layers, canvas, 0, order);

    for (int i = 0; i < count; i++) {
        blend_layer(s, &layers[order[i]], canvas, first_row, rows);
    }
}
