/*
 * The carrier's interrupts and errors
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_IRQ_H
#define HW_DISPLAY_TFBVC_IRQ_H

#include "qemu/timer.h"

#include "types.h"

typedef struct TfbvcIrq {
    /* The registers IRQ_STATUS, IRQ_ENABLE, ERROR and FAULT_ADDRESS */
    uint32_t status;
    uint32_t enable;
    uint32_t error;
    uint32_t fault_address;
    /* The bits, set and enabled, for which an MSI has been sent */
    uint32_t signalled;
    /* This timer calls tfbvc_deliver_irq(). */
    QEMUTimer *message_timer;
} TfbvcIrq;

/*
 * These two only set bits. It is tfbvc_update_irq() that interrupts the guest,
 * and both tfbvc_catch_up() and tfbvc_schedule() end by calling it.
 */
void tfbvc_raise_irq(TfbvcState *s, uint32_t sources);
void tfbvc_raise_error(TfbvcState *s, uint32_t error);

/* Sets the level of the INTx pin, or arranges for an MSI to be sent. */
void tfbvc_update_irq(TfbvcState *s);

/*
 * Does the same, but sends the MSI at once. An MSI is a write to an address
 * that the guest chooses. Aimed at a hot-plug controller, it unplugs this card
 * before msi_notify() returns. So call this function only as the last act of a
 * timer, when no caller has any further use for the card.
 */
void tfbvc_deliver_irq(void *opaque);

#endif
