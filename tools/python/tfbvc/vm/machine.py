# SPDX-License-Identifier: GPL-2.0-or-later
"""The QEMU process, and our ends of its channels.

Each channel is a socket pair or a pipe and each file is in memory, so guests cannot
collide. The sockets that do need a name are removed even if the launcher is killed.
"""

import ctypes
import fcntl
import os
import signal
import socket
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO

from .. import emulator
from . import initramfs, interactive, provide, qmp, share, share_filter, user, vnc
from .boards import Board
from .guest_qmp import EDID_PROPERTY
from .options import Options, has_terminal

_PR_SET_PDEATHSIG = 1
_PR_SET_PTRACER, _ANYONE = 0x59616D61, ctypes.c_long(-1)
_EXIT_SECONDS = 5
DISK = "virtio0"
"""QEMU's name for the guest's disk."""
_CONSOLE_BUFFER_BYTES = 1 << 20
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


@dataclass(frozen=True)
class Machine:
    process: subprocess.Popen[bytes]
    monitor: socket.socket
    console: BinaryIO
    """The kernel's log."""
    run: socket.socket
    """The command's output and status, and under --interactive its input."""
    host: socket.socket
    """Requests from tfbvc-host."""
    picture: Path
    """A file in memory for screenshots, named the same for us and for QEMU."""
    file_names: Mapping[str, str]
    """The user's name for each file that QEMU was given as a descriptor."""


def _escaped(path: Path) -> str:
    return str(path).replace(",", ",,")


def _pin_edid_files(board: Board, folder: Path, pinned: dict[int, str]) -> Board:
    """Open the board's EDID files in the shared folder now, and add them to `pinned`.

    A board reads its file again when the monitor changes, and by then the guest could have put
    a link to any other file in its place.
    """
    properties = []
    for setting in board.properties:
        name, _, value = setting.replace(",,", ",").partition("=")
        file = Path(value)
        if EDID_PROPERTY.fullmatch(name) and file.is_file() and share.is_in_reach(folder, file):
            descriptor = share.open_file(folder, value, writing=False)
            pinned[descriptor] = value
            setting = f"{name}={share.descriptor_name(descriptor)}"
        properties.append(setting)
    return replace(board, properties=tuple(properties))


def _boards(options: Options) -> Iterator[str]:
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


def _display(options: Options, cleanup: ExitStack) -> list[str]:
    if options.display == "private-vnc":
        path = cleanup.enter_context(vnc.private_socket())
        return ["-display", "none", "-vnc", f"vnc=unix:{_escaped(path)}"]
    return {
        "none": ["-display", "none"],
        "vnc": ["-display", "none", "-vnc", "127.0.0.1:0,to=99"],
        "window": ["-display", "gtk"],
    }[options.display]


def _terminal(options: Options) -> list[str]:
    if not options.has_shell:
        return []
    backend = "stdio,signal=off" if has_terminal() else "null"
    return ["-chardev", f"{backend},id=shell", "-device", "virtconsole,chardev=shell"]


def _share(options: Options) -> list[str]:
    if not options.share:
        return []
    settings = "mount_tag=share,security_model=none,multidevs=remap"
    return ["-virtfs", f"local,path={_escaped(options.share)},{settings}"]


def _network(options: Options) -> list[str]:
    if not options.net:
        return []
    return ["-netdev", "user,id=net", "-device", "virtio-net-pci,netdev=net,romfile="]


def _checks(options: Options) -> list[str]:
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


def _arguments(options: Options, kernel: Path, image: Path, initrd: Path) -> list[str]:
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
        *_boards(options),
        *_checks(options),
        *_determinism(options),
        # By default QEMU holds back a write for which the host's disk has no room. That would
        # hang a deterministic guest, where all of QEMU stands still during each write.
        *("-drive", f"file={_escaped(image)},format=raw,if=virtio,snapshot=on,werror=report"),
        *("-mon", "monitor,mode=control", "-serial", "chardev:console"),
        *("-device", f"virtio-serial-pci,max_ports={ports}"),
        *("-device", "virtserialport,chardev=run,name=tfbvc.run"),
        *("-device", "virtserialport,chardev=host,name=tfbvc.host"),
        *_inputs(options),
        *_share(options),
        *_terminal(options),
        *_network(options),
    ]


