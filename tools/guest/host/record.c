// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * tfbvc-host record and trace. QEMU saves a head's frames or waveforms on the
 * host as they happen, so none is missed. This program then fetches the result.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "host.h"

#define POLL_US			50000
/* Give up after this many polls (ten seconds) without a new frame. */
#define PATIENCE_POLLS		200
#define STATUS_NOT_RUN		127
#define STATUS_SIGNAL		128

struct request {
	const char *kind, *path;
	unsigned int frames, head;
	/* The command to run meanwhile. It ends with NULL, and may be empty. */
	char **command;
};

static struct request parse(const char *kind, int count, char **words)
{
	struct request request = { .kind = kind };
	int own = 0;

	while (own < count && strcmp(words[own], "--"))
		own++;
	if ((own != 2 && own != 3) || own + 1 == count)
		usage();

	request.path = words[0];
	request.frames = whole_number("FRAMES", words[1]);
	request.head = own == 3 ? whole_number("HEAD", words[2]) : 0;
	request.command = words + own + (own < count);
	if (!request.frames)
		errx(STATUS_USAGE, "FRAMES must be at least 1");

	return request;
}

/*
 * The launcher holds one recording and one trace for the whole guest, so each
 * kind has a lock there. The lock is held until this program exits.
 */
static void lock_in_guest(const char *kind)
{
	char path[64];
	int lock;

	snprintf(path, sizeof(path), "/run/tfbvc-%s.lock", kind);
	lock = open(path, O_RDONLY | O_CLOEXEC);
	if (lock < 0)
		err(EXIT_FAILURE, "%s", path);
	if (flock(lock, LOCK_EX | LOCK_NB))
		errx(EXIT_FAILURE, "another %s is running", kind);
}

static void start(const struct request *request)
{
	if (host_channel < 0)
		lock_in_guest(request->kind);

	free(ask("start %s %u %u", request->kind, request->head, request->frames).data);
}

static int run_command(char **command)
{
	pid_t child;
	int status;

	if (!command[0])
		return EXIT_SUCCESS;

	errno = posix_spawnp(&child, command[0], NULL, NULL, command, environ);
	if (errno || waitpid(child, &status, 0) < 0) {
		warn("%s", command[0]);
		return STATUS_NOT_RUN;
	}
	return WIFEXITED(status) ? WEXITSTATUS(status) : STATUS_SIGNAL + WTERMSIG(status);
}

static bool await_frames(const struct request *request)
{
	unsigned long last = 0;

	for (int polls = 0; polls < PATIENCE_POLLS; polls++) {
		struct reply reply = ask("left %s", request->kind);
		char *end;
		unsigned long left = strtoul(reply.data, &end, 10);
		bool failed = *end;

		if (failed)
			warnx("%s", reply.data);
		free(reply.data);
		if (failed || !left)
			return !failed;

		if (left != last)
			polls = 0;
		last = left;
		usleep(POLL_US);
	}
	warnx("head %u shows no frames; %lu are missing", request->head, last);
	return false;
}

/*
 * Runs the command, waits for the frames, and stops recording. A failure only
 * sets the status, so that the caller still fetches what was recorded.
 */
static int finish(const struct request *request)
{
	int status = run_command(request->command);
	bool whole = await_frames(request);

	free(ask("stop %s", request->kind).data);
	return status ?: !whole;
}

int run_trace(int count, char **words)
{
	struct request request = parse("trace", count, words);
	/*
	 * Check now that the file can be written. Opening it to append leaves
	 * an old trace intact if the launcher refuses the request.
	 */
	FILE *file = fopen(request.path, "ae");
	struct reply part;
	int status;

	if (!file)
		err(EXIT_FAILURE, "%s", request.path);

	start(&request);
	status = finish(&request);

	file = freopen(request.path, "w", file);
	while (file && (part = ask("fetch trace")).length) {
		if (fwrite(part.data, 1, part.length, file) != part.length)
			err(EXIT_FAILURE, "%s", request.path);
		free(part.data);
	}
	if (!file || fclose(file))
		err(EXIT_FAILURE, "%s", request.path);

	return status;
}

static void save_frame(const char *folder, FILE *index, struct reply frame)
{
	const char *png = strchr(frame.data, '\n') + 1;
	uint32_t number, crc;
	char name[32], *path;
	uint64_t time_ns;

	if (sscanf(frame.data, "%" SCNu32 " %" SCNu64 " %" SCNx32, &number, &time_ns, &crc) != 3)
		errx(EXIT_FAILURE, "the launcher sent no frame");

	snprintf(name, sizeof(name), "frame-%08" PRIu32 ".png", number);
	path = path_in(folder, name);
	write_file(path, png, frame.data + frame.length - png);
	if (fprintf(index, "%" PRIu32 ",%" PRIu64 ",0x%08" PRIx32 ",%s\n", number, time_ns, crc,
		    name) < 0)
		err(EXIT_FAILURE, "%s/frames.csv", folder);
	free(path);
	free(frame.data);
}

int run_record(int count, char **words)
{
	struct request request = parse("record", count, words);
	char *index_path = path_in(request.path, "frames.csv");
	struct reply frame;
	FILE *index;
	int status;

	if ((mkdir(request.path, 0777) && errno != EEXIST) || access(request.path, W_OK))
		err(EXIT_FAILURE, "%s", request.path);
	if (!access(index_path, F_OK))
		errx(EXIT_FAILURE, "%s holds a recording already", request.path);
	if (errno != ENOENT)
		err(EXIT_FAILURE, "%s", request.path);

	start(&request);
	status = finish(&request);

	index = fopen(index_path, "w");
	if (!index)
		err(EXIT_FAILURE, "%s", index_path);

	fputs("frame,time_ns,crc,file\n", index);
	while ((frame = ask("fetch record")).length)
		save_frame(request.path, index, frame);
	if (fclose(index))
		err(EXIT_FAILURE, "%s", index_path);

	return status;
}
