# SPDX-License-Identifier: GPL-2.0-or-later
"""The entry point of tfbvc-vm."""

import sys
from typing import NoReturn

from ..errors import Failure, run_main
from . import launch, options

STATUS_FAILED = 125
"""The status for a failure of the launcher, not of the command. env and timeout use it too."""


def _launch() -> int:
    try:
        return launch.run(options.parse(sys.argv[1:]))
    except Failure as failure:
        if failure.status != launch.STATUS_TIMEOUT:
            failure.status = STATUS_FAILED
        raise


def main() -> NoReturn:
    run_main("tfbvc-vm", _launch, STATUS_FAILED)
