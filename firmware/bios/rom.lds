/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The system's BIOS always copies the primary display's ROM to this address. */
SECTIONS
{
	. = 0xc0000;
	.rom : { *(.header) *(.text*) *(.rodata*) }
	.variables : { *(.data*) *(.bss*) }
	/DISCARD/ : { *(.comment) *(.note*) }
}

ASSERT(SIZEOF(.variables) == 0, "the ROM is read-only, so variables belong in struct bios")
ASSERT(SIZEOF(.rom) < 0x10000, "real-mode callers must reach the font in the ROM's segment")
