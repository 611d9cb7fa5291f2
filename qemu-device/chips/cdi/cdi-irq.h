/*
 * The CD-i board's interrupt module, with its jumpers set for Motorola's IOP2
 * processor board
 *
 * The module merges three sources into one output, BCV_IRQ_N: the MCD210 (which
 * AN492 calls the VDSC), and two lines from the backplane. It does not store
 * the sources. cdi-bus.c passes them in, as a mask of the bits below.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_CDI_IRQ_H
#define TFBVC_CDI_IRQ_H

#include "../common/board.h"
#include "../../regs/tfbvc_cdi_regs.h"

/* The sources have this order in the status register and in the vector. */
enum { CDI_VDSC = 1 << 0, CDI_MUX1 = 1 << 1, CDI_MUX2 = 1 << 2 };

typedef struct CdiIrq {
    uint16_t priority;
    /* Software's copy of the processor's interrupt mask level. */
    uint8_t duplicate_status;
    /*
     * The real registers are undefined after a reset, so the model reports an
     * enable that comes before both have been written.
     */
    bool priority_written;
    bool status_written;
    bool enabled;
} CdiIrq;

/* Returns whether @offset selects one of the registers that can be written. */
bool cdi_irq_write(CdiIrq *irq, BoardHost *host, uint32_t offset,
                   uint8_t value);
/* Returns the status register. CDI_STATUS_ANY is set if BCV_IRQ_N is active. */
uint8_t cdi_irq_status(const CdiIrq *irq, unsigned sources);
/* Returns the vector that an interrupt acknowledge cycle would read. */
uint8_t cdi_irq_vector(const CdiIrq *irq, unsigned sources);

#endif
