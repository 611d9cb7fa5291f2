/*
 * The fitter, which stretches a corner of the picture over the screen
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "carrier.h"

uint32_t *tfbvc_fitter_reg(TfbvcHead *head, uint32_t reg)
{
    if (!(head->card->spec.caps & TFBVC_CAP_FITTER)) {
        return NULL;
    }
    switch (reg) {
    case TFBVC_FIT_SOURCE:
        return &head->fitter.source;
    case TFBVC_FIT_POSITION:
        return &head->fitter.position;
    case TFBVC_FIT_SIZE:
        return &head->fitter.size;
    default:
        return NULL;
    }
}

/* A side of 0, or one that is too long, stands for the whole picture's. */
static uint32_t side(uint32_t asked, uint32_t whole)
{
    return MIN(asked ?: whole, whole);
}

uint32_t tfbvc_fitter_width(const TfbvcFitter *fitter, const Canvas *canvas)
{
    return side(FIELD_GET(TFBVC_WIDTH, fitter->source), canvas->width);
}

uint32_t tfbvc_fitter_height(const TfbvcFitter *fitter, const Canvas *canvas)
{
    return side(FIELD_GET(TFBVC_HEIGHT, fitter->source), canvas->height);
}

void tfbvc_fitter_stretch(const TfbvcFitter *fitter, const Canvas *canvas,
                          pixman_image_t *whole, pixman_image_t *screen)
{
    int from_width = tfbvc_fitter_width(fitter, canvas);
    int from_height = tfbvc_fitter_height(fitter, canvas);
    int width = side(FIELD_GET(TFBVC_WIDTH, fitter->size), canvas->width);
    int height = side(FIELD_GET(TFBVC_HEIGHT, fitter->size), canvas->height);
    bool repeats = width % from_width == 0 && height % from_height == 0;
    pixman_image_t *corner = pixman_image_create_bits(
        pixman_image_get_format(whole), from_width, from_height,
        pixman_image_get_data(whole), pixman_image_get_stride(whole));
    pixman_transform_t transform;

    pixman_transform_init_scale(&transform,
                                pixman_int_to_fixed(from_width) / width,
                                pixman_int_to_fixed(from_height) / height);
    pixman_image_set_transform(corner, &transform);
    pixman_image_set_repeat(corner, PIXMAN_REPEAT_PAD);
    pixman_image_set_filter(corner, repeats ? PIXMAN_FILTER_NEAREST
                                            : PIXMAN_FILTER_BILINEAR, NULL, 0);
    pixman_image_composite32(PIXMAN_OP_SRC, corner, NULL, screen, 0, 0, 0, 0,
                             FIELD_GET(TFBVC_FIT_X, fitter->position),
                             FIELD_GET(TFBVC_FIT_Y, fitter->position), width,
                             height);
    pixman_image_unref(corner);
}
