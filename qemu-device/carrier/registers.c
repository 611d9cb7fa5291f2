/*
 * The guest's accesses to the carrier's registers and to the board's chips
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../trace.h"
#include "beam.h"
#include "carrier.h"
#include "channels.h"
#include "genlock.h"
#include "hooks.h"
#include "registers.h"
#include "writes.h"

#define CARRIER_REVISION 1

static const BoardRule rule_no_register = {
    "carrier-no-register", "carrier.rst",
    "the carrier has no such register",
};

static uint32_t no_register(TfbvcState *s, uint32_t offset)
{
    tfbvc_rule_broken(&s->board_host, &rule_no_register, "offset 0x%x",
                      offset);
    return 0;
}

static uint32_t read_limit(TfbvcState *s, uint32_t reg)
{
    if (!(s->spec.caps & TFBVC_CAP_LIMITS)) {
        return no_register(s, reg);
    }
    return reg == TFBVC_BANDWIDTH ? s->bandwidth_mbs :
           reg == TFBVC_SCALERS ? s->scalers :
           s->tearing ? 0 : TFBVC_FORBIDDEN_TEARING;
}

static uint32_t read_card(TfbvcState *s, uint32_t reg)
{
    switch (reg) {
    case TFBVC_ID:
        return TFBVC_ID_MAGIC;
    case TFBVC_REVISION:
        return CARRIER_REVISION;
    case TFBVC_CAPS:
        return s->spec.caps;
    case TFBVC_HEADS:
        return s->spec.monitors;
    case TFBVC_VRAM_BYTES:
        return s->spec.vram_bytes;
    case TFBVC_BANK_BYTES:
        return s->spec.bank_bytes;
    case TFBVC_MAP_PAGES:
        return TFBVC_MAP_MAX_PAGES;
    case TFBVC_LIST_WORDS:
        return TFBVC_LIST_MAX_WORDS;
    case TFBVC_DOT_MAX_KHZ:
        return s->spec.dot_max_khz;
    case TFBVC_TIMER_MAX_KHZ:
        return s->spec.timer_max_khz;
    case TFBVC_SHIFT_MAX_KHZ:
        return s->spec.shift_max_khz;
    case TFBVC_MAX_SIZE:
        return FIELD_PREP(TFBVC_WIDTH, s->spec.max_width) |
               FIELD_PREP(TFBVC_HEIGHT, s->spec.max_height);
    case TFBVC_STRAPS:
        return s->spec.straps;
    case TFBVC_OVERLAYS:
        return s->spec.overlays;
    case TFBVC_CURSOR_SIZE:
        return s->spec.cursor_size;
    case TFBVC_BANDWIDTH ... TFBVC_FORBIDDEN:
        return read_limit(s, reg);
    case TFBVC_IRQ_STATUS:
        return s->irq.status;
    case TFBVC_IRQ_ENABLE:
        return s->irq.enable;
    case TFBVC_ERROR:
        return s->irq.error;
    case TFBVC_FAULT_ADDRESS:
        return s->irq.fault_address;
    case TFBVC_INPUT_STATUS ... TFBVC_INPUT_SIZE:
        return s->spec.caps & TFBVC_CAP_INPUT ?
               tfbvc_input_read(&s->input, reg) : no_register(s, reg);
    default:
        return no_register(s, reg);
    }
}

static void clear_ram(MemoryRegion *ram)
{
    memset(memory_region_get_ram_ptr(ram), 0, memory_region_size(ram));
    memory_region_set_dirty(ram, 0, memory_region_size(ram));
}

void tfbvc_reset_card(TfbvcState *s)
{
    trace_tfbvc_reset();

    s->spec.ops->reset(s->spec.board);
    s->board_host.genlocked_heads = 0;
    for (int i = 0; i < s->spec.heads; i++) {
        TfbvcHead *head = &s->head[i];

        head->clock_hz = 0;
        head->frame_count = 0;
        head->sync_line = 0;
        head->sync_field = 0;
        head->drawing = false;
        head->backlog = (TfbvcBacklog) {};
        head->list = (TfbvcList) {};
        head->tap = (TfbvcTap) {};
        tfbvc_reset_mixer(head);
        tfbvc_reset_output(head);
        tfbvc_dpcd_follow_link(head);
    }
    tfbvc_picture_note_write(s);
    clear_ram(&s->list_ram);
    clear_ram(&s->memory.map_ram);

    s->irq.status = 0;
    s->irq.enable = 0;
    s->irq.error = 0;
    s->irq.fault_address = 0;
    tfbvc_schedule(s);
}

static void write_card(TfbvcState *s, uint32_t reg, uint32_t value)
{
    switch (reg) {
    case TFBVC_RESET:
        if (value & TFBVC_RESET_CARD) {
            tfbvc_reset_card(s);
        }
        break;
    case TFBVC_GO_HEADS:
        for (int i = 0; i < s->spec.heads; i++) {
            if (value & BIT(i)) {
                tfbvc_list_go(&s->head[i], TFBVC_GO_AT_BLANK);
            }
        }
        break;
    case TFBVC_IRQ_STATUS:
        s->irq.status &= ~value;
        break;
    case TFBVC_IRQ_ENABLE:
        s->irq.enable = value;
        break;
    case TFBVC_ERROR:
        s->irq.error &= ~value;
        break;
    default:
        no_register(s, reg);
    }
}

static uint32_t saturated_halves(uint32_t low, uint32_t high)
{
    return MIN(high, UINT16_MAX) << 16 | MIN(low, UINT16_MAX);
}

static uint32_t read_beam(const TfbvcHead *head, uint32_t reg)
{
    const TfbvcSpec *spec = &head->card->spec;
    Beam beam = spec->ops->beam(spec->board, head->index);

    return reg == TFBVC_BEAM ? saturated_halves(beam.dot, beam.line) :
           saturated_halves(beam.visible_lines, beam.lines);
}

static bool is_genlock(const TfbvcHead *head, uint32_t reg)
{
    return reg == TFBVC_GENLOCK && head->card->spec.caps & TFBVC_CAP_INPUT;
}

static uint32_t read_head(TfbvcHead *head, uint32_t reg)
{
    const uint32_t *setting = tfbvc_head_setting(head, reg);
    uint32_t value;

    if (setting) {
        return *setting;
    }
    if (tfbvc_channels_read(head, reg, &value)) {
        return value;
    }
    if (is_genlock(head, reg)) {
        return tfbvc_is_genlocked(head) ? TFBVC_GENLOCK_ON : 0;
    }

    switch (reg) {
    case TFBVC_CLOCK_HZ:
        return head->clock_hz;
    case TFBVC_FRAME:
        return head->frame_count;
    case TFBVC_BEAM:
    case TFBVC_LINES:
        return read_beam(head, reg);
    case TFBVC_SYNC_LINE:
        return head->sync_line;
    case TFBVC_SYNC_FIELD:
        return head->sync_field;
    case TFBVC_LIST_LENGTH:
        return head->list.length;
    case TFBVC_LIST_STATUS:
        return (tfbvc_list_when(&head->list) ? TFBVC_LIST_PENDING : 0) |
               (head->list.failed ? TFBVC_LIST_FAILED : 0);
    case TFBVC_LIST_FRAME:
        return head->list.frame;
    case TFBVC_TAP_CONTROL ... TFBVC_TAP_CRC:
    case TFBVC_CAPTURE_ADDRESS ... TFBVC_CAPTURE_COUNT:
        return tfbvc_tap_read(head, reg);
    case TFBVC_MONITOR:
    case TFBVC_EDID_BYTES:
    case TFBVC_EDID ... TFBVC_EDID + TFBVC_EDID_MAX_BYTES - 4:
        return tfbvc_connector_read(head, reg);
    default:
        return no_register(head->card, TFBVC_HEAD(head->index) + reg);
    }
}

static void write_head(TfbvcHead *head, uint32_t reg, uint32_t value)
{
    switch (reg) {
    case TFBVC_CLOCK_HZ:
        head->clock_hz = value;
        break;
    case TFBVC_SYNC_LINE:
        head->sync_line = value;
        tfbvc_restart_sync_generator(head);
        break;
    case TFBVC_SYNC_FIELD:
        head->sync_field = value;
        tfbvc_restart_sync_generator(head);
        break;
    case TFBVC_LIST_LENGTH:
        head->list.length = value;
        break;
    case TFBVC_LIST_GO:
        tfbvc_list_go(head, value);
        break;
    default:
        if (is_genlock(head, reg)) {
            tfbvc_write_genlock(head, value);
        } else if (!tfbvc_channels_write(head, reg, value) &&
                   !tfbvc_write_setting(head, reg, value)) {
            no_register(head->card, TFBVC_HEAD(head->index) + reg);
        }
    }
}

/*
 * Returns NULL for an offset of the card's own registers, and also for a head
 * that the board lacks. The card then reports that it has no such register.
 */
