// SPDX-License-Identifier: GPL-2.0-or-later

#include <strings.h>

#include "board.h"
#include "cli.h"

const struct board *const boards[] = { &c80_board, &tfb_board, &vsc_board, NULL };

const struct board *board_named(const char *name)
{
	const struct board *const *board = boards;

	while (*board && strcasecmp((*board)->name, name))
		board++;

	return *board;
}

char *board_names(void)
{
	char *names = text_of("%s", boards[0]->name);

	for (size_t i = 1; boards[i]; i++)
		names = text_of("%s, %s", names, boards[i]->name);

	return names;
}
