# SPDX-License-Identifier: GPL-2.0-or-later
"""Turns TESTS and SHARD into the names of subtests."""

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from .. import paths
from ..errors import Failure

LISTS = paths.CHECKOUT / "selftests/igt"


def _matches(pattern: str, catalogue: Sequence[str], where: str) -> list[str]:
    """A pattern with no @ is one for programs, and takes all their subtests."""
    found = [
        name
        for name in catalogue
        if fnmatchcase(name if "@" in pattern else name.partition("@")[0], pattern)
    ]
    if not found:
        raise Failure(f"{where}IGT has no test '{pattern}'")
    return found


def _read_list(path: Path, catalogue: Sequence[str]) -> list[str]:
    known = set(catalogue)
    names = []
    for number, line in enumerate(path.read_text(errors="replace").splitlines(), 1):
        for word in line.partition("#")[0].split():
            pattern = word.removeprefix("igt@")
            where = f"{paths.shown(path)}:{number}: "
            names += [pattern] if pattern in known else _matches(pattern, catalogue, where)
    return names


def select(text: str, catalogue: Sequence[str]) -> list[str]:
    """Each word is one of our lists, a list's file, or a shell pattern."""
    ours = {path.stem: path for path in LISTS.glob("*.testlist")}
    names = []
    for word in [text] if text.endswith(".testlist") and Path(text).is_file() else text.split():
        if word in ours or "/" in word or word.endswith(".testlist"):
            names += _read_list(ours.get(word, Path(word)), catalogue)
        else:
            names += _matches(word.removeprefix("igt@"), catalogue, "")
    if not names:
        raise Failure(f"'{text}' names no test")
    return list(dict.fromkeys(names))


def parse_shard(text: str) -> tuple[int, int]:
    numbers = re.fullmatch(r"(\d{1,6})/(\d{1,6})", text)
    if not numbers or not 1 <= int(numbers[1]) <= int(numbers[2]):
        raise Failure(f"the shard '{text}' is not I/N, with I from 1 to N")
    return int(numbers[1]), int(numbers[2])


def shard(names: Sequence[str], index: int, count: int) -> Sequence[str]:
    """Dealt like cards, since slow subtests are neighbours."""
    return names[index - 1 :: count]
