# SPDX-License-Identifier: GPL-2.0-or-later
"""The guest's disk and kernel.

The launcher itself builds only what --with, --tutorial and --kernel DIR ask for.
"""

import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from pathlib import Path

from .. import paths, tutorial
from ..build import disks, scheduler, tutorial_modules
from ..build.own_kernel import OwnKernel
from ..build.steps import Step
from ..emulator import require_built
from .options import Options


def _build(step: Step) -> None:
    # Standard output is the command's alone.
    with redirect_stdout(sys.stderr):
        scheduler.build([step])


def disk(packages: Sequence[str | Path]) -> Path:
    if not packages:
        return disks.IGT.path if disks.IGT.made.is_current() else paths.GUEST_DISK
    extended = disks.with_packages(packages)
    _build(extended.made)
    return extended.path


def require_guest(kernel: str, *needed: Path) -> None:
    # A plain make leaves out the debug kernel, which takes many minutes.
    by = 'make GOALS="tools module-debug"' if kernel == "debug" else "make"
    require_built(f"the {kernel} guest", *needed, by=by)


def kernel(options: Options) -> tuple[str, Path]:
    """The name that its archives have, and its image."""
    if options.tutorial_step:
        packed = tutorial_modules.PACKED[options.tutorial_step]
        _build(packed)
        return packed.name, paths.kernel_image(tutorial.KERNEL)
    if isinstance(options.kernel, str):
        require_guest(options.kernel, paths.kernel_image(options.kernel))
        return options.kernel, paths.kernel_image(options.kernel)
    own = OwnKernel(options.kernel, shares=bool(options.share), has_net=options.net)
    _build(own.packed)
    return own.name, own.image
