/*
 * The commit list: register writes and copies that happen in one instant
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../trace.h"
#include "carrier.h"
#include "genlock.h"
#include "hooks.h"
#include "writes.h"

#define MAX_COPY_ROWS   8192
/* FAULT_LATE_LIST holds each list back for this many frames. */
#define LATE_FRAMES     4

static const BoardRule rule_length = {
    "list-length", "carrier.rst",
    "the commit list is longer than LIST_WORDS",
};
static const BoardRule rule_command = {
    "list-command", "carrier.rst",
    "a command is unknown or cut short",
};
static const BoardRule rule_copy = {
    "list-copy", "carrier.rst",
    "a copy or block write leaves video memory, or exceeds a list's share",
};

/* What a list may still copy in this run. The limit bounds the host's work. */
typedef struct CopyBudget {
    uint64_t bytes;
    uint32_t rows;
} CopyBudget;

/* Reads @bytes bytes, taking every second one from @address on. */
static void read_alternate(TfbvcState *s, uint32_t address, uint8_t *to,
                           size_t bytes)
{
    uint8_t pairs[1024][2];

    for (size_t done = 0, part; done < bytes; done += part) {
        part = MIN(bytes - done, ARRAY_SIZE(pairs));
        /* Leave out the last pair's second byte: it may not be mapped. */
        tfbvc_memory_read(s, address + 2 * done, pairs, 2 * part - 1);
        for (size_t i = 0; i < part; i++) {
            to[done + i] = pairs[i][0];
        }
    }
}

static bool run_copy(TfbvcState *s, const uint32_t *copy, bool alternate,
                     CopyBudget *budget)
{
    uint8_t *vram = memory_region_get_ram_ptr(&s->memory.vram);
    uint64_t row_bytes = copy[TFBVC_COPY_ROW_BYTES];
    uint64_t pitch = copy[TFBVC_COPY_VRAM_PITCH];
    uint32_t first = copy[TFBVC_COPY_VRAM_OFFSET];
    uint32_t rows = copy[TFBVC_COPY_ROWS];
    uint64_t span;

    if (!rows || !row_bytes) {
        return true;
    }
    if (rows > budget->rows || rows * row_bytes > budget->bytes) {
        return false;
    }
    span = (rows - 1) * pitch + row_bytes;
    if (first + span > s->spec.vram_bytes) {
        return false;
    }
    budget->rows -= rows;
    budget->bytes -= rows * row_bytes;

    for (uint32_t y = 0; y < rows; y++) {
        uint32_t from = copy[TFBVC_COPY_SOURCE] +
                        y * copy[TFBVC_COPY_SOURCE_PITCH];

        if (alternate) {
            read_alternate(s, from, vram + first + y * pitch, row_bytes);
        } else {
            tfbvc_memory_read(s, from, vram + first + y * pitch, row_bytes);
        }
    }
    memory_region_set_dirty(&s->memory.vram, first, span);
    return true;
}

/* In each block, byte n is set from the colour if bit n of the mask is set. */
static bool run_block_write(TfbvcState *s, const uint32_t *block,
                            CopyBudget *budget)
{
    uint8_t *vram = memory_region_get_ram_ptr(&s->memory.vram);
    uint32_t first = ROUND_DOWN(block[TFBVC_BLOCK_VRAM_OFFSET],
                                TFBVC_BLOCK_BYTES);
    uint64_t bytes = (uint64_t)block[TFBVC_BLOCK_COUNT] * TFBVC_BLOCK_BYTES;
    uint64_t colour = deposit64(block[TFBVC_BLOCK_COLOUR_LOW], 32, 32,
                                block[TFBVC_BLOCK_COLOUR_HIGH]);

    if (bytes > budget->bytes || first + bytes > s->spec.vram_bytes) {
        return false;
    }
    budget->bytes -= bytes;

    for (uint64_t i = 0; i < bytes; i++) {
        if (block[TFBVC_BLOCK_MASK] >> i % TFBVC_BLOCK_BYTES & 1) {
            vram[first + i] = colour >> i % sizeof(colour) * 8;
        }
    }
    memory_region_set_dirty(&s->memory.vram, first, bytes);
    return true;
}

/* Returns 0 for an operation that this board does not have. */
static unsigned operand_words(const TfbvcState *s, unsigned op)
{
    switch (op) {
    case TFBVC_OP_WRITE8 ... TFBVC_OP_WRITE32:
    case TFBVC_OP_WRITE_HEAD:
    case TFBVC_OP_ADD32:
        return 1;
    case TFBVC_OP_COPY:
    case TFBVC_OP_COPY_ALTERNATE:
        return TFBVC_COPY_WORDS;
    case TFBVC_OP_BLOCK_WRITE:
        return s->spec.caps & TFBVC_CAP_BLOCK_WRITE ? TFBVC_BLOCK_WORDS : 0;
    default:
        return 0;
    }
}

