// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * tfbvc-host type, key, move and click.
 *
 * Each keystroke is a request of its own, so the host cannot run ahead of a
 * slow guest and overflow the keyboard's queue.
 */

#include <ctype.h>
#include <err.h>
#include <stdlib.h>
#include <unistd.h>

#include "host.h"

/* The gap lets a compositor that is busy drawing read each key in time. */
#define KEY_GAP_US	20000
/* libinput would take a shorter gap for a bouncing contact, and filter it. */
#define BUTTON_GAP_US	40000

int run_type(int count, char **words)
{
	if (count != 1)
		usage();

	for (const char *c = words[0]; *c; c++)
		if (!isprint((unsigned char)*c) && *c != '\n' && *c != '\t')
			errx(STATUS_USAGE, "a US keyboard cannot type byte %td of the text, %#x",
			     c - words[0] + 1, (unsigned char)*c);

	for (const char *c = words[0]; *c; c++) {
		free(ask("character %d", *c).data);
		usleep(KEY_GAP_US);
	}

	return EXIT_SUCCESS;
}

int run_key(int count, char **words)
{
	if (!count)
		usage();

	for (int i = 0; i < count; i++) {
		free(ask("key %s", words[i]).data);
		usleep(KEY_GAP_US);
	}

	return EXIT_SUCCESS;
}

static unsigned int head_of(int count, char **words)
{
	return count == 3 ? whole_number("HEAD", words[2]) : 0;
}

int run_move(int count, char **words)
{
	unsigned int x, y;

	if (count != 2 && count != 3)
		usage();

	x = whole_number("X", words[0]);
	y = whole_number("Y", words[1]);
	free(ask("move %u %u %u", head_of(count, words), x, y).data);
	return EXIT_SUCCESS;
}

int run_click(int count, char **words)
{
	const char *button = "left";

	if (count && isalpha((unsigned char)words[0][0])) {
		button = *words++;
		count--;
	}

	if (count)
		run_move(count, words);

	free(ask("press %s", button).data);
	usleep(BUTTON_GAP_US);
	free(ask("release %s", button).data);
	usleep(BUTTON_GAP_US);
	return EXIT_SUCCESS;
}
