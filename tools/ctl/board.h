/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What tfbvc-ctl knows about each board. To add a board, write a board-NAME.c
 * and list it in board.c.
 */

#ifndef CTL_BOARD_H
#define CTL_BOARD_H

#include "mode.h"
#include "regs/tfbvc_limits.h"
#include "tfbvc_timing.h"

/*
 * A bit field of a register. @meanings, if not NULL, names the field's values
 * from 0 upwards, separated by '|', as in "stopped|running".
 */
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

struct plan;
struct port;

struct board {
	const char *name;
	uint16_t pci_device;
	const struct tfbvc_chip *chip;
	/*
	 * The limits that the card would report in the carrier's registers.
	 * @stock_limits is for stock=on, and is NULL if there is no such
	 * option.
	 */
	const struct tfbvc_limits *limits, *stock_limits;
	/*
	 * The smaller sizes that vram_kb allows. Ends with zeros; may be NULL.
	 */
	const struct memory *smaller_memories;
	/* Modes from the manuals; NULL for a chip that has only fixed modes. */
	const struct named_mode *documented_modes;
	/* The manual's name for the clock that the horizontal timing counts. */
	const char *count_name;
	void (*report_timing)(const struct tfbvc_limits *limits, const struct tfbvc_setup *setup);
	/*
	 * The fields that the regs command decodes and that a script can set.
	 * Ends with zeros; may be NULL.
	 */
	const struct field *fields;
	/* Decodes the values that span several registers; may be NULL. */
	void (*report_parameters)(const struct reg *regs, size_t count);

	/* What a script can write. Ends with zeros; may be NULL. */
	const struct port *ports;
	/* Writes the registers that the ports left in the plan's @held; may be NULL. */
	void (*write_held)(struct plan *plan);
	/* An address that the manuals use for the start of video memory, besides 0. */
	uint32_t memory_base;
	/* The chips see a bank at each multiple of this; 0 if the banks follow one another. */
	uint32_t bank_stride;
	bool big_endian;
	/* The carrier's clock is not the dot clock, and timing prints it separately. */
	bool has_crystal;
};

extern const struct board c80_board, tfb_board, vsc_board, cdi_board;
/* All the boards, followed by NULL. */
extern const struct board *const boards[];

/* Returns NULL if no board has that name. */
const struct board *board_named(const char *name);
char *board_names(void);
const struct named_mode *board_modes(const struct board *board);
drmModeModeInfo board_mode(const struct tfbvc_mode *mode, uint32_t flags);

#endif
