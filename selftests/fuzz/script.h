/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A fuzzer's input as a script for a board, and what is known of each board to steer it. */

#ifndef FUZZ_SCRIPT_H
#define FUZZ_SCRIPT_H

#include <stdint.h>

/* Offsets that are worth trying; ends with zeros. */
struct window {
	uint32_t first, bytes;
};

/* Brings a board to a picture, which chance would take long to; ends with zeros. */
struct write {
	uint32_t offset, bytes, value;
};

struct layout {
	const struct window *windows;
	const struct write *prelude;
};

extern const struct layout c80_layout, tfb_layout, vsc_layout, cdi_layout;

struct script {
	const uint8_t *at, *end;
};

/* After its end, a script has zeros. */
uint32_t take(struct script *script, unsigned int bytes);
uint32_t take_offset(struct script *script, const struct window *windows);

#endif
