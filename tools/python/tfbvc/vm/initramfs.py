# SPDX-License-Identifier: GPL-2.0-or-later
"""The initramfs of one boot: the built archives, and this run's wishes."""

import os
from collections.abc import Iterable
from pathlib import Path

from .. import cpio, paths
from ..emulator import require_built
from . import provide, user
from .options import Options

_CHUNK_BYTES = 1 << 30


def _words(words: Iterable[str]) -> bytes:
    return b"".join(os.fsencode(word) + b"\0" for word in words)


def _first_folder(options: Options, root: Path) -> bytes:
    """Where commands start in the tree of --root. Nothing stands for the user's home."""
    if options.share:
        return b"/mnt"
    here = Path.cwd()
    return os.fsencode("/" / here.relative_to(root)) if here.is_relative_to(root) else b""


def archives(options: Options, kernel: str) -> list[Path]:
    found = [paths.TOOLS_ARCHIVE, paths.modules_archive(kernel)]
    provide.require_guest(kernel, *found, paths.GUEST_DISK)
    if paths.SELFTESTS_ARCHIVE.exists():
        found.append(paths.SELFTESTS_ARCHIVE)
    # The user's own kernel brings its own vkms.
    if kernel == options.kernel and any(board.name == "vkms" for board in options.boards):
        require_built("vkms", paths.vkms_archive(kernel), by=f"make GOALS=vkms-{kernel}")
        found.append(paths.vkms_archive(kernel))
    return found


def wishes_of_the_run(options: Options) -> dict[str, bytes]:
    """Return the wishes that a saved boot must not hold, since the next run has its own."""
    wishes = {"environment": _words(options.environment)}
    if options.command:
        wishes["command"] = _words(options.command)
    if options.interactive:
        wishes["input"] = b"terminal" if options.lends_terminal else b"pipe"
    if options.root:
        wishes["root"] = _first_folder(options, options.root)
    return wishes


def _wishes_of_the_boot(options: Options) -> dict[str, bytes]:
    wishes = {"boards": _words(board.place for board in options.boards)}
    if options.stays_up:
        wishes["stays-up"] = b""
    if options.user:
        wishes["user"] = f"{options.user} {user.guest_id(options)}\n".encode()
    if options.deterministic:
        wishes["deterministic"] = b""
    if options.systemd:
        wishes["systemd"] = b""
        wishes["environment"] = _words(options.environment)
    if options.session:
        wishes["session"] = options.session.encode()
    if options.net:
        wishes["net"] = b""
    if options.share:
        wishes["share"] = b""
    for board in options.boards:
        if board.name == "vkms":
            wishes["vkms"] = _words(board.properties)
    return wishes


def _wishes_archive(options: Options) -> bytes:
    wishes = _wishes_of_the_boot(options)
    wishes |= wishes_of_the_run(options) if options.cold else {"saved": b""}
    return cpio.archive({f"overlay/etc/tfbvc/{name}": wish for name, wish in wishes.items()})


def write(path: Path, options: Options, kernel: str) -> None:
    """Join the archives in a file. They hold 30 MB, so the kernel does the copying."""
    with path.open("wb") as initramfs:
        for archive in archives(options, kernel):
            with archive.open("rb") as source:
                while os.sendfile(initramfs.fileno(), source.fileno(), None, _CHUNK_BYTES):
                    pass
        initramfs.write(_wishes_archive(options))
