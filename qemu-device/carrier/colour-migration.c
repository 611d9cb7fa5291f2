/*
 * The saved state of the deep path
 *
 * A card that has never used it saves nothing here, so that its state stays as
 * an older QEMU wrote it. Every loaded value is safe.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/cutils.h"

#include "carrier.h"
#include "migration.h"

#define EXTRA_REGS (TFBVC_EXTENDED_LAYER_REGS - TFBVC_LAYER_REGS)

static const VMStateDescription vmstate_extended_layer = {
    .name = "tfbvc/extended-layer",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32_SUB_ARRAY(regs, TfbvcLayer, TFBVC_LAYER_REGS,
                                 EXTRA_REGS),
        VMSTATE_END_OF_LIST()
    },
};

static const VMStateDescription vmstate_colour = {
    .name = "tfbvc/colour",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32(colour.pipeline, TfbvcHead),
        VMSTATE_UINT32(colour.gamma, TfbvcHead),
        VMSTATE_UINT32(colour.background_low, TfbvcHead),
        VMSTATE_UINT32(colour.background_high, TfbvcHead),
        VMSTATE_UINT32(tap.capture_fourcc, TfbvcHead),
        VMSTATE_STRUCT_ARRAY(layers, TfbvcHead, TFBVC_MAX_LAYERS, 1,
                             vmstate_extended_layer, TfbvcLayer),
        VMSTATE_END_OF_LIST()
    },
};

static bool colours_needed(void *opaque)
{
    const TfbvcState *s = opaque;
    bool needed = false;

    for (int i = 0; i < TFBVC_MAX_HEADS; i++) {
        const TfbvcHead *head = &s->head[i];

        needed |= !buffer_is_zero(&head->colour, sizeof(head->colour)) ||
                  head->tap.capture_fourcc;
        for (int layer = 0; layer < TFBVC_MAX_LAYERS; layer++) {
            const uint32_t *regs = head->layers[layer].regs;

            needed |= !buffer_is_zero(regs + TFBVC_LAYER_REGS,
                                      EXTRA_REGS * sizeof(uint32_t));
        }
    }
    return needed;
}

const VMStateDescription vmstate_tfbvc_colours = {
    .name = "tfbvc/colours",
    .version_id = 1,
    .minimum_version_id = 1,
    .needed = colours_needed,
    .fields = (const VMStateField[]) {
        VMSTATE_STRUCT_ARRAY(head, TfbvcState, TFBVC_MAX_HEADS, 1,
                             vmstate_colour, TfbvcHead),
        VMSTATE_END_OF_LIST()
    },
};
