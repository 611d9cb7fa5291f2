// SPDX-License-Identifier: GPL-2.0-or-later
/* tfbvc-ctl pattern: a test card on the screen, or in a file. */

#include <errno.h>
#include <math.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli.h"
#include "display.h"
#include "image.h"
#include "report.h"
#include "stop.h"

/* These exit statuses have the same meanings as in the shell. */
#define STATUS_NOT_RUNNABLE	126
#define STATUS_NOT_FOUND	127
#define STATUS_SIGNAL_BASE	128

static void save(const struct testcard *card, const struct format *format,
		 const drmModeModeInfo *mode, const char *path)
{
	struct image image = image_create(mode->hdisplay, mode->vdisplay);
	struct spot spot = { .width = image.width, .height = image.height };
	uint32_t *to = image.pixels;

	for (spot.y = 0; spot.y < spot.height; spot.y++)
		for (spot.x = 0; spot.x < spot.width; spot.x++)
			*to++ = format_colour(format, format_pixel(format,
								   testcard_colour(card, spot),
								   spot.x, spot.y));
	image_save(&image, path);
}

static int run_program(char **argv)
{
	int status;
	pid_t child;

	errno = posix_spawnp(&child, argv[0], NULL, NULL, argv, environ);
	if (errno)
		quit(errno == ENOENT ? STATUS_NOT_FOUND : STATUS_NOT_RUNNABLE, "%s: %m", argv[0]);
	if (waitpid(child, &status, 0) < 0)
		die("waiting for %s: %m", argv[0]);

	return WIFEXITED(status) ? WEXITSTATUS(status) : STATUS_SIGNAL_BASE + WTERMSIG(status);
}

/*
 * Takes the test card's name from the operands, if it is there. Any other word
 * of letters that cannot begin a mode is reported as a misspelt test card.
 */
static const struct testcard *take_testcard(char ***operands)
{
	const char *word = **operands, *known = "";

	if (word && testcard_named(word))
		return testcard_named(*(*operands)++);
	if (!word || !*word || word[strspn(word, "abcdefghijklmnopqrstuvwxyz")] ||
	    !strcmp(word, "modeline") || !strcmp(word, "xrandr"))
		return testcards;

	for (const struct testcard *card = testcards; card->name; card++)
		known = text_of("%s %s", known, card->name);

	die("unknown test card '%s'; there are%s", word, known);
}

static int run_pattern(char **argv)
{
	const char *card = NULL, *head = NULL, *format = "XR24", *seconds = NULL, *file = NULL;
	const struct cli_option options[] = {
		{ "card", .value = &card },
		{ "head", .value = &head },
		{ "format", .value = &format },
		{ "seconds", .value = &seconds },
		{ "save", .value = &file },
		{ }
	};
	char **program, **operands = cli_parse(&pattern_command, argv, options, &program);
	double duration = seconds ? cli_seconds("--seconds", seconds) : INFINITY;
	const struct testcard *testcard = take_testcard(&operands);
	struct mode_request request;
	struct display display;
	int status = STATUS_YES;

	if (program && (!*program || seconds))
		die("-- needs a command after it, which takes the place of --seconds");
	if (file && (card || head || seconds || program))
		die("--save shows nothing, so it takes no --card, --head, --seconds or command");
	if (*operands || file)
		request = mode_from_operands(operands);
	if (file) {
		save(testcard, format_named(format), &request.mode, file);
		return STATUS_YES;
	}

	display = display_open(card, head, format_named(format));
	display_show(&display, *operands ? &request : NULL, testcard);
	if (program) {
		status = run_program(program);
	} else {
		stop_on_signals();
		report_begin(false);
		display_report(&display);
		report_text("showing", testcard->name);
		fflush(stdout);
		stop_wait(duration, true);
	}
	display_close(&display);

	return status;
}

const struct command pattern_command = {
	.name = "pattern",
	.summary = "show a test card",
	.help = "usage: tfbvc-ctl pattern [OPTION...] [TESTCARD] [MODE] [-- COMMAND [ARG...]]\n\n"
		"TESTCARD is bars (the default), grid, gradient, checker, white, black, red,\n"
		"green or blue. MODE is as for timing; the default is the preferred one.\n\n"
		"Once the picture is up it prints \"showing = TESTCARD\", and waits for a key or\n"
		"a signal. With a COMMAND it runs that instead, and ends with its status.\n\n"
		DISPLAY_HELP
		"  --seconds N      end after this long\n"
		"  --save FILE      write the card as .png or .ppm instead; needs no device\n",
	.run = run_pattern,
};
