// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * tfbvc-host wait: looks at one frame after another until a condition holds.
 *
 * The pictures are compared by running tfbvc-ctl compare, or tfbvc-ctl find, so
 * wait takes their options. The launcher sends a picture only if it differs from
 * the previous picture, which leaves the guest's CPUs to the program under test.
 */

#include <err.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "host.h"

/* tfbvc-ctl compare --diff paints each differing pixel in this colour. */
#define DIFFERENT	0xff0000
#define DIGEST_LENGTH	16
/*
 * A screenshot of a tfbvc board waits for a frame, but one of bochs or
 * virtio-gpu returns at once. This keeps the polling to 60 times a second.
 */
#define MIN_FRAME_US	16667

enum condition { MATCH, FIND, COLOUR, CHANGE, STABLE };

/* What becomes of tfbvc-ctl's output */
enum output { DISCARDED, ON_STDERR, PASSED_ON };

struct wait {
	enum condition condition;
	/* The word after the condition's name, or NULL */
	const char *operand;
	unsigned int frames, colour;

	unsigned int head, timeout_seconds;
	const char *save_path;
	/* The arguments of tfbvc-ctl compare; the two pictures come last. */
	const char **compare;
	int compare_count;
	bool has_compare_options;

	char digest[DIGEST_LENGTH + 1];
	unsigned int width, height;
};

static char *folder, *seen_path, *wanted_path, *diff_path;

static void remove_pictures(void)
{
	unlink(seen_path);
	unlink(wanted_path);
	unlink(diff_path);
	rmdir(folder);
}

static void name_pictures(void)
{
	folder = path_in(scratch_folder, "tfbvc-host.XXXXXX");
	if (!mkdtemp(folder))
		err(trouble_status, "%s", folder);

	seen_path = path_in(folder, "seen.ppm");
	wanted_path = path_in(folder, "wanted.ppm");
	diff_path = path_in(folder, "diff.ppm");
	atexit(remove_pictures);
}

static double now_seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec + now.tv_nsec / 1e9;
}

/*
 * Waits for a frame. Returns true if its picture differs from the previous
 * picture, and has then saved it as seen_path.
 */
static bool look(struct wait *wait)
{
	double started = now_seconds();
	struct reply reply = ask("next %u %s", wait->head, wait->digest);
	double spare_us = MIN_FRAME_US - (now_seconds() - started) * 1e6;

	if (reply.length) {
		const char *picture = reply.data + DIGEST_LENGTH;

		memcpy(wait->digest, reply.data, DIGEST_LENGTH);
		if (sscanf(picture, "P6 %u %u", &wait->width, &wait->height) != 2)
			errx(trouble_status, "the launcher sent no picture");
		write_file(seen_path, picture, reply.length - DIGEST_LENGTH);
	}

	free(reply.data);
	if (spare_us > 0)
		usleep(spare_us);
	return reply.length;
}

/* tfbvc-ctl is in the same folder as this program, in the guest and on the host. */
static _Noreturn void execute_ctl(const char **arguments)
{
	char *self = realpath("/proc/self/exe", NULL);

	if (self)
		execv(path_in(dirname(self), "tfbvc-ctl"), (char **)arguments);
	warn("tfbvc-ctl");
	_exit(STATUS_USAGE);
}

static int run_compare(const struct wait *wait, enum output output)
{
	pid_t child = fork();
	int status;

	if (!child) {
		if (output == DISCARDED)
			dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
		if (output != PASSED_ON)
			dup2(STDERR_FILENO, STDOUT_FILENO);
		execute_ctl(wait->compare);
	}

	if (child < 0 || waitpid(child, &status, 0) < 0)
		err(trouble_status, "tfbvc-ctl");

	return WIFEXITED(status) ? WEXITSTATUS(status) : STATUS_USAGE;
}

static bool matches(const struct wait *wait)
{
	int status = run_compare(wait, DISCARDED);

	if (status > 1) {
		/*
		 * The comparison itself failed. Repeat it to show its message.
		 */
		run_compare(wait, ON_STDERR);
		exit(STATUS_USAGE);
	}

	return !status;
}

static void want_colour(const struct wait *wait)
{
	FILE *file = fopen(wanted_path, "w");

	if (!file)
		err(trouble_status, "%s", wanted_path);

	fprintf(file, "P6\n%u %u\n255\n", wait->width, wait->height);
	for (size_t i = 0; i < (size_t)wait->width * wait->height; i++)
		for (int shift = 16; shift >= 0; shift -= 8)
			putc_unlocked(wait->colour >> shift, file);

	if (fclose(file))
		err(trouble_status, "%s", wanted_path);
}

static void want_seen(void)
{
	if (rename(seen_path, wanted_path))
		err(trouble_status, "%s", wanted_path);
}

/*
 * Makes the current frame the reference picture. A picture that never changes
 * would never be compared, so the frame is compared with itself here, to find
 * any bad option.
 */