static TfbvcHead *head_at(TfbvcState *s, hwaddr offset)
{
    if (offset < TFBVC_HEAD(0) || offset >= TFBVC_HEAD(s->spec.heads)) {
        return NULL;
    }
    return &s->head[(offset - TFBVC_HEAD(0)) / TFBVC_HEAD_BYTES];
}

static uint64_t carrier_read(void *opaque, hwaddr offset, unsigned bytes)
{
    TfbvcState *s = opaque;
    TfbvcHead *head = head_at(s, offset);
    uint32_t value;

    tfbvc_catch_up_beams(s);
    value = head ? read_head(head, offset % TFBVC_HEAD_BYTES)
                 : read_card(s, offset);
    trace_tfbvc_carrier_read(offset, value);
    return value;
}

/* These are the writes of a flip and of an interrupt handler. */
static bool leaves_picture_alone(const TfbvcHead *head, hwaddr offset)
{
    uint32_t reg = offset % TFBVC_HEAD_BYTES;

    return head ? reg == TFBVC_LIST_LENGTH || reg == TFBVC_LIST_GO :
           offset == TFBVC_GO_HEADS || offset == TFBVC_IRQ_STATUS ||
           offset == TFBVC_IRQ_ENABLE || offset == TFBVC_ERROR;
}

