# SPDX-License-Identifier: GPL-2.0-or-later
"""The entry point of tfbvc-vm."""

import argparse
import shlex
import sys
import threading
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from typing import NoReturn

from .. import streams
from ..api import Guest, running
from ..errors import Failure, run_main
from ..started.command import Request
from . import arguments, interactive, launch, options
from .endings import STATUS_TIMEOUT

STATUS_FAILED = 125
"""The status for a failure of the launcher, not of the command. env and timeout use it too."""

# The tree of --root may have no bash.
_SHELL = ["/bin/sh", "-c", 'exec "$SHELL"']


def _run_in(guest: Guest, request: Request, lends_input: bool, later: ExitStack) -> int:
    """Run a command on our own streams. If it times out, it goes on until `later` is closed."""
    with ExitStack() as lent:
        if lends_input:
            is_terminal, unwanted = options.has_terminal(), threading.Event()
            lent.callback(unwanted.set)
            request = replace(
                request,
                environment=[*options.terminal_type(), *request.environment],
                input_kind="terminal" if is_terminal else "pipe",
                input_messages=interactive.standard_input(is_terminal, unwanted),
            )
            if is_terminal:
                lent.enter_context(interactive.raw_terminal())
        return later.enter_context(guest.command(request, streams.write_all)).wait()


def _inside(given: argparse.Namespace) -> int:
    request = Request(
        given.command or _SHELL,
        environment=given.env or [],
        user=given.user,
        timeout_seconds=given.timeout,
    )
    with ExitStack() as later:
        return _run_in(Guest(given.inside), request, given.interactive or not given.command, later)


def _with_shell_on_failure(given: argparse.Namespace, words: Sequence[str]) -> int:
    with Guest.start(*words) as guest, ExitStack() as later:
        request = Request(given.command, timeout_seconds=given.timeout)
        try:
            status = _run_in(guest, request, given.interactive, later)
            what_happened = f"the command ended with status {status}"
        except Failure as failure:
            if not guest.is_running():
                raise
            status, what_happened = _status_of(failure), str(failure)
        if status:
            streams.say(f"tfbvc-vm: {what_happened}")
            streams.say(f"tfbvc-vm: this shell is in that guest, which is named {guest.name}")
            _run_in(guest, Request(_SHELL), True, later)
        return status


def _start(name: str, words: Sequence[str]) -> int:
    name_option = argparse.ArgumentParser(allow_abbrev=False)
    name_option.add_argument("--start")
    Guest.start(*name_option.parse_known_args(words)[1], name=name).detach()
    return 0


def _list() -> int:
    guests = running()
    width = max(map(len, guests), default=0)
    for name, words in guests.items():
        line = f"{name:{width}}  {shlex.join(words)}".rstrip()
        streams.write_all(1, f"{line}\n".encode(errors="surrogateescape"))
    return 0


def _dispatch(words: Sequence[str]) -> int:
    given = arguments.read(words)
    if given.list:
        return _list()
    if given.start is not None:
        return _start(given.start, words)
    if given.inside is not None:
        return _inside(given)
    if given.stop is not None:
        Guest(given.stop).stop()
        return 0
    # In CI nobody could type in the shell, so the option can stay in a script that runs there too.
    if given.on_failure and options.has_terminal():
        return _with_shell_on_failure(given, words)
    return launch.run(options.parse(words))


def _status_of(failure: Failure) -> int:
    return STATUS_TIMEOUT if failure.status == STATUS_TIMEOUT else STATUS_FAILED


def _launch() -> int:
    try:
        return _dispatch(sys.argv[1:])
    except Failure as failure:
        failure.status = _status_of(failure)
        raise


def main() -> NoReturn:
    run_main("tfbvc-vm", _launch, STATUS_FAILED)
