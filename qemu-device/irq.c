/*
 * The carrier's interrupts and errors
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/pci/msi.h"

#include "tfbvc.h"
#include "trace.h"

/* The guest says where the message goes, and that can be our own registers. */
static void send_msi(TfbvcState *s)
{
    MemReentrancyGuard *guard = &DEVICE(s)->mem_reentrancy_guard;
    bool was_engaged = guard->engaged_in_io;

    guard->engaged_in_io = true;
    msi_notify(PCI_DEVICE(s), 0);
    guard->engaged_in_io = was_engaged;
}

/* Not for while a beam runs: a message can come back as a config write. */
void tfbvc_update_irq(TfbvcState *s)
{
    PCIDevice *pci = PCI_DEVICE(s);
    uint32_t active = s->irq_status & s->irq_enable;
    bool msi = msi_enabled(pci);
    uint32_t fresh = active & ~s->irq_signalled;
    bool heard = s->fault != FAULT_LOST_INTERRUPTS;

    s->irq_signalled = msi ? active : 0;
    pci_set_irq(pci, heard && active && !msi);
    if (heard && fresh && msi) {
        send_msi(s);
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
