# SPDX-License-Identifier: GPL-2.0-or-later
"""A pipe that one thread reads line by line, and that another can wait to see emptied."""

import io
import os
import select
import time
from typing import IO, Any

_POLL_SECONDS = 0.002
# A guest that floods its log would never let the pipe be empty.
_PATIENCE_SECONDS = 2


class LogPipe(io.RawIOBase):
    def __init__(self, pipe: IO[bytes]) -> None:
        self._pipe = pipe
        self._reader_waits = False

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        # A buffered reader calls this only when it has handed on every whole line that it had.
        self._reader_waits = True
        select.select([self._pipe], [], [])
        self._reader_waits = False
        return os.readv(self._pipe.fileno(), [buffer])

    def catch_up(self) -> None:
        """Return once the reader has dealt with every line that was written before this call."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while time.monotonic() < deadline:
            if not select.select([self._pipe], [], [], 0)[0] and self._reader_waits:
                return
            time.sleep(_POLL_SECONDS)
