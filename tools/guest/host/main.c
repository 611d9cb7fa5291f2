// SPDX-License-Identifier: GPL-2.0-or-later
/* The command line of tfbvc-host, and its screenshot, signal, nits and qmp commands. */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../../include/version.h"
#include "host.h"

#define MAX_DIGITS	9

int trouble_status = EXIT_FAILURE;
int host_channel = -1;
const char *scratch_folder = "/tmp";

static const char help[] =
	"usage: tfbvc-host screenshot FILE.png|FILE.ppm [HEAD]\n"
	"       tfbvc-host screenshot --deep FILE.png [HEAD]\n"
	"       tfbvc-host signal [HEAD]\n"
	"       tfbvc-host nits X Y [HEAD]\n"
	"       tfbvc-host qmp JSON\n"
	"       tfbvc-host record DIR FRAMES [HEAD] [-- COMMAND [ARG...]]\n"
	"       tfbvc-host trace FILE.vcd FRAMES [HEAD] [-- COMMAND [ARG...]]\n"
	"       tfbvc-host type TEXT\n"
	"       tfbvc-host key KEY[+KEY...]...\n"
	"       tfbvc-host move X Y [HEAD]\n"
	"       tfbvc-host click [left|middle|right|wheel-up|wheel-down] [X Y [HEAD]]\n"
	"       tfbvc-host press|release KEY[+KEY...]|BUTTON\n"
	"       tfbvc-host drag X Y X Y [HEAD]\n"
	"       tfbvc-host scroll up|down [STEPS]\n"
	"       tfbvc-host get PROPERTY\n"
	"       tfbvc-host set PROPERTY VALUE\n"
	"       tfbvc-host wait match FILE | find FILE | colour RRGGBB | change [FILE] |\n"
	"                       stable FRAMES\n"
	"                  [--head HEAD] [--timeout SECONDS] [--save FILE]\n"
	"                  [--tolerance N] [--region RECT] [--ignore RECT] [--mask FILE]\n"
	"                  [--diff FILE]\n"
	"On the host, put --in NAME first if more than one guest is started.\n";

void usage(void)
{
	fputs(help, stderr);
	exit(STATUS_USAGE);
}

unsigned int whole_number(const char *what, const char *text)
{
	size_t digits = strspn(text, "0123456789");

	if (!digits || digits > MAX_DIGITS || text[digits])
		errx(STATUS_USAGE, "%s must be a whole number, not '%s'", what, text);

	return atoi(text);
}

char *path_in(const char *folder, const char *name)
{
	char *path;

	if (asprintf(&path, "%s/%s", folder, name) < 0)
		err(trouble_status, "asprintf");

	return path;
}

bool try_write_file(const char *path, const char *data, size_t length)
{
	FILE *file = fopen(path, "w");
	int cause;

	if (!file)
		return false;
	if (fwrite(data, 1, length, file) == length)
		return !fclose(file);

	cause = errno;
	fclose(file);
	errno = cause;
	return false;
}

void write_file(const char *path, const char *data, size_t length)
{
	if (!try_write_file(path, data, length))
		err(trouble_status, "%s", path);
}

void print_and_free(struct reply reply)
{
	if (puts(reply.data) < 0 || fflush(stdout))
		err(EXIT_FAILURE, "standard output");
	free(reply.data);
}

const char *picture_format(const char *path)
{
	const char *suffix = strrchr(path, '.');

	if (!suffix || (strcmp(suffix, ".png") && strcmp(suffix, ".ppm")))
		errx(STATUS_USAGE, "%s: the name must end in .png or .ppm", path);

	return suffix + 1;
}

/* Returns the picture as PNG or PPM, by the suffix of @path. Writes no file. */
struct reply take_screenshot(const char *path, unsigned int head)
{
	return ask("%s %u", picture_format(path), head);
}

static int run_screenshot(int count, char **words)
{
	bool deep = count && !strcmp(words[0], "--deep");
	struct reply picture;
	unsigned int head;

	count -= deep;
	words += deep;
	if (count != 1 && count != 2)
		usage();
	if (deep && strcmp(strrchr(words[0], '.') ?: "", ".png"))
		errx(STATUS_USAGE, "%s: a deep screenshot's name must end in .png", words[0]);

	head = count == 2 ? whole_number("HEAD", words[1]) : 0;
	picture = deep ? ask("deep %u", head) : take_screenshot(words[0], head);
	write_file(words[0], picture.data, picture.length);
	free(picture.data);
	return EXIT_SUCCESS;
}

static int run_signal(int count, char **words)
{
	if (count > 1)
		usage();

	print_and_free(ask("signal %u", count ? whole_number("HEAD", words[0]) : 0));
	return EXIT_SUCCESS;
}

static int run_nits(int count, char **words)
{
	if (count != 2 && count != 3)
		usage();

	print_and_free(ask("nits %u %u %u", count == 3 ? whole_number("HEAD", words[2]) : 0,
			   whole_number("X", words[0]), whole_number("Y", words[1])));
	return EXIT_SUCCESS;
}

/* The status is 1 if QEMU refused the command. The printed reply says why. */
static int run_qmp(int count, char **words)
{
	static const char refusal[] = "{\"error\"";
	struct reply reply;
	bool refused;

	if (count != 1)
		usage();

	reply = ask("qmp %s", words[0]);
	refused = !strncmp(reply.data, refusal, strlen(refusal));
	print_and_free(reply);
	return refused ? EXIT_FAILURE : EXIT_SUCCESS;
}

static const struct command {
	const char *name;
	int (*run)(int count, char **words);
} commands[] = {
	{ "screenshot", run_screenshot },
	{ "signal", run_signal },
	{ "nits", run_nits },
	{ "qmp", run_qmp },
	{ "record", run_record },
	{ "trace", run_trace },
	{ "type", run_type },
	{ "key", run_key },
	{ "move", run_move },
	{ "click", run_click },
	{ "press", run_press },
	{ "release", run_release },
	{ "drag", run_drag },
	{ "scroll", run_scroll },
	{ "get", run_get },
	{ "set", run_set },
	{ "wait", run_wait },
	{ }
};

/* Unlike SIG_IGN, a handler is not passed on to the programs that we run. */
static void ignore_signal(int number __attribute__((unused)))
{
}

static void adopt_host_settings(void)
{
	const char *channel = getenv("TFBVC_HOST_CHANNEL");

	if (!channel)
		return;

	host_channel = whole_number("TFBVC_HOST_CHANNEL", channel);
	/* If the guest ends, a failed write then gives a message. */
	signal(SIGPIPE, ignore_signal);
	fcntl(host_channel, F_SETFD, FD_CLOEXEC);
	scratch_folder = getenv("TFBVC_HOST_SCRATCH") ?: scratch_folder;
}

int main(int argc, char **argv)
{
	adopt_host_settings();

	if (argc == 2 && !strcmp(argv[1], "--help")) {
		fputs(help, stdout);
		return EXIT_SUCCESS;
	}

	if (argc == 2 && !strcmp(argv[1], "--version")) {
		puts("tfbvc-host " TFBVC_VERSION);
		return EXIT_SUCCESS;
	}

	for (const struct command *command = commands; argc > 1 && command->name; command++)
		if (!strcmp(argv[1], command->name))
			return command->run(argc - 2, argv + 2);

	usage();
}
