/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The driver's register dump, as debugfs gives it. No I/O, and no exit. */

#ifndef CTL_DUMP_H
#define CTL_DUMP_H

#include "board.h"

#define DUMP_MAX_SECTIONS	64
#define DUMP_MAX_REGS		2048

struct dump_section {
	const char *name;
	const struct reg *regs;
	size_t count;
};

struct dump {
	struct dump_section sections[DUMP_MAX_SECTIONS];
	size_t count;
	struct reg regs[DUMP_MAX_REGS];
};

/* Cuts up @text, and points into it. Returns NULL, or what is wrong with @line. */
const char *dump_parse(char *text, struct dump *dump, unsigned int *line);

#endif
