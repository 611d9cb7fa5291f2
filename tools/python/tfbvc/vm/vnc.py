# SPDX-License-Identifier: GPL-2.0-or-later
"""QEMU's VNC server, which is either open to all of the host's users on loopback, or private.

Our QEMU is built without the cipher that VNC's passwords need. The private server therefore listens
on a Unix socket, in a folder that only the launcher's user can enter.
"""

import getpass
import shlex
import socket
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from . import leftovers
from .qmp import Monitor


@contextmanager
def private_socket() -> Iterator[Path]:
    """Yield a path for QEMU to listen on, in a private folder that is removed afterwards."""
    folder = Path(tempfile.mkdtemp(prefix="tfbvc-"))
    with leftovers.removing(folder):
        yield folder / "vnc"


def _ssh_destination() -> str:
    # A container's user may have no name.
    with suppress(KeyError, OSError):
        return f"{getpass.getuser()}@{socket.gethostname()}"
    return socket.gethostname()


def directions(monitor: Monitor) -> str:
    """Return the message that tells the user where the server is, and who can reach it."""
    server = monitor.call("query-vnc")
    if server["family"] != "unix":
        return (
            f"tfbvc-vm: the display is at vnc://{server['host']}:{server['service']}\n"
            "tfbvc-vm: it has no password, so every user of this host can see it and type on it"
        )
    path = server["service"]
    tunnel = shlex.join(["ssh", "-N", "-L", f"5901:{path}", _ssh_destination()])
    return (
        "tfbvc-vm: the display is on a VNC socket that only you can open.\n"
        f"  On this host, with TigerVNC:  {shlex.join(['vncviewer', path])}\n"
        f"  From another computer:        {tunnel}\n"
        "                                and then any viewer there, on localhost:5901"
    )
