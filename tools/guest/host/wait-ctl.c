// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The waits that need a file. They fetch each new picture, and run tfbvc-ctl
 * compare or tfbvc-ctl find on it.
 *
 * The first look is always finished, so that a condition that holds is found
 * however slow the guest is. Any later look must end soon after the limit.
 */

#include <err.h>
#include <libgen.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "wait.h"

/* tfbvc-ctl compare --diff paints each differing pixel in this colour. */
#define DIFFERENT	0xff0000
#define DIGEST_LENGTH	16
/* A look may end this long after the limit. */
#define GRACE_SECONDS	1

enum outcome { SAME, DIFFERS, UNFINISHED };

struct watch {
	struct wait *wait;
	char digest[DIGEST_LENGTH + 1];
	unsigned int width, height;
	/* The time by which a look must end, or 0 during the first look */
	double cutoff;
	/* How long the last new picture took to fetch and compare */
	double look_seconds;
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

/*
 * Waits for a frame. If its picture differs from the previous picture, this
 * saves it as seen_path.
 *
 * A picture that has been asked for fills the port until it is read, so a
 * transfer cannot be abandoned. It is not begun if it would end too late.
 */
static enum outcome look(struct watch *watch)
{
	unsigned int head = watch->wait->head;
	enum outcome outcome = SAME;
	struct reply reply;

	if (watch->cutoff && now_seconds() + watch->look_seconds > watch->cutoff) {
		reply = ask("like %u none", head);
		if (strncmp(reply.data, watch->digest, DIGEST_LENGTH))
			outcome = UNFINISHED;
		free(reply.data);
		return outcome;
	}

	reply = ask("next %u %s", head, watch->digest);
	if (reply.length) {
		const char *picture = reply.data + DIGEST_LENGTH;

		memcpy(watch->digest, reply.data, DIGEST_LENGTH);
		if (sscanf(picture, "P6 %u %u", &watch->width, &watch->height) != 2)
			errx(trouble_status, "the launcher sent no picture");
		write_file(seen_path, picture, reply.length - DIGEST_LENGTH);
		outcome = DIFFERS;
	}

	free(reply.data);
	return outcome;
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

/* The timer outlives exec, and its signal ends the program. */
static void end_self_at(double cutoff)
{
	long long left_us = (cutoff - now_seconds()) * 1e6;
	struct itimerval timer = { .it_value = { left_us / 1000000, left_us % 1000000 } };

	signal(SIGALRM, SIG_DFL);
	if (left_us <= 0)
		raise(SIGALRM);
	setitimer(ITIMER_REAL, &timer, NULL);
}

static _Noreturn void become_comparison(const struct watch *watch, const char *diff)
{
	const struct wait *wait = watch->wait;
	/* This function adds up to six words, and the NULL. */
	const char *words[wait->option_words + 7], **word = words;
	bool writes_users_file = false;

	*word++ = "tfbvc-ctl";
	*word++ = wait->condition == FIND ? "find" : "compare";
	for (int i = 0; i < wait->option_words; i++) {
		writes_users_file |= !diff && !strcmp(wait->options[i], "--diff");
		*word++ = wait->options[i];
	}
	if (diff) {
		*word++ = "--diff";
		*word++ = diff;
	}
	*word++ = seen_path;
	*word++ = wait->file ?: wanted_path;
	*word = NULL;

	/* The user's file must not be left half written. */
	if (watch->cutoff && !writes_users_file)
		end_self_at(watch->cutoff);
	execute_ctl(words);
}

/* Runs tfbvc-ctl, and keeps its output as the report. @diff is a file for --diff, or NULL. */
static enum outcome compare(const struct watch *watch, const char *diff)
{
	char output[8192];
	int ends[2], status;
	FILE *stream;
	pid_t child;