static void carrier_write(void *opaque, hwaddr offset, uint64_t value,
                          unsigned bytes)
{
    TfbvcState *s = opaque;
    TfbvcHead *head = head_at(s, offset);

    if (leaves_picture_alone(head, offset)) {
        tfbvc_catch_up_beams(s);
    } else {
        tfbvc_catch_up(s);
    }
    trace_tfbvc_carrier_write(offset, value);
    tfbvc_host_note_write(s, TFBVC_BAR_CARRIER, offset, value);
    if (head) {
        write_head(head, offset % TFBVC_HEAD_BYTES, value);
    } else {
        write_card(s, offset, value);
    }
    tfbvc_schedule(s);
}

/* A vCPU's access can wait for the BQL while the card is being unplugged. */
static bool still_plugged(void *opaque, hwaddr offset, unsigned bytes,
                          bool is_write, MemTxAttrs attrs)
{
    return qdev_is_realized(opaque);
}

const MemoryRegionOps tfbvc_carrier_ops = {
    .read = carrier_read,
    .write = carrier_write,
    .endianness = DEVICE_LITTLE_ENDIAN,
    .valid = { .min_access_size = 4, .max_access_size = 4 },
    .valid.accepts = still_plugged,
};

static uint64_t chips_read(void *opaque, hwaddr offset, unsigned bytes)
{
    TfbvcState *s = opaque;
    uint32_t value;

    tfbvc_catch_up_beams(s);
    value = s->spec.ops->read(s->spec.board, &s->board_host, offset, bytes);
    trace_tfbvc_chip_read(offset, bytes, value);
    /* A read can clear a chip's interrupt, so that the chip can raise more. */
    tfbvc_schedule(s);
    return value;
}

static void chips_write(void *opaque, hwaddr offset, uint64_t value,
                        unsigned bytes)
{
    TfbvcState *s = opaque;

    tfbvc_catch_up(s);
    tfbvc_write_chip(s, offset, bytes, value);
    tfbvc_picture_note_write(s);
    tfbvc_schedule(s);
}

/*
 * An access of up to 32 bits reaches the chips with its own width, since the
 * rules of their manuals depend on it. QEMU splits one of 64 bits in two.
 */
const MemoryRegionOps tfbvc_chips_ops = {
    .read = chips_read,
    .write = chips_write,
    .endianness = DEVICE_LITTLE_ENDIAN,
    .valid = { .min_access_size = 1, .max_access_size = 8 },
    .valid.accepts = still_plugged,
    .impl = { .min_access_size = 1, .max_access_size = 4 },
};
