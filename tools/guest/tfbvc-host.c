// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Asks the launcher, from inside the guest, for something that only the host has.
 *
 * A request is the line "TAG VERB ARGUMENTS". Its reply is the line
 * "TAG ok|error LENGTH" and that many bytes. Both begin with a newline, and the
 * tag is random, so what a killed caller left in the port is skipped.
 */

#include <err.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/random.h>
#include <unistd.h>

#define PORT_PATH	"/dev/virtio-ports/tfbvc.host"
#define LOCK_PATH	"/run/tfbvc-host.lock"
#define STATUS_USAGE	2

static const char usage[] =
	"usage: tfbvc-host screenshot FILE.png|FILE.ppm [HEAD]\n"
	"       tfbvc-host qmp JSON\n";

struct reply {
	bool ok;
	size_t length;
	char *data;
};

/* A port can be open only once, so callers queue on a lock. */
static FILE *open_port(void)
{
	static char buffer[1 << 16];
	int lock = open(LOCK_PATH, O_RDONLY | O_CREAT, 0644);
	FILE *port;

	if (lock < 0 || flock(lock, LOCK_EX))
		err(EXIT_FAILURE, LOCK_PATH);

	port = fopen(PORT_PATH, "r+");
	if (!port)
		err(EXIT_FAILURE, PORT_PATH);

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
			errx(EXIT_FAILURE, "the launcher did not answer");
	} while (sscanf(line, "%lx %7s %zu", &seen, outcome, &reply.length) != 3 || seen != tag);
	free(line);

	reply.ok = !strcmp(outcome, "ok");
	reply.data = calloc(reply.length + 1, 1);
	if (!reply.data || fread(reply.data, 1, reply.length, port) != reply.length)
		err(EXIT_FAILURE, "reading the launcher's answer");

	return reply;
}

static struct reply ask(const char *verb, char *arguments)
{
	FILE *port = open_port();
	struct reply reply;
	unsigned long tag;

	if (getrandom(&tag, sizeof(tag), GRND_INSECURE) < 0)
		err(EXIT_FAILURE, "getrandom");

	/* To JSON, a newline is only white space. */
	for (char *c = arguments; (c = strchr(c, '\n'));)
		*c = ' ';

	if (fprintf(port, "\n%lx %s %s\n", tag, verb, arguments) < 0 || fflush(port))
		err(EXIT_FAILURE, PORT_PATH);

	reply = read_reply(port, tag);
	/* Before the lock goes, which is at exit. */
	fclose(port);

	if (!reply.ok)
		errx(EXIT_FAILURE, "%s", reply.data);

	return reply;
}

static void screenshot(const char *path, char *head)
{
	const char *suffix = strrchr(path, '.');
	struct reply picture;
	FILE *file;

	if (!suffix || (strcmp(suffix, ".png") && strcmp(suffix, ".ppm")))
		errx(STATUS_USAGE, "%s: the name must end in .png or .ppm", path);

	picture = ask(suffix + 1, head);

	file = fopen(path, "w");
	if (!file || fwrite(picture.data, picture.length, 1, file) != 1 || fclose(file))
		err(EXIT_FAILURE, "%s", path);

	free(picture.data);
}

/* Fails if QEMU refused the command; the reply says why. */
static int qmp(char *command)
{
	static const char refusal[] = "{\"error\"";
	struct reply reply = ask("qmp", command);
	bool refused = !strncmp(reply.data, refusal, strlen(refusal));

	puts(reply.data);
	free(reply.data);
	return refused ? EXIT_FAILURE : EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
	if ((argc == 3 || argc == 4) && !strcmp(argv[1], "screenshot")) {
		screenshot(argv[2], argc == 4 ? argv[3] : "0");
		return EXIT_SUCCESS;
	}

	if (argc == 3 && !strcmp(argv[1], "qmp"))
		return qmp(argv[2]);

	if (argc == 2 && !strcmp(argv[1], "--help")) {
		fputs(usage, stdout);
		return EXIT_SUCCESS;
	}

	fputs(usage, stderr);
	return STATUS_USAGE;
}
