/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Parses the driver's register dump from debugfs. The parser does no I/O and
 * never exits, so that it can be fuzzed.
 */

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

/*
 * Splits @text in place; @dump then points into it. Returns NULL on success, or
 * else a message, with the number of the faulty line in @line.
 */
const char *dump_parse(char *text, struct dump *dump, unsigned int *line);

#endif
