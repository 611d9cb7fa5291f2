# SPDX-License-Identifier: GPL-2.0-or-later
"""Puts the displays' results side by side."""

from collections import Counter
from collections.abc import Iterable, Mapping

from ..igt.results import OUTCOMES
from .expectations import Outcomes

_NOT_RUN = "-"


def _row(cells: Iterable[str], name: str) -> str:
    return "".join(f"{cell:9}" for cell in cells) + name


def side_by_side(title: str, displays: Mapping[str, Outcomes]) -> str:
    """Return a table with a column for each display, a row for each case, and then the totals."""
    columns = displays.values()
    names = sorted({name for results in columns for name in results})
    counts = [Counter(results.values()) for results in columns]
    rows = [_row(displays, title)]
    rows += [_row((results.get(name, _NOT_RUN) for results in columns), name) for name in names]
    rows += [
        _row((str(count[outcome]) for count in counts), f"{outcome} in all")
        for outcome in OUTCOMES
        if any(count[outcome] for count in counts)
    ]
    return "".join(f"{row}\n" for row in rows)
