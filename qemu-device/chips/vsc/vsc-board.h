/*
 * A board around the TMS34061: 1 MiB of VRAM, a divider and a palette
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_VSC_BOARD_H
#define TFBVC_VSC_BOARD_H

#include "vsc.h"

#define VSC_DOT_MAX_KHZ 130000

/* All but the memory and the colours, so that it is cheap to run ahead. */
typedef struct VscClocked {
    Vsc chip;
    uint8_t latch;
    uint32_t dot_hz;
    /* Dots since the last VIDCLK */
    uint8_t phase;
    /* The carrier has heard of INT's being active. */
    bool interrupt_heard;
    SyncSource sync;
} VscClocked;

typedef struct VscBoard {
    VscClocked clocked;
    uint32_t palette[VSC_PALETTE_ENTRIES];

    uint8_t shift_registers[VSC_BANKS][VSC_ROW_BYTES];
    /* The bank that the last display update strobed, or VSC_BANKS for all */
    uint8_t shifted_bank;
    /* Pixels of 4 bits, from the start of the shift registers */
    uint16_t shift_position;
} VscBoard;

extern const BoardOps vsc_board_ops;

/* The rest is shared by the board's own files. */

static inline unsigned vsc_divider(const VscClocked *clocked)
{
    return 1 << FIELD_GET(VSC_LATCH_DIVIDER, clocked->latch);
}

/* vsc-memory.c */
uint32_t vsc_board_read(void *opaque, BoardHost *host, uint32_t offset,
                        unsigned bytes);
void vsc_board_write(void *opaque, BoardHost *host, uint32_t offset,
                     unsigned bytes, uint32_t value);
void vsc_board_update_display(VscBoard *board, BoardHost *host,
                              uint16_t address);
/* Shifts @count pixels out, and into @row unless that is NULL. */
void vsc_board_shift(VscBoard *board, uint32_t *row, uint32_t count);

#endif
