// SPDX-License-Identifier: GPL-2.0-or-later
/* Runs libdrm's modetest as a child, and reads what it reports. */

#include <fcntl.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "modetest.h"

struct modetest modetest_start_flipping(const struct output *output, const char *format)
{
	int input[2], messages[2];
	char mode[64];
	pid_t pid;

	snprintf(mode, sizeof(mode), "%u:%s@%s", output->connector,
		 output->board->preferred_mode.name, format);
	MUST(!pipe2(input, O_CLOEXEC) && !pipe2(messages, O_CLOEXEC));
	pid = fork();
	if (!pid) {
		dup2(input[0], STDIN_FILENO);
		dup2(messages[1], STDOUT_FILENO);
		dup2(messages[1], STDERR_FILENO);
		execlp("modetest", "modetest", "-M", "tfbvc", "-s", mode, "-v", NULL);
		_exit(127);
	}
	close(messages[1]);
	return (struct modetest){ pid, input[1], fdopen(messages[0], "r") };
}

double modetest_next_rate_hz(const struct modetest *modetest)
{
	char line[256];
	double hz;

	do {
		MUST(fgets(line, sizeof(line), modetest->messages));
		printf("# modetest: %s", line);
		MUST(!strcasestr(line, "fail"));
	} while (sscanf(line, "freq: %lfHz", &hz) != 1);
	return hz;
}

int modetest_stop(const struct modetest *modetest)
{
	int status;

	/* modetest runs until its standard input ends. */
	close(modetest->keyboard);
	MUST(waitpid(modetest->pid, &status, 0) == modetest->pid);
	return status;
}
