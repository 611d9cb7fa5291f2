/*
 * The only code that reaches into QEMU's private state; see qemu-internals.h
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/pci/pci_device.h"
#include "ui/console-priv.h"

#include "qemu-internals.h"

bool tfbvc_block_mmio(DeviceState *dev, bool blocked)
{
    bool was_blocked = dev->mem_reentrancy_guard.engaged_in_io;

    dev->mem_reentrancy_guard.engaged_in_io = blocked;
    return was_blocked;
}

bool tfbvc_screendump_waits(QemuConsole *con)
{
    return !qemu_co_queue_empty(&con->dump_queue);
}

void tfbvc_cancel_size_report(QemuConsole *con)
{
    timer_del(con->ui_timer);
}
