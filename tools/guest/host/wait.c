// SPDX-License-Identifier: GPL-2.0-or-later
/* tfbvc-host wait: looks at one frame after another until a condition holds. */

#include <err.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "wait.h"

/*
 * A screenshot of a tfbvc board waits for a frame, but one of bochs or
 * virtio-gpu returns at once. This keeps the polling to 60 times a second.
 */
#define MIN_FRAME_US	16667

double now_seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec + now.tv_nsec / 1e9;
}

void pace(double started)
{
	double spare_us = MIN_FRAME_US - (now_seconds() - started) * 1e6;

	if (spare_us > 0)
		usleep(spare_us);
}

void set_text(char **text, const char *format, ...)
{
	char *old = *text;
	va_list values;

	va_start(values, format);
	if (vasprintf(text, format, values) < 0)
		err(trouble_status, "vasprintf");
	va_end(values);
	free(old);
}

static bool is_for_compare(const char *option)
{
	static const char * const options[] = {
		"--tolerance", "--region", "--ignore", "--mask", NULL
	};

	for (int i = 0; options[i]; i++)
		if (!strcmp(option, options[i]))
			return true;

	return false;
}

static void parse_option(struct wait *wait, const char *option, const char *value)
{
	if (!value) {
		errx(STATUS_USAGE, "%s needs a value", option);
	} else if (!strcmp(option, "--head")) {
		wait->head = whole_number(option, value);
	} else if (!strcmp(option, "--timeout")) {
		wait->timeout_seconds = whole_number(option, value);
	} else if (!strcmp(option, "--save")) {
		picture_format(value);
		wait->save_path = value;
	} else if (!strcmp(option, "--diff")) {
		wait->diff_path = value;
	} else if (is_for_compare(option)) {
		wait->options[wait->option_words++] = option;
		wait->options[wait->option_words++] = value;
	} else {
		errx(STATUS_USAGE, "wait has no option %s", option);
	}
}

static void parse_condition(struct wait *wait, const char *name, const char *operand)
{
	if (!strcmp(name, "change")) {
		wait->condition = CHANGE;
	} else if (!strcmp(name, "match") && operand) {
		wait->condition = MATCH;
	} else if (!strcmp(name, "find") && operand) {
		wait->condition = FIND;
	} else if (!strcmp(name, "colour") && operand) {
		wait->condition = COLOUR;
		if (strlen(operand) != 6 || strspn(operand, "0123456789abcdefABCDEF") != 6)
			errx(STATUS_USAGE, "a colour is RRGGBB in hexadecimal, not '%s'", operand);
		wait->colour = strtoul(operand, NULL, 16);
	} else if (!strcmp(name, "stable") && operand) {
		wait->condition = STABLE;
		wait->frames = whole_number("FRAMES", operand);
		if (wait->frames < 2)
			errx(STATUS_USAGE, "FRAMES must be at least 2");
	} else {
		errx(STATUS_USAGE,
		     "wait for one of: match FILE, find FILE, colour RRGGBB, change [FILE], stable FRAMES");
	}

	if (wait->condition != COLOUR && wait->condition != STABLE)
		wait->file = operand;
}

static void parse(struct wait *wait, char **words)
{
	const char *name = NULL, *operand = NULL;

	for (; *words; words++) {
		char *equals = strchr(*words, '=');

		if (strncmp(*words, "--", 2)) {
			if (operand)
				errx(STATUS_USAGE, "wait does not expect '%s'", *words);
			*(name ? &operand : &name) = *words;
		} else if (equals) {
			*equals = '\0';
			parse_option(wait, *words, equals + 1);
		} else {
			parse_option(wait, words[0], words[1]);
			words++;
		}
	}

	parse_condition(wait, name ?: "", operand);
}

static void report_timeout(struct wait *wait)
{
	static const char * const failures[] = {
		[MATCH] = "did not match",
		[FIND] = "did not show the picture",
		[COLOUR] = "did not take the colour",
		[CHANGE] = "did not change",
		[STABLE] = "did not hold still",
	};
	struct reply picture = take_screenshot(wait->save_path, wait->head);
	const char *failure = failures[wait->condition];

	if (try_write_file(wait->save_path, picture.data, picture.length))
		warnx("head %u %s within %u s; its last picture is %s", wait->head, failure,
		      wait->timeout_seconds, wait->save_path);
	else
		warn("head %u %s within %u s, and its last picture was not saved: %s", wait->head,
		     failure, wait->timeout_seconds, wait->save_path);
	free(picture.data);

	if (wait->saw_nothing)
		warnx("that was too short to compare even one picture of this size");
	else if (wait->condition == MATCH || wait->condition == COLOUR)
		fputs(wait->report, stderr);
	if (wait->wrong_pixel)
		warnx("wanted %06x, but saw %s", wait->colour, wait->wrong_pixel);
}

int run_wait(int count, char **words)
{
	/* Each word can become two (--option=value), and an array must not be empty. */
	const char *options[2 * count + 1];
	struct wait wait = {
		.timeout_seconds = 60,
		.save_path = "wait-failed.png",
		.options = options,
	};
	enum verdict verdict;

	trouble_status = STATUS_USAGE;
	parse(&wait, words);
	wait.deadline = now_seconds() + wait.timeout_seconds;

	verdict = await_in_launcher(&wait);
	if (verdict == DECLINED)
		verdict = await_with_ctl(&wait);

	if (verdict == TIMED_OUT)
		report_timeout(&wait);
	else if (wait.condition == FIND && (fputs(wait.report, stdout) < 0 || fflush(stdout)))
		err(trouble_status, "standard output");

	free(wait.report);
	free(wait.wrong_pixel);
	return verdict == HOLDS ? EXIT_SUCCESS : EXIT_FAILURE;
}
