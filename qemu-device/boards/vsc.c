/*
 * tfbvc-vsc: the TMS34061 board on the carrier
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../carrier/carrier.h"
#include "../carrier/migration.h"
#include "../chips/vsc/vsc-board.h"

#define TYPE_TFBVC_VSC "tfbvc-vsc"
OBJECT_DECLARE_SIMPLE_TYPE(TfbvcVscState, TFBVC_VSC)

struct TfbvcVscState {
    TfbvcState parent_obj;

    VscBoard board;
};

/*
 * These are NTSC and PAL, with their lines adjusted to an odd number of periods
 * of the chip's clock, VIDCLK. The chip needs that for interlace.
 */
static const EdidTiming other_timings[] = {
    { 13530, { 720, 20, 64, 56 }, { 480, 8, 6, 31 }, .interlaced = true },
    { 13560, { 720, 12, 64, 72 }, { 576, 4, 6, 39 }, .interlaced = true },
    EDID_720X480_AT_60,
    EDID_720X576_AT_60,
};

static uint64_t now_ns(BoardHost *host)
{
    return container_of(host, TfbvcState, board_host)->head[0].clock.now_ns;
}

static bool vsc_configure(TfbvcState *s, Error **errp)
{
    s->board_host.now_ns = now_ns;
    s->spec = (TfbvcSpec) {
        TFBVC_VSC_LIMITS,
        .ops = &vsc_board_ops,
        .board = &TFBVC_VSC(s)->board,
        .board_bytes = sizeof(VscBoard),
        .chips_bytes = VSC_BAR_BYTES,
        .heads = 1,
        .monitors = 1,
        .connectors = TFBVC_ANALOGUE,
        .monitor = {
            /* This is the example in section 8.1 of the user's guide. */
            .preferred = { 26950, { 640, 56, 72, 96 }, { 480, 2, 7, 23 } },
            .others = other_timings,
            .other_count = ARRAY_SIZE(other_timings),
        },
        .width_step = 32,
        .max_size = VSC_ROW_BYTES,
        .max_pixels = VSC_VRAM_BYTES,
        .bars_mode = "640x480@60",
    };
    return true;
}

static bool registers_fit(void *opaque, int version_id)
{
    const Vsc *vsc = opaque;
    uint16_t counts = vsc->hcount | VSC_REG(vsc, VERTICAL_COUNT);

    for (int reg = VSC_HES; reg <= VSC_VT; reg++) {
        counts |= vsc->regs[reg];
    }
    return counts <= VSC_COUNT_MAX;
}

/*
 * While the limits are in order, the counters tell a front porch from a back
 * porch. A saved state has the two flags only if this guess would be wrong.
 */
static void guess_porches(Vsc *vsc)
{
    vsc->h_front_porch = !vsc->hsync && !vsc->h_visible &&
                         vsc->hcount > VSC_REG(vsc, HSB);
    vsc->v_front_porch = !vsc->vsync && !vsc->v_visible &&
                         VSC_REG(vsc, VERTICAL_COUNT) > VSC_REG(vsc, VSB);
}

static bool porches_needed(void *opaque)
{
    const Vsc *vsc = opaque;
    Vsc guess = *vsc;

    guess_porches(&guess);
    return guess.h_front_porch != vsc->h_front_porch ||
           guess.v_front_porch != vsc->v_front_porch;
}

static const VMStateDescription vmstate_vsc_porches = {
    .name = "tfbvc-vsc/extras/porches",
    .version_id = 1,
    .minimum_version_id = 1,
    .needed = porches_needed,
    .fields = (const VMStateField[]) {
        VMSTATE_BOOL(h_front_porch, Vsc),
        VMSTATE_BOOL(v_front_porch, Vsc),
        VMSTATE_END_OF_LIST()
    },
};

static bool reset_wait_needed(void *opaque)
{
    return ((const Vsc *)opaque)->ready_ns;
}

static const VMStateDescription vmstate_vsc_reset_wait = {
    .name = "tfbvc-vsc/extras/reset-wait",
    .version_id = 1,
    .minimum_version_id = 1,
    .needed = reset_wait_needed,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT64(ready_ns, Vsc),
        VMSTATE_END_OF_LIST()
    },
};

