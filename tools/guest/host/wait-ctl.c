// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The waits that need a file. They fetch each new picture, and run tfbvc-ctl
 * compare or tfbvc-ctl find on it.
 */

#include <err.h>
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../include/picture-name.h"
#include "wait-fetch.h"

/* tfbvc-ctl compare --diff paints each differing pixel in this colour. */
#define DIFFERENT	0xff0000

static char *folder, *seen_path, *wanted_path, *diff_ppm_path, *diff_png_path;

static void remove_pictures(void)
{
	unlink(seen_path);
	unlink(wanted_path);
	unlink(diff_ppm_path);
	unlink(diff_png_path);
	rmdir(folder);
}

static void name_pictures(void)
{
	folder = path_in(scratch_folder, "tfbvc-host.XXXXXX");
	if (!mkdtemp(folder))
		err(trouble_status, "%s", folder);

	seen_path = path_in(folder, "seen.ppm");
	wanted_path = path_in(folder, "wanted.ppm");
	diff_ppm_path = path_in(folder, "diff.ppm");
	diff_png_path = path_in(folder, "diff.png");
	atexit(remove_pictures);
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

	*word++ = "tfbvc-ctl";
	*word++ = wait->condition == FIND ? "find" : "compare";
	for (int i = 0; i < wait->option_words; i++)
		*word++ = wait->options[i];
	if (diff) {
		*word++ = "--diff";
		*word++ = diff;
	}
	*word++ = seen_path;
	*word++ = wait->file ?: wanted_path;
	*word = NULL;

	if (watch->cutoff)
		end_self_at(watch->cutoff);
	execute_ctl(words);
}

/* Runs tfbvc-ctl, and keeps its output as the report. @diff is a file for --diff, or NULL. */
static enum outcome run_ctl(const struct watch *watch, const char *diff)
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

/* Copies the file @diff to the user's. tfbvc-ctl makes none for pictures of two sizes. */
static void deliver_diff(const char *diff, const char *users_path)
{
	int fd = open(diff, O_RDONLY);
	off_t length;
	char *data;

	if (fd < 0)
		return;

	length = lseek(fd, 0, SEEK_END);
	data = mmap(NULL, length, PROT_READ, MAP_PRIVATE, fd, 0);
	if (data == MAP_FAILED)
		err(trouble_status, "%s", diff);
	write_file(users_path, data, length);
	munmap(data, length);
	close(fd);
}

static bool wants_ppm_diff(const struct wait *wait)
{
	return wait->diff_path && is_ppm_name(wait->diff_path);
}

/* tfbvc-ctl may be ended at any moment, so it does not write the user's --diff itself. */
static enum outcome compare(const struct watch *watch)
{
	const char *users_path = watch->wait->diff_path, *diff;
	enum outcome outcome;

	if (!users_path)
		return run_ctl(watch, NULL);

	diff = wants_ppm_diff(watch->wait) ? diff_ppm_path : diff_png_path;
	unlink(diff);
	outcome = run_ctl(watch, diff);
	if (outcome != UNFINISHED)
		deliver_diff(diff, users_path);

	return outcome;
}

/* If time runs out, the picture is cut short, but then no comparison begins either. */
static void want_colour(const struct watch *watch)
{
	FILE *file = fopen(wanted_path, "w");

	if (!file)
		err(trouble_status, "%s", wanted_path);

	fprintf(file, "P6\n%u %u\n255\n", watch->width, watch->height);
	for (unsigned int y = 0; y < watch->height && !is_late(watch); y++)
		for (unsigned int x = 0; x < watch->width; x++)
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
 * any bad option. Returns false if time ran out.
 */
static bool want_first_frame(struct watch *watch)
{
	double started = now_seconds();

	while (fetch_new_picture(watch, seen_path) == UNFINISHED)
		if (is_late(watch))
			return false;

	if (link(seen_path, wanted_path))
		err(trouble_status, "%s", wanted_path);
	if (compare(watch) == UNFINISHED)
		return false;
	unlink(seen_path);
	pace(started);

	/* The limit counts from here, or a slow guest would have no time left to watch. */
	if (!watch->cutoff)
		watch->wait->deadline += now_seconds() - started;
	return true;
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
 * and the tolerance. compare() has already made it if the user wants a PPM file.
 */
static void note_wrong_pixel(const struct watch *watch)
{
	FILE *seen, *diff;

	if (!wants_ppm_diff(watch->wait) && run_ctl(watch, diff_ppm_path) == UNFINISHED)
		return;

	seen = open_pixels(seen_path);
	diff = open_pixels(diff_ppm_path);
	for (unsigned int i = 0; i < watch->width * watch->height; i++) {
		unsigned int colour = next_pixel(seen);

		if (i % watch->width == 0 && is_late(watch))
			break;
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
	outcome = compare(watch);
	if (outcome == DIFFERS && condition == COLOUR)
		note_wrong_pixel(watch);
	if (outcome == DIFFERS && condition == STABLE)
		want_seen();

	return outcome;
}

/* Time may run out before tfbvc-ctl can say that a file is missing. It takes - for stdin. */
static void require_readable(const char *path)
{
	if (path && strcmp(path, "-") && access(path, R_OK))
		err(trouble_status, "%s", path);
}

enum verdict await_with_ctl(struct wait *wait)
{
	struct watch watch = { .wait = wait };
	unsigned int same_frames = 1;

	require_readable(wait->file);
	for (int i = 0; i < wait->option_words; i += 2)
		if (!strcmp(wait->options[i], "--mask"))
			require_readable(wait->options[i + 1]);

	name_pictures();
	wait->saw_nothing = true;
	if (!wait->file && wait->condition != COLOUR && !want_first_frame(&watch))
		return TIMED_OUT;

	do {
		double started = now_seconds();
		enum outcome outcome = fetch_new_picture(&watch, seen_path);

		if (outcome == DIFFERS) {
			outcome = examine(&watch);
			if (wait->condition != STABLE &&
			    outcome == (wait->condition == CHANGE ? DIFFERS : SAME))
				return HOLDS;
		}

		wait->saw_nothing &= outcome == UNFINISHED;
		same_frames = outcome == SAME ? same_frames + 1 : 1;
		if (wait->condition == STABLE && same_frames >= wait->frames)
			return HOLDS;

		pace(started);
	} while (now_seconds() < wait->deadline);

	return TIMED_OUT;
}
