# SPDX-License-Identifier: GPL-2.0-or-later
"""What a benchmark finds: rows of figures, and goals that are met or missed."""

import operator
import statistics
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

_RELATIONS = {"<": operator.lt, "<=": operator.le, ">=": operator.ge, ">": operator.gt}


@dataclass(frozen=True)
class Figure:
    median: float
    low: float
    high: float

    @staticmethod
    def of(samples: Iterable[float]) -> "Figure":
        values = list(samples)
        return Figure(statistics.median(values), min(values), max(values))


@dataclass(frozen=True)
class Row:
    title: str
    unit: str
    figures: Mapping[str, Figure]
    """By display. Ours comes first."""

    def __getitem__(self, display: str) -> float:
        return self.figures[display].median


@dataclass(frozen=True)
class Goal:
    title: str
    value: float
    relation: str
    limit: float

    @property
    def met(self) -> bool:
        return bool(_RELATIONS[self.relation](self.value, self.limit))


Finding = Row | Goal
