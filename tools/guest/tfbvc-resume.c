// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * tfbvc-resume is where a guest waits while its boot is saved, and where each
 * copy of that guest wakes up. Its standard input and output are the run
 * channel. It tells the launcher that the boot is done, and passes on its
 * argument, the kernel's taint flags. It then takes what is particular to this
 * run, as messages of a line "KIND LENGTH" and that many bytes:
 *
 *   time   the seconds and nanoseconds since 1970
 *   seed   random bytes, so that no two copies share their random numbers
 *   end    the last message
 *
 * Any other kind is a file to write in the current folder.
 */

#include <err.h>
#include <fcntl.h>
#include <linux/random.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

static void set_time(const char *text)
{
	struct timespec now;

	if (sscanf(text, "%ld %ld", &now.tv_sec, &now.tv_nsec) != 2 ||
	    clock_settime(CLOCK_REALTIME, &now))
		err(EXIT_FAILURE, "cannot set the time");
}

/* New bytes in the pool would reach programs only at the next reseeding, up to a minute later. */
static void reseed(const char *seed, size_t length)
{
	int pool = open("/dev/urandom", O_WRONLY);

	if (write(pool, seed, length) < 0 || ioctl(pool, RNDRESEEDCRNG))
		err(EXIT_FAILURE, "cannot renew the random numbers");
	close(pool);
}

static void write_file(const char *name, const char *data, size_t length)
{
	FILE *file = fopen(name, "w");

	if (!file || fwrite(data, 1, length, file) != length || fclose(file))
		err(EXIT_FAILURE, "cannot write %s", name);
}

int main(int argc, char **argv)
{
	if (argc != 2)
		errx(EXIT_FAILURE, "usage: tfbvc-resume TAINTS");

	/* Whatever follows the last message is the command's input, so none of it may be read. */
	setvbuf(stdin, NULL, _IONBF, 0);
	dprintf(STDOUT_FILENO, "ready %zu\n%s", strlen(argv[1]), argv[1]);

	for (;;) {
		char kind[16], *data;
		size_t length;

		if (scanf("%15s %zu", kind, &length) != 2 || getchar() != '\n')
			errx(EXIT_FAILURE, "the launcher's message has no header");
		if (!strcmp(kind, "end"))
			return EXIT_SUCCESS;

		data = calloc(1, length + 1);
		if (!data || fread(data, 1, length, stdin) != length)
			err(EXIT_FAILURE, "cannot read the launcher's message");

		if (!strcmp(kind, "time"))
			set_time(data);
		else if (!strcmp(kind, "seed"))
			reseed(data, length);
		else
			write_file(kind, data, length);
		free(data);
	}
}
