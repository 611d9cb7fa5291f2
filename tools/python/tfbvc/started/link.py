# SPDX-License-Identifier: GPL-2.0-or-later
"""How a guest's name leads to its keeper, and the messages that the keeper and its clients send.

The keeper listens on a socket in Linux's abstract namespace. Such a socket vanishes with its
process, so a dead guest leaves nothing behind, and no guest can reach it through a shared folder.
It has no permissions, so each end checks the other's user ID.
"""

import errno
import json
import os
import re
import socket
import struct
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..errors import Failure

Message = dict[str, Any]

_NAME = r"[A-Za-z0-9][A-Za-z0-9_.-]{0,63}"
# A message is one packet, so it must fit in a socket's buffer, even with every character escaped.
_MAX_ERROR_CHARACTERS = 10_000
_MAX_MESSAGE_BYTES = 128 << 10


class NotRunning(Failure):
    """No guest of this user has the name."""


def _address(name: str) -> str:
    if not re.fullmatch(_NAME, name):
        raise Failure(
            f"{name[:80]!r} cannot name a guest: use up to 64 letters, digits, '_', '.' and '-', "
            "and begin with a letter or a digit"
        )
    return f"\0tfbvc/{os.geteuid()}/{name}"


class Link:
    """A connection between a keeper and a client."""

    def __init__(self, connection: socket.socket) -> None:
        self.socket = connection
        credentials = connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12)
        self.peer_pid: int
        self.peer_pid, user_id, _ = struct.unpack("iII", credentials)
        self.is_same_user: bool = user_id == os.geteuid()

    def send(self, message: Message, *channels: socket.socket) -> None:
        """If the other end has gone, the next receive() says so."""
        with suppress(ConnectionError):
            descriptors = [channel.fileno() for channel in channels]
            socket.send_fds(self.socket, [json.dumps(message).encode()], descriptors)

    def send_failure(self, failure: Failure) -> None:
        self.send({"error": str(failure)[:_MAX_ERROR_CHARACTERS], "status": failure.status})

    def receive(self) -> Message | None:
        """Return None if the other end has gone. A socket that was sent is under "channel"."""
        try:
            data, descriptors, _, _ = socket.recv_fds(self.socket, _MAX_MESSAGE_BYTES, 1)
        except ConnectionResetError:
            # The other end left a message unread. Its own last messages are still to be had.
            return self.receive()
        if not data:
            return None
        message: Message = json.loads(data)
        if "error" in message:
            raise Failure(message["error"], message["status"])
        for descriptor in descriptors:
            os.set_inheritable(descriptor, False)
            message["channel"] = socket.socket(fileno=descriptor)
        return message

    def ask(self, request: Message) -> Message:
        self.send(request)
        if (reply := self.receive()) is None:
            raise NotRunning("the guest has been stopped or has powered off")
        return reply

    def close(self) -> None:
        self.socket.close()


def connect(name: str) -> Link:
    connection = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)
    # A listener that accepts nobody would otherwise hold us up for ever.
    connection.setblocking(False)
    if error := connection.connect_ex(_address(name)):
        connection.close()
        if error == errno.ECONNREFUSED:
            raise NotRunning(
                f"no guest named '{name}' is running; tfbvc-vm --list shows those that are"
            )
        raise Failure(f"the guest '{name}' does not answer: {os.strerror(error)}")
    connection.setblocking(True)
    link = Link(connection)
    if not link.is_same_user:
        link.close()
        raise Failure(f"another user's process has taken the name '{name}'")
    return link


def listen(name: str) -> socket.socket:
    listener = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)
    try:
        listener.bind(_address(name))
    except OSError:
        listener.close()
        connect(name).close()
        raise Failure(f"a guest named '{name}' is running already") from None
    listener.listen(socket.SOMAXCONN)
    return listener


def keepers() -> dict[str, int]:
    """Return the name of each of this user's guests, with its keeper's process ID."""
    table = Path("/proc/net/unix").read_text(errors="replace")
    found = {}
    for name in sorted(set(re.findall(rf"(?m) @tfbvc/{os.geteuid()}/({_NAME})$", table))):
        with suppress(Failure):
            link = connect(name)
            found[name] = link.peer_pid
            link.close()
    return found
