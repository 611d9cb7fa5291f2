// SPDX-License-Identifier: GPL-2.0-or-later
/* Files, programs and the kernel's log. */

#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "kms.h"

void give_up(const char *file, int line, const char *condition)
{
	printf("# %s:%d: false: %s (errno: %s)\n", file, line, condition, strerror(errno));
	fflush(stdout);
	abort();
}

void write_file(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0644);

	MUST(fd >= 0);
	MUST(write(fd, text, strlen(text)) == strlen(text));
	close(fd);
}

int run(const char *const argv[], char **output)
{
	int status, ends[2];
	size_t size = 0;
	char *text = NULL;
	FILE *stream;
	pid_t child;

	MUST(pipe2(ends, O_CLOEXEC) == 0);
	child = vfork();
	if (!child) {
		dup2(ends[1], STDOUT_FILENO);
		execvp(argv[0], (char *const *)argv);
		_exit(127);
	}
	close(ends[1]);

	stream = fdopen(ends[0], "r");
	if (getdelim(&text, &size, '\0', stream) < 0)
		text[0] = '\0';
	fclose(stream);
	if (output)
		*output = text;
	else
		free(text);

	MUST(waitpid(child, &status, 0) == child);
	return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

char *qmp(const char *format, ...)
{
	char command[256], *reply;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(command, sizeof(command), format, arguments);
	va_end(arguments);
	for (char *quote; (quote = strchr(command, '\''));)
		*quote = '"';

	MUST(RUN(&reply, "tfbvc-host", "qmp", command) == 0);
	return reply;
}

void set_fault(const char *name)
{
	qmp("{'execute': 'qom-set', 'arguments': {'path': 'gpu', %s'%s'}}",
	    "'property': 'fault', 'value': ", name);
}

char *bound_address(void)
{
	glob_t found;

	MUST(glob(DRIVER "/0000:*", 0, NULL, &found) == 0);
	return basename(found.gl_pathv[0]);
}

int kernel_slowdown(void)
{
	return access("/sys/kernel/debug/kmemleak", F_OK) ? 1 : 3;
}

void settle(void)
{
	MUST(RUN(NULL, "udevadm", "settle") == 0);
}

void suspend_devices(void)
{
	write_file("/sys/module/suspend/parameters/pm_test_delay", "0");
	write_file("/sys/power/pm_test", "devices");
	write_file("/sys/power/state", "freeze");
	write_file("/sys/power/pm_test", "none");
}

/* Opens the kernel's log, so that reads return only later messages. */
int kernel_log_open(void)
{
	int log = open("/dev/kmsg", O_RDONLY | O_NONBLOCK);

	MUST(log >= 0);
	lseek(log, 0, SEEK_END);
	return log;
}

/* Tells whether a message since the last call contains @text. */
bool kernel_log_has(int log, const char *text)
{
	bool found = false;
	char record[2048];
	ssize_t length;

	while ((length = read(log, record, sizeof(record) - 1)) > 0) {
		record[length] = '\0';
		found |= !!strstr(record, text);
	}
	return found;
}