static int extras_pre_load(void *opaque)
{
    Vsc *vsc = opaque;

    guess_porches(vsc);
    vsc->ready_ns = 0;
    return 0;
}

/* This only holds the subsections. The chip's fields are loaded before it. */
static const VMStateDescription vmstate_vsc_extras = {
    .name = "tfbvc-vsc/extras",
    .version_id = 1,
    .minimum_version_id = 1,
    .pre_load = extras_pre_load,
    .fields = (const VMStateField[]) { VMSTATE_END_OF_LIST() },
    .subsections = (const VMStateDescription * const []) {
        &vmstate_vsc_porches,
        &vmstate_vsc_reset_wait,
        NULL
    },
};

static const VMStateDescription vmstate_vsc_chip = {
    .name = "tfbvc-vsc/chip",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT16_ARRAY(regs, Vsc, VSC_REGS),
        VMSTATE_UINT16(hcount, Vsc),
        VMSTATE_VALIDATE("the counts have 12 bits", registers_fit),
        VMSTATE_BOOL(hsync, Vsc),
        VMSTATE_BOOL(vsync, Vsc),
        VMSTATE_BOOL(h_visible, Vsc),
        VMSTATE_BOOL(v_visible, Vsc),
        VMSTATE_BOOL(odd_field, Vsc),
        VMSTATE_BOOL(counts_in_mid_line, Vsc),
        VMSTATE_BOOL(interrupt_due, Vsc),
        VMSTATE_BOOL(start_due, Vsc),
        VMSTATE_UINT8(scan_line_count, Vsc),
        VMSTATE_UINT8(update_control, Vsc),
        VMSTATE_UINT8(x_expansion, Vsc),
        VMSTATE_UINT8(y_expansion, Vsc),
        VMSTATE_BOOL(offset_is_newer, Vsc),
        VMSTATE_END_OF_LIST()
    },
};

static const VMStateDescription vmstate_vsc = {
    .name = TYPE_TFBVC_VSC,
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_STRUCT(board.clocked.chip, TfbvcVscState, 1, vmstate_vsc_chip,
                       Vsc),
        VMSTATE_UINT8(board.clocked.latch, TfbvcVscState),
        VMSTATE_UINT8(board.clocked.phase, TfbvcVscState),
        VMSTATE_BOOL(board.clocked.interrupt_heard, TfbvcVscState),
        VMSTATE_STRUCT(board.clocked.sync, TfbvcVscState, 1, vmstate_tfbvc_sync,
                       SyncSource),
        VMSTATE_UINT32_ARRAY(board.palette, TfbvcVscState, VSC_PALETTE_ENTRIES),
        VMSTATE_UINT8_2DARRAY(board.shift_registers, TfbvcVscState, VSC_BANKS,
                              VSC_ROW_BYTES),
        VMSTATE_UINT8(board.shifted_bank, TfbvcVscState),
        VMSTATE_UINT16(board.shift_position, TfbvcVscState),
        VMSTATE_STRUCT(board.clocked.chip, TfbvcVscState, 1, vmstate_vsc_extras,
                       Vsc),
        VMSTATE_STRUCT(parent_obj, TfbvcVscState, 1, vmstate_tfbvc, TfbvcState),
        VMSTATE_END_OF_LIST()
    },
};

static void vsc_class_init(ObjectClass *klass, TfbvcClassData *data)
{
    DeviceClass *dc = DEVICE_CLASS(klass);

    TFBVC_CLASS(klass)->configure = vsc_configure;
    PCI_DEVICE_CLASS(klass)->device_id = TFBVC_PCI_DEVICE_VSC;
    dc->desc = "TMS34061 video system controller with a palette";
    dc->vmsd = &vmstate_vsc;
}

static const TypeInfo vsc_types[] = {
    {
        .name = TYPE_TFBVC_VSC,
        .parent = TYPE_TFBVC,
        .instance_size = sizeof(TfbvcVscState),
        .class_init = vsc_class_init,
    },
};

DEFINE_TYPES(vsc_types)
