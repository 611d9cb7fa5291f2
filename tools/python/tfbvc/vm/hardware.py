# SPDX-License-Identifier: GPL-2.0-or-later
"""The virtual machine's parts, as QEMU's arguments."""

from collections.abc import Iterator
from pathlib import Path

from .options import Options

DISK = "virtio0"
"""QEMU's name for the guest's disk."""
_FIXED_PORTS = 4
MAX_COMMANDS = 24
"""In a guest that stays up, each running command has a serial port of its own."""

_KERNEL_ARGUMENTS = (
    "console=ttyS0 panic=-1 oops=panic fbcon=nodefer",
    # A throw-away guest has nothing to defend, and its emulated CPU is slow.
    "mitigations=off init_on_alloc=0 cryptomgr.notests no_timer_check",
    # Debian's newest kernel samples its memory all the time, which doubles an idle guest's wakes.
    "damon_stat.enabled=0",
)


def escaped(path: Path) -> str:
    return str(path).replace(",", ",,")


def boards(options: Options) -> Iterator[str]:
    devices = [board for board in options.boards if board.device]
    for index, board in enumerate(devices):
        yield "-device"
        yield ",".join([f"{board.device},id=gpu{index or ''}", *board.properties])


def _inputs(options: Options) -> Iterator[str]:
    """Add a keyboard, and a tablet for each head. The first gets input that names no head."""
    devices = [board for board in options.boards if board.device]
    heads = [(index, head) for index, board in enumerate(devices) for head in range(board.heads)]
    yield from ("-device", "virtio-keyboard-pci")
    for number, (index, head) in enumerate(heads):
        binding = f",display=gpu{index or ''},head={head}" if number else ""
        yield from ("-device", f"virtio-tablet-pci,serial=head{number}{binding}")


def _terminal(options: Options) -> list[str]:
    if not options.has_shell:
        return []
    backend = "stdio,signal=off" if has_terminal() else "null"
    return ["-chardev", f"{backend},id=shell", "-device", "virtconsole,chardev=shell"]


def share(options: Options) -> list[str]:
    if not options.share:
        return []
    settings = "mount_tag=share,security_model=none,multidevs=remap"
    return ["-virtfs", f"local,path={escaped(options.share)},{settings}"]


def network(options: Options) -> list[str]:
    if not options.net:
        return []
    return ["-netdev", "user,id=net", "-device", "virtio-net-pci,netdev=net,romfile="]


def checks(options: Options) -> list[str]:
    return ["-global", "tfbvc-carrier.report-breaches=on"] if options.strict else []


def _determinism(options: Options) -> list[str]:
    """Return the arguments that keep the host's time and randomness out of the guest."""
    if not options.deterministic:
        return []
    return [
        # An instruction takes 2 ns, and an idle guest skips to its next timer.
        *("-icount", "shift=1,sleep=off", "-rtc", "base=2025-01-01,clock=vm", "-seed", "1"),
        # Without ioeventfd, QEMU handles each virtio request at the moment it is made.
        # See qemu-patches/virtio-instant-io.patch.
        *("-global", "virtio-blk-pci.ioeventfd=off", "-global", "virtio-9p-pci.ioeventfd=off"),
        *("-global", "virtio-serial-pci.ioeventfd=off"),
    ]


def direct_boot(options: Options, kernel: Path, image: Path, initrd: Path) -> list[str]:
    # Each character on the serial port costs the guest time, so print only what is wanted.
    log_level = "loglevel=7" if options.log else "loglevel=5"
    ports = _FIXED_PORTS + MAX_COMMANDS * options.stays_up
    return [
        *("-name", "tfbvc", "-nodefaults", "-no-user-config", "-no-reboot", "-d", "guest_errors"),
        *("-machine", "pc", "-accel", options.accel),
        *("-cpu", "host" if options.accel == "kvm" else "qemu64,+rdrand"),
        *("-smp", str(options.cpus), "-m", f"{options.memory_mib}M"),
        *("-kernel", str(kernel), "-initrd", str(initrd)),
        *("-append", " ".join([*_KERNEL_ARGUMENTS, log_level, *options.kernel_arguments])),
        # QEMU loads our kernel itself, so the boards' option ROMs would only cost time.
        *("-global", "tfbvc-carrier.romfile="),
        *boards(options),
        *checks(options),
        *_determinism(options),
        # By default QEMU holds back a write for which the host's disk has no room. That would
        # hang a deterministic guest, where all of QEMU stands still during each write.
        *("-drive", f"file={escaped(image)},format=raw,if=virtio,snapshot=on,werror=report"),
        *("-mon", "monitor,mode=control", "-serial", "chardev:console"),
        *("-device", f"virtio-serial-pci,max_ports={ports}"),
        *("-device", "virtserialport,chardev=run,name=tfbvc.run"),
        *("-device", "virtserialport,chardev=host,name=tfbvc.host"),
        *_inputs(options),
        *share(options),
        *_terminal(options),
        *network(options),
    ]
