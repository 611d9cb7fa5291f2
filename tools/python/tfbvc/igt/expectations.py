# SPDX-License-Identifier: GPL-2.0-or-later
"""Expected results, in the three files that drm-ci has for each machine."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path

from .. import paths
from ..errors import Failure
from .results import FAIL, OUTCOMES, PASS, Result

FOLDER = paths.CHECKOUT / "selftests/igt/xfails"
NO_REASON = "# TODO"
"""Begins a suggested comment, which is no reason until someone has written it."""


def _entries(path: Path) -> Iterator[tuple[str, str]]:
    """Each entry and its place. A comment is the reason for those below it, up to a blank line."""
    explained = False
    text = path.read_text(errors="replace") if path.exists() else ""
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        where = f"{paths.shown(path)}:{number}"
        if not line or line.startswith((NO_REASON, "# SPDX")):
            explained = False
        elif line.startswith("#"):
            explained = explained or bool(line.strip("# "))
        elif explained:
            yield line, where
        else:
            raise Failure(f"{where}: '{line}' has no comment above it that gives the reason")


def _matching(path: Path, catalogue: Collection[str]) -> set[str]:
    names = set()
    for entry, where in _entries(path):
        try:
            found = set(filter(re.compile(entry).fullmatch, catalogue))
        except re.error as error:
            raise Failure(f"{where}: '{entry}' is not a regular expression: {error}") from None
        if not found:
            raise Failure(f"{where}: IGT has no test '{entry}'")
        names |= found
    return names


def _outcomes(path: Path, catalogue: Collection[str]) -> dict[str, str]:
    outcomes: dict[str, str] = {}
    allowed = [outcome for outcome in OUTCOMES if outcome != PASS]
    for entry, where in _entries(path):
        name, _, outcome = entry.partition(",")
        if outcome not in allowed:
            raise Failure(f"{where}: expected NAME,{'|'.join(allowed)}")
        if name not in catalogue:
            raise Failure(f"{where}: IGT has no test '{name}'")
        if name in outcomes:
            raise Failure(f"{where}: '{name}' is listed twice")
        outcomes[name] = outcome
    return outcomes


class Expectations:
    def __init__(self, folder: Path, machine: str, catalogue: Collection[str]) -> None:
        known = set(catalogue)
        self.fails_file = folder / f"{machine}-fails.txt"
        self._outcomes = _outcomes(self.fails_file, known)
        self.flakes = _matching(folder / f"{machine}-flakes.txt", known)
        self.not_run = _matching(folder / f"{machine}-skips.txt", known)

    def outcome(self, name: str) -> str:
        return self._outcomes.get(name, PASS)

    def allow(self, result: Result) -> bool:
        """A flake may pass or fail. That does not excuse a hang, a crash or a warning."""
        varies = result.name in self.flakes and result.outcome in (PASS, FAIL)
        return varies or result.outcome == self.outcome(result.name)
