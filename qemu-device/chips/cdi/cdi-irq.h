/*
 * The CD-i board's interrupt module, jumpered for an IOP2 processor
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_CDI_IRQ_H
#define TFBVC_CDI_IRQ_H

#include "../common/board.h"
#include "../../regs/tfbvc_cdi_regs.h"

/* The sources, in the order of their bits in the status and the vector */
enum { CDI_VDSC = 1 << 0, CDI_MUX1 = 1 << 1, CDI_MUX2 = 1 << 2 };

typedef struct CdiIrq {
    uint16_t priority;
    uint8_t duplicate_status;
    /* Neither register has a reset value. */
    bool priority_written;
    bool status_written;
    bool enabled;
} CdiIrq;

/* Returns whether @offset selects one of the registers that can be written. */
bool cdi_irq_write(CdiIrq *irq, BoardHost *host, uint32_t offset,
                   uint8_t value);
/* CDI_STATUS_ANY is BCV_IRQ_N's being active. */
uint8_t cdi_irq_status(const CdiIrq *irq, unsigned sources);
uint8_t cdi_irq_vector(const CdiIrq *irq, unsigned sources);

#endif
