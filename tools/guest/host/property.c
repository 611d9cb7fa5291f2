// SPDX-License-Identifier: GPL-2.0-or-later
/* tfbvc-host get and set, for the properties of the first board. */

#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "host.h"

static const char *checked_name(const char *name)
{
	if (!*name || strpbrk(name, "\n "))
		errx(STATUS_USAGE, "'%s' is not the name of a property", name);

	return name;
}

int run_get(int count, char **words)
{
	if (count != 1)
		usage();

	print_and_free(ask("get %s", checked_name(words[0])));
	return EXIT_SUCCESS;
}

int run_set(int count, char **words)
{
	char *path = NULL;

	if (count != 2)
		usage();

	if (strchr(words[1], '\n'))
		errx(STATUS_USAGE, "a property's value must be one line");

	/* An EDID is a file. The launcher does not know our folder, so it gets the whole path. */
	if (strstr(words[0], "edid") && *words[1]) {
		path = realpath(words[1], NULL);
		if (!path)
			err(EXIT_FAILURE, "%s", words[1]);
	}

	free(ask("set %s %s", checked_name(words[0]), path ?: words[1]).data);
	free(path);
	return EXIT_SUCCESS;
}
