/*
 * The carrier's interrupts and errors
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/pci/msi.h"

#include "tfbvc.h"
#include "../trace.h"

static uint32_t active_irqs(const TfbvcState *s)
{
    return s->irq_status & s->irq_enable;
}

/* Sets the pin, and returns whether a message is due instead. */
static bool update_pin(TfbvcState *s)
{
    PCIDevice *pci = PCI_DEVICE(s);
    uint32_t active = active_irqs(s);
    bool msi = msi_enabled(pci);
    bool heard = s->fault != FAULT_LOST_INTERRUPTS;

    pci_set_irq(pci, heard && active && !msi);
    s->irq_signalled &= msi ? active : 0;
    if (msi && !heard) {
        s->irq_signalled = active;
    }
    return msi && active != s->irq_signalled;
}

/*
 * A message is a write to an address that the guest chooses. Aimed at a
 * hot-plug controller, it unplugs this card before msi_notify() returns. So
 * this function may be called only as the last act of a timer, when no caller
 * has any further use for the card.
 */
void tfbvc_deliver_irq(void *opaque)
{
    TfbvcState *s = opaque;
    bool was_closed;

    if (!update_pin(s)) {
        return;
    }
    s->irq_signalled = active_irqs(s);

    object_ref(s);
    was_closed = tfbvc_close_registers(s, true);
    msi_notify(PCI_DEVICE(s), 0);
    tfbvc_close_registers(s, was_closed);
    object_unref(s);
}

/* A timer of the virtual clock, unlike a bottom half, keeps runs repeatable. */
void tfbvc_update_irq(TfbvcState *s)
{
    if (update_pin(s)) {
        timer_mod_anticipate(s->message_timer,
                             qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL));
    }
}

/* The guest hears of it at the end of tfbvc_sync() or tfbvc_schedule(). */
void tfbvc_raise_irq(TfbvcState *s, uint32_t sources)
{
    if (sources & ~s->irq_status) {
        trace_tfbvc_irq(sources, s->irq_enable);
        s->irq_status |= sources;
    }
}

void tfbvc_raise_error(TfbvcState *s, uint32_t error)
{
    if (error & ~s->error) {
        s->error |= error;
        tfbvc_raise_irq(s, TFBVC_IRQ_ERROR);
    }
}
