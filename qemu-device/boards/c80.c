/*
 * tfbvc-c80: the TMS320C80 frame buffer on the carrier
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"

#include "../carrier/carrier.h"
#include "../carrier/migration.h"
#include "../chips/c80/c80-board.h"

#define TYPE_TFBVC_C80 "tfbvc-c80"
OBJECT_DECLARE_SIMPLE_TYPE(TfbvcC80State, TFBVC_C80)

struct TfbvcC80State {
    TfbvcState parent_obj;

    C80Board board;

    /* Properties. One more, "stock", is kept in @board. */
    uint32_t heads;
    uint32_t overlays;
    OnOffAuto cursor;
};

/*
 * Two of the mixer's layers are not overlays. One is for the cursor, and one is
 * for a primary plane that the chip cannot scan out by itself.
 */
#define MAX_OVERLAYS        (TFBVC_MAX_LAYERS - 2)
#define DEFAULT_OVERLAYS    2
#define OVERLAYS_NOT_GIVEN  UINT32_MAX
#define CURSOR_SIZE         512

/*
 * The monitor lists these modes beside its preferred one. The stock board's
 * lists the first STOCK_TIMINGS, and the default board's all but the first.
 */
#define STOCK_TIMINGS 9

static const EdidTiming timings[] = {
    /*
     * This is the progressive partner that 1080i needs (see edid.h), at just
     * over 60 Hz and within the stock board's 135 MHz.
     */
    { 133400, { 1920, 8, 32, 40, true }, { 1080, 17, 8, 6 } },

    { 85500, { 1366, 70, 143, 213, true }, { 768, 3, 3, 24, true } },
    { 74250, { 1920, 88, 44, 148, true }, { 1080, 4, 5, 36, true } },
    /*
     * Linux infers VESA's 1024x768i at 87 Hz from the monitor's range of rates,
     * unless the EDID has a mode of that size and rate, such as this one.
     */
    { 82510, { 1024, 48, 32, 80, true }, { 768, 3, 4, 26 } },
    { 13500, { 720, 19, 62, 57 }, { 480, 8, 6, 31 }, .interlaced = true },
    { 13500, { 720, 12, 64, 68 }, { 576, 4, 6, 39 }, .interlaced = true },
    { 74250, { 1920, 88, 44, 148, true }, { 1080, 4, 10, 31, true },
      .interlaced = true },
    EDID_720X480_AT_60,
    EDID_720X576_AT_60,

    { 346540, { 1920, 48, 32, 80, true }, { 1080, 3, 5, 69 } },
    { 241700, { 2560, 48, 32, 80, true }, { 1440, 3, 5, 33 } },
    { 594000, { 3840, 176, 88, 296, true }, { 2160, 8, 10, 72, true } },
    /*
     * 1080p60 is among the EDID's standard timings too, but Linux drops that
     * entry because the detailed 1080i has the same size and rate.
     */
    { 148500, { 1920, 88, 44, 148, true }, { 1080, 4, 5, 36, true } },
};

/* The preferred mode is the worked example of TI's application report. */
static EdidMonitor monitor_of(bool stock)
{
    return (EdidMonitor) {
        .preferred = { 64000, { 1024, 48, 64, 184 }, { 768, 4, 4, 32 } },
        .others = stock ? timings : timings + 1,
        .other_count = stock ? STOCK_TIMINGS : ARRAY_SIZE(timings) - 1,
        .variable_refresh = true,
    };
}

static const TfbvcSpec stock_spec = {
    TFBVC_C80_STOCK_LIMITS,
    .heads = 1,
    .connectors = TFBVC_ANALOGUE,
    .width_step = C80_PORT_BITS / 8,
    .max_pixels = C80_STOCK_BANK_BYTES,
};

static const TfbvcSpec modern_spec = {
    TFBVC_C80_LIMITS,
    .heads = C80_UNITS,
    .connectors = TFBVC_ANALOGUE | TFBVC_DIGITAL,
    .width_step = 1,
    .max_pixels = BOARD_MAX_WIDTH * BOARD_MAX_HEIGHT,
    /* GStreamer's kmssink shows at most half of a monitor's 60 frames. */
    .bars_mode = "640x480@25",
};

static bool check_properties(const TfbvcC80State *c80, Error **errp)
{
    bool overlays_given = c80->overlays != OVERLAYS_NOT_GIVEN;

    if (c80->heads < 1 || c80->heads > C80_UNITS) {
        error_setg(errp, "heads must be 1 or 2, not %u", c80->heads);
    } else if (overlays_given && c80->overlays > MAX_OVERLAYS) {
        error_setg(errp, "overlays must be from 0 to %u, not %u", MAX_OVERLAYS,
                   c80->overlays);
    } else if (c80->board.stock && c80->heads > 1) {
        error_setg(errp, "the stock board has one head");
    } else if (c80->board.stock && overlays_given && c80->overlays) {
        error_setg(errp, "the stock board has no overlays");
    } else if (c80->parent_obj.input_name &&
               (c80->board.stock || c80->heads > 1)) {
        error_setg(errp, "the video input needs a frame timer of its own, "
                   "which %s does not leave", c80->board.stock ? "stock=on"
                                                               : "heads=2");
    } else {
        return true;
    }
    return false;
}