def _prepare_child(options: Options) -> None:
    user.lend_share(options)
    if options.guarded_folder:
        share_filter.install()
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if emulator.DEBUGGED in os.environ:
        ctypes.CDLL(None).prctl(_PR_SET_PTRACER, _ANYONE)


def _stop(process: subprocess.Popen[bytes]) -> None:
    """Ask QEMU to end before killing it, so that it can flush its logs."""
    process.terminate()
    try:
        process.wait(_EXIT_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


@contextmanager
def start(options: Options) -> Iterator[Machine]:
    """Call this before starting any thread."""
    with ExitStack() as cleanup:
        inherited: list[int] = []

        def memory_file(name: str) -> Path:
            inherited.append(os.memfd_create(name))
            cleanup.callback(os.close, inherited[-1])
            return Path(share.descriptor_name(inherited[-1]))

        pinned: dict[int, str] = {}
        if folder := options.guarded_folder:
            share.refuse_firmware_links(folder)
            boards = [_pin_edid_files(board, folder, pinned) for board in options.boards]
            options = replace(options, boards=boards)
        for descriptor in pinned:
            inherited.append(descriptor)
            cleanup.callback(os.close, descriptor)

        picture, initrd = memory_file("picture"), memory_file("initrd")
        kernel_name, kernel = provide.kernel(options)
        initrd.write_bytes(initramfs.assemble(options, kernel_name))
        arguments = _arguments(options, kernel, provide.disk(options.packages), initrd)
        arguments += provide.modules_disk_arguments(options, kernel_name)
        arguments += _display(options, cleanup)

        if has_terminal() and options.has_shell:
            # QEMU puts the terminal in raw mode, and would leave it so if it crashed.
            cleanup.enter_context(interactive.restoring_terminal())

        ours = {}
        with ExitStack() as theirs:
            # A socket holds only a few hundred single bytes. The guest would then wait for us
            # to read its log, and so see the host's pace even on the deterministic clock.
            reading, writing = os.pipe()
            console = os.fdopen(reading, "rb")
            theirs.callback(os.close, writing)
            with suppress(PermissionError):
                fcntl.fcntl(writing, fcntl.F_SETPIPE_SZ, _CONSOLE_BUFFER_BYTES)
            inherited.append(writing)
            arguments += ["-chardev", f"file,id=console,path=/proc/self/fd/{writing}"]

            for name in ("monitor", "run", "host"):
                ours[name], far_end = socket.socketpair()
                cleanup.enter_context(ours[name])
                inherited.append(theirs.enter_context(far_end).fileno())
                arguments += ["-chardev", f"socket,id={name},fd={far_end.fileno()}"]
            if options.qmp:
                inherited.append(cleanup.enter_context(qmp.listen(options.qmp)).fileno())
                arguments += ["-chardev", f"socket,id=qmp,fd={inherited[-1]},server=on,wait=off"]
                arguments += ["-mon", "qmp,mode=control"]
            process = subprocess.Popen(
                emulator.command(*arguments, *options.qemu_arguments),
                env=emulator.environment(),
                stdin=None if options.has_shell else subprocess.DEVNULL,
                stdout=None if options.has_shell else subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                pass_fds=inherited,
                preexec_fn=lambda: _prepare_child(options),
            )
        cleanup.callback(_stop, process)
        names = {share.descriptor_name(descriptor): name for descriptor, name in pinned.items()}
        yield Machine(process, console=console, picture=picture, file_names=names, **ours)
