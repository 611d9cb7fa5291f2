# SPDX-License-Identifier: GPL-2.0-or-later
"""--interactive: sends the launcher's standard input to the command, on the command's channel.

The messages have the form that relay.py describes. "stdin" carries input, or with no bytes its end.
"size" carries a terminal's rows and columns, and is the first message if there is a terminal.
"""

import os
import select
import socket
import termios
import threading
import tty
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from ..errors import Failure

_CHUNK_BYTES = 1 << 16
_RESIZE_CHECK_SECONDS = 0.2
# Ctrl-C goes to the guest, so a guest that hangs is left by typing Ctrl-] three times.
_ESCAPE = 3 * b"\x1d"


def message(kind: str, data: bytes) -> bytes:
    return f"{kind} {len(data)}\n".encode() + data


@contextmanager
def restoring_terminal() -> Iterator[None]:
    settings = termios.tcgetattr(0)
    try:
        yield
    finally:
        # This fails if the terminal has been closed.
        with suppress(termios.error):
            termios.tcsetattr(0, termios.TCSANOW, settings)


@contextmanager
def raw_terminal() -> Iterator[None]:
    """Leave echo, line editing and Ctrl-C to the guest's terminal while the block runs."""
    with restoring_terminal():
        tty.setraw(0, termios.TCSANOW)
        yield


def given_input(data: bytes) -> Iterator[bytes]:
    for start in range(0, len(data), _CHUNK_BYTES):
        yield message("stdin", data[start : start + _CHUNK_BYTES])
    yield message("stdin", b"")


def standard_input(is_terminal: bool, unwanted: threading.Event | None = None) -> Iterator[bytes]:
    """Yield messages until standard input ends, or until `unwanted` leaves it to another reader."""
    size, last_typed = "", b""
    while True:
        if is_terminal:
            old_size, size = size, "{1} {0}".format(*os.get_terminal_size(0))
            if size != old_size:
                yield message("size", size.encode())
        is_ready = select.select([0], [], [], _RESIZE_CHECK_SECONDS)[0]
        if unwanted and unwanted.is_set():
            return
        if is_ready:
            data = os.read(0, _CHUNK_BYTES)
            last_typed = (last_typed + data)[-len(_ESCAPE) :]
            if is_terminal and last_typed == _ESCAPE:
                raise Failure("Ctrl-] ended the run")
            yield message("stdin", data)
            if not data:
                return


def send(messages: Iterable[bytes], channel: socket.socket) -> None:
    try:
        for message in messages:
            # If QEMU has ended, the thread that reads this channel says so.
            with suppress(OSError):
                channel.sendall(message)
    except OSError as error:
        raise Failure(f"standard input: {error.strerror}") from None
