/*
 * Motorola's CD-i Base Case Video board, from application note AN492
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_CDI_BOARD_H
#define TFBVC_CDI_BOARD_H

#include "cdi-irq.h"
#include "mcd210.h"

typedef struct CdiBoard {
    /* How it is built. These outlast a reset. */
    uint32_t vram_kib;
    bool slave;

    Mcd mcd;
    CdiIrq irq;
    uint8_t backplane;
    /* The carrier has heard of BCV_IRQ_N's being active. */
    bool interrupt_heard;
    /* Unless this is set, only an ICA can interrupt before the next one. */
    bool dca_may_interrupt;
    /* The host gets each dot of this picture; and of the next, for this one. */
    bool wide;
    bool was_needed_wide;
    SyncSource sync;
} CdiBoard;

extern const BoardOps cdi_board_ops;

/* One or two banks, of 256K or 1M words. Any other size gives no banks. */
McdDram cdi_dram(uint32_t kib);

/* The rest is shared by the board's own files. */

/* cdi-bus.c */
uint32_t cdi_board_read(void *opaque, BoardHost *host, uint32_t offset,
                        unsigned bytes);
void cdi_board_write(void *opaque, BoardHost *host, uint32_t offset,
                     unsigned bytes, uint32_t value);
bool cdi_board_interrupts(const CdiBoard *board);

static inline bool cdi_needs_wide(const Mcd *mcd)
{
    const uint32_t fine_cursor = MCD_CURSOR_ON | MCD_CURSOR_DOUBLE;

    return (mcd->channels[0].dcr | mcd->channels[1].dcr) & MCD_DCR_CM ||
           (MCD_CONTROL(mcd, MCD_CURSOR_CONTROL) & fine_cursor) == fine_cursor;
}

#endif
