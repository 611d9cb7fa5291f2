# SPDX-License-Identifier: GPL-2.0-or-later
"""Prints progress in a way that suits both a terminal and a CI log."""

import shutil
import sys
import time
from collections.abc import Callable

_QUIET_SECONDS = 30


class Progress:
    """Prints permanent lines, and below them a status line.

    On a terminal the status is overwritten in place. In a log it is printed only after a silence.
    """

    def __init__(self) -> None:
        self._terminal = sys.stdout.isatty()
        self._last_line = time.monotonic()

    def line(self, text: str) -> None:
        self.clear()
        print(text, flush=True)
        self._last_line = time.monotonic()

    def status(self, describe: Callable[[], str]) -> None:
        if self._terminal:
            self.clear()
            print(describe()[: shutil.get_terminal_size().columns - 1], end="", flush=True)
        elif time.monotonic() - self._last_line > _QUIET_SECONDS:
            self.line(describe()[:160])

    def clear(self) -> None:
        if self._terminal:
            print("\r\033[K", end="", flush=True)