	if (pipe(ends))
		err(trouble_status, "pipe");
	child = fork();
	if (!child) {
		dup2(ends[1], STDOUT_FILENO);
		dup2(ends[1], STDERR_FILENO);
		close(ends[0]);
		become_comparison(watch, diff);
	}

	close(ends[1]);
	stream = fdopen(ends[0], "r");
	if (child < 0 || !stream)
		err(trouble_status, "tfbvc-ctl");
	output[fread(output, 1, sizeof(output) - 1, stream)] = '\0';
	fclose(stream);
	if (waitpid(child, &status, 0) < 0)
		err(trouble_status, "tfbvc-ctl");

	if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM)
		return UNFINISHED;
	if (!WIFEXITED(status) || WEXITSTATUS(status) > 1) {
		fputs(output, stderr);
		exit(STATUS_USAGE);
	}

	set_text(&watch->wait->report, "%s", output);
	return WEXITSTATUS(status) ? DIFFERS : SAME;
}

static void want_colour(const struct watch *watch)
{
	FILE *file = fopen(wanted_path, "w");

	if (!file)
		err(trouble_status, "%s", wanted_path);

	fprintf(file, "P6\n%u %u\n255\n", watch->width, watch->height);
	for (size_t i = 0; i < (size_t)watch->width * watch->height; i++)
		for (int shift = 16; shift >= 0; shift -= 8)
			putc_unlocked(watch->wait->colour >> shift, file);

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
static void want_first_frame(struct watch *watch)
{
	double started = now_seconds();

	look(watch);
	if (link(seen_path, wanted_path))
		err(trouble_status, "%s", wanted_path);
	compare(watch, NULL);
	unlink(seen_path);
	pace(started);

	/* The limit counts from here, or a slow guest would have no time left to watch. */
	watch->look_seconds = now_seconds() - started;
	watch->wait->deadline += watch->look_seconds;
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
 * The picture from --diff shows which pixels count as wrong, after the masks
 * and the tolerance.
 */
static void note_wrong_pixel(const struct watch *watch)
{
	FILE *seen, *diff;

	if (compare(watch, diff_path) == UNFINISHED)
		return;

	seen = open_pixels(seen_path);
	diff = open_pixels(diff_path);
	for (unsigned int i = 0; i < watch->width * watch->height; i++) {
		unsigned int colour = next_pixel(seen);

		if (next_pixel(diff) == DIFFERENT) {
			set_text(&watch->wait->wrong_pixel, "%06x at %u,%u", colour,
				 i % watch->width, i / watch->width);
			break;
		}
	}
	fclose(seen);
	fclose(diff);
}

/* Compares the new picture with the wanted picture. */
static enum outcome examine(const struct watch *watch)
{
	enum condition condition = watch->wait->condition;
	enum outcome outcome;

	if (condition == COLOUR)
		want_colour(watch);
	outcome = compare(watch, NULL);
	if (outcome == DIFFERS && condition == COLOUR)
		note_wrong_pixel(watch);
	if (outcome == DIFFERS && condition == STABLE)
		want_seen();

	return outcome;
}

enum verdict await_with_ctl(struct wait *wait)
{
	struct watch watch = { .wait = wait, .digest = "none" };
	unsigned int same_frames = 1;

	name_pictures();
	if (!wait->file && wait->condition != COLOUR)
		want_first_frame(&watch);

	do {
		double started = now_seconds();
		enum outcome outcome = look(&watch);

		if (outcome == DIFFERS) {
			outcome = examine(&watch);
			watch.look_seconds = now_seconds() - started;
			if (wait->condition != STABLE &&
			    outcome == (wait->condition == CHANGE ? DIFFERS : SAME))
				return HOLDS;
		}

		same_frames = outcome == SAME ? same_frames + 1 : 1;
		if (wait->condition == STABLE && same_frames >= wait->frames)
			return HOLDS;

		watch.cutoff = wait->deadline + GRACE_SECONDS;
		pace(started);
	} while (now_seconds() < wait->deadline);

	return TIMED_OUT;
}
