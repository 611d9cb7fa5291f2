# SPDX-License-Identifier: GPL-2.0-or-later
"""The guest's disks, kernel and firmware.

The launcher itself builds only what an option asks for, such as --with, --tutorial or --firmware.
An installed launcher has no make to rely on, so it builds the rest of its guest too.

Most runs build nothing, and importing all of the build would delay each one. So the functions that
build import what only they need.
"""

import re
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from dataclasses import dataclass
from pathlib import Path

from .. import paths, tutorial
from ..build import disks, host, module_disk
from ..build.steps import Step
from ..emulator import require_built
from ..errors import Failure
from .options import Options

_HOSTS_OVMF = Path("/usr/share/ovmf/OVMF.fd")
# QEMU fills the PCI bus from the bottom, so a device at the top moves no other. The machine q35 has
# a device of its own in the very last slot.
_MODULES_SLOTS = range(0x1E, 0x02, -1)
# QEMU takes a device's properties as NAME=VALUE or as JSON.
_ADDRESS = re.compile(r"""\baddr(?:=|["']\s*:\s*["'])(?:0x)?([0-9a-f]+)""", re.IGNORECASE)


@dataclass(frozen=True)
class System:
    """The files from which our own guest boots."""

    kernel_name: str
    """The name that the kernel's archives have."""
    kernel: Path
    disk: Path
    modules_disk: Path


def _build(*steps: Step) -> None:
    from ..build import scheduler

    # Standard output is the command's alone.
    with redirect_stdout(sys.stderr):
        if paths.PREFIX:
            host.prepare()
        scheduler.build(steps)


def _set_up_installed_guest(options: Options) -> None:
    from ..build import goals

    names = ["tools"]
    if isinstance(options.kernel, str) and not options.tutorial_step:
        names.append(f"module-{options.kernel}")
        names += [f"vkms-{options.kernel}" for board in options.boards if board.name == "vkms"]
    if unknown := [name for name in names if name not in goals.GOALS]:
        raise Failure(f"there is no {unknown[0]}")
    _build(*(step for name in names for step in goals.GOALS[name]))


def disk(packages: Sequence[str | Path]) -> Path:
    if not packages:
        return disks.IGT.path if disks.IGT.made.is_current() else paths.GUEST_DISK
    extended = disks.with_packages(packages)
    _build(extended.made)
    return extended.path


def driver_disk() -> Path:
    from ..package import dkms

    _build(dkms.DISK_MADE)
    return dkms.DISK


def ovmf() -> Path:
    from ..build import firmware

    if paths.PREFIX and _HOSTS_OVMF.exists():
        return _HOSTS_OVMF
    _build(firmware.OVMF_INSTALLED)
    return firmware.OVMF


def require_guest(kernel: str, *needed: Path) -> None:
    # A plain make leaves out the debug kernel, which takes many minutes.
    by = 'make GOALS="tools module-debug"' if kernel == "debug" else "make"
    require_built(f"the {kernel} guest", *needed, by=by)


def kernel(options: Options) -> tuple[str, Path]:
    """The name that its archives have, and its image."""
    if paths.PREFIX:
        _set_up_installed_guest(options)
    if options.tutorial_step:
        from ..build import tutorial_modules

        packed = tutorial_modules.PACKED[options.tutorial_step]
        _build(packed)
        return packed.name, paths.kernel_image(tutorial.KERNEL)
    if isinstance(options.kernel, str):
        require_guest(options.kernel, paths.kernel_image(options.kernel))
        return options.kernel, paths.kernel_image(options.kernel)

    from ..build.own_kernel import OwnKernel

    own = OwnKernel(options.kernel, shares=bool(options.share or options.root), has_net=options.net)
    _build(own.packed)
    return own.name, own.image


def system(options: Options) -> System:
    name, image = kernel(options)
    owner = tutorial.KERNEL if options.tutorial_step else name
    made = System(name, image, disk(options.packages), module_disk.image(owner))
    require_guest(owner, made.disk, made.modules_disk)
    return made


def _modules_slot(options: Options) -> int:
    """Return the highest PCI slot that the user has not asked for."""
    properties = [text for board in options.boards for text in board.properties]
    named = _ADDRESS.findall(" ".join([*options.qemu_arguments, *properties]))
    for slot in _MODULES_SLOTS:
        if slot not in (int(number, 16) for number in named):
            return slot
    raise Failure("no PCI slot is left for the disk of the kernel's modules")


def modules_disk_arguments(options: Options, image: Path) -> list[str]:
    """Return QEMU's arguments for the disk of modules, which the initramfs finds by its serial."""
    file, name = str(image).replace(",", ",,"), "tfbvc-modules"
    device = f"virtio-blk-pci,drive={name},serial={name},num-queues=1"
    return [
        *("-drive", f"file={file},format=raw,if=none,id={name},readonly=on"),
        *("-device", f"{device},addr={_modules_slot(options):x}"),
    ]
