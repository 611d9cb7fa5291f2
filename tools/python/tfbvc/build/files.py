# SPDX-License-Identifier: GPL-2.0-or-later
"""File operations that keep builds incremental and safe to interrupt."""

import hashlib
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

# These files are not sources: `make -C KDIR M=$PWD` and editors leave them in the checkout.
_NOT_SOURCE = (".*", "*~", "*.o", "*.ko", "*.mod", "*.mod.c", "*.order", "*.pyc")

Tree = Mapping[str, Path]
"""A set of files: each key is the relative name that the file gets when it is copied."""


def sources(base: Path, *names: str) -> dict[str, Path]:
    """Return the named source files, and all sources in the named folders, by path from `base`."""
    found = (path for name in names for path in (base / name, *(base / name).rglob("*")))
    return {
        str(path.relative_to(base)): path
        for path in sorted(found)
        if path.is_file() and not any(path.match(junk) for junk in _NOT_SOURCE)
    }


def digest(*inputs: object) -> str:
    """Return a short hash of the inputs: of a Tree's contents, and of anything else's repr."""
    state = hashlib.sha256()
    for item in inputs:
        if isinstance(item, Mapping):
            item = [(name, path.read_bytes()) for name, path in item.items()]
        state.update(repr(item).encode())
    return state.hexdigest()[:16]


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary name to write to. The file replaces `path` only if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.unlink(missing_ok=True)
    yield partial
    partial.replace(path)


def update(path: Path, content: bytes) -> None:
    """Write the file if it differs, so that make and ninja see only real changes."""
    if not path.is_file() or path.read_bytes() != content:
        with replacing(path) as partial:
            partial.write_bytes(content)


def mirror(tree: Tree, folder: Path, keep: tuple[str, ...] = ()) -> None:
    """Make the folder's source files equal to the tree's, but spare the names in `keep`."""
    for name, path in sources(folder, ".").items():
        if name not in tree and name not in keep:
            path.unlink()
    for name, path in tree.items():
        update(folder / name, path.read_bytes())


def publish(source: Path, target: Path) -> None:
    """Copy a file without disturbing a process that is running the target's old version."""
    with replacing(target) as partial:
        shutil.copy(source, partial)


def publish_for_all(tree: Tree, root: Path) -> None:
    """Copy files so that every user may read or run them, however private the originals are."""
    for name, path in tree.items():
        publish(path, root / name)
        (root / name).chmod(0o755 if path.stat().st_mode & 0o100 else 0o644)


def remove(folder: Path) -> None:
    if folder.exists():
        shutil.rmtree(folder)


def empty_folder(folder: Path) -> Path:
    remove(folder)
    folder.mkdir(parents=True)
    return folder
