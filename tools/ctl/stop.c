// SPDX-License-Identifier: GPL-2.0-or-later

#include <math.h>
#include <poll.h>
#include <signal.h>
#include <sys/signalfd.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "cli.h"
#include "stop.h"

static int signals = -1;

double now_seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec + now.tv_nsec / 1e9;
}

void stop_on_signals(void)
{
	sigset_t set;

	sigemptyset(&set);
	sigaddset(&set, SIGINT);
	sigaddset(&set, SIGTERM);
	sigaddset(&set, SIGHUP);
	sigprocmask(SIG_BLOCK, &set, NULL);

	signals = signalfd(-1, &set, SFD_CLOEXEC);
	if (signals < 0)
		die("signalfd: %m");
}

bool stop_requested(void)
{
	struct pollfd pending = { .fd = signals, .events = POLLIN };

	return poll(&pending, 1, 0) > 0;
}

void stop_wait(double seconds, bool by_key)
{
	struct termios saved, keys;
	/*
	 * Use the terminal only in the foreground: a background job that
	 * touched it would be stopped.
	 */
	bool has_terminal = by_key && tcgetpgrp(STDIN_FILENO) == getpgrp() &&
			    !tcgetattr(STDIN_FILENO, &saved);
	struct pollfd sources[] = {
		{ .fd = signals, .events = POLLIN },
		{ .fd = has_terminal ? STDIN_FILENO : -1, .events = POLLIN },
	};

	if (has_terminal) {
		keys = saved;
		keys.c_lflag &= ~(ICANON | ECHO);
		keys.c_cc[VMIN] = 1;
		tcsetattr(STDIN_FILENO, TCSANOW, &keys);
		fputs("Press a key to end.\n", stderr);
	}

	if (poll(sources, ARRAY_SIZE(sources), isinf(seconds) ? -1 : ceil(seconds * 1000)) < 0)
		die("poll: %m");

	/* Flush the input, so that the shell does not receive the key. */
	if (has_terminal)
		tcsetattr(STDIN_FILENO, TCSAFLUSH, &saved);
}
