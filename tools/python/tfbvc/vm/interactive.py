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
from contextlib import contextmanager

_CHUNK_BYTES = 1 << 16
_RESIZE_CHECK_SECONDS = 0.2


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
        termios.tcsetattr(0, termios.TCSANOW, settings)


def send_input(send: Callable[[bytes], None], is_terminal: bool) -> None:
    """Return once standard input has ended."""
    size = None
    while True:
        if is_terminal and size != (size := os.get_terminal_size(0)):
            send(_message("size", f"{size.lines} {size.columns}".encode()))
        if select.select([0], [], [], _RESIZE_CHECK_SECONDS)[0]:
            data = os.read(0, _CHUNK_BYTES)
            send(_message("stdin", data))
            if not data:
                return
