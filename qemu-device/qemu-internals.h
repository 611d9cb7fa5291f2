/*
 * All that the device needs of QEMU and cannot get from a public interface
 *
 * Check each of these when moving to a new version of QEMU.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_QEMU_INTERNALS_H
#define HW_DISPLAY_TFBVC_QEMU_INTERNALS_H

#include "ui/console.h"

/*
 * Sets whether QEMU refuses accesses to the registers of @dev, and returns the
 * setting to restore. The card's own DMA or MSI can come back to its registers,
 * since the guest chooses the address. QEMU has a guard against that, but sets
 * it only around register accesses, bottom halves and network packets. The
 * card also works from timers, for which QEMU has no guarded form.
 */
bool tfbvc_block_mmio(DeviceState *dev, bool blocked);

/*
 * Returns whether a screendump is waiting for @con. QEMU calls the same hook
 * for a screendump as for a viewer's refresh, and does not say which it is.
 */
bool tfbvc_screendump_waits(QemuConsole *con);

/*
 * Cancels the report of a window's new size, which QEMU delays by a second.
 * Closing a console leaves that timer running, to call a hook that is NULL.
 */
void tfbvc_cancel_size_report(QemuConsole *con);

#endif
