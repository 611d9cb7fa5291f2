# SPDX-License-Identifier: GPL-2.0-or-later
"""The entry point of tfbvc-vm."""

import sys
from typing import NoReturn

from ..errors import Failure, run_main
from . import options, session

STATUS_FAILED = 125
"""As env and timeout have it, so that it can be told from the command's own."""


def _launch() -> int:
    try:
        return session.run(options.parse(sys.argv[1:]))
    except Failure as failure:
        if failure.status != session.STATUS_TIMEOUT:
            failure.status = STATUS_FAILED
        raise


def main() -> NoReturn:
    run_main("tfbvc-vm", _launch, STATUS_FAILED)
