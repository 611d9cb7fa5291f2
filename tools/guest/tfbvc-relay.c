// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Runs the user's command, and wraps its output in messages for the launcher.
 *
 * One virtio port carries standard output, standard error and then the exit
 * status, so the launcher knows when it has everything. The command writes to
 * pipes, because a virtio port could not be opened again as /dev/stdout.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <sys/pidfd.h>
#include <sys/wait.h>
#include <unistd.h>

/* These exit statuses have the same meanings as in the shell. */
#define STATUS_CANNOT_RUN	126
#define STATUS_NOT_FOUND	127
#define STATUS_SIGNALLED	128

enum { STREAM_OUT, STREAM_ERR, STREAMS };

static const char * const stream_names[STREAMS] = { "stdout", "stderr" };

/*
 * Passes on all that the pipe holds. One read is enough, because the buffer is
 * as large as a pipe can be made.
 */
static void forward(struct pollfd *source, const char *name)
{
	static char buffer[1 << 20];
	ssize_t length = read(source->fd, buffer, sizeof(buffer));

	if (length <= 0) {
		source->fd = -1;
		return;
	}

	printf("%s %zd\n", name, length);
	if (fwrite(buffer, length, 1, stdout) != 1 || fflush(stdout))
		err(STATUS_CANNOT_RUN, "writing to the launcher");
}

static pid_t start(char **command, struct pollfd *sources)
{
	int out[2], error[2];
	pid_t child;

	if (pipe2(out, O_CLOEXEC) || pipe2(error, O_CLOEXEC))
		err(STATUS_CANNOT_RUN, "pipe");

	child = fork();
	if (child < 0)
		err(STATUS_CANNOT_RUN, "fork");

	if (!child) {
		/*
		 * In its own session, the command's "kill 0" misses the relay.
		 */
		setsid();
		dup2(out[1], STDOUT_FILENO);
		dup2(error[1], STDERR_FILENO);
		execvp(command[0], command);
		if (errno == ENOENT)
			errx(STATUS_NOT_FOUND, "%s: no such command in the guest", command[0]);
		err(STATUS_CANNOT_RUN, "%s", command[0]);
	}

	close(out[1]);
	close(error[1]);
	sources[STREAM_OUT] = (struct pollfd){ .fd = out[0], .events = POLLIN };
	sources[STREAM_ERR] = (struct pollfd){ .fd = error[0], .events = POLLIN };
	return child;
}

static void forward_ready(struct pollfd *sources, int count, int timeout_ms)
{
	if (poll(sources, count, timeout_ms) < 0)
		err(STATUS_CANNOT_RUN, "poll");

	for (int i = 0; i < STREAMS; i++)
		if (sources[i].revents)
			forward(&sources[i], stream_names[i]);
}

int main(int argc, char **argv)
{
	struct pollfd sources[STREAMS + 1];
	struct pollfd *ended = &sources[STREAMS];
	pid_t child;
	int status;

	if (argc < 2)
		errx(STATUS_CANNOT_RUN, "usage: tfbvc-relay COMMAND [ARG...]");

	/* Errors carry the launcher's name, since that is what the user ran. */
	program_invocation_short_name = "tfbvc-vm";

	child = start(&argv[1], sources);
	*ended = (struct pollfd){ .fd = pidfd_open(child, 0), .events = POLLIN };
	if (ended->fd < 0)
		err(STATUS_CANNOT_RUN, "pidfd_open");

	/*
	 * Stop when the command exits, not when the pipes close: a daemon that
	 * the command started could hold them open for ever.
	 */
	while (!ended->revents)
		forward_ready(sources, STREAMS + 1, -1);
	forward_ready(sources, STREAMS, 0);

	if (waitpid(child, &status, 0) < 0)
		err(STATUS_CANNOT_RUN, "waitpid");

	return WIFEXITED(status) ? WEXITSTATUS(status) : STATUS_SIGNALLED + WTERMSIG(status);
}
