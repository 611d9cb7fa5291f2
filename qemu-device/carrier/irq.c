/*
 * The carrier's interrupts and errors
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/pci/msi.h"

#include "../qemu-internals.h"
#include "../trace.h"
#include "carrier.h"

static uint32_t active_irqs(const TfbvcState *s)
{
    return s->irq.status & s->irq.enable;
}

/* Sets the INTx pin, and returns whether an MSI is due. */
static bool update_pin(TfbvcState *s)
{
    PCIDevice *pci = PCI_DEVICE(s);
    uint32_t active = active_irqs(s);
    bool msi = msi_enabled(pci);
    bool heard = s->fault != FAULT_LOST_INTERRUPTS;

    pci_set_irq(pci, heard && active && !msi);
    s->irq.signalled &= msi ? active : 0;
    if (msi && !heard) {
        s->irq.signalled = active;
    }
    return msi && active != s->irq.signalled;
}

void tfbvc_deliver_irq(void *opaque)
{
    TfbvcState *s = opaque;
    bool was_blocked;

    if (!update_pin(s)) {
        return;
    }
    s->irq.signalled = active_irqs(s);

    object_ref(s);
    was_blocked = tfbvc_block_mmio(DEVICE(s), true);
    msi_notify(PCI_DEVICE(s), 0);
    tfbvc_block_mmio(DEVICE(s), was_blocked);
    object_unref(s);
}

/*
 * The MSI is left to a timer that expires at once. A bottom half would run at a
 * time of the host's choosing, so runs under -icount would not repeat.
 */
void tfbvc_update_irq(TfbvcState *s)
{
    if (update_pin(s)) {
        timer_mod_anticipate(s->irq.message_timer,
                             qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL));
    }
}

void tfbvc_raise_irq(TfbvcState *s, uint32_t sources)
{
    if (sources & ~s->irq.status) {
        trace_tfbvc_irq(sources, s->irq.enable);
        s->irq.status |= sources;
    }
}

void tfbvc_raise_error(TfbvcState *s, uint32_t error)
{
    if (error & ~s->irq.error) {
        s->irq.error |= error;
        tfbvc_raise_irq(s, TFBVC_IRQ_ERROR);
    }
}
