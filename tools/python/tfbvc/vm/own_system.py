# SPDX-License-Identifier: GPL-2.0-or-later
"""Boots the user's own disks and CD-ROMs through the firmware, on an ordinary PC."""

import re
from collections.abc import Iterator

from .. import emulator, paths
from ..errors import Failure
from . import hardware, provide
from .options import Options, OwnSystem

# SeaBIOS reports on its debug port, and OVMF on the serial port. With nothing else to boot, OVMF
# starts its own shell.
_NOTHING_BOOTS = re.compile(r"No bootable (device|option)|BdsDxe: starting .*EFI Internal Shell")
_BOOTS = re.compile(r"Booting from [0-9a-f]{4}:[0-9a-f]{4}|BdsDxe: starting Boot")


def _media(system: OwnSystem) -> Iterator[str]:
    """A CD-ROM boots first. An installer ejects its own when it has finished."""
    for index, path in enumerate(system.cdroms):
        settings = f"id=cdrom{index},if=none,format=raw,media=cdrom,readonly=on"
        yield from ("-drive", f"file.driver=file,file.filename={hardware.escaped(path)},{settings}")
        yield from ("-device", f"ide-cd,drive=cdrom{index},bus=ide.{index},bootindex={index}")
    for index, path in enumerate(system.disks):
        # QEMU tells the format by itself, and then keeps a guest from making a raw disk look like
        # another format, which could name any file of the host's as its backing file.
        settings = f"id={hardware.OWN_DISK}{index},if=none,werror=report"
        settings += "" if system.writes_disks else ",snapshot=on"
        yield from ("-drive", f"file={hardware.escaped(path)},{settings}")
        order = f"bootindex={len(system.cdroms) + index}"
        yield from ("-device", f"virtio-blk-pci,drive={hardware.OWN_DISK}{index},{order}")
    if system.has_driver_disk:
        image = hardware.escaped(provide.driver_disk())
        yield from ("-drive", f"file={image},id=driver,if=none,format=raw,readonly=on")
        yield from ("-device", "virtio-blk-pci,drive=driver")


def _inputs(options: Options) -> Iterator[str]:
    """Every firmware and installer knows the machine's PS/2 keyboard, and USB's tablets."""
    bindings = list(hardware.tablet_bindings(options))
    yield from ("-device", f"qemu-xhci,p2={min(max(len(bindings), 4), 15)}")
    for binding in bindings:
        yield from ("-device", f"usb-tablet{binding}")


def _firmware(system: OwnSystem, console: str) -> list[str]:
    if system.firmware == "uefi":
        return ["-bios", str(provide.ovmf())]
    port = "isa-debugcon,iobase=0x402,chardev=bios"
    return ["-chardev", f"file,id=bios,path={console}", "-device", port]


def _require_roms(options: Options) -> None:
    """Without a ROM, QEMU only warns in its log, and the screen stays black."""
    for board in options.boards:
        is_ours = board.device == f"tfbvc-{board.name}"
        if not is_ours or any(
            text.startswith(("romfile=", "rombar=")) for text in board.properties
        ):
            continue
        name = f"{board.device}.rom"
        if not any((folder / name).exists() for folder in emulator.FIRMWARE):
            remedy = "install tfbvc again" if paths.PREFIX else f"run make in {paths.CHECKOUT}"
            raise Failure(f"the option ROM {name} is missing: {remedy}")


def arguments(options: Options, system: OwnSystem, console: str) -> list[str]:
    """`console` is the file that receives the serial port's output."""
    _require_roms(options)
    return [
        *hardware.common(options),
        # Some distributions need more of the CPU than x86-64's first features.
        *("-machine", "q35,vmport=off", "-cpu", "host" if options.accel == "kvm" else "max"),
        *_firmware(system, console),
        *hardware.boards(options),
        *_media(system),
        *_inputs(options),
        *("-device", "virtio-rng-pci"),
        *hardware.share(options),
        *hardware.network(options),
    ]


def has_booted(system: OwnSystem, line: str) -> bool:
    """Whether this line of the log shows that a medium boots. Raise if it shows that none does."""
    if _NOTHING_BOOTS.search(line):
        names = " or ".join(map(str, [*system.cdroms, *system.disks]))
        other = "bios" if system.firmware == "uefi" else "uefi"
        raise Failure(
            f"the {system.firmware.upper()} found nothing to boot in {names}; "
            f"try --firmware {other}"
        )
    return bool(_BOOTS.search(line))
