# SPDX-License-Identifier: GPL-2.0-or-later
"""The folder of saved boots, which any number of launchers may use at once.

Each boot is a folder that is named by its key. It is filled under another name and then renamed,
and never changes afterwards. A reader opens all of its files first, so that removing a boot cannot
disturb a run that is loading it.
"""

import fcntl
import os
import shutil
import stat
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from .. import paths

FOLDER = paths.CACHE / f"boots-{os.getuid()}"
MAX_BYTES = 4 << 30
STATE, DISK, LOG = "state", "disk.qcow2", "kernel.log"

_SUMS = "checksums"
_UNFINISHED = "unfinished-"
_CHUNK_BYTES = 1 << 20


def _checksums(*files: BinaryIO) -> bytes:
    lines = []
    for file in files:
        crc = offset = 0
        while chunk := os.pread(file.fileno(), _CHUNK_BYTES, offset):
            crc, offset = zlib.crc32(chunk, crc), offset + len(chunk)
        lines.append(f"{offset} {crc:08x}\n")
    return "".join(lines).encode()


def _open_all(folder: Path, cleanup: ExitStack) -> list[BinaryIO]:
    return [cleanup.enter_context((folder / name).open("rb")) for name in (STATE, DISK, LOG)]


@dataclass(frozen=True)
class Stored:
    state: BinaryIO
    """QEMU's migration stream, with the guest's memory."""
    disk: BinaryIO
    """What the boot wrote to its disk, as an overlay on the disk's image."""
    log: BinaryIO
    checksums: bytes

    def is_whole(self) -> bool:
        return _checksums(self.state, self.disk, self.log) == self.checksums


def _require_private() -> None:
    """A boot holds the guest's memory, and whoever could write one would choose what QEMU opens."""
    with suppress(FileExistsError):
        FOLDER.mkdir(mode=0o700)
    status = FOLDER.lstat()
    if not stat.S_ISDIR(status.st_mode) or status.st_uid != os.getuid() or status.st_mode & 0o077:
        raise PermissionError(f"{FOLDER} is not private")


def discard(key: str) -> None:
    shutil.rmtree(FOLDER / key, ignore_errors=True)


def find(key: str, cleanup: ExitStack) -> Stored | None:
    """Open a boot until `cleanup` closes, and note that it has been used."""
    folder = FOLDER / key
    try:
        _require_private()
        os.utime(folder)
    except OSError:
        return None
    try:
        state, disk, log = _open_all(folder, cleanup)
        return Stored(state, disk, log, (folder / _SUMS).read_bytes())
    except OSError:
        discard(key)
        return None


@contextmanager
def _locked(folder: Path, how: int) -> Iterator[None]:
    descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
    try:
        fcntl.flock(descriptor, how)
        yield
    finally:
        os.close(descriptor)


def _tidy() -> None:
    """Remove what killed launchers have left, and the least recently used boots that do not fit."""
    sizes = {}
    for folder in FOLDER.iterdir():
        # Another launcher may be filling the folder, or discarding it.
        with suppress(OSError):
            if folder.name.startswith(_UNFINISHED):
                with _locked(folder, fcntl.LOCK_EX | fcntl.LOCK_NB):
                    discard(folder.name)
            else:
                use = (folder.stat().st_mtime_ns, folder.name)
                sizes[use] = sum(file.stat().st_size for file in folder.iterdir())

    total_bytes = 0
    for use in sorted(sizes, reverse=True):
        if total_bytes + sizes[use] > MAX_BYTES:
            discard(use[1])
        else:
            total_bytes += sizes[use]


@contextmanager
def adding(key: str) -> Iterator[Path]:
    """Yield a folder for a boot's three files. They are kept only if the block succeeds."""
    _require_private()
    with ExitStack() as cleanup:
        # The store's lock keeps _tidy() from taking the new folder for an abandoned one.
        with _locked(FOLDER, fcntl.LOCK_EX):
            _tidy()
            folder = Path(tempfile.mkdtemp(prefix=_UNFINISHED, dir=FOLDER))
            cleanup.enter_context(_locked(folder, fcntl.LOCK_EX))
        cleanup.callback(discard, folder.name)
        yield folder

        (folder / _SUMS).write_bytes(_checksums(*_open_all(folder, cleanup)))
        # This fails if an overlapping run has saved the same boot, which is as good.
        with suppress(OSError):
            folder.rename(FOLDER / key)
    with _locked(FOLDER, fcntl.LOCK_EX):
        _tidy()
