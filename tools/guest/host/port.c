// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The protocol between tfbvc-host and the launcher, over a virtio serial port
 * in the guest, or over a socket on the host.
 *
 * A request is the line "TAG VERB ARGUMENTS". Its reply is the line "TAG
 * ok|error LENGTH", followed by that many bytes. A caller that was killed may
 * have left part of a message in the port. So that such remains are skipped,
 * every message begins with a newline, and the tag is random.
 */

#include <err.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/random.h>
#include <unistd.h>

#include "host.h"

#define PORT_PATH	"/dev/virtio-ports/tfbvc.host"
#define LOCK_PATH	"/run/tfbvc-host.lock"

/* A virtio port can be open in only one process, so callers queue on a lock. */
static FILE *open_port(int *lock)
{
	static char buffer[1 << 16];
	FILE *port;

	if (host_channel >= 0) {
		*lock = -1;
		port = fdopen(dup(host_channel), "r+");
	} else {
		*lock = open(LOCK_PATH, O_RDONLY);
		if (*lock < 0 || flock(*lock, LOCK_EX))
			err(trouble_status, LOCK_PATH);
		port = fopen(PORT_PATH, "r+");
	}
	if (!port)
		err(trouble_status, PORT_PATH);

	setvbuf(port, buffer, _IOFBF, sizeof(buffer));
	return port;
}

static struct reply read_reply(FILE *port, unsigned long tag)
{
	struct reply reply;
	unsigned long seen;
	size_t capacity = 0;
	char *line = NULL;
	char outcome[8];

	do {
		if (getline(&line, &capacity, port) < 0)
			errx(trouble_status, "the launcher did not answer");
	} while (sscanf(line, "%lx %7s %zu", &seen, outcome, &reply.length) != 3 || seen != tag);
	free(line);

	reply.data = calloc(reply.length + 1, 1);
	if (!reply.data || fread(reply.data, 1, reply.length, port) != reply.length)
		err(trouble_status, "reading the launcher's answer");

	if (strcmp(outcome, "ok"))
		errx(trouble_status, "%s", reply.data);

	return reply;
}

struct reply ask(const char *format, ...)
{
	struct reply reply;
	unsigned long tag;
	va_list values;
	char *request;
	FILE *port;
	int lock;

	va_start(values, format);
	if (vasprintf(&request, format, values) < 0)
		err(trouble_status, "vasprintf");
	va_end(values);

	/*
	 * A request must be one line. In JSON, a space does as well as a
	 * newline.
	 */
	for (char *c = request; (c = strchr(c, '\n'));)
		*c = ' ';

	if (getrandom(&tag, sizeof(tag), GRND_INSECURE) < 0)
		err(trouble_status, "getrandom");

	port = open_port(&lock);
	if (fprintf(port, "\n%lx %s\n", tag, request) < 0 || fflush(port))
		err(trouble_status, "the launcher cannot be reached");

	reply = read_reply(port, tag);
	fclose(port);
	if (lock >= 0)
		close(lock);
	free(request);
	return reply;
}
