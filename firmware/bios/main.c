// SPDX-License-Identifier: GPL-2.0-or-later
/* The video BIOS's start, and the division of its calls between text and VBE. */

#include "bios.h"

#define VIDEO_INTERRUPT	0x10
#define CALL_VBE	0x4f

/* gcc expects these two even where there is no C library. */
#undef memcpy
#undef memset

void *memcpy(void *target, const void *source, size_t bytes)
{
	void *next = target;

	__asm__ volatile("rep movsb" : "+D"(next), "+S"(source), "+c"(bytes) : : "memory");
	return target;
}

void *memset(void *target, int value, size_t bytes)
{
	void *next = target;

	__asm__ volatile("rep stosb" : "+D"(next), "+c"(bytes) : "a"(value) : "memory");
	return target;
}

/* The system's BIOS passes the card's PCI address in AX, and sets a mode itself afterwards. */
void bios_start(struct bios *bios, struct registers *regs)
{
	u32 *interrupt_vectors = flat_address(0, VIDEO_INTERRUPT * sizeof(u32));

	memset(bios, 0, sizeof(*bios));
	if (pci_locate(&bios->card, regs->ax) && card_open(&bios->card))
		*interrupt_vectors = far_address(interrupt_entry);
}

void bios_call(struct bios *bios, struct registers *regs)
{
	if (regs->ah == CALL_VBE)
		vbe_call(bios, regs);
	else
		text_call(bios, regs);
}
