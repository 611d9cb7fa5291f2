/*
 * The state of Motorola's CD-i Base Case Video board (application note AN492)
 *
 * The board is an MCD210 video decoder (mcd210.h), its DRAM, and an interrupt
 * module (cdi-irq.h). The carrier runs it through cdi_board_ops. cdi-board.c
 * has what happens as time passes, and cdi-bus.c has the accesses to BAR 2.
 * Documentation/cdi.rst explains the terms that this folder uses.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_CDI_BOARD_H
#define TFBVC_CDI_BOARD_H

#include "cdi-irq.h"
#include "mcd210.h"

typedef struct CdiBoard {
    /* These are properties of the device, so a reset leaves them alone. */
    uint32_t vram_kib;
    bool slave;
    /*
     * The board is built as for the CD-i development system: it has no
     * interrupt module, and a jumper takes the chip's interrupt to BCV_IRQ_N.
     */
    bool mcds;

    Mcd mcd;
    CdiIrq irq;
    /* The backplane's interrupt lines, as written to CDI_BACKPLANE. */
    uint8_t backplane;
    /* BCV_IRQ_N is active, and BEAM_INTERRUPT has already been reported. */
    bool interrupt_heard;
    /*
     * A DCA may hold an interrupt command. While this is clear, no interrupt
     * can come before the ICAs next run, so the carrier can sleep until then.
     */
    bool dca_may_interrupt;
    /*
     * The current picture is drawn with a pixel for each dot, instead of one
     * for every two, because it is expected to use double resolution.
     */
    bool wide;
    /* A line has used double resolution, so the next picture will be wide. */
    bool was_needed_wide;
    SyncSource sync;
} CdiBoard;

extern const BoardOps cdi_board_ops;

/*
 * Returns the DRAM that makes up @kib: one or two banks, of 512 KiB or 2 MiB.
 * For any other size, the result has no banks.
 */
McdDram cdi_dram(uint32_t kib);

/* The rest is shared by the board's own files. */

/* cdi-bus.c */
uint32_t cdi_board_read(void *opaque, BoardHost *host, uint32_t offset,
                        unsigned bytes);
void cdi_board_write(void *opaque, BoardHost *host, uint32_t offset,
                     unsigned bytes, uint32_t value);
/* Returns whether the board's interrupt output, BCV_IRQ_N, is active. */
bool cdi_board_interrupts(const CdiBoard *board);

/* Returns whether a channel or the cursor is at double resolution. */
static inline bool cdi_needs_wide(const Mcd *mcd)
{
    const uint32_t fine_cursor = MCD_CURSOR_ON | MCD_CURSOR_DOUBLE;

    return (mcd->channels[0].dcr | mcd->channels[1].dcr) & MCD_DCR_CM ||
           (MCD_CONTROL(mcd, MCD_CURSOR_CONTROL) & fine_cursor) == fine_cursor;
}

#endif
