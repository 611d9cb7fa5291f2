# SPDX-License-Identifier: GPL-2.0-or-later
"""The entry point of tools/tfbvc-host, which is tfbvc-host for a started guest, on the host."""

import os
import sys
from typing import NoReturn

from ..api import Guest, running
from ..emulator import require_built
from ..errors import Failure, run_main
from .handle import HOST_PROGRAM

_STATUS_TROUBLE = 2
_STATUS_SIGNALLED = 128


def _only_guest() -> str:
    names = list(running())
    if not names:
        raise Failure("no guest is running; start one with tfbvc-vm --start NAME")
    if len(names) > 1:
        raise Failure(f"choose a guest with --in: {', '.join(names)}")
    return names[0]


def _run() -> int:
    name, words = None, sys.argv[1:]
    if words[:1] == ["--in"] and len(words) > 1:
        name, words = words[1], words[2:]
    elif words and words[0].startswith("--in="):
        name, words = words[0].removeprefix("--in="), words[1:]
    try:
        require_built("tfbvc-host", HOST_PROGRAM)
        if not words or words[0].startswith("-"):
            # The program prints its usage, for which it needs no guest.
            os.execv(HOST_PROGRAM, ["tfbvc-host", *words])
        guest = Guest(_only_guest() if name is None else name)
        status = guest.host_program(words).returncode
    except Failure as failure:
        # Status 1 would look like a timeout of the wait command.
        failure.status = _STATUS_TROUBLE
        raise
    return status if status >= 0 else _STATUS_SIGNALLED - status


def main() -> NoReturn:
    run_main("tfbvc-host", _run, _STATUS_TROUBLE)
