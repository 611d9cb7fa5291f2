// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds the card's BARs, through the PC's configuration ports. */

#include <linux/pci_regs.h>

#include "bios.h"

#define CONFIG_ADDRESS_PORT	0xcf8
#define CONFIG_DATA_PORT	0xcfc
#define CONFIG_ENABLE		BIT(31)
#define BAR(number)		(PCI_BASE_ADDRESS_0 + (number) * sizeof(u32))
#define FUNCTIONS_ON_A_BUS	256
/* QEMU's PCs have neither memory nor a configuration window between here and their BARs. */
#define LOWEST_FREE_ADDRESS	0xe0000000

static void write_port(u16 port, u32 value)
{
	__asm__ volatile("outl %0, %1" : : "a"(value), "d"(port));
}

static u32 config_read(u16 address, u8 offset)
{
	u32 value;

	write_port(CONFIG_ADDRESS_PORT, CONFIG_ENABLE | address << 8 | offset);
	__asm__ volatile("inl %1, %0" : "=a"(value) : "d"((u16)CONFIG_DATA_PORT));
	return value;
}

static void config_write(u16 address, u8 offset, u32 value)
{
	write_port(CONFIG_ADDRESS_PORT, CONFIG_ENABLE | address << 8 | offset);
	write_port(CONFIG_DATA_PORT, value);
}

static void *bar_address(u16 address, unsigned int number)
{
	return (void *)(config_read(address, BAR(number)) & PCI_BASE_ADDRESS_MEM_MASK);
}

/* An address of 0 has not been assigned. */
static u32 lower(u32 lowest, u32 address)
{
	return address ? min(lowest, address) : lowest;
}

/* Returns the lowest address below 4 GiB that the device takes for itself, or U32_MAX. */
static u32 lowest_of_device(u16 address)
{
	u32 type = config_read(address, PCI_CACHE_LINE_SIZE) >> 16 & PCI_HEADER_TYPE_MASK;
	bool is_bridge = type == PCI_HEADER_TYPE_BRIDGE;
	u32 rom = config_read(address, is_bridge ? PCI_ROM_ADDRESS1 : PCI_ROM_ADDRESS);
	u32 lowest = lower(U32_MAX, rom & PCI_ROM_ADDRESS_MASK);

	for (unsigned int number = 0; number < (is_bridge ? 2 : PCI_STD_NUM_BARS); number++) {
		u32 bar = config_read(address, BAR(number));

		if (bar & PCI_BASE_ADDRESS_SPACE_IO)
			continue;
		/* The next BAR holds the high half of a 64-bit one. */
		if (!(bar & PCI_BASE_ADDRESS_MEM_TYPE_64) || !config_read(address, BAR(++number)))
			lowest = lower(lowest, bar & PCI_BASE_ADDRESS_MEM_MASK);
	}

	if (is_bridge) {
		lowest = lower(lowest, config_read(address, PCI_MEMORY_BASE) >> 4 << 20);
		if (!config_read(address, PCI_PREF_BASE_UPPER32))
			lowest = lower(lowest,
				       config_read(address, PCI_PREF_MEMORY_BASE) >> 4 << 20);
	}

	return lowest;
}

/*
 * In a guest with memory above 4 GiB, SeaBIOS puts video memory's BAR up there too, but VBE can
 * name only 32-bit addresses. SeaBIOS fills the space under 4 GiB from the top, so the BAR can move
 * to just below the lowest one. Behind a bridge, the bridge's window would have to move too.
 */
static bool move_vram_below_4_gib(struct card *card, u16 address)
{
	u32 bytes = readl(card->carrier + TFBVC_VRAM_BYTES), lowest = U32_MAX;

	if (address >= FUNCTIONS_ON_A_BUS)
		return false;

	for (u16 other = 0; other < FUNCTIONS_ON_A_BUS; other++)
		if (config_read(other, PCI_VENDOR_ID) != U32_MAX)
			lowest = min(lowest, lowest_of_device(other));
	if (lowest < LOWEST_FREE_ADDRESS + bytes)
		return false;

	config_write(address, BAR(TFBVC_BAR_VRAM), (lowest - bytes) & -bytes);
	config_write(address, BAR(TFBVC_BAR_VRAM + 1), 0);
	return true;
}

bool pci_locate(struct card *card, u16 address)
{
	u32 ids = config_read(address, PCI_VENDOR_ID);

	card->board = card_board(ids, ids >> 16);
	if (!card->board)
		return false;

	card->carrier = bar_address(address, TFBVC_BAR_CARRIER);
	card->chips = bar_address(address, TFBVC_BAR_CHIPS);
	if (config_read(address, BAR(TFBVC_BAR_VRAM + 1)) && !move_vram_below_4_gib(card, address))
		return false;

	card->vram = bar_address(address, TFBVC_BAR_VRAM);
	return true;
}
