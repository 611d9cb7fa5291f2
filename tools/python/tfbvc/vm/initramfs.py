# SPDX-License-Identifier: GPL-2.0-or-later
"""The initramfs of one boot: the built archives, and this run's wishes."""

import os
from collections.abc import Iterable
from pathlib import Path

from .. import cpio, paths
from ..emulator import require_built
from . import provide, user
from .options import Options


def _words(words: Iterable[str]) -> bytes:
    return b"".join(os.fsencode(word) + b"\0" for word in words)


def _first_folder(options: Options, root: Path) -> bytes:
    """Where commands start in the tree of --root. Nothing stands for the user's home."""
    if options.share:
        return b"/mnt"
    here = Path.cwd()
    return os.fsencode("/" / here.relative_to(root)) if here.is_relative_to(root) else b""


def assemble(options: Options, kernel: str) -> bytes:
    archives = [paths.TOOLS_ARCHIVE, paths.modules_archive(kernel)]
    provide.require_guest(kernel, *archives, paths.GUEST_DISK)
    if paths.SELFTESTS_ARCHIVE.exists():
        archives.append(paths.SELFTESTS_ARCHIVE)

    wishes = {}
    if options.command:
        wishes["command"] = _words(options.command)
    if options.stays_up:
        wishes["stays-up"] = b""
    wishes["environment"] = _words(options.environment)
    wishes["boards"] = _words(board.place for board in options.boards)
    if options.user:
        wishes["user"] = f"{options.user} {user.guest_id(options)}\n".encode()
    if options.deterministic:
        wishes["deterministic"] = b""
    if options.interactive:
        wishes["input"] = b"terminal" if options.lends_terminal else b"pipe"
    if options.systemd:
        wishes["systemd"] = b""
    if options.session:
        wishes["session"] = options.session.encode()
    if options.root:
        wishes["root"] = _first_folder(options, options.root)
    if options.net:
        wishes["net"] = b""
    if options.share:
        wishes["share"] = b""
    for board in options.boards:
        if board.name == "vkms":
            # The user's own kernel brings its own.
            if kernel == options.kernel:
                require_built("vkms", paths.vkms_archive(kernel), by=f"make GOALS=vkms-{kernel}")
                archives.append(paths.vkms_archive(kernel))
            wishes["vkms"] = _words(board.properties)

    last = cpio.archive({f"overlay/etc/tfbvc/{name}": wish for name, wish in wishes.items()})
    return b"".join([*(archive.read_bytes() for archive in archives), last])
