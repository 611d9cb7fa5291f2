/*
 * tfbvc-c80: the TMS320C80 frame buffer on the carrier
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/qdev-properties.h"
#include "qemu/units.h"

#include "tfbvc.h"
#include "chips/c80-board.h"

#define TYPE_TFBVC_C80 "tfbvc-c80"
OBJECT_DECLARE_SIMPLE_TYPE(TfbvcC80State, TFBVC_C80)

struct TfbvcC80State {
    TfbvcState parent_obj;

    C80Board board;
};

static const EdidTiming other_timings[] = {
    { 85500, { 1366, 70, 143, 213, true }, { 768, 3, 3, 24, true } },
    { 74250, { 1920, 88, 44, 148, true }, { 1080, 4, 5, 36, true } },
    { 346540, { 1920, 48, 32, 80, true }, { 1080, 3, 5, 69 } },
    { 241700, { 2560, 48, 32, 80, true }, { 1440, 3, 5, 33 } },
    { 594000, { 3840, 176, 88, 296, true }, { 2160, 8, 10, 72, true } },
};

/* It prefers the mode that the application report works through. */
static const EdidMonitor monitor = {
    .preferred = { 64000, { 1024, 48, 64, 184 }, { 768, 4, 4, 32 } },
    .others = other_timings,
    .other_count = ARRAY_SIZE(other_timings),
};

static const TfbvcSpec stock_spec = {
    .heads = 1,
    .straps = FIELD_PREP(C80_STRAP_FIRST_TIMER, C80_STOCK_TIMER),
    .vram_bytes = C80_STOCK_BANKS * C80_STOCK_BANK_BYTES,
    .bank_bytes = C80_STOCK_BANK_BYTES,
    .dot_max_khz = C80_STOCK_DOT_MAX_KHZ,
    .timer_max_khz = C80_STOCK_FCLK_MAX_KHZ,
    .shift_max_khz = C80_STOCK_SCLK_MAX_KHZ,
    .width_step = C80_PORT_BITS / 8,
    .max_pixels = C80_STOCK_BANK_BYTES,
};

static const TfbvcSpec modern_spec = {
    .heads = C80_UNITS,
    .caps = TFBVC_CAP_MAP_SCANOUT | TFBVC_CAP_NARROW_BUS,
    .vram_bytes = 32 * MiB,
    .bank_bytes = 32 * MiB,
    .dot_max_khz = TFBVC_CLOCK_MAX_KHZ,
    .timer_max_khz = TFBVC_CLOCK_MAX_KHZ,
    .shift_max_khz = TFBVC_CLOCK_MAX_KHZ,
    .width_step = 1,
    .max_pixels = BOARD_MAX_WIDTH * BOARD_MAX_HEIGHT,
};

static bool c80_configure(TfbvcState *s, Error **errp)
{
    C80Board *board = &TFBVC_C80(s)->board;

    s->spec = board->stock ? stock_spec : modern_spec;
    s->spec.ops = &c80_board_ops;
    s->spec.board = board;
    s->spec.board_bytes = sizeof(*board);
    s->spec.monitor = monitor;
    s->spec.monitors = 1;
    return true;
}

/* The models mask what they use, so no value of any field can harm them. */
static const VMStateDescription vmstate_c80_timer = {
    .name = "tfbvc-c80/timer",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT16_ARRAY(regs, C80Timer, C80_TIMER_REGS),
        VMSTATE_BOOL(h_visible, C80Timer),
        VMSTATE_BOOL(v_visible, C80Timer),
        VMSTATE_BOOL(v_area, C80Timer),
        VMSTATE_END_OF_LIST()
    },
};

static const VMStateDescription vmstate_c80_srt = {
    .name = "tfbvc-c80/srt",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32_ARRAY(regs, C80Srt, C80_SRT_REGS),
        VMSTATE_END_OF_LIST()
    },
};

static const VMStateDescription vmstate_c80_head = {
    .name = "tfbvc-c80/head",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT8_ARRAY(tvp.regs, C80Head, TVP_INDIRECT_REGS),
        VMSTATE_UINT8(tvp.index, C80Head),
        VMSTATE_UINT8(tvp.read_mask, C80Head),
        VMSTATE_UINT32_ARRAY(tvp.palette, C80Head, TVP_PALETTE_ENTRIES),
        VMSTATE_UINT8(tvp.address, C80Head),
        VMSTATE_UINT32(tvp.held_colour, C80Head),
        VMSTATE_UINT8(tvp.component, C80Head),
        VMSTATE_UINT8(fclk_phase, C80Head),
        VMSTATE_UINT8(sclk_phase, C80Head),
        VMSTATE_END_OF_LIST()
    },
};

static const VMStateDescription vmstate_c80 = {
    .name = TYPE_TFBVC_C80,
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_STRUCT_ARRAY(board.vc.timer, TfbvcC80State, C80_UNITS, 1,
                             vmstate_c80_timer, C80Timer),
        VMSTATE_STRUCT_ARRAY(board.vc.srt, TfbvcC80State, C80_UNITS, 1,
                             vmstate_c80_srt, C80Srt),
        VMSTATE_STRUCT_ARRAY(board.head, TfbvcC80State, C80_UNITS, 1,
                             vmstate_c80_head, C80Head),
        VMSTATE_STRUCT(parent_obj, TfbvcC80State, 1, vmstate_tfbvc, TfbvcState),
        VMSTATE_END_OF_LIST()
    },
};

static const Property c80_properties[] = {
    DEFINE_PROP_BOOL("stock", TfbvcC80State, board.stock, false),
};

static void c80_class_init(ObjectClass *klass, void *data)
{
    DeviceClass *dc = DEVICE_CLASS(klass);

    TFBVC_CLASS(klass)->configure = c80_configure;
    PCI_DEVICE_CLASS(klass)->device_id = TFBVC_PCI_DEVICE_C80;
    dc->desc = "TMS320C80 video controller with a TVP3020 palette";
    dc->vmsd = &vmstate_c80;
    device_class_set_props(dc, c80_properties);
    object_class_property_set_description(klass, "stock",
        "The application report's board, with its memory and clock limits");
}

static const TypeInfo c80_types[] = {
    {
        .name = TYPE_TFBVC_C80,
        .parent = TYPE_TFBVC,
        .instance_size = sizeof(TfbvcC80State),
        .class_init = c80_class_init,
    },
};

DEFINE_TYPES(c80_types)
