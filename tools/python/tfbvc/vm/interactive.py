# SPDX-License-Identifier: GPL-2.0-or-later
"""--interactive: sends the launcher's standard input to the command, on the run channel.

The messages have the form that relay.py describes. "stdin" carries input, or with no bytes its end.
"size" carries a terminal's rows and columns, and is the first message if there is a terminal.
"""

import os
import select
import termios
import tty
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from ..errors import Failure

_CHUNK_BYTES = 1 << 16
_RESIZE_CHECK_SECONDS = 0.2
# Ctrl-C goes to the guest, so a guest that hangs is left by typing Ctrl-] three times.
_ESCAPE = 3 * b"\x1d"


def _message(kind: str, data: bytes) -> bytes:
    return f"{kind} {len(data)}\n".encode() + data


@contextmanager
def raw_terminal() -> Iterator[None]:
    """Leave echo, line editing and Ctrl-C to the guest's terminal while the block runs."""
    settings = termios.tcgetattr(0)
    tty.setraw(0, termios.TCSANOW)
    try:
        yield
    finally:
        # This fails if the terminal has been closed.
        with suppress(termios.error):
            termios.tcsetattr(0, termios.TCSANOW, settings)


def _messages(is_terminal: bool) -> Iterator[bytes]:
    size, last_typed = "", b""
    while True:
        if is_terminal:
            old_size, size = size, "{1} {0}".format(*os.get_terminal_size(0))
            if size != old_size:
                yield _message("size", size.encode())
        if select.select([0], [], [], _RESIZE_CHECK_SECONDS)[0]:
            data = os.read(0, _CHUNK_BYTES)
            last_typed = (last_typed + data)[-len(_ESCAPE) :]
            if is_terminal and last_typed == _ESCAPE:
                raise Failure("Ctrl-] ended the run")
            yield _message("stdin", data)
            if not data:
                return


def send_input(send: Callable[[bytes], None], is_terminal: bool) -> None:
    """Return once standard input has ended."""
    try:
        for message in _messages(is_terminal):
            # If QEMU has ended, the thread that reads this channel says so.
            with suppress(OSError):
                send(message)
    except OSError as error:
        raise Failure(f"standard input: {error.strerror}") from None
