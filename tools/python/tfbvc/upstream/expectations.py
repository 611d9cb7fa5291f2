# SPDX-License-Identifier: GPL-2.0-or-later
"""Expected results. As for IGT, a file lists what does not pass, each entry under its reason."""

from collections.abc import Mapping
from pathlib import Path

from ..errors import Failure
from ..igt.expectations import _entries
from ..igt.results import OUTCOMES, PASS

ABSENT = "Absent"
"""The outcome of a case that did not run."""

Outcomes = Mapping[str, str]
"""The outcome of each case, by name."""


def read(path: Path) -> Outcomes:
    allowed = [outcome for outcome in OUTCOMES if outcome != PASS]
    listed: dict[str, str] = {}
    for entry, where in _entries(path):
        name, _, outcome = entry.rpartition(",")
        if not name or outcome not in allowed:
            raise Failure(f"{where}: expected NAME,{'|'.join(allowed)}")
        if name in listed:
            raise Failure(f"{where}: '{name}' is listed twice")
        listed[name] = outcome
    return listed


def changes(results: Outcomes, listed: Outcomes) -> list[str]:
    """Describe each result that is not the expected one, and each listed case that did not run."""
    return [
        f"{name}: {outcome}, expected {expected}"
        for name in {**results, **listed}
        if (outcome := results.get(name, ABSENT)) != (expected := listed.get(name, PASS))
    ]
