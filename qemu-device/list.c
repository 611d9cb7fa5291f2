/*
 * The commit list: register writes and copies that happen in one instant
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "tfbvc.h"
#include "trace.h"

#define MAX_COPY_ROWS 8192

static const BoardRule rule_length = {
    "list-length", "the commit list is longer than LIST_WORDS",
};
static const BoardRule rule_command = {
    "list-command", "the command at this word is unknown or cut short",
};
static const BoardRule rule_copy = {
    "list-copy",
    "the copy at this word leaves video memory, or exceeds a list's share",
};

/* What is left of one run's allowance, which bounds the host's work. */
typedef struct CopyBudget {
    uint64_t bytes;
    uint32_t rows;
} CopyBudget;

static bool run_copy(TfbvcState *s, const uint32_t *copy, CopyBudget *budget)
{
    uint8_t *vram = memory_region_get_ram_ptr(&s->vram);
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
        tfbvc_memory_read(s, copy[TFBVC_COPY_SOURCE] +
                             y * copy[TFBVC_COPY_SOURCE_PITCH],
                          vram + first + y * pitch, row_bytes);
    }
    memory_region_set_dirty(&s->vram, first, span);
    return true;
}

static void run_write(TfbvcState *s, uint32_t command, uint32_t value)
{
    unsigned bytes = 1 << (FIELD_GET(TFBVC_CMD_OP, command) - TFBVC_OP_WRITE8);
    uint32_t offset = FIELD_GET(TFBVC_CMD_OFFSET, command);

    value = extract32(value, 0, 8 * bytes);
    trace_tfbvc_chip_write(offset, bytes, value);
    s->spec.ops->write(s->spec.board, &s->host, offset, bytes, value);
}

static unsigned operand_words(unsigned op)
{
    switch (op) {
    case TFBVC_OP_WRITE8 ... TFBVC_OP_WRITE32:
    case TFBVC_OP_WRITE_HEAD:
        return 1;
    case TFBVC_OP_COPY:
        return TFBVC_COPY_WORDS;
    default:
        return 0;
    }
}

static bool fail(TfbvcState *s, const BoardRule *rule, uint32_t value)
{
    tfbvc_raise_error(s, TFBVC_ERROR_LIST, rule, value);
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
        unsigned op = FIELD_GET(TFBVC_CMD_OP, command);
        unsigned words = operand_words(op);
        uint32_t operands[TFBVC_COPY_WORDS];

        if (!words || words >= length - at) {
            return fail(s, &rule_command, at);
        }
        for (int i = 0; i < words; i++) {
            operands[i] = le32_to_cpu(qatomic_read(&ram[at + 1 + i]));
        }

        if (op == TFBVC_OP_WRITE_HEAD) {
            if (!tfbvc_write_frame_reg(head,
                                       FIELD_GET(TFBVC_CMD_OFFSET, command),
                                       operands[0])) {
                return fail(s, &rule_command, at);
            }
        } else if (op != TFBVC_OP_COPY) {
            run_write(s, command, operands[0]);
        } else if (!run_copy(s, operands, &budget)) {
            return fail(s, &rule_copy, at);
        }
        at += 1 + words;
    }
    return true;
}

void tfbvc_list_run(TfbvcHead *head)
{
    TfbvcList *list = &head->list;

    trace_tfbvc_list_run(head->index, list->length, head->frame_count);
    list->go = 0;
    list->frame = head->frame_count;
    list->failed = !run_commands(head);
    tfbvc_tap_note_write(head->card);
    tfbvc_follow_clocks(head->card);
    tfbvc_raise_irq(head->card, TFBVC_IRQ_LIST(head->index));
}

void tfbvc_list_go(TfbvcHead *head, uint32_t go)
{
    head->list.go = go;
    head->list.failed = false;
    if (tfbvc_list_when(head) == TFBVC_GO_NOW) {
        tfbvc_list_run(head);
    }
}
