/*
 * The state of our board around the TMS34061 (vsc.h): the shift registers of 1
 * MiB of VRAM, a clock divider and a palette
 *
 * The carrier runs the board through vsc_board_ops. vsc-board.c has what
 * happens as time passes, and vsc-memory.c has the accesses to BAR 2 and to
 * memory.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_VSC_BOARD_H
#define TFBVC_VSC_BOARD_H

#include "vsc.h"

/*
 * The part of the board that decides its timing. It is kept apart from the
 * large arrays so that it is cheap to copy, and run ahead to predict an event.
 */
typedef struct VscClocked {
    Vsc chip;
    /* The board's control register, VSC_LATCH. */
    uint8_t latch;
    uint32_t dot_hz;
    /* The dots that have passed since the last VIDCLK. */
    uint8_t phase;
    /* INT is active, and BEAM_INTERRUPT has already been reported for it. */
    bool interrupt_heard;
    SyncSource sync;
} VscClocked;

typedef struct VscBoard {
    VscClocked clocked;
    uint32_t palette[VSC_PALETTE_ENTRIES];

    uint8_t shift_registers[VSC_BANKS][VSC_ROW_BYTES];
    /* The bank that is being shifted out, or VSC_BANKS for all. */
    uint8_t shifted_bank;
    /* The position of the next pixel in the shift registers, in half bytes. */
    uint16_t shift_position;
} VscBoard;

extern const BoardOps vsc_board_ops;

/* The rest is shared by the board's own files. */

/* Returns the number of dots in one VIDCLK. */
static inline unsigned vsc_divider(const VscClocked *clocked)
{
    return 1 << FIELD_GET(VSC_LATCH_DIVIDER, clocked->latch);
}

/* vsc-memory.c */
uint32_t vsc_board_read(void *opaque, BoardHost *host, uint32_t offset,
                        unsigned bytes);
void vsc_board_write(void *opaque, BoardHost *host, uint32_t offset,
                     unsigned bytes, uint32_t value);
/*
 * Makes a display update at @address: copies a row to the shift registers, or
 * the other way, and sets the tap point at which the next line starts.
 */
void vsc_board_update_display(VscBoard *board, BoardHost *host,
                              uint16_t address);
/*
 * Shifts @count pixels out, and into @row unless that is NULL. If @keyed is
 * set, a pixel of 0 leaves what @row already has.
 */
void vsc_board_shift(VscBoard *board, uint32_t *row, uint32_t count,
                     bool keyed);

#endif
