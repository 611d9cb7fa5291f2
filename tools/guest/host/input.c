// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * tfbvc-host's commands for the keyboard and the pointer.
 *
 * Each keystroke is a request of its own, so the host cannot run ahead of a
 * slow guest and overflow the keyboard's queue.
 */

#include <ctype.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host.h"

/* The gap lets a compositor that is busy drawing read each key in time. */
#define KEY_GAP_US	20000
/* libinput would take a shorter gap for a bouncing contact, and filter it. */
#define BUTTON_GAP_US	40000
/* A program notices a drag only from the moves between the press and the release. */
#define DRAG_STEPS	10
#define MAX_SCROLL_STEPS	1000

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

static void set_button(const char *button, bool down)
{
	free(ask("%s %s", down ? "press" : "release", button).data);
	usleep(BUTTON_GAP_US);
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

	set_button(button, true);
	set_button(button, false);
	return EXIT_SUCCESS;
}

static int hold(int count, char **words, bool down)
{
	if (count != 1)
		usage();

	free(ask("%s %s", down ? "down" : "up", words[0]).data);
	usleep(BUTTON_GAP_US);
	return EXIT_SUCCESS;
}

int run_press(int count, char **words)
{
	return hold(count, words, true);
}

int run_release(int count, char **words)
{
	return hold(count, words, false);
}

int run_drag(int count, char **words)
{
	long from_x, from_y, to_x, to_y;
	unsigned int head;

	if (count != 4 && count != 5)
		usage();

	from_x = whole_number("X", words[0]);
	from_y = whole_number("Y", words[1]);
	to_x = whole_number("X", words[2]);
	to_y = whole_number("Y", words[3]);
	head = head_of(count - 2, words + 2);

	/* The end is checked first, since a refusal later would leave the button down. */
	free(ask("check %u %ld %ld", head, to_x, to_y).data);
	free(ask("move %u %ld %ld", head, from_x, from_y).data);
	set_button("left", true);
	for (int step = 1; step <= DRAG_STEPS; step++) {
		free(ask("move %u %ld %ld", head, from_x + (to_x - from_x) * step / DRAG_STEPS,
			 from_y + (to_y - from_y) * step / DRAG_STEPS).data);
		usleep(KEY_GAP_US);
	}
	set_button("left", false);
	return EXIT_SUCCESS;
}

int run_scroll(int count, char **words)
{
	unsigned int steps;

	if ((count != 1 && count != 2) || (strcmp(words[0], "up") && strcmp(words[0], "down")))
		usage();

	steps = count == 2 ? whole_number("STEPS", words[1]) : 1;
	if (steps > MAX_SCROLL_STEPS)
		errx(STATUS_USAGE, "STEPS can be at most %d", MAX_SCROLL_STEPS);

	while (steps--) {
		free(ask("press wheel-%s", words[0]).data);
		free(ask("release wheel-%s", words[0]).data);
		usleep(KEY_GAP_US);
	}

	return EXIT_SUCCESS;
}