static bool c80_configure(TfbvcState *s, Error **errp)
{
    TfbvcC80State *c80 = TFBVC_C80(s);
    C80Board *board = &c80->board;

    if (!check_properties(c80, errp)) {
        return false;
    }

    s->spec = board->stock ? stock_spec : modern_spec;
    s->spec.ops = &c80_board_ops;
    s->spec.board = board;
    s->spec.board_bytes = sizeof(*board);
    s->spec.monitor = monitor_of(board->stock);
    s->spec.monitors = c80->heads;
    if (!board->stock) {
        s->spec.overlays = c80->overlays == OVERLAYS_NOT_GIVEN ?
                           DEFAULT_OVERLAYS : c80->overlays;
    }
    if (c80->cursor != ON_OFF_AUTO_OFF) {
        s->spec.cursor_size = board->stock ? TVP_SPRITE_SIZE : CURSOR_SIZE;
    }
    return true;
}

/* The chips mask each field as they use it, so any loaded value is safe. */
static const VMStateDescription vmstate_c80_timer = {
    .name = "tfbvc-c80/timer",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT16_ARRAY(regs, C80Timer, C80_TIMER_REGS),
        VMSTATE_BOOL(h_visible, C80Timer),
        VMSTATE_BOOL(v_visible, C80Timer),
        VMSTATE_BOOL(h_area, C80Timer),
        VMSTATE_BOOL(v_area, C80Timer),
        VMSTATE_BOOL(vsync, C80Timer),
        VMSTATE_BOOL(equalising, C80Timer),
        VMSTATE_BOOL(odd_field, C80Timer),
        VMSTATE_BOOL(hsync_skipped, C80Timer),
        VMSTATE_BOOL(serration_seen, C80Timer),
        VMSTATE_UINT8(hcount_load_in, C80Timer),
        VMSTATE_UINT8(vcount_load_in, C80Timer),
        VMSTATE_END_OF_LIST()
    },
};

static const VMStateDescription vmstate_c80_srt = {
    .name = "tfbvc-c80/srt",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32_ARRAY(regs, C80Srt, C80_SRT_REGS),
        VMSTATE_UINT32_ARRAY(sam.address, C80Srt, 2),
        VMSTATE_UINT16(sam.tap, C80Srt),
        VMSTATE_UINT16(sam.next_tap, C80Srt),
        VMSTATE_UINT8_ARRAY(sam.data, C80Srt, C80_SAM_BYTES),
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
        VMSTATE_UINT8_ARRAY(tvp.sprite, C80Head, TVP_SPRITE_BYTES),
        VMSTATE_UINT16(tvp.next_x, C80Head),
        VMSTATE_UINT16(tvp.next_y, C80Head),
        VMSTATE_INT16(tvp.sprite_left, C80Head),
        VMSTATE_INT16(tvp.sprite_top, C80Head),
        VMSTATE_UINT8(fclk_phase, C80Head),
        VMSTATE_UINT8(sclk_phase, C80Head),
        VMSTATE_STRUCT(generator, C80Head, 1, vmstate_tfbvc_sync, SyncSource),
        VMSTATE_STRUCT(neighbour, C80Head, 1, vmstate_tfbvc_sync, SyncSource),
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
    DEFINE_PROP_UINT32("heads", TfbvcC80State, heads, 1),
    DEFINE_PROP_UINT32("overlays", TfbvcC80State, overlays, OVERLAYS_NOT_GIVEN),
    DEFINE_PROP_ON_OFF_AUTO("cursor", TfbvcC80State, cursor, ON_OFF_AUTO_AUTO),
};

static void c80_class_init(ObjectClass *klass, TfbvcClassData *data)
{
    DeviceClass *dc = DEVICE_CLASS(klass);

    TFBVC_CLASS(klass)->configure = c80_configure;
    PCI_DEVICE_CLASS(klass)->device_id = TFBVC_PCI_DEVICE_C80;
    dc->desc = "TMS320C80 video controller with a TVP3020 palette";
    dc->vmsd = &vmstate_c80;
    device_class_set_props(dc, c80_properties);
    object_class_property_set_description(klass, "stock",
        "The application report's board, with its memory and clock limits");
    object_class_property_set_description(klass, "heads",
        "Monitors: 1 or 2");
    object_class_property_set_description(klass, "overlays",
        "Overlay planes on each head: 0 to 6, and 2 if not given");
    object_class_property_set_description(klass, "cursor",
        "Whether each head has a cursor plane");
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
