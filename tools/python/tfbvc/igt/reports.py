# SPDX-License-Identifier: GPL-2.0-or-later
"""The files that sum up a run."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree

from .expectations import NO_REASON, Change, Expectations
from .results import PASS, Result

_OUTPUT_CHARACTERS = 20000
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _text(raw: str) -> str:
    return _NOT_IN_XML.sub("?", raw)


def write_junit(path: Path, name: str, results: Sequence[Result], expected: Expectations) -> None:
    """A changed result is a failure, and an expected one other than a pass is a skip."""
    top = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(top, "testsuite", name=name, tests=str(len(results)))
    for result in results:
        program, _, subtest = result.name.partition("@")
        details = {"classname": program, "name": subtest or program}
        case = ElementTree.SubElement(suite, "testcase", details, time=f"{result.seconds:.3f}")
        if changes := expected.changes(result):
            message = _text("; ".join(map(str, changes)))
            failure = ElementTree.SubElement(case, "failure", message=message, type=result.outcome)
            failure.text = _text(result.output()[-_OUTPUT_CHARACTERS:])
        elif result.outcome != PASS:
            message = f"{result.outcome}, as expected: {result.cause()}"
            ElementTree.SubElement(case, "skipped", message=_text(message))
    suite.set("failures", str(len(suite.findall("*/failure"))))
    suite.set("skipped", str(len(suite.findall("*/skipped"))))
    suite.set("time", f"{sum(result.seconds for result in results):.3f}")
    ElementTree.indent(top)
    ElementTree.ElementTree(top).write(path, encoding="utf-8", xml_declaration=True)


def write_table(path: Path, results: Sequence[Result]) -> None:
    path.write_text("".join(f"{r.name},{r.outcome},{r.seconds:.2f}\n" for r in results))


def write_dynamic_table(path: Path, results: Sequence[Result]) -> None:
    rows = [(r.name, *dynamic) for r in results for dynamic in r.dynamic.items()]
    path.write_text("".join(f"{name}@{dynamic},{outcome}\n" for name, dynamic, outcome in rows))


def suggestions(changes: Sequence[Change]) -> str:
    """Lines for a fails file, grouped by what the subtests gave as the cause."""
    groups: dict[str, list[Change]] = defaultdict(list)
    for change in changes:
        if change.needs_entry:
            groups[change.cause()].append(change)
    return "".join(
        f"\n{NO_REASON}: {cause}\n" + "".join(f"{c.name},{c.outcome}\n" for c in group)
        for cause, group in groups.items()
    )
