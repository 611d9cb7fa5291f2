# SPDX-License-Identifier: GPL-2.0-or-later
"""A command that runs in a started guest."""

import itertools
import os
import socket
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from ..errors import Failure
from ..vm import interactive, relay
from ..vm.endings import Ending, Endings, timed_out
from ..vm.relay import Exit
from .link import Link

# A socket's timeout must fit in a time_t, and a year is as good as no limit.
_MAX_SOCKET_SECONDS = 365 * 24 * 3600


@dataclass(frozen=True)
class Request:
    words: Sequence[str]
    environment: Sequence[str] = ()
    """Each NAME=VALUE."""
    user: str | None = None
    """None stands for the user that the guest was started with."""
    input_kind: Literal["none", "pipe", "terminal"] = "none"
    input_messages: Iterable[bytes] = ()
    """The command's input, in the messages that vm/interactive.py describes."""
    timeout_seconds: float | None = None

    def encode(self) -> bytes:
        """Return the fields that run_on_port() in tools/guest/init.d/commands.sh reads."""
        counts = map(str, (len(self.environment), len(self.words)))
        fields = [self.input_kind, self.user or "", *counts, *self.environment, *self.words]
        if not self.words:
            raise Failure("a command needs at least a program's name")
        if any("\0" in field for field in fields):
            raise Failure("a command and its variables cannot hold a NUL character")
        return b"".join(os.fsencode(field) + b"\0" for field in fields)


class Command:
    """The command starts at once. Leaving a `with` block ends it, if it is still running."""

    def __init__(self, keeper: Link, request: Request, write: Callable[[int, bytes], None]) -> None:
        """Another thread calls `write` with 1 or 2, and bytes of standard output or error."""
        self._timeout_seconds = request.timeout_seconds
        self._started = time.monotonic()
        self._endings = Endings()
        self._ending: Ending | None = None

        self._keeper = keeper
        limit = self._timeout_seconds
        self._keeper.socket.settimeout(limit and min(limit, _MAX_SOCKET_SECONDS))
        try:
            fields = request.encode()
            reply = self._keeper.ask({"verb": "run", "user": request.user})
        except BaseException as error:
            self._keeper.close()
            if limit and isinstance(error, TimeoutError):
                raise timed_out(limit) from None
            raise
        self._keeper.socket.settimeout(None)
        self._channel: socket.socket = reply["channel"]

        messages = itertools.chain([fields], request.input_messages)
        self._endings.watch(lambda: interactive.send(messages, self._channel))
        self._endings.watch(lambda: self._follow(write))

    def _follow(self, write: Callable[[int, bytes], None]) -> Ending:
        ending = None
        try:
            with self._channel.makefile("rb") as stream, suppress(ConnectionResetError):
                ending = relay.pass_on(stream, write)
        except BrokenPipeError as error:
            # Whoever read the output has gone. If raised, this would count as QEMU's end.
            return error
        # If the channel closed because the guest has ended, the keeper's answer is the reason.
        self._keeper.ask({"taints": ending.taints if ending else 0})
        return ending or Failure("the guest closed the command's port")

    def wait(self) -> int:
        """Return the exit status. A timeout leaves the command running, until end() is called."""
        if self._ending is None:
            spent_seconds = time.monotonic() - self._started
            self._ending = self._endings.wait(self._timeout_seconds, spent_seconds)
        if isinstance(self._ending, Exit):
            return self._ending.status
        if isinstance(self._ending, Exception):
            raise self._ending
        raise Failure("the guest has ended")

    def end(self) -> None:
        """Have the command's process group sent SIGTERM, and then SIGKILL."""
        self._ending = self._ending or Failure("the command was ended before it had a status")
        for each in (self._keeper.socket, self._channel):
            # shutdown() wakes the threads that wait on the socket. It fails if already done.
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
            each.close()

    def __enter__(self) -> "Command":
        return self

    def __exit__(self, *_details: object) -> None:
        self.end()
