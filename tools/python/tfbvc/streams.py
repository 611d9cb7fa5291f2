# SPDX-License-Identifier: GPL-2.0-or-later
"""Copes with standard streams that are closed, non-blocking, or on a terminal in raw mode."""

import os
import select
import sys


def open_closed_ones() -> None:
    """Open /dev/null for each closed stream, so that no other file gets its descriptor number."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            descriptor = os.open(os.devnull, os.O_RDWR)
            os.set_inheritable(descriptor, True)
            setattr(sys, name, os.fdopen(descriptor, mode))


def write_all(descriptor: int, data: bytes) -> None:
    """Write everything, even to a non-blocking descriptor such as a pipe from Node.js."""
    rest = memoryview(data)
    while rest:
        try:
            rest = rest[os.write(descriptor, rest) :]
        except BlockingIOError:
            select.select([], [descriptor], [])


def say(text: str) -> None:
    """Print lines on standard error, which may be a terminal that QEMU has put in raw mode."""
    end = "\r\n" if os.isatty(2) else "\n"
    write_all(2, f"{text}\n".replace("\n", end).encode(errors="backslashreplace"))
