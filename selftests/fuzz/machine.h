/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The real QEMU with no guest, and one card of each kind behind a hot-plug port of its own. */

#ifndef FUZZ_MACHINE_H
#define FUZZ_MACHINE_H

#include "host/instruments.h"

#define MACHINE_SLOTS		11
/* The cards from this slot on have real connectors, or a video input. */
#define MACHINE_FIRST_WIRED	5
/* This page is like the BAR of a passed-through device. Any access to it is a crash. */
#define MACHINE_FOREIGN_BAR	0xc0000000
#define MACHINE_SLOT_OFF	(PCI_EXP_SLTCTL_PWR_IND_OFF | PCI_EXP_SLTCTL_PCC)

/* Starts QEMU if need be, and puts a new card into the slot if its card has been unplugged. */
TfbvcState *machine_card(unsigned int slot);

/* The bus addresses of a slot's Slot Control register and of its card's configuration space */
uint32_t machine_slot_control(unsigned int slot);
uint32_t machine_card_config(unsigned int slot);

#endif
