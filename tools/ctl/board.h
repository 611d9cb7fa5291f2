/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the tool knows of a board. A new one is a file, and a line in board.c. */

#ifndef CTL_BOARD_H
#define CTL_BOARD_H

#include "mode.h"
#include "tfbvc_timing.h"

/* A field of a register. @meanings names its values from 0, between '|'s. */
struct field {
	const char *reg, *name;
	uint32_t mask;
	const char *meanings;
};

struct reg {
	const char *name;
	uint32_t value;
};

struct memory {
	uint32_t vram_bytes, bank_bytes;
};

struct board {
	const char *name;
	uint16_t pci_device;
	const struct tfbvc_chip *chip;
	/* What the carrier would say; @stock_limits may be NULL. */
	const struct tfbvc_limits *limits, *stock_limits;
	/* The other sizes that its memory comes in. Ends with zeros; may be NULL. */
	const struct memory *smaller_memories;
	/* NULL for a chip that has only fixed modes */
	const struct named_mode *documented_modes;
	/* The manual's name for the clock that horizontal timing counts */
	const char *count_name;
	void (*report_timing)(const struct tfbvc_limits *limits, const struct tfbvc_setup *setup);
	/* Ends with zeros; may be NULL. */
	const struct field *fields;
	/* For fields that span registers; may be NULL. */
	void (*report_parameters)(const struct reg *regs, size_t count);
};

extern const struct board c80_board, tfb_board, vsc_board, cdi_board;
/* Ends with NULL. */
extern const struct board *const boards[];

/* NULL if there is none. */
const struct board *board_named(const char *name);
char *board_names(void);
const struct named_mode *board_modes(const struct board *board);
drmModeModeInfo board_mode(const struct tfbvc_mode *mode, uint32_t flags);

#endif
