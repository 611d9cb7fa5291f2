/*
 * tfbvc-cdi: Motorola's CD-i Base Case Video board on the carrier
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qemu/units.h"

#include "../carrier/carrier.h"
#include "../carrier/migration.h"
#include "../chips/cdi/cdi-board.h"

#define TYPE_TFBVC_CDI "tfbvc-cdi"
OBJECT_DECLARE_SIMPLE_TYPE(TfbvcCdiState, TFBVC_CDI)

struct TfbvcCdiState {
    TfbvcState parent_obj;

    CdiBoard board;
};

/* The monitor can prefer PAL or NTSC, at the chip's normal resolution. */
static const EdidTiming standards[] = {
    { 7500, { 384, 16, 36, 44 }, { 280, 6, 3, 23 } },
    { 7550, { 384, 16, 36, 44 }, { 240, 4, 3, 15 } },
};

static bool cdi_configure(TfbvcState *s, Error **errp)
{
    CdiBoard *board = &TFBVC_CDI(s)->board;
    McdDram dram = cdi_dram(board->vram_kib);

    if (!dram.banks) {
        error_setg(errp, "vram_kb must be 512, 1024, 2048 or 4096, not %u",
                   board->vram_kib);
        return false;
    }
    if (s->input_name && !board->slave) {
        error_setg(errp, "only a slave can lock to the video input; add "
                   "slave=on");
        return false;
    }

    s->spec = (TfbvcSpec) {
        TFBVC_CDI_LIMITS,
        .ops = &cdi_board_ops,
        .board = board,
        .board_bytes = sizeof(*board),
        .chips_bytes = CDI_BAR_BYTES,
        .heads = 1,
        .monitors = 1,
        /* Its lines are too slow for a VGA monitor. */
        .connectors = BIT(TFBVC_TYPE_COMPOSITE),
        .overlays = dram.banks - 1,
        .only_modes = standards,
        .only_mode_count = ARRAY_SIZE(standards),
        .width_step = 1,
        .bars_mode = "720x576i@50",
    };
    s->spec.caps |= board->slave ? TFBVC_CAP_SYNC_INPUT : 0;
    s->spec.vram_bytes = board->vram_kib * KiB;
    s->spec.bank_bytes = dram.bank_bytes;
    return true;
}

/* The chips mask each field as they use it, so any loaded value is safe. */
static const VMStateDescription vmstate_mcd_channel = {
    .name = "tfbvc-cdi/channel",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT16(csr, McdChannel),
        VMSTATE_UINT16(dcr, McdChannel),
        VMSTATE_UINT16(ddr, McdChannel),
        VMSTATE_UINT32(video_address, McdChannel),
        VMSTATE_UINT32(dca_address, McdChannel),
        VMSTATE_UINT8(clut_bank, McdChannel),
        VMSTATE_BOOL(interrupt, McdChannel),
        VMSTATE_END_OF_LIST()
    },
};

static const VMStateDescription vmstate_cdi_board = {
    .name = "tfbvc-cdi/board",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_STRUCT_ARRAY(mcd.channels, CdiBoard, MCD_CHANNELS, 1,
                             vmstate_mcd_channel, McdChannel),
        VMSTATE_BOOL(mcd.bus_error, CdiBoard),
        VMSTATE_UINT16(mcd.at.dot, CdiBoard),
        VMSTATE_UINT16(mcd.at.line, CdiBoard),
        VMSTATE_BOOL(mcd.at.odd_field, CdiBoard),
        VMSTATE_UINT32(mcd.fields, CdiBoard),
        VMSTATE_UINT32_ARRAY(mcd.clut, CdiBoard, MCD_CLUT_ENTRIES),
        VMSTATE_UINT32_ARRAY(mcd.controls, CdiBoard, MCD_CONTROLS),
        VMSTATE_UINT16_ARRAY(mcd.cursor, CdiBoard, MCD_CURSOR_SIZE),
        VMSTATE_UINT16(irq.priority, CdiBoard),
        VMSTATE_UINT8(irq.duplicate_status, CdiBoard),
        VMSTATE_BOOL(irq.priority_written, CdiBoard),
        VMSTATE_BOOL(irq.status_written, CdiBoard),
        VMSTATE_BOOL(irq.enabled, CdiBoard),
        VMSTATE_UINT8(backplane, CdiBoard),
        VMSTATE_BOOL(interrupt_heard, CdiBoard),
        VMSTATE_BOOL(dca_may_interrupt, CdiBoard),
        VMSTATE_BOOL(wide, CdiBoard),
        VMSTATE_BOOL(was_needed_wide, CdiBoard),
        VMSTATE_STRUCT(sync, CdiBoard, 1, vmstate_tfbvc_sync, SyncSource),
        VMSTATE_END_OF_LIST()
    },
};

static const VMStateDescription vmstate_cdi = {
    .name = TYPE_TFBVC_CDI,
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_STRUCT(board, TfbvcCdiState, 1, vmstate_cdi_board, CdiBoard),
        VMSTATE_STRUCT(parent_obj, TfbvcCdiState, 1, vmstate_tfbvc, TfbvcState),
        VMSTATE_END_OF_LIST()
    },
};

static const Property cdi_properties[] = {
    DEFINE_PROP_UINT32("vram_kb", TfbvcCdiState, board.vram_kib, 4096),
    DEFINE_PROP_BOOL("slave", TfbvcCdiState, board.slave, false),
    DEFINE_PROP_BOOL("mcds", TfbvcCdiState, board.mcds, false),
};

static void cdi_class_init(ObjectClass *klass, TfbvcClassData *data)
{
    DeviceClass *dc = DEVICE_CLASS(klass);

    TFBVC_CLASS(klass)->configure = cdi_configure;
    PCI_DEVICE_CLASS(klass)->device_id = TFBVC_PCI_DEVICE_CDI;
    dc->desc = "CD-i Base Case Video board with an MCD210";
    dc->vmsd = &vmstate_cdi;
    device_class_set_props(dc, cdi_properties);
}

static const TypeInfo cdi_types[] = {
    {
        .name = TYPE_TFBVC_CDI,
        .parent = TYPE_TFBVC,
        .instance_size = sizeof(TfbvcCdiState),
        .class_init = cdi_class_init,
    },
};

DEFINE_TYPES(cdi_types)
