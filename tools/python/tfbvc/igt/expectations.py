# SPDX-License-Identifier: GPL-2.0-or-later
"""Expected results, in the three files that drm-ci has for each machine."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from .. import paths
from ..errors import Failure
from .results import DYNAMIC_OUTCOMES, FAIL, OUTCOMES, PASS, SKIP, Result

FOLDER = paths.CHECKOUT / "selftests/igt/xfails"
NO_REASON = "# TODO"
"""Begins a suggested comment, which is no reason until someone has written it."""
_ABSENT = "Absent"
"""The outcome of a dynamic subtest that the fails file lists, and that IGT did not run."""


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


def _outcomes(path: Path, catalogue: Collection[str]) -> dict[str, dict[str, str]]:
    """For each listed subtest, its own outcome under "", and its dynamic subtests' by name."""
    outcomes: dict[str, dict[str, str]] = {}
    for entry, where in _entries(path):
        name, _, outcome = entry.partition(",")
        words = name.split("@", 2)
        subtest, dynamic = "@".join(words[:2]), "".join(words[2:])
        allowed = [each for each in (DYNAMIC_OUTCOMES if dynamic else OUTCOMES) if each != PASS]
        if outcome not in allowed:
            raise Failure(f"{where}: expected NAME,{'|'.join(allowed)}")
        if subtest not in catalogue or name.endswith("@"):
            raise Failure(f"{where}: IGT has no test '{name}'")
        if dynamic in outcomes.setdefault(subtest, {}):
            raise Failure(f"{where}: '{name}' is listed twice")
        outcomes[subtest][dynamic] = outcome
    return outcomes


@dataclass(frozen=True)
class Change:
    """An outcome that is not the expected one."""

    result: Result
    dynamic: str
    """The dynamic subtest that changed, or "" for the subtest as a whole."""
    outcome: str
    expected: str

    @property
    def name(self) -> str:
        return f"{self.result.name}@{self.dynamic}" if self.dynamic else self.result.name

    @property
    def needs_entry(self) -> bool:
        """Whether the fails file would need a line, and not just lose one, to expect this."""
        return self.outcome not in (PASS, _ABSENT)

    def cause(self) -> str:
        return self.result.cause(self.dynamic)

    def __str__(self) -> str:
        difference = f"{self.outcome}, expected {self.expected}"
        return f"{self.dynamic}: {difference}" if self.dynamic else difference


class Expectations:
    def __init__(self, folder: Path, machine: str, catalogue: Collection[str]) -> None:
        known = set(catalogue)
        self.fails_file = folder / f"{machine}-fails.txt"
        self._outcomes = _outcomes(self.fails_file, known)
        self.flakes = _matching(folder / f"{machine}-flakes.txt", known)
        kernel = machine.rpartition("-")[2]
        self.not_run = _matching(folder / f"{machine}-skips.txt", known)
        self.not_run |= _matching(folder / f"all-{kernel}-skips.txt", known)

    def changes(self, result: Result) -> list[Change]:
        """How the subtest, and then each of its dynamic subtests, differs from the files."""
        listed = dict(self._outcomes.get(result.name, {}))
        whole = listed.pop("", PASS)
        # A flake may pass or fail. That does not excuse a skip, a hang, a crash or a warning.
        varying = {PASS, FAIL} if result.name in self.flakes else set()
        changes = []
        if result.outcome not in {whole, *varying}:
            changes.append(Change(result, "", result.outcome, whole))

        if changes and result.outcome == SKIP:
            # One line for the whole subtest will cover the skips of its dynamic subtests.
            return changes
        unlisted = SKIP if result.outcome == SKIP else PASS
        if whole not in (PASS, SKIP) and set(listed.values()) <= {SKIP}:
            # The file expects a failure, and does not say of which dynamic subtests.
            varying |= {PASS, FAIL, whole}
        for dynamic in {**result.dynamic, **listed}:
            outcome, expected = result.dynamic.get(dynamic, _ABSENT), listed.get(dynamic, unlisted)
            if outcome != expected and not {outcome, expected} <= varying:
                changes.append(Change(result, dynamic, outcome, expected))
        return changes

    def allow(self, result: Result) -> bool:
        return not self.changes(result)
