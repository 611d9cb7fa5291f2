# SPDX-License-Identifier: GPL-2.0-or-later
"""The virtual machine's parts, as QEMU's arguments."""

from collections.abc import Iterator
from pathlib import Path

from .options import Options, has_terminal

DISK = "virtio0"
"""QEMU's name for the guest's disk."""
OWN_DISK = "disk"
"""The start of QEMU's name for each disk of --disk."""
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


def tablet_bindings(options: Options) -> Iterator[str]:
    """Yield the properties that tie a tablet to each head. The first takes any head's input."""
    devices = [board for board in options.boards if board.device]
    heads = [(index, head) for index, board in enumerate(devices) for head in range(board.heads)]
    for number, (index, head) in enumerate(heads):
        yield f",display=gpu{index or ''},head={head}" if number else ""


def _inputs(options: Options) -> Iterator[str]:
    yield from ("-device", "virtio-keyboard-pci")
    for number, binding in enumerate(tablet_bindings(options)):
        yield from ("-device", f"virtio-tablet-pci,serial=head{number}{binding}")


def _terminal(options: Options) -> list[str]:
    if not options.has_shell:
        return []
    backend = "stdio,signal=off" if has_terminal() else "null"
    return ["-chardev", f"{backend},id=shell", "-device", "virtconsole,chardev=shell"]


def _export(folder: Path, tag: str) -> str:
    return f"local,path={escaped(folder)},mount_tag={tag},security_model=none,multidevs=remap"


def share(options: Options) -> list[str]:
    return ["-virtfs", _export(options.share, "share")] if options.share else []


def _root(options: Options) -> list[str]:
    return ["-virtfs", f"{_export(options.root, 'root')},readonly=on"] if options.root else []


def network(options: Options) -> list[str]:
    if not options.net:
        return []
    return ["-netdev", "user,id=net", "-device", "virtio-net-pci,netdev=net,romfile="]


def common(options: Options) -> list[str]:
    """Return the arguments that are the same however the guest boots."""
    return [
        *("-name", "tfbvc", "-nodefaults", "-no-user-config", "-d", "guest_errors"),
        *("-accel", options.accel, "-smp", str(options.cpus), "-m", f"{options.memory_mib}M"),
        *("-mon", "monitor,mode=control", "-serial", "chardev:console"),
        *(("-global", "tfbvc-carrier.report-breaches=on") if options.strict else ()),
    ]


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


def _disk(image: Path, overlay: str | None) -> str:
    if not overlay:
        return f"file={escaped(image)},format=raw"
    return f"file={overlay},format=qcow2,backing.driver=raw,backing.file.filename={escaped(image)}"


def direct_boot(
    options: Options, kernel: Path, image: Path, initrd: Path, overlay: str | None = None
) -> list[str]:
    """`overlay` has what a saved boot wrote to the disk's image."""
    # Each character on the serial port costs the guest time, so print only what is wanted.
    log_level = "loglevel=7" if options.log else "loglevel=5"
    ports = _FIXED_PORTS + MAX_COMMANDS * options.stays_up
    return [
        *common(options),
        *("-machine", "pc", "-no-reboot"),
        *("-cpu", "host" if options.accel == "kvm" else "qemu64,+rdrand"),
        *("-kernel", str(kernel), "-initrd", str(initrd)),
        *("-append", " ".join([*_KERNEL_ARGUMENTS, log_level, *options.kernel_arguments])),
        # QEMU loads our kernel itself, so the boards' option ROMs would only cost time.
        *("-global", "tfbvc-carrier.romfile="),
        *boards(options),
        *_determinism(options),
        # By default QEMU holds back a write for which the host's disk has no room. That would
        # hang a deterministic guest, where all of QEMU stands still during each write.
        *("-drive", f"{_disk(image, overlay)},if=virtio,snapshot=on,werror=report"),
        *("-device", f"virtio-serial-pci,max_ports={ports}"),
        *("-device", "virtserialport,chardev=run,name=tfbvc.run"),
        *("-device", "virtserialport,chardev=host,name=tfbvc.host"),
        *_inputs(options),
        *share(options),
        *_terminal(options),
        *network(options),
        *_root(options),
    ]
