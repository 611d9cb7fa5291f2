/*
 * The carrier's registers, and the window onto the board's chips
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "tfbvc.h"
#include "../trace.h"

#define CARRIER_REVISION 1

static const BoardRule rule_no_register = {
    "carrier-no-register", "carrier.rst",
    "the carrier has no such register",
};

static uint32_t no_register(TfbvcState *s, uint32_t offset)
{
    tfbvc_rule_broken(&s->host, &rule_no_register, "offset 0x%x", offset);
    return 0;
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
    case TFBVC_IRQ_STATUS:
        return s->irq_status;
    case TFBVC_IRQ_ENABLE:
        return s->irq_enable;
    case TFBVC_ERROR:
        return s->error;
    case TFBVC_FAULT_ADDRESS:
        return s->fault_address;
    default:
        return no_register(s, reg);
    }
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
        s->irq_status &= ~value;
        break;
    case TFBVC_IRQ_ENABLE:
        s->irq_enable = value;
        break;
    case TFBVC_ERROR:
        s->error &= ~value;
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

static uint32_t read_monitor(const TfbvcHead *head, uint32_t reg)
{
    uint32_t offset = reg - TFBVC_EDID;
    TfbvcFault fault = head->card->fault;

    if (!head->connected || !head->edid_bytes) {
        return 0;
    }
    if (reg == TFBVC_MONITOR) {
        return TFBVC_MONITOR_CONNECTED |
               (fault == FAULT_BAD_LINK ? TFBVC_MONITOR_BAD_LINK : 0);
    }
    if (reg == TFBVC_EDID_BYTES) {
        return head->edid_bytes;
    }
    if (offset >= head->edid_bytes) {
        return 0;
    }
    /* One wrong bit after the header spoils the checksum. */
    return ldl_le_p(head->edid + offset) ^
           (fault == FAULT_CORRUPT_EDID && offset == 8);
}

static uint32_t read_head(TfbvcHead *head, uint32_t reg)
{
    const uint32_t *layer_reg = tfbvc_mixer_reg(head, reg);

    if (layer_reg) {
        return *layer_reg;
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
        return (tfbvc_list_when(head) ? TFBVC_LIST_PENDING : 0) |
               (head->list.failed ? TFBVC_LIST_FAILED : 0);
    case TFBVC_LIST_FRAME:
        return head->list.frame;
    case TFBVC_TAP_CONTROL ... TFBVC_TAP_CRC:
    case TFBVC_CAPTURE_ADDRESS ... TFBVC_CAPTURE_COUNT:
        return tfbvc_tap_read(head, reg);
    case TFBVC_MONITOR:
    case TFBVC_EDID_BYTES:
    case TFBVC_EDID ... TFBVC_EDID + TFBVC_EDID_MAX_BYTES - 4:
        return read_monitor(head, reg);
    default:
        return no_register(head->card, TFBVC_HEAD(head->index) + reg);
    }
}

/* The mixer's and the tap's: those that a commit list may write too. */
bool tfbvc_write_frame_reg(TfbvcHead *head, uint32_t reg, uint32_t value)
{
    uint32_t *layer_reg = tfbvc_mixer_reg(head, reg);

    tfbvc_frame_note_write(head->card);
    if (layer_reg) {
        *layer_reg = value;
        return true;
    }
    return tfbvc_tap_write(head, reg, value);
}

static void restart_sync_generator(TfbvcHead *head)
{
    const TfbvcSpec *spec = &head->card->spec;

    tfbvc_frame_note_write(head->card);
    if (spec->ops->offer_sync) {
        spec->ops->offer_sync(spec->board, head->index, &(SyncSource) {
            .line_dots = FIELD_GET(TFBVC_SYNC_PERIOD, head->sync_line),
            .hsync_dots = FIELD_GET(TFBVC_SYNC_PULSE, head->sync_line),
            .field_half_lines = FIELD_GET(TFBVC_SYNC_PERIOD, head->sync_field),
            .vsync_half_lines = FIELD_GET(TFBVC_SYNC_PULSE, head->sync_field),
        });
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
        restart_sync_generator(head);
        break;
    case TFBVC_SYNC_FIELD:
        head->sync_field = value;
        restart_sync_generator(head);
        break;
    case TFBVC_LIST_LENGTH:
        head->list.length = value;
        break;
    case TFBVC_LIST_GO:
        tfbvc_list_go(head, value);
        break;
    default:
        if (!tfbvc_write_frame_reg(head, reg, value)) {
            no_register(head->card, TFBVC_HEAD(head->index) + reg);
        }
    }
}

/* A missing head's offsets fall to the card, which has nothing there. */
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

    tfbvc_sync(s);
    value = head ? read_head(head, offset % TFBVC_HEAD_BYTES)
                 : read_card(s, offset);
    trace_tfbvc_carrier_read(offset, value);
    return value;
}

static void carrier_write(void *opaque, hwaddr offset, uint64_t value,
                          unsigned bytes)
{
    TfbvcState *s = opaque;
    TfbvcHead *head = head_at(s, offset);

    tfbvc_sync(s);
    trace_tfbvc_carrier_write(offset, value);
    tfbvc_waveform_note_write(s, TFBVC_BAR_CARRIER, offset, value);
    if (head) {
        write_head(head, offset % TFBVC_HEAD_BYTES, value);
    } else {
        write_card(s, offset, value);
    }
    tfbvc_schedule(s);
}

/* A vCPU can have been waiting for the BQL while the card was unplugged. */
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

    tfbvc_sync(s);
    value = s->spec.ops->read(s->spec.board, &s->host, offset, bytes);
    trace_tfbvc_chip_read(offset, bytes, value);
    /* A read can clear a chip's interrupt, so that another becomes due. */
    tfbvc_schedule(s);
    return value;
}

void tfbvc_write_chip(TfbvcState *s, uint32_t offset, unsigned bytes,
                      uint32_t value)
{
    trace_tfbvc_chip_write(offset, bytes, value);
    tfbvc_waveform_note_write(s, TFBVC_BAR_CHIPS, offset, value);
    s->spec.ops->write(s->spec.board, &s->host, offset, bytes, value);
}

static void chips_write(void *opaque, hwaddr offset, uint64_t value,
                        unsigned bytes)
{
    TfbvcState *s = opaque;

    tfbvc_sync(s);
    tfbvc_write_chip(s, offset, bytes, value);
    tfbvc_frame_note_write(s);
    tfbvc_schedule(s);
}

/* Up to the bus's 32 bits, an access keeps its width: the chips judge it. */
const MemoryRegionOps tfbvc_chips_ops = {
    .read = chips_read,
    .write = chips_write,
    .endianness = DEVICE_LITTLE_ENDIAN,
    .valid = { .min_access_size = 1, .max_access_size = 8 },
    .valid.accepts = still_plugged,
    .impl = { .min_access_size = 1, .max_access_size = 4 },
};
