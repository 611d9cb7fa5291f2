# SPDX-License-Identifier: GPL-2.0-or-later
"""Adds modules to the index from which modprobe learns each module's file and dependencies.

depmod cannot add to an index. It would decompress thousands of modules again, after each edit of
the driver and for each step of the tutorial.
"""

import itertools
import os
import re
import struct
from collections.abc import Mapping, Sequence
from pathlib import PurePath

# kmod's libkmod/libkmod-index.c describes the format of modules.dep.bin, which is a trie.
_MAGIC, _VERSION = 0xB007F457, 0x00020001
_HAS_PREFIX, _HAS_VALUES, _HAS_CHILDREN = 1 << 31, 1 << 30, 1 << 29
_HEADER = struct.Struct(">III")


def name_of(file: str | PurePath) -> str:
    return str(file).rpartition("/")[2].partition(".")[0].replace("-", "_")


def needs(module: bytes) -> list[str]:
    """Return the modules that a module's .modinfo section says must be loaded first."""
    field = re.search(rb"\0depends=([\w,-]+)", module)
    return list(map(name_of, field[1].decode().split(","))) if field else []


def aliases(module: bytes) -> list[str]:
    """Return the patterns in a module's .modinfo section for the devices that it drives."""
    return [alias.decode() for alias in re.findall(rb"\0alias=([!-~]+)", module)]


def extended(listing: str, added: Mapping[str, bytes]) -> str:
    """Return the text of modules.dep with more modules, each given as its file and its contents.

    An added module replaces one of the same name. A line of modules.dep has a module's file, and
    then the files of all that the module needs, each ahead of those that it needs in turn.
    """
    file_of: dict[str, str] = {}
    needed: dict[str, list[str]] = {}
    for line in listing.splitlines():
        file, _, others = line.partition(":")
        file_of[name_of(file)] = file
        needed[name_of(file)] = list(map(name_of, others.split()))
    file_of |= {name_of(file): file for file in added}
    # A dependency that is missing is left for the kernel to report, as depmod leaves it.
    direct = {
        name_of(file): [name for name in needs(content) if name in file_of]
        for file, content in added.items()
    }

    def all_needed(name: str) -> list[str]:
        if name not in direct:
            return needed[name]
        names = [each for first in direct[name] for each in (first, *all_needed(first))]
        # Only the last mention of a module is sure to come after all that need the module.
        return list(dict.fromkeys(reversed(names)))[::-1]

    return "".join(
        " ".join([f"{file}:", *(file_of[other] for other in all_needed(name))]) + "\n"
        for name, file in file_of.items()
    )


def _write_node(index: bytearray, entries: Sequence[tuple[bytes, bytes]]) -> int:
    """Append a trie of the sorted keys and their values. Return its root's offset and flags."""
    prefix = os.path.commonprefix([key for key, _ in entries]) if entries else b""
    rests = [(key[len(prefix) :], value) for key, value in entries]
    children = {
        letter[0]: _write_node(index, [(key[1:], value) for key, value in group])
        for letter, group in itertools.groupby(rests, lambda entry: entry[0][:1])
        if letter
    }
    reference = len(index)
    if prefix:
        reference |= _HAS_PREFIX
        index += prefix + b"\0"
    if children:
        reference |= _HAS_CHILDREN
        letters = range(min(children), max(children) + 1)
        index += bytes([letters[0], letters[-1]])
        index += b"".join(struct.pack(">I", children.get(letter, 0)) for letter in letters)
    if rests and not rests[0][0]:
        reference |= _HAS_VALUES
        count, priority = 1, 0
        index += struct.pack(">II", count, priority) + rests[0][1] + b"\0"
    return reference


def binary(listing: str) -> bytes:
    """Return the modules.dep.bin that says the same as a modules.dep."""
    lines = listing.splitlines()
    entries = sorted((name_of(line.partition(":")[0]).encode(), line.encode()) for line in lines)
    index = bytearray(_HEADER.size)
    root = _write_node(index, entries)
    _HEADER.pack_into(index, 0, _MAGIC, _VERSION, root)
    return bytes(index)
