# SPDX-License-Identifier: GPL-2.0-or-later
"""Findings as text, as JSON and as a chart."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from html import escape

from .findings import Finding, Goal, Row

Results = Mapping[str, Sequence[Finding]]

_LINE, _LABELS, _BARS, _COLUMN, _COLUMNS = 15, 80, 250, 400, 2


def _number(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"


def text(finding: Finding) -> str:
    if isinstance(finding, Goal):
        verdict = "met   " if finding.met else "MISSED"
        wanted = f"{finding.relation} {finding.limit:g}"
        return f"  {verdict} {finding.title}: {_number(finding.value)} (goal: {wanted})"
    ours = next(iter(finding.figures.values())).median
    lines = [f"  {finding.title}, {finding.unit}"]
    for index, (name, figure) in enumerate(finding.figures.items()):
        spread = f"{_number(figure.low)} to {_number(figure.high)}"
        ratio = f"ratio {_number(ours / figure.median)}" if index and figure.median else ""
        lines.append(f"      {name:11}{_number(figure.median):>7}   {spread:18}{ratio}".rstrip())
    return "\n".join(lines)


def as_json(results: Results) -> str:
    topics = {
        topic: {
            "rows": [asdict(row) for row in found if isinstance(row, Row)],
            "goals": [{**asdict(g), "met": g.met} for g in found if isinstance(g, Goal)],
        }
        for topic, found in results.items()
    }
    return json.dumps(topics, indent=1) + "\n"


def _bars(row: Row) -> Iterator[str]:
    scale = _BARS / (max(figure.high for figure in row.figures.values()) or 1)
    yield f'<text font-weight="bold">{escape(f"{row.title}, {row.unit}")}</text>'
    for index, (name, figure) in enumerate(row.figures.items()):
        y = (index + 1) * _LINE
        low, high = (_LABELS + value * scale for value in (figure.low, figure.high))
        yield (
            f'<text y="{y}">{escape(name)}</text>'
            f'<rect x="{_LABELS}" y="{y - 10}" width="{figure.median * scale:.1f}" height="12" '
            f'fill="{"#aaa" if index else "#38c"}"/>'
            f'<path d="M{low:.1f} {y - 4}H{high:.1f}" stroke="black"/>'
            f'<text x="{high + 5:.1f}" y="{y}">{_number(figure.median)}</text>'
        )


def chart(results: Results) -> str:
    """A bar for each median that has another beside it, and a line for its spread."""
    rows = [row for found in results.values() for row in found if isinstance(row, Row)]
    rows = [row for row in rows if len(row.figures) > 1]
    per_column = sum(len(row.figures) + 2 for row in rows) / _COLUMNS
    groups, column, line, tallest = [], 0, 0, 0
    for row in rows:
        if line >= per_column:
            column, line = column + 1, 0
        place = f"translate({10 + column * _COLUMN} {(line + 1.5) * _LINE})"
        groups.append(f'<g transform="{place}">{"".join(_bars(row))}</g>\n')
        line += len(row.figures) + 2
        tallest = max(tallest, line)
    return (
        "<!-- SPDX-License-Identifier: GPL-2.0-or-later -->\n"
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_COLUMNS * _COLUMN}" '
        f'height="{(tallest + 1) * _LINE}" font-family="sans-serif" font-size="11">\n'
        f'<rect width="100%" height="100%" fill="white"/>\n{"".join(groups)}</svg>\n'
    )