static void want_first_frame(struct wait *wait)
{
	look(wait);
	if (link(seen_path, wanted_path))
		err(trouble_status, "%s", wanted_path);
	if (wait->has_compare_options)
		matches(wait);
	unlink(seen_path);
}

static bool await(struct wait *wait)
{
	unsigned int same_frames = 1;
	double deadline;

	if (wait->condition == STABLE || !wait->operand)
		want_first_frame(wait);
	deadline = now_seconds() + wait->timeout_seconds;

	do {
		bool is_new = look(wait);

		if (wait->condition == STABLE) {
			if (is_new && !matches(wait)) {
				want_seen();
				same_frames = 0;
			}
			if (++same_frames >= wait->frames)
				return true;
		} else if (is_new) {
			if (wait->condition == COLOUR)
				want_colour(wait);
			if (wait->condition == CHANGE ? !matches(wait) : matches(wait))
				return true;
		}
	} while (now_seconds() < deadline);

	return false;
}

static bool is_for_compare(const char *option)
{
	static const char * const options[] = {
		"--tolerance", "--region", "--ignore", "--mask", "--diff", NULL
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
	} else if (is_for_compare(option)) {
		wait->compare[wait->compare_count++] = option;
		wait->compare[wait->compare_count++] = value;
		wait->has_compare_options = true;
	} else {
		errx(STATUS_USAGE, "wait has no option %s", option);
	}
}

static void parse_condition(struct wait *wait, const char *name)
{
	const char *operand = wait->operand;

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
}

static void parse(struct wait *wait, char **words)
{
	const char *name = NULL;

	for (; *words; words++) {
		char *equals = strchr(*words, '=');

		if (strncmp(*words, "--", 2)) {
			if (wait->operand)
				errx(STATUS_USAGE, "wait does not expect '%s'", *words);
			*(name ? &wait->operand : &name) = *words;
		} else if (equals) {
			*equals = '\0';
			parse_option(wait, *words, equals + 1);
		} else {
			parse_option(wait, words[0], words[1]);
			words++;
		}
	}

	parse_condition(wait, name ?: "");
}

/* Opens a PPM file that this program or tfbvc-ctl wrote, at its first pixel. */
static FILE *open_pixels(const char *path)
{
	FILE *file = fopen(path, "r");
	unsigned int maximum;

	if (!file || fscanf(file, "P6 %*u %*u %u", &maximum) != 1 || getc(file) == EOF)
		err(trouble_status, "%s", path);

	return file;
}

static unsigned int next_pixel(FILE *file)
{
	unsigned int colour = 0;

	for (int i = 0; i < 3; i++)
		colour = colour << 8 | (getc_unlocked(file) & 0xff);

	return colour;
}

/*
 * Prints the first pixel that has the wrong colour. The picture from --diff
 * shows which pixels count as wrong, after the masks and the tolerance.
 */
static void name_wrong_colour(struct wait *wait)
{
	const char * const ending[] = { "--diff", diff_path, seen_path, wanted_path, NULL };
	const char **pictures = &wait->compare[wait->compare_count - 2];
	FILE *seen, *diff;

	memcpy(pictures, ending, sizeof(ending));
	run_compare(wait, DISCARDED);

	seen = open_pixels(seen_path);
	diff = open_pixels(diff_path);
	for (unsigned int i = 0; i < wait->width * wait->height; i++) {
		unsigned int colour = next_pixel(seen);

		if (next_pixel(diff) == DIFFERENT) {
			warnx("wanted %06x, but saw %06x at %u,%u", wait->colour, colour,
			      i % wait->width, i / wait->width);
			break;
		}
	}
	fclose(seen);
	fclose(diff);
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

	if (wait->condition == MATCH || wait->condition == COLOUR)
		run_compare(wait, ON_STDERR);
	if (wait->condition == COLOUR)
		name_wrong_colour(wait);
}

int run_wait(int count, char **words)
{
	/*
	 * Each word can become two (--option=value). Room is also needed for up
	 * to six words that this file adds, and for the NULL.
	 */
	const char *compare[2 * count + 7];
	struct wait wait = {
		.timeout_seconds = 60,
		.save_path = "wait-failed.png",
		.compare = compare,
		.digest = "none",
	};
	bool has_file;

	trouble_status = STATUS_USAGE;
	compare[wait.compare_count++] = "tfbvc-ctl";
	compare[wait.compare_count++] = "compare";
	parse(&wait, words);
	name_pictures();

	if (wait.condition == FIND)
		compare[1] = "find";

	has_file = wait.operand && wait.condition != COLOUR && wait.condition != STABLE;
	compare[wait.compare_count++] = seen_path;
	compare[wait.compare_count++] = has_file ? wait.operand : wanted_path;
	compare[wait.compare_count] = NULL;

	/* tfbvc-ctl find is run once more, to print the place. */
	if (await(&wait))
		return wait.condition == FIND ? run_compare(&wait, PASSED_ON) : EXIT_SUCCESS;

	report_timeout(&wait);
	return EXIT_FAILURE;
}
