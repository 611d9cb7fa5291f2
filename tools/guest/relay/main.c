// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * tfbvc-relay runs the user's command, and wraps its output in messages for the
 * launcher.
 *
 * One virtio port carries standard output, standard error and then the exit
 * status, so the launcher knows when it has everything. The command writes to
 * pipes, because a virtio port could not be opened again as /dev/stdout.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/pidfd.h>
#include <sys/wait.h>
#include <unistd.h>
#include <utmp.h>

#include "input.h"

/* These exit statuses have the same meanings as in the shell. */
#define STATUS_CANNOT_RUN	126
#define STATUS_NOT_FOUND	127
#define STATUS_SIGNALLED	128

/* A terminal gives 4 KiB to a read, and holds less than this many reads' worth. */
#define TERMINAL_LAST_READS	256

/* A command that is told to end has this long before it is killed. */
#define GRACE_MS		2000

enum { STREAM_OUT, STREAM_ERR, STREAMS };

static const char * const stream_names[STREAMS] = { "stdout", "stderr" };

static pid_t command_pid;
static struct pollfd command_ended = { .events = POLLIN };

/* The command's client has gone, so nobody wants the command or its status any more. */
static _Noreturn void abandon(int signal_number)
{
	kill(-command_pid, SIGTERM);
	poll(&command_ended, 1, GRACE_MS);
	kill(-command_pid, SIGKILL);
	_exit(STATUS_SIGNALLED + signal_number);
}

/*
 * Passes on all that the pipe holds. One read is enough, because the buffer is
 * as large as a pipe can be made. The source may also be a terminal.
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
		abandon(SIGPIPE);
}

static _Noreturn void execute(char **command)
{
	execvp(command[0], command);
	if (errno == ENOENT)
		errx(STATUS_NOT_FOUND, "%s: no such command in the guest", command[0]);
	err(STATUS_CANNOT_RUN, "%s", command[0]);
}

static pid_t must_fork(void)
{
	pid_t child = fork();

	if (child < 0)
		err(STATUS_CANNOT_RUN, "fork");

	return child;
}

/* Input has a process of its own, so that it can block without holding up the output. */
static void start_input(int target)
{
	if (!must_fork()) {
		input_pass_on_all(target);
		_exit(0);
	}
}

static pid_t start_on_pipes(char **command, bool has_input, struct pollfd *sources)
{
	int in[2], out[2], error[2];
	pid_t child;

	if (pipe2(in, O_CLOEXEC) || pipe2(out, O_CLOEXEC) || pipe2(error, O_CLOEXEC))
		err(STATUS_CANNOT_RUN, "pipe");

	child = must_fork();
	if (!child) {
		/*
		 * In its own session, the command's "kill 0" misses the relay.
		 */
		setsid();
		if (has_input)
			dup2(in[0], STDIN_FILENO);
		dup2(out[1], STDOUT_FILENO);
		dup2(error[1], STDERR_FILENO);
		execute(command);
	}

	close(in[0]);
	close(out[1]);
	close(error[1]);
	if (has_input)
		start_input(in[1]);
	close(in[1]);

	sources[STREAM_OUT] = (struct pollfd){ .fd = out[0], .events = POLLIN };
	sources[STREAM_ERR] = (struct pollfd){ .fd = error[0], .events = POLLIN };
	return child;
}

static pid_t start_on_terminal(char **command, struct pollfd *sources)
{
	int ours, theirs;
	pid_t child;

	if (openpty(&ours, &theirs, NULL, NULL, NULL))
		err(STATUS_CANNOT_RUN, "openpty");

	/* The first message is the terminal's size, which the command may ask for at once. */
	input_pass_on_message(ours);

	child = must_fork();
	if (!child) {
		close(ours);
		login_tty(theirs);
		execute(command);
	}

	/* We keep the command's end open, in case the command closes it and opens it again. */
	start_input(ours);
	sources[STREAM_OUT] = (struct pollfd){ .fd = ours, .events = POLLIN };
	sources[STREAM_ERR] = (struct pollfd){ .fd = -1 };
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

/*
 * A program that the command left in the background may still write to the
 * pipes, and SIGPIPE would kill it if nobody read them.
 */
static void discard_later_output(struct pollfd *sources)
{
	char buffer[4096];

	if (must_fork())
		return;

	close(STDIN_FILENO);
	close(STDOUT_FILENO);
	while ((sources[STREAM_OUT].fd >= 0 || sources[STREAM_ERR].fd >= 0) &&
	       poll(sources, STREAMS, -1) > 0)
		for (int i = 0; i < STREAMS; i++)
			if (sources[i].revents && read(sources[i].fd, buffer, sizeof(buffer)) <= 0)
				sources[i].fd = -1;
	_exit(0);
}

int main(int argc, char **argv)
{
	struct pollfd sources[STREAMS + 1];
	struct pollfd *ended = &sources[STREAMS];
	bool on_terminal;
	int status;

	if (argc < 3)
		errx(STATUS_CANNOT_RUN, "usage: tfbvc-relay none|pipe|terminal COMMAND [ARG...]");

	/* Errors carry the launcher's name, since that is what the user ran. */
	program_invocation_short_name = "tfbvc-vm";

	on_terminal = !strcmp(argv[1], "terminal");
	command_pid = on_terminal ? start_on_terminal(&argv[2], sources) :
				    start_on_pipes(&argv[2], !strcmp(argv[1], "pipe"), sources);
	command_ended.fd = pidfd_open(command_pid, 0);
	if (command_ended.fd < 0)
		err(STATUS_CANNOT_RUN, "pidfd_open");
	*ended = command_ended;
	signal(SIGTERM, abandon);

	/*
	 * Stop when the command exits, not when the pipes close: a daemon that
	 * the command started could hold them open for ever.
	 */
	while (!ended->revents)
		forward_ready(sources, STREAMS + 1, -1);
	for (int reads = on_terminal ? TERMINAL_LAST_READS : 1; reads; reads--)
		forward_ready(sources, STREAMS, 0);

	signal(SIGTERM, SIG_DFL);
	if (waitpid(command_pid, &status, 0) < 0)
		err(STATUS_CANNOT_RUN, "waitpid");
	if (!on_terminal)
		discard_later_output(sources);

	return WIFEXITED(status) ? WEXITSTATUS(status) : STATUS_SIGNALLED + WTERMSIG(status);
}
