/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The legacy video BIOS. Programs call it in real mode, with interrupt 0x10. entry.S switches to
 * 32-bit protected mode, where the card's BARs and all of memory are plain pointers.
 */

#ifndef FIRMWARE_BIOS_H
#define FIRMWARE_BIOS_H

#define ROM_SEGMENT	0xc000
/* This much is taken from the top of conventional memory, for struct bios and our stack. */
#define STATE_KIB	12
#define STACK_BYTES	3072

#ifndef __ASSEMBLER__

#include "card.h"

#define TEXT_COLUMNS	80
#define TEXT_ROWS	25
#define TEXT_MODE	3

#define REGISTER(letter) \
	union { \
		u32 e##letter##x; \
		u16 letter##x; \
		struct { u8 letter##l, letter##h; }; \
	}

/* These are the caller's registers, as entry.S has pushed them. The caller gets each change. */
struct registers {
	u16 es, ds;
	u16 di, di_high;
	u32 esi;
	u16 bp, bp_high;
	u32 esp;

	REGISTER(b);
	REGISTER(d);
	REGISTER(c);
	REGISTER(a);
} __packed;

struct cell {
	u8 character, attribute;
};

/**
 * struct bios - the BIOS's variables
 * @card: the card
 * @mode_number: TEXT_MODE, or the number of a VBE mode with its flags
 * @cells: the text on the screen, which the card has no memory for
 * @cursor: the member of @cells that was last drawn with the cursor, or NULL
 */
struct bios {
	struct card card;
	u16 mode_number;
	struct cell cells[TEXT_ROWS * TEXT_COLUMNS];
	struct cell *cursor;
};

static_assert(sizeof(struct bios) + STACK_BYTES <= STATE_KIB * 1024);

static inline void *flat_address(u16 segment, u16 offset)
{
	return (void *)(segment * 16 + offset);
}

/* Returns the segment in the high half and the offset in the low, for something in the ROM. */
static inline u32 far_address(const void *in_rom)
{
	return ROM_SEGMENT << 16 | ((u32)in_rom - ROM_SEGMENT * 16);
}

/* entry.S calls these two, and is itself the handler of the interrupt. */
void bios_start(struct bios *bios, struct registers *regs);
void bios_call(struct bios *bios, struct registers *regs);
void interrupt_entry(void);

/* pci.c: finds the card's BARs. @address is the card's bus, device and function. */
bool pci_locate(struct card *card, u16 address);

/* text.c */
void text_set_mode(struct bios *bios);
void text_call(struct bios *bios, struct registers *regs);

/* vbe.c */
void vbe_call(struct bios *bios, struct registers *regs);

#endif
#endif
