# SPDX-License-Identifier: GPL-2.0-or-later
"""Writes cpio archives for an initramfs. The kernel unpacks concatenated archives as one."""

import stat
from collections.abc import Mapping
from pathlib import Path, PurePosixPath


def _padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)


def _entry(name: str, mode: int, content: bytes = b"") -> bytes:
    raw_name = name.encode() + b"\0"
    # inode, mode, uid, gid, links, mtime, size, four device numbers, name size, checksum
    fields = (0, mode, 0, 0, 1, 0, len(content), 0, 0, 0, 0, len(raw_name), 0)
    header = b"070701" + b"".join(b"%08x" % field for field in fields)
    return _padded(header + raw_name) + _padded(content)


def archive(members: Mapping[str, Path | bytes]) -> bytes:
    """Pack each member, which is a file or the bytes of one, under its relative name."""
    folders = {str(parent) for name in members for parent in PurePosixPath(name).parents}
    entries = [_entry(folder, stat.S_IFDIR | 0o755) for folder in sorted(folders - {"."})]
    for name, member in members.items():
        executable = isinstance(member, Path) and member.stat().st_mode & stat.S_IXUSR
        content = member.read_bytes() if isinstance(member, Path) else member
        entries.append(_entry(name, stat.S_IFREG | (0o755 if executable else 0o644), content))
    return b"".join([*entries, _entry("TRAILER!!!", 0)])
