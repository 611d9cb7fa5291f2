/*
 * tfbvc-tfb: Apple's TFB on the carrier
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qemu/units.h"

#include "../carrier/carrier.h"
#include "../carrier/migration.h"
#include "../chips/tfb/tfb-board.h"

#define TYPE_TFBVC_TFB "tfbvc-tfb"
OBJECT_DECLARE_SIMPLE_TYPE(TfbvcTfbState, TFBVC_TFB)

struct TfbvcTfbState {
    TfbvcState parent_obj;

    TfbBoard board;
};

/* Apple's two monitors. The smaller one's picture fits in one rank. */
#define APPLE_13_INCH { 30240, { 640, 64, 64, 96 }, { 480, 3, 3, 39 } }
#define APPLE_12_INCH { 15670, { 512, 16, 32, 80 }, { 384, 1, 3, 19 } }

static const EdidTiming other_timings[] = {
    { 13500, { 720, 18, 62, 58 }, { 480, 8, 6, 31 }, .interlaced = true },
    { 13500, { 720, 12, 64, 68 }, { 576, 4, 6, 39 }, .interlaced = true },
    APPLE_12_INCH,
    EDID_720X480_AT_60,
    EDID_720X576_AT_60,
};

static bool tfb_configure(TfbvcState *s, Error **errp)
{
    TfbBoard *board = &TFBVC_TFB(s)->board;
    uint32_t kib = board->vram_kib;

    if (kib != TFB_RANK_KIB && kib != TFB_MAX_RANKS * TFB_RANK_KIB) {
        error_setg(errp, "vram_kb must be 256 or 512, not %u", kib);
        return false;
    }

    s->spec = (TfbvcSpec) {
        TFBVC_TFB_LIMITS,
        .ops = &tfb_board_ops,
        .board = board,
        .board_bytes = sizeof(*board),
        .heads = 1,
        .monitors = 1,
        .connectors = TFBVC_ANALOGUE,
        .monitor = {
            .preferred = kib > TFB_RANK_KIB ? (EdidTiming) APPLE_13_INCH
                                            : (EdidTiming) APPLE_12_INCH,
            .others = other_timings,
            .other_count = ARRAY_SIZE(other_timings),
        },
        .width_step = TFB_SCALED_BITS / 8,
        .max_pixels = kib * KiB,
        .bars_mode = "640x480@60",
    };
    s->spec.vram_bytes = s->spec.bank_bytes = kib * KiB;
    return true;
}

static bool sync_needed(void *opaque)
{
    return sync_source_on(&((const Tfb *)opaque)->sync);
}

static const VMStateDescription vmstate_tfb_sync = {
    .name = "tfbvc-tfb/inputs/sync",
    .version_id = 1,
    .minimum_version_id = 1,
    .needed = sync_needed,
    .fields = (const VMStateField[]) {
        VMSTATE_STRUCT(sync, Tfb, 1, vmstate_tfbvc_sync, SyncSource),
        VMSTATE_END_OF_LIST()
    },
};

static int inputs_pre_load(void *opaque)
{
    ((Tfb *)opaque)->sync = (SyncSource) {};
    return 0;
}

/*
 * This only holds the subsection, which cannot go at the end of vmstate_tfb.
 * The carrier would take it for its own there, since its name begins "tfbvc".
 */
static const VMStateDescription vmstate_tfb_inputs = {
    .name = "tfbvc-tfb/inputs",
    .version_id = 1,
    .minimum_version_id = 1,
    .pre_load = inputs_pre_load,
    .fields = (const VMStateField[]) { VMSTATE_END_OF_LIST() },
    .subsections = (const VMStateDescription * const []) {
        &vmstate_tfb_sync,
        NULL
    },
};

/* The chip wraps each field as it uses it, so any loaded value is safe. */
static const VMStateDescription vmstate_tfb = {
    .name = TYPE_TFBVC_TFB,
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT8_ARRAY(board.tfb.regs, TfbvcTfbState, TFB_REGS),
        VMSTATE_UINT16(board.tfb.loaded, TfbvcTfbState),
        VMSTATE_UINT8(board.tfb.settled_dots, TfbvcTfbState),
        VMSTATE_UINT32(board.tfb.line, TfbvcTfbState),
        VMSTATE_UINT32(board.tfb.dot, TfbvcTfbState),
        VMSTATE_UINT32(board.tfb.address, TfbvcTfbState),
        VMSTATE_UINT32_ARRAY(board.clut, TfbvcTfbState, TFB_CLUT_ENTRIES),
        VMSTATE_STRUCT(board.tfb, TfbvcTfbState, 1, vmstate_tfb_inputs, Tfb),
        VMSTATE_STRUCT(parent_obj, TfbvcTfbState, 1, vmstate_tfbvc, TfbvcState),
        VMSTATE_END_OF_LIST()
    },
};

static const Property tfb_properties[] = {
    DEFINE_PROP_UINT32("vram_kb", TfbvcTfbState, board.vram_kib,
                       TFB_MAX_RANKS * TFB_RANK_KIB),
};

static void tfb_class_init(ObjectClass *klass, TfbvcClassData *data)
{
    DeviceClass *dc = DEVICE_CLASS(klass);

    TFBVC_CLASS(klass)->configure = tfb_configure;
    PCI_DEVICE_CLASS(klass)->device_id = TFBVC_PCI_DEVICE_TFB;
    dc->desc = "Apple TFB frame buffer controller with a colour table";
    dc->vmsd = &vmstate_tfb;
    device_class_set_props(dc, tfb_properties);
    object_class_property_set_description(klass, "vram_kb",
        "Video memory in KiB: 256 or 512");
}

static const TypeInfo tfb_types[] = {
    {
        .name = TYPE_TFBVC_TFB,
        .parent = TYPE_TFBVC,
        .instance_size = sizeof(TfbvcTfbState),
        .class_init = tfb_class_init,
    },
};

DEFINE_TYPES(tfb_types)
