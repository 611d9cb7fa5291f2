// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "dump.h"

static char *trim(char *text)
{
	char *end = text + strlen(text);

	while (end > text && isspace((unsigned char)end[-1]))
		*--end = '\0';

	return text + strspn(text, " \t");
}

static bool parse_reg(char *text, struct reg *reg)
{
	char *name = strsep(&text, "="), *end;
	unsigned long long value;

	if (!text)
		return false;

	text = trim(text);
	value = strtoull(text, &end, 16);
	*reg = (struct reg){ trim(name), value };

	return *reg->name && !strncasecmp(text, "0x", 2) && !*end && value <= UINT32_MAX;
}

const char *dump_parse(char *text, struct dump *dump, unsigned int *line)
{
	struct reg *next = dump->regs;

	dump->count = 0;
	for (*line = 1; text; ++*line) {
		char *entry = trim(strsep(&text, "\n"));
		size_t length = strlen(entry);

		if (!length || *entry == '#')
			continue;

		if (*entry == '[' && entry[length - 1] == ']') {
			if (dump->count == DUMP_MAX_SECTIONS)
				return "too many sections";
			entry[length - 1] = '\0';
			dump->sections[dump->count++] = (struct dump_section){ entry + 1, next, 0 };
			continue;
		}

		if (next == dump->regs + DUMP_MAX_REGS)
			return "too many registers";
		if (!parse_reg(entry, next++))
			return "expected [SECTION], or NAME = 0xHEX of at most 32 bits";
		if (!dump->count)
			return "a register comes before any [SECTION]";
		dump->sections[dump->count - 1].count++;
	}

	*line = 1;
	return dump->count ? NULL : "there are no registers";
}
