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
from . import (
    hardware,
    initramfs,
    interactive,
    own_system,
    provide,
    qmp,
    share,
    share_filter,
    user,
    vnc,
)
from .boards import Board
from .boot_store import Stored
from .options import Options, has_terminal
from .provide import System
from .qmp import Monitor

_PR_SET_PDEATHSIG = 1
_PR_SET_PTRACER, _ANYONE = 0x59616D61, ctypes.c_long(-1)
_EXIT_SECONDS = 5
_CONSOLE_BUFFER_BYTES = 1 << 20


@dataclass(frozen=True)
class Machine:
    process: subprocess.Popen[bytes]
    monitor: Monitor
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


def _pin_files(board: Board, folder: Path, pinned: dict[int, str]) -> Board:
    """Open the board's EDID files and clips in the shared folder now, and add them to `pinned`.

    A board reads its EDID file again when the monitor changes, and by then the guest could have put
    a link to any other file in its place. An earlier guest could have done that to a clip.
    """
    properties = list(board.properties)
    for index, file in board.files().items():
        if share.is_in_reach(folder, Path(file)):
            descriptor = share.open_file(folder, file, writing=False)
            pinned[descriptor] = file
            name = properties[index].partition("=")[0]
            properties[index] = f"{name}={share.descriptor_name(descriptor)}"
    return replace(board, properties=tuple(properties))


def _display(options: Options, cleanup: ExitStack) -> list[str]:
    if options.display == "private-vnc":
        path = cleanup.enter_context(vnc.private_socket())
        return ["-display", "none", "-vnc", f"vnc=unix:{hardware.escaped(path)}"]
    return {
        "none": ["-display", "none"],
        "vnc": ["-display", "none", "-vnc", "127.0.0.1:0,to=99"],
        "window": ["-display", "gtk"],
    }[options.display]


def _direct_boot(
    options: Options, system: System, initrd: Path, stored: Stored | None
) -> list[str]:
    modules = provide.modules_disk_arguments(options, system.modules_disk)
    # A saved guest is past its initramfs, but needs it again if it reboots.
    initramfs.write(initrd, options, system.kernel_name)
    if not stored:
        return hardware.direct_boot(options, system.kernel, system.disk, initrd) + modules

    state, disk = (share.descriptor_name(file.fileno()) for file in (stored.state, stored.disk))
    arguments = hardware.direct_boot(options, system.kernel, system.disk, initrd, disk)
    return [*arguments, *modules, "-incoming", f"file:{state}"]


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
def start(options: Options, system: System | None, stored: Stored | None) -> Iterator[Machine]:
    """Call this before starting any thread. The user's own system has no `system`."""
    with ExitStack() as cleanup:
        inherited = [stored.state.fileno(), stored.disk.fileno()] if stored else []

        def memory_file(name: str) -> Path:
            inherited.append(os.memfd_create(name))
            cleanup.callback(os.close, inherited[-1])
            return Path(share.descriptor_name(inherited[-1]))

        pinned: dict[int, str] = {}
        if folder := options.guarded_folder:
            share.refuse_firmware_links(folder)
            boards = [_pin_files(board, folder, pinned) for board in options.boards]
            options = replace(options, boards=boards)
        for descriptor in pinned:
            inherited.append(descriptor)
            cleanup.callback(os.close, descriptor)

        picture = memory_file("picture")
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
            log = share.descriptor_name(writing)
            if options.own_system:
                arguments = own_system.arguments(options, options.own_system, log)
            else:
                assert system
                arguments = _direct_boot(options, system, memory_file("initrd"), stored)
            arguments += [*_display(options, cleanup), "-chardev", f"file,id=console,path={log}"]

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
        monitor = Monitor(ours.pop("monitor"))
        yield Machine(process, monitor, console, picture=picture, file_names=names, **ours)