/* Returns the rule that the command breaks, or NULL. */
static const BoardRule *run_command(TfbvcHead *head, uint32_t command,
                                    const uint32_t *operands,
                                    CopyBudget *budget)
{
    uint32_t offset = FIELD_GET(TFBVC_CMD_OFFSET, command);
    unsigned op = FIELD_GET(TFBVC_CMD_OP, command);
    TfbvcState *s = head->card;

    switch (op) {
    case TFBVC_OP_COPY:
    case TFBVC_OP_COPY_ALTERNATE:
        return run_copy(s, operands, op != TFBVC_OP_COPY, budget) ?
               NULL : &rule_copy;
    case TFBVC_OP_BLOCK_WRITE:
        return run_block_write(s, operands, budget) ? NULL : &rule_copy;
    case TFBVC_OP_WRITE_HEAD:
        tfbvc_host_note_write(s, TFBVC_BAR_CARRIER,
                              TFBVC_HEAD(head->index) + offset, operands[0]);
        return tfbvc_write_setting(head, offset, operands[0]) ?
               NULL : &rule_command;
    case TFBVC_OP_ADD32:
        tfbvc_write_chip(s, offset, 4, operands[0] +
                         s->spec.ops->read(s->spec.board, &s->board_host,
                                           offset, 4));
        return NULL;
    default:
        tfbvc_write_chip(s, offset, 1 << (op - TFBVC_OP_WRITE8),
                         extract32(operands[0], 0,
                                   8 << (op - TFBVC_OP_WRITE8)));
        return NULL;
    }
}

static bool fail(TfbvcState *s, const BoardRule *rule, uint32_t word)
{
    tfbvc_rule_broken(&s->board_host, rule, "word %u", word);
    tfbvc_raise_error(s, TFBVC_ERROR_LIST);
    return false;
}

static bool run_commands(TfbvcHead *head)
{
    TfbvcState *s = head->card;
    const uint32_t *ram = memory_region_get_ram_ptr(&s->list_ram) +
                          head->index * TFBVC_LIST_STRIDE;
    CopyBudget budget = { s->spec.vram_bytes, MAX_COPY_ROWS };
    uint32_t length = head->list.length;

    if (length > TFBVC_LIST_MAX_WORDS) {
        return fail(s, &rule_length, length);
    }

    for (uint32_t at = 0; at < length;) {
        /* Another vCPU can write the list meanwhile: read each word once. */
        uint32_t command = le32_to_cpu(qatomic_read(&ram[at]));
        unsigned words = operand_words(s, FIELD_GET(TFBVC_CMD_OP, command));
        uint32_t operands[TFBVC_COPY_WORDS] = {};
        const BoardRule *broken;

        if (!words || words >= length - at) {
            return fail(s, &rule_command, at);
        }
        for (int i = 0; i < words; i++) {
            operands[i] = le32_to_cpu(qatomic_read(&ram[at + 1 + i]));
        }

        broken = run_command(head, command, operands, &budget);
        if (broken) {
            return fail(s, broken, at);
        }
        at += 1 + words;
    }
    return true;
}

void tfbvc_list_run(TfbvcHead *head)
{
    TfbvcList *list = &head->list;

    tfbvc_backlog_finish(head->card);
    trace_tfbvc_list_run(head->index, list->length, head->frame_count);
    list->go = 0;
    list->frame = head->frame_count;
    list->failed = !run_commands(head);
    tfbvc_picture_note_write(head->card);
    tfbvc_follow_clocks(head->card);
    tfbvc_raise_irq(head->card, TFBVC_IRQ_LIST(head->index));
}

/*
 * A GO for blanking can also name a line. If blanking has already begun, and
 * the beam has not reached that line, the list need not wait for the next one.
 */
static bool blanking_will_do(const TfbvcHead *head)
{
    const TfbvcSpec *spec = &head->card->spec;
    Beam beam = spec->ops->beam(spec->board, head->index);

    return tfbvc_list_when(&head->list) == TFBVC_GO_AT_BLANK &&
           beam.line >= beam.visible_lines &&
           beam.line < FIELD_GET(TFBVC_GO_LINE, head->list.go);
}

static bool held_by_fault(const TfbvcHead *head)
{
    return head->card->fault == FAULT_STALLED_LIST ||
           (head->card->fault == FAULT_LATE_LIST &&
            head->frame_count - head->list.go_frame <= LATE_FRAMES);
}

bool tfbvc_list_is_due(const TfbvcHead *head, unsigned events)
{
    const TfbvcSpec *spec = &head->card->spec;

    if (held_by_fault(head)) {
        return false;
    }

    switch (tfbvc_list_when(&head->list)) {
    case TFBVC_GO_NOW: /* Only a fault leaves such a list pending. */
    case TFBVC_GO_AT_BLANK:
        return events & BEAM_BLANK;
    case TFBVC_GO_AT_LINE:
        return events & BEAM_NEW_LINE &&
               spec->ops->beam(spec->board, head->index).line ==
               FIELD_GET(TFBVC_GO_LINE, head->list.go);
    case TFBVC_GO_AT_REQUEST:
    case TFBVC_GO_AT_CHOSEN_REQUEST:
        return events & tfbvc_list_requests(&head->list);
    case TFBVC_GO_AT_INPUT_FRAME:
        return events & BEAM_BLANK && tfbvc_is_genlocked(head) &&
               tfbvc_input_is_between_frames(&head->card->input,
                                             tfbvc_beam_ns(&head->clock, 0));
    default:
        return false;
    }
}

static bool is_known(const TfbvcHead *head, unsigned when)
{
    return when == TFBVC_GO_AT_INPUT_FRAME ?
           head->card->spec.caps & TFBVC_CAP_INPUT :
           when <= TFBVC_GO_AT_CHOSEN_REQUEST;
}

void tfbvc_list_go(TfbvcHead *head, uint32_t go)
{
    head->list.go = is_known(head, FIELD_GET(TFBVC_GO_WHEN, go)) ? go : 0;
    head->list.failed = false;
    head->list.go_frame = head->frame_count;
    head->list.go_ns = head->clock.now_ns;
    head->backlog.list_is_late = false;
    if (!held_by_fault(head) &&
        (tfbvc_list_when(&head->list) == TFBVC_GO_NOW ||
         blanking_will_do(head)) && !tfbvc_backlog_holds_list(head)) {
        tfbvc_list_run(head);
    }
}
