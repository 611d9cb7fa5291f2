# SPDX-License-Identifier: GPL-2.0-or-later
"""The exceptions of this package, and how a command turns them into a message and a status."""

import signal
import sys
from collections.abc import Callable
from types import FrameType
from typing import NoReturn

from . import streams


class Failure(Exception):
    """Something that the user can act on. The message names the cause."""

    def __init__(self, message: str, status: int = 1) -> None:
        super().__init__(message)
        self.status = status


class Refusal(Failure):
    """A build step was asked for something unavailable. The step's log is not shown."""


def as_failure(error: Failure | OSError, status: int = 1) -> Failure:
    if isinstance(error, Failure):
        return error
    subject = f"{error.filename}: " if error.filename else ""
    return Failure(f"{subject}{error.strerror or error}", status)


def _unwind(number: int, _frame: FrameType | None) -> NoReturn:
    sys.exit(128 + number)


def run_main(program: str, main: Callable[[], int], status: int = 1) -> NoReturn:
    """Exit with main's result. A Failure exits with its own status, an OSError with `status`."""
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _unwind)
    streams.open_closed_ones()
    try:
        sys.exit(main())
    except BrokenPipeError:
        _unwind(signal.SIGPIPE, None)
    except (Failure, OSError) as error:
        failure = as_failure(error, status)
        streams.say(f"{program}: {failure}")
        sys.exit(failure.status)
