# SPDX-License-Identifier: GPL-2.0-or-later
"""Keeps one guest at a time for a run of pytest, and boots another only when it must."""

from collections.abc import Sequence
from pathlib import Path

from ..api import Failure, Guest


class Boots:
    def __init__(self, log: Path) -> None:
        self.log = log
        self._guest: Guest | None = None
        self._options: tuple[str, ...] = ()
        self._failures: dict[tuple[str, ...], Failure] = {}

    def guest(self, options: Sequence[str]) -> Guest:
        wanted = tuple(options)
        # A boot can take minutes to fail, and would fail again for every test.
        if wanted in self._failures:
            raise self._failures[wanted]
        if self._guest and self._options == wanted and self._guest.is_running():
            return self._guest
        self.stop()
        try:
            self._guest, self._options = Guest.start(f"--log={self.log}", *wanted), wanted
        except Failure as failure:
            self._failures[wanted] = failure
            raise
        return self._guest

    def stop(self) -> None:
        guest, self._guest = self._guest, None
        if guest:
            guest.stop()
