# SPDX-License-Identifier: GPL-2.0-or-later
"""Opens files in the shared folder, where the guest may have put anything under any name."""

import os
import re
import stat
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

from .. import emulator
from ..errors import Failure

_MAX_NAME_BYTES = 4096


class Untrusted(Failure):
    """The guest asked for something that the launcher allows only with --trust-guest."""

    def __init__(self, reason: str) -> None:
        super().__init__(f"{reason}; tfbvc-vm --trust-guest lifts this limit")


def descriptor_name(descriptor: int) -> str:
    """Return a name that opens the descriptor's file, even if that was renamed or replaced."""
    return f"/proc/self/fd/{descriptor}"


def restore_names(text: str, names: Mapping[str, str]) -> str:
    """In a message from QEMU, replace each /proc/self/fd/N by the name that the user knows."""
    return re.sub(r"/proc/self/fd/\d+", lambda found: names.get(found[0], found[0]), text)


def is_in_reach(folder: Path, path: Path) -> bool:
    """Whether the path leads into or through the shared folder, so that a guest can divert it."""
    absolute = Path(os.path.normpath(path.absolute()))
    steps = (absolute, *absolute.parents)
    return any(Path(os.path.realpath(step)).is_relative_to(folder) for step in steps)


def _steps_from(folder: Path, name: str) -> tuple[str, ...]:
    """Return the path's components from the folder to the file, with symbolic links resolved."""
    if "\0" in name or len(os.fsencode(name)) > _MAX_NAME_BYTES:
        raise Failure(f"{name[:80]!r} cannot be a file's name")
    try:
        resolved = Path(os.path.realpath(name))
    except RecursionError:
        raise Failure(f"{name!r} leads through too many symbolic links") from None
    if folder not in resolved.parents:
        raise Untrusted(f"{name!r} is not a file in the shared folder, {str(folder)!r}")
    return resolved.relative_to(folder).parts


def _open_without_links(folder: Path, steps: tuple[str, ...], writing: bool) -> int | None:
    """Open the file one component at a time, or return None if it is not a regular file.

    The guest may put a symbolic link in a component's place at any moment, so no link is followed.
    """
    with ExitStack() as opened:

        def locate(name: str | Path, parent: int | None, flags: int = 0) -> int:
            # O_PATH does not really open the file, so it neither blocks on a FIFO nor starts a
            # device.
            descriptor = os.open(name, os.O_PATH | os.O_NOFOLLOW | flags, dir_fd=parent)
            opened.callback(os.close, descriptor)
            return descriptor

        parent = locate(folder, None, os.O_DIRECTORY)
        for step in steps[:-1]:
            parent = locate(step, parent, os.O_DIRECTORY)
        try:
            found = locate(steps[-1], parent)
        except FileNotFoundError:
            if not writing:
                raise
            return os.open(steps[-1], os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o666, dir_fd=parent)
        if not stat.S_ISREG(os.fstat(found).st_mode):
            return None
        return os.open(descriptor_name(found), os.O_WRONLY if writing else os.O_RDONLY)


def open_file(folder: Path | None, name: str, writing: bool) -> int:
    """Open a regular file beneath the shared folder, and return its descriptor.

    `name` is a path on the host, and a relative path starts from the launcher's current folder.
    With `writing`, a missing file is created, but an existing file is not truncated.
    """
    if not folder:
        raise Untrusted(f"{name!r} is a file of the host's, and no folder is shared")
    try:
        descriptor = _open_without_links(folder, _steps_from(folder, name), writing)
    except OSError as error:
        raise Failure(f"{name!r}: {error.strerror}") from None
    if descriptor is None:
        raise Untrusted(f"{name!r} is not a regular file")
    return descriptor


def refuse_firmware_links(folder: Path) -> None:
    """Refuse to start if QEMU could take a guest's link or FIFO for a firmware file.

    QEMU looks for firmware and keymaps in the current folder first. If that folder is shared, an
    earlier guest could have left a link of such a name there, to any file on the host, or a FIFO,
    on which QEMU would wait for ever.
    """
    if not Path.cwd().is_relative_to(folder):
        return
    for file in emulator.firmware_files():
        if (local := Path(file.name)).is_symlink() or local.is_fifo():
            raise Untrusted(f"QEMU would load the shared folder's {file.name!r} as firmware")
