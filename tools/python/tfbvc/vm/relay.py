# SPDX-License-Identifier: GPL-2.0-or-later
"""Reads the run channel, on which the guest sends the command's output and then its exit status.

A message is the line "KIND LENGTH" followed by that many bytes. Root in the guest can send
anything, so every message is checked.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import IO

from ..errors import Failure

_HEADER = re.compile(rb"(stdout|stderr|exit|error|ready) (\d{1,7})\n")
_MAX_HEADER_BYTES = 32
_MAX_MESSAGE_BYTES = 1 << 20  # The size of tfbvc-relay's buffer
_EXIT = re.compile(rb"(\d{1,3}) (\d{1,20})")
_TAINTS = re.compile(rb"\d{1,20}")
_DESCRIPTORS = {b"stdout": 1, b"stderr": 2}


@dataclass(frozen=True)
class Exit:
    status: int
    taints: int
    """The kernel's taint flags at the end."""


def _malformed(text: bytes) -> Failure:
    return Failure(f"the guest sent the launcher a malformed message: {text[:_MAX_HEADER_BYTES]!r}")


def pass_on(
    stream: IO[bytes],
    write: Callable[[int, bytes], None],
    ready: Callable[[int], None] | None = None,
) -> Exit | None:
    """Pass the command's output to `write`, and return how the command exited.

    `ready` gets the kernel's taint flags whenever the guest has booted and waits for its command.
    The result is None if the channel closes before the guest has sent a status.
    """
    while (line := stream.readline(_MAX_HEADER_BYTES)).endswith(b"\n"):
        header = _HEADER.fullmatch(line)
        if not header or int(header[2]) > _MAX_MESSAGE_BYTES:
            raise _malformed(line)
        kind, length = header[1], int(header[2])
        data = stream.read(length)
        if kind in _DESCRIPTORS:
            write(_DESCRIPTORS[kind], data)
        elif len(data) < length:
            return None
        elif kind == b"error":
            raise Failure(data.decode(errors="replace"))
        elif kind == b"ready" and ready and _TAINTS.fullmatch(data):
            ready(int(data))
        elif kind == b"exit" and (ending := _EXIT.fullmatch(data)) and int(ending[1]) <= 255:
            return Exit(int(ending[1]), int(ending[2]))
        else:
            raise _malformed(line + data)
    if len(line) == _MAX_HEADER_BYTES:
        raise _malformed(line)
    return None
