/*
 * One layer of the mixer. A KMS driver makes a plane of it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_LAYER_H
#define HW_DISPLAY_TFBVC_LAYER_H

#include "ui/qemu-pixman.h"

#include "../chips/common/board.h"
#include "types.h"

typedef struct TfbvcLayer {
    uint32_t regs[TFBVC_LAYER_REGS];
} TfbvcLayer;

#define LAYER_REG(layer, name) ((layer)->regs[TFBVC_LAYER_##name / 4])

bool tfbvc_layer_format_known(const TfbvcLayer *layer);

/*
 * Returns a new image of the part @box of the layer's buffer, with
 * premultiplied alpha or none. The layer's format must be known.
 */
pixman_image_t *tfbvc_layer_fetch(TfbvcState *s, const TfbvcLayer *layer,
                                  pixman_box32_t box);

#endif
