/*
 * One layer of the mixer. A KMS driver makes a plane of it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_LAYER_H
#define HW_DISPLAY_TFBVC_LAYER_H

#include "ui/qemu-pixman.h"

#include "../chips/common/board.h"
#include "../regs/tfbvc_colour_regs.h"
#include "formats.h"

typedef struct TfbvcLayer {
    uint32_t regs[TFBVC_EXTENDED_LAYER_REGS];
} TfbvcLayer;

#define LAYER_REG(layer, name) ((layer)->regs[TFBVC_LAYER_##name / 4])

static inline bool tfbvc_layer_is_extended(const TfbvcLayer *layer)
{
    return FIELD_GET(TFBVC_LAYER_FORMAT, LAYER_REG(layer, CONTROL)) ==
           TFBVC_FORMAT_EXTENDED;
}

static inline bool tfbvc_layer_is_transposed(const TfbvcLayer *layer)
{
    return tfbvc_layer_is_extended(layer) &&
           LAYER_REG(layer, EXTRAS) & TFBVC_LAYER_TRANSPOSE;
}

static inline uint32_t tfbvc_layer_pipeline(const TfbvcLayer *layer)
{
    return tfbvc_layer_is_extended(layer) ? LAYER_REG(layer, PIPELINE) : 0;
}

/* Returns NULL if the layer is off, or has a setting that is unknown. */
const TfbvcFormat *tfbvc_layer_format(const TfbvcLayer *layer);
float tfbvc_layer_opacity(const TfbvcLayer *layer);

/*
 * Returns a new image of the part @box of the layer's buffer, with
 * premultiplied alpha or none. The layer's format must be known, and not
 * extended.
 */
pixman_image_t *tfbvc_layer_fetch(TfbvcState *s, const TfbvcLayer *layer,
                                  pixman_box32_t box);
/* Consumes the fetched @image, and returns one that is fast to scale. */
pixman_image_t *tfbvc_layer_prepare_to_scale(const TfbvcLayer *layer,
                                             pixman_image_t *image);

#endif
