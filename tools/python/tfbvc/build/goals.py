# SPDX-License-Identifier: GPL-2.0-or-later
"""What can be asked of the build, by name."""

from collections.abc import Collection, Iterable

from ..errors import Failure
from . import debian, disks, firmware, guest, host, qemu, scheduler, tutorial_modules, userspace
from .debug_kernel import DEBUG
from .kernels import KERNELS
from .steps import Step

GOALS: dict[str, list[Step]] = {
    "root": [debian.TOOLCHAIN],
    "qemu": [qemu.EMULATOR, firmware.ROMS],
    "qtest": [qemu.QTEST],
    "tools": [guest.TOOLS],
    "selftests": [guest.SELFTESTS],
    "zimg": [userspace.ZIMG_TEST],
    "igt": [disks.IGT.made],
    **{f"module-{name}": [guest.modules(kernel)] for name, kernel in KERNELS.items()},
    **{f"vkms-{name}": [guest.vkms(kernel)] for name, kernel in KERNELS.items()},
    "module-debug": [guest.modules(DEBUG)],
    **{step.name: [step] for step in tutorial_modules.PACKED.values()},
    "xvfb": [debian.build_root_packages("xvfb", "installing a desktop", ["xvfb xdotool"])],
}

# Only the slow tests need the first two. A step of the tutorial is built when it is booted.
DEFAULT = [name for name in GOALS if not name.startswith(("module-debug", "xvfb", "tutorial-"))]


def _steps(names: Iterable[str]) -> list[Step]:
    try:
        return [step for name in names for step in GOALS[name]]
    except KeyError as error:
        raise Failure(f"unknown goal {error}; there are: {', '.join(GOALS)}") from None


def build(names: Iterable[str]) -> None:
    steps = _steps(names)
    host.prepare()
    scheduler.build(steps)


def build_available(names: Collection[str]) -> dict[str, Failure]:
    """Build all that can be had. Returns the other goals, each with its reason."""
    steps = _steps(names)
    host.prepare()
    undone = scheduler.build_available(steps)
    return {name: undone[step] for name in names for step in GOALS[name] if step in undone}
