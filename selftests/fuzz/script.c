// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading a script, and where each board's registers are. */

#include "cdi-board.h"
#include "script.h"
#include "vsc-board.h"

uint32_t take(struct script *script, unsigned int bytes)
{
	uint32_t value = 0;

	while (bytes--)
		value = value << 8 | (script->at < script->end ? *script->at++ : 0);
	return value;
}

uint32_t take_offset(struct script *script, const struct window *windows)
{
	const struct window *window = windows;

	for (unsigned int skip = take(script, 1) % 16; skip--;)
		window = window[1].bytes ? window + 1 : windows;
	return window->first + take(script, window->bytes > 0x100 ? 3 : 1) % window->bytes;
}

static const struct window c80_windows[] = {
	{ 0x200, 0x40 }, { 0x300, 0x40 }, { 0x1000, 0x10 }, { 0x240, 0x40 },
	{ 0x340, 0x40 }, { 0, 0x10000 }, { }
};

static const struct write c80_prelude[] = {
	{ 0x20c, 4, 0x10001 }, { 0x210, 4, 0x30003 }, { 0x21c, 4, 0x9000b },
	{ 0x220, 4, 0xc000f }, { 0x228, 2, 0xb }, { 0x20a, 2, 0x9 }, { 0x200, 2, 0xc00a },
	{ 0x300, 4, 0x4041 }, { 0x310, 4, 0x3f8 }, { 0x30c, 4, 0x800 },
	{ 0x1006, 1, 0x18 }, { 0x1007, 1, 0x45 }, { 0x1006, 1, 0x19 }, { 0x1007, 1, 0x4 },
	{ 0x1006, 1, 0x1b }, { 0x1007, 1, 0x52 }, { 0x1006, 1, 0x29 }, { 0x1007, 1, 0x8 },
	{ 0x24c, 4, 0x10001 }, { 0x250, 4, 0x30003 }, { 0x25c, 4, 0x9000b },
	{ 0x260, 4, 0xc000f }, { 0x268, 2, 0xb }, { 0x24a, 2, 0x9 }, { 0x240, 2, 0xc00a },
	{ 0x340, 4, 0x4043 }, { 0x350, 4, 0x3f8 }, { 0x34c, 4, 0x800 },
	{ 0x100e, 1, 0x18 }, { 0x100f, 1, 0x45 }, { 0x100e, 1, 0x19 }, { 0x100f, 1, 0x4 },
	{ 0x100e, 1, 0x1b }, { 0x100f, 1, 0x52 }, { 0x100e, 1, 0x29 }, { 0x100f, 1, 0x8 },
	{ }
};

const struct layout c80_layout = { c80_windows, c80_prelude };

static const struct window tfb_windows[] = { { 0, 0x40 }, { 0, 0x40 }, { 0, 0x10000 }, { } };

/* The shortest regions, with GENLOCK, so that a small external sync is enough to start the beam */
static const struct write tfb_prelude[] = {
	{ 0x00, 1, 0x08 }, { 0x04, 1, 0x4f }, { 0x14, 1, 0x61 }, { 0x3c, 1, 0xf8 },
	{ }
};

const struct layout tfb_layout = { tfb_windows, tfb_prelude };

static const struct window vsc_windows[] = {
	{ 0, 0x100 }, { 0, 0x100 }, { VSC_LATCH, 4 }, { VSC_PALETTE, 0x100 },
	{ 0, 0x1000000 }, { }
};

static const struct write vsc_prelude[] = {
	{ 0x0, 1, 0x1 }, { 0x10, 1, 0x3 }, { 0x28, 1, 0x0 }, { 0x20, 1, 0xc },
	{ 0x38, 1, 0x0 }, { 0x30, 1, 0xf }, { 0x40, 1, 0x1 }, { 0x50, 1, 0x2 },
	{ 0x60, 1, 0x9 }, { 0x78, 1, 0x0 }, { 0x70, 1, 0xc }, { 0xc8, 1, 0x20 },
	{ }
};

const struct layout vsc_layout = { vsc_windows, vsc_prelude };

static const struct window cdi_windows[] = {
	{ MCD_CHANNEL(1), 0x22 }, { MCD_ICA, 0x40 }, { MCD_CHANNEL(0), 4 },
	{ CDI_DUPLICATE_STATUS, 0x80000 }, { 0, 0x1000000 }, { }
};

/* Big-endian: each of the program's commands is there to have its operand changed. */
static const struct write cdi_prelude[] = {
	{ 0x4ffff2, 1, 0xc3 }, { 0x4fffe2, 1, 0x3 }, { 0x400, 4, 0x30300c0 },
	{ 0x404, 4, 0x80800c1 }, { 0x408, 4, 0x3f0000db }, { 0x40c, 4, 0x78 },
	{ 0x410, 4, 0x100090d0 }, { 0x414, 4, 0x10080ce }, { 0x418, 4, 0xffff00cf },
	{ 0x41c, 4, 0x20000d9 }, { 0x420, 4, 0x30040020 }, { 0x424, 4, 0x50 },
	{ }
};

const struct layout cdi_layout = { cdi_windows, cdi_prelude };
