// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * tfbvc-udevd starts udev's daemon in a guest that has no systemd, and hands it
 * a control socket as systemd would.
 *
 * A socket that the daemon makes itself gets SO_PASSCRED only after each
 * accept(). A message that is sent between those two calls has no credentials,
 * so the daemon drops it and hangs up. udevadm settle then fails or returns
 * early, and udevadm control does nothing.
 */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#define DAEMON		"/usr/lib/systemd/systemd-udevd"
/* A daemon's first socket has this number: see sd_listen_fds(3). */
#define LISTEN_FD	3

int main(void)
{
	struct sockaddr_un address = { AF_UNIX, "/run/udev/control" };
	int fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0), on = 1;
	char pid[16];

	if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_PASSCRED, &on, sizeof(on)) ||
	    bind(fd, (struct sockaddr *)&address, sizeof(address)) ||
	    chmod(address.sun_path, 0600) || listen(fd, SOMAXCONN) || dup2(fd, LISTEN_FD) < 0)
		err(EXIT_FAILURE, "%s", address.sun_path);
	if (fd != LISTEN_FD)
		close(fd);

	snprintf(pid, sizeof(pid), "%d", getpid());
	if (setenv("LISTEN_PID", pid, 1) || setenv("LISTEN_FDS", "1", 1) ||
	    setenv("LISTEN_FDNAMES", "systemd-udevd-control.socket", 1))
		err(EXIT_FAILURE, "setenv");

	execl(DAEMON, DAEMON, "--daemon", NULL);
	err(EXIT_FAILURE, DAEMON);
}
