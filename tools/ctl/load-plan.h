/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A plan is the list of bus accesses that a script comes to. The whole plan is
 * made before the card is touched, so a faulty script changes nothing. Making a
 * plan does no I/O and never exits, so that it can be fuzzed.
 */

#ifndef CTL_LOAD_PLAN_H
#define CTL_LOAD_PLAN_H

#include "board.h"

#define PLAN_MAX_STEPS		1000000
#define PLAN_MAX_WAIT_MS	600000
/* A script may write all of video memory this many times. */
#define PLAN_MEMORY_PASSES	2
#define PLAN_MAX_SETTINGS	256
#define PLAN_HELD_REGS		16

enum step_kind { STEP_CARRIER, STEP_CHIPS, STEP_MEMORY, STEP_WAIT };

/*
 * The @value of STEP_MEMORY is a place in the plan's data, and that of STEP_WAIT
 * is in milliseconds. Any other is as the PCI bus carries it, little-endian.
 */
struct step {
	enum step_kind kind;
	uint32_t offset, bytes, value;
};

/* What a plan depends on in the card. */
struct target {
	const struct board *board;
	bool stock;
	uint32_t vram_bytes, bank_bytes, head;
};

enum port_flags {
	/* Further values go to the next index, as in a colour table. */
	PORT_TABLE = 1,
	/* Further values go to the same address, as in a data port. */
	PORT_STREAM = 2,
	/* With no index, the name means the unit that serves the target's head. */
	PORT_UNIT = 4,
};

/*
 * Something that a script can write by name. @alias is the manual's name, where
 * that is not @name. An array has @count elements, @stride bytes apart. @write is
 * NULL for a read-only register.
 */
struct port {
	const char *name;
	void (*write)(struct plan *plan, uint32_t offset, uint32_t value);
	uint32_t offset, bits, reset;
	const char *alias;
	uint32_t count, stride;
	enum port_flags flags;
};

struct plan {
	struct target target;
	struct step *steps;
	uint8_t *data;
	size_t count, steps_room, data_bytes, data_room;
	uint32_t waited_ms;
	/* The chips' address of the next byte of memory, once a script has given one. */
	uint32_t address;
	bool has_address;

	/* Many registers cannot be read, so a field is set in the last value written. */
	struct setting {
		const struct port *port;
		uint32_t index, value;
	} settings[PLAN_MAX_SETTINGS];
	size_t num_settings;
	bool was_reset;

	/* These are the writes that wait for plan_start(). The masks have a bit a register. */
	struct {
		uint32_t clock_hz;
		bool has_clock, needs_restart;
		uint8_t regs[PLAN_HELD_REGS];
		uint16_t known, changed;
	} held;

	/* The first fault. Once there is one, the functions below add nothing. */
	char fault[256];
};

/* Records a fault, unless there is one already. Always returns false. */
bool plan_fail(struct plan *plan, const char *format, ...) __attribute__((format(printf, 2, 3)));
void plan_free(struct plan *plan);

void plan_access(struct plan *plan, enum step_kind kind, uint32_t offset, uint32_t bytes,
		 uint32_t value);
void plan_chips8(struct plan *plan, uint32_t offset, uint32_t value);
void plan_chips32(struct plan *plan, uint32_t offset, uint32_t value);
void plan_wait(struct plan *plan, uint32_t ms);
void plan_reset(struct plan *plan);
/* Holds the clock back, so that the beam never runs on half of a script's settings. */
void plan_clock(struct plan *plan, uint32_t offset, uint32_t hz);
/* Makes the writes that were held back. */
void plan_start(struct plan *plan);

void plan_set(struct plan *plan, const struct port *port, uint32_t index, uint32_t value);
void plan_set_field(struct plan *plan, const struct port *port, uint32_t index,
		    const struct field *field, uint32_t value);

void plan_seek(struct plan *plan, uint32_t address);
/* Returns room for the next @bytes of video memory, or NULL after a fault. */
uint8_t *plan_memory(struct plan *plan, uint64_t bytes);
/* Stores a value in that room, in the board's byte order. */
void plan_store(const struct plan *plan, uint8_t *to, uint32_t bytes, uint32_t value);

#endif
