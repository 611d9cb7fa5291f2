/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Turns a script's statements into a plan. tfbvc-ctl.1 describes the language. */

#ifndef CTL_LOAD_SCRIPT_H
#define CTL_LOAD_SCRIPT_H

#include "load-text.h"

#define SCRIPT_MAX_BYTES	(4 << 20)
/* This limit counts a line again each time that it is repeated. */
#define SCRIPT_MAX_READ_BYTES	(8 << 20)
#define SCRIPT_MAX_DEPTH	8

/* What a line "board = NAME,PROPERTY=VALUE" says. @vram_kb is 0 if it is not given. */
struct board_line {
	struct span name;
	bool stock;
	uint32_t vram_kb;
};

/*
 * These functions leave a fault in @plan, with the number of its line in @line,
 * and then return false.
 */

/* Decodes @length bytes into @text, which has room for one more, and drops the comments. */
bool script_clean(struct plan *plan, const char *bytes, size_t length, char *text,
		  unsigned int *line);
/*
 * Finds the first board line, which timing prints only after the registers.
 * @line is 0 if there is none.
 */
bool script_find_board(struct plan *plan, const char *text, struct board_line *board,
		       unsigned int *line);
/* Adds the script's writes to @plan, which must have its target. */
bool script_plan(struct plan *plan, const char *text, unsigned int *line);

#endif
