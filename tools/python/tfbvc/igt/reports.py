# SPDX-License-Identifier: GPL-2.0-or-later
"""The files that sum up a run."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree

from .expectations import NO_REASON, Expectations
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
        if not expected.allow(result):
            message = f"{result.outcome}, expected {expected.outcome(result.name)}"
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


def suggestions(changed: Sequence[Result]) -> str:
    """Lines for a fails file, grouped by what the subtests gave as the cause."""
    groups: dict[str, list[Result]] = defaultdict(list)
    for result in changed:
        if result.outcome != PASS:
            groups[result.cause()].append(result)
    return "".join(
        f"\n{NO_REASON}: {cause}\n" + "".join(f"{r.name},{r.outcome}\n" for r in group)
        for cause, group in groups.items()
    )
