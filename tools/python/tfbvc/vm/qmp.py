# SPDX-License-Identifier: GPL-2.0-or-later
"""QMP, QEMU's control protocol: a client that threads can share, and the socket for --qmp."""

import errno
import json
import socket
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..errors import Failure
from . import leftovers
from .share import descriptor_name

Message = dict[str, Any]


class Monitor:
    """A QMP client. Its methods raise ConnectionError once QEMU has exited."""

    def __init__(self, connection: socket.socket) -> None:
        self._connection = connection
        self._replies = connection.makefile("rb")
        self._lock = threading.Lock()
        self._greeted = False

    def _exchange(self, request: Message, descriptors: Sequence[int] = ()) -> Message:
        text = json.dumps(request).encode() + b"\n"
        sent = socket.send_fds(self._connection, [text], descriptors) if descriptors else 0
        if text[sent:]:
            self._connection.sendall(text[sent:])
        for line in self._replies:
            if not line.endswith(b"\n"):
                break
            message: Message = json.loads(line)
            for outcome in ("return", "error"):
                if outcome in message:
                    return {outcome: message[outcome], **message}
        raise ConnectionError("QEMU closed its monitor")

    def send(self, request: Message, descriptors: Sequence[int] = ()) -> Message:
        """Return the reply, with "return" or "error" as its first key. Events are dropped."""
        with self._lock:
            if not self._greeted:
                self._exchange({"execute": "qmp_capabilities"})
                self._greeted = True
            return self._exchange(request, descriptors)

    def call(self, command: str, *descriptors: int, **arguments: object) -> Any:
        reply = self.send({"execute": command, "arguments": arguments}, descriptors)
        if "error" in reply:
            raise Failure(f"QEMU refused {command}: {reply['error']['desc']}")
        return reply["return"]

    def give(self, descriptor: int) -> str:
        """Give QEMU a copy of the descriptor, and return a name by which QEMU can open the file."""
        return descriptor_name(self.call("add-fd", descriptor)["fd"])

    @contextmanager
    def lending(self, descriptor: int) -> Iterator[str]:
        """Like give(), but only for the block. A file that QEMU has opened by then stays open."""
        added = self.call("add-fd", descriptor)
        try:
            yield descriptor_name(added["fd"])
        finally:
            self.call("remove-fd", **added)


def _is_abandoned(path: Path) -> bool:
    """Whether this is a socket that a killed launcher left."""
    with socket.socket(socket.AF_UNIX) as probe:
        probe.setblocking(False)
        return path.is_socket() and probe.connect_ex(str(path)) == errno.ECONNREFUSED


@contextmanager
def listen(path: Path) -> Iterator[socket.socket]:
    """Listen on a Unix socket. QEMU could, but it would delete any file that has the name."""
    with socket.socket(socket.AF_UNIX) as server:
        try:
            if _is_abandoned(path):
                path.unlink()
            server.bind(str(path))
        except OSError as error:
            cause = "it exists already" if error.errno == errno.EADDRINUSE else error.strerror
            raise Failure(f"cannot serve QMP on {path}: {cause or error}") from None
        with leftovers.removing(path):
            server.listen()
            yield server
