# SPDX-License-Identifier: GPL-2.0-or-later
"""Chooses the guest's disk, and makes it if --with asks for a new one."""

import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from pathlib import Path

from .. import paths
from ..build import disks, scheduler


def provide(packages: Sequence[str]) -> Path:
    if not packages:
        return disks.IGT.path if disks.IGT.made.is_current() else paths.GUEST_DISK
    disk = disks.with_packages(packages)
    # Standard output is the command's alone.
    with redirect_stdout(sys.stderr):
        scheduler.build([disk.made])
    return disk.path
