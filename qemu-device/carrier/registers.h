/*
 * The guest's accesses to the carrier's registers and to the board's chips
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_REGISTERS_H
#define HW_DISPLAY_TFBVC_REGISTERS_H

#include "hw/pci/pci_device.h"

#include "types.h"

extern const MemoryRegionOps tfbvc_carrier_ops;
extern const MemoryRegionOps tfbvc_chips_ops;

/* A reset leaves video memory and the monitors as they are. */
void tfbvc_reset_card(TfbvcState *s);

#endif
