# SPDX-License-Identifier: GPL-2.0-or-later
"""The ways in which a run can end, and the threads that watch for them."""

import queue
import threading
from collections.abc import Callable

from ..errors import Failure
from .relay import Exit

STATUS_TIMEOUT = 124


class Closed:
    """A channel closed before the guest gave a status, which means that QEMU has ended."""


Ending = Exit | Closed | Exception


def timed_out(seconds: float) -> Failure:
    return Failure(f"timed out after {seconds:g} s", STATUS_TIMEOUT)


class Endings:
    """The guest can block any thread that talks to it, so the main thread only waits here."""

    def __init__(self) -> None:
        self._queue: queue.Queue[Ending] = queue.Queue()

    def add(self, ending: Ending) -> None:
        self._queue.put(ending)

    def watch(self, work: Callable[[], Ending | None]) -> threading.Thread:
        """Start a thread. What it returns or raises is an ending."""

        def run() -> None:
            try:
                ending = work()
            except ConnectionError:
                ending = Closed()
            except Exception as error:
                ending = error
            if ending:
                self.add(ending)

        thread = threading.Thread(target=run, daemon=True)
        thread.start()
        return thread

    def wait(self, seconds: float | None = None, spent_seconds: float = 0) -> Ending:
        """Return the first ending, or a timeout once `seconds` have been spent in all."""
        if seconds is None:
            return self._queue.get()
        try:
            left = min(max(seconds - spent_seconds, 0), threading.TIMEOUT_MAX)
            return self._queue.get(timeout=left)
        except queue.Empty:
            return timed_out(seconds)
