# SPDX-License-Identifier: GPL-2.0-or-later
"""Derives each step of the tutorial's driver from its one source, which is the last step.

Steps only add code, so an earlier step is the source without the lines of later steps. Three
kinds of comment say which step adds a line. If several apply to a line, the latest step counts.

    /* Step N: Title */      Followed by a blank line, this heads a section of the file.
    /* Step N: Sentence. */  Followed by code, this covers that paragraph or function.
    code  /* step N */       This covers its own line.
"""

import difflib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from . import paths
from .build import files
from .errors import Failure

SOURCE = paths.CHECKOUT / "tutorial/c80.c"
STEPS = range(1, 7)
KERNEL = "mainline"
DRIVER = "c80"
"""The name of the module, and the name that DRM has for the driver."""
FIRST_WITH_A_MODE = 3

_LEADING_TAG = re.compile(r"(?<=/\* )Step (\d+): ")
_TRAILING_TAG = re.compile(r"\s*/\* step (\d+) \*/$")


@dataclass(frozen=True)
class _Line:
    number: int
    """The line's place in the source, which tells lines with equal text apart in a diff."""
    text: str
    """The line without its tag."""
    step: int
    section_step: int


def parse_step(text: str) -> int:
    if text not in map(str, STEPS):
        raise Failure(f"the tutorial's steps are {STEPS[0]} to {STEPS[-1]}, not {text!r}")
    return int(text)


def require_kernel(kernel: str | Path) -> None:
    if kernel != KERNEL:
        raise Failure(f"the tutorial's driver is written for the {KERNEL} kernel alone")


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip("\t"))


def _paragraph(lines: list[str], start: int) -> range:
    """A paragraph ends with its block, or at a blank line that is not inside a deeper block."""
    depth = _indent(lines[start])
    for end in range(start + 1, len(lines) - 1):
        if _indent(lines[end]) < depth if lines[end] else _indent(lines[end + 1]) <= depth:
            return range(start, end)
    return range(start, len(lines))


def _tagged_lines() -> Iterator[_Line]:
    lines = SOURCE.read_text().splitlines()
    steps = [STEPS[0]] * len(lines)
    section_step = STEPS[0]
    for number, line in enumerate(lines):
        if tag := _LEADING_TAG.search(line) or _TRAILING_TAG.search(line):
            step = int(tag[1])
            if step not in STEPS:
                raise Failure(f"{paths.shown(SOURCE)}:{number + 1}: there is no step {step}")
            if tag.re is _TRAILING_TAG:
                steps[number] = max(steps[number], step)
            elif any(lines[number + 1 : number + 2]):
                for covered in _paragraph(lines, number):
                    steps[covered] = max(steps[covered], step)
            else:
                section_step = step
            line = tag.re.sub("", line)
        yield _Line(number, line, max(steps[number], section_step), section_step)


def _kept_lines(step: int, last_section_step: int) -> list[_Line]:
    kept: list[_Line] = []
    for line in _tagged_lines():
        if line.step > step or line.section_step > last_section_step:
            continue
        # A paragraph that is left out would leave a blank line too many.
        if not line.text and (not kept[-1].text or kept[-1].text.endswith("{")):
            continue
        if line.text.startswith("}") and not kept[-1].text:
            kept.pop()
        kept.append(line)
    return kept


def code(step: int) -> str:
    return "".join(f"{line.text}\n" for line in _kept_lines(step, step))


def changes(step: int) -> str:
    """A diff of what the step adds to the sections that earlier steps began."""
    before, after = _kept_lines(step - 1, step - 1), _kept_lines(step, step - 1)
    lines, last_heading = [], None
    for hunk in difflib.SequenceMatcher(None, before, after, False).get_grouped_opcodes(1):
        # Like diff -p, name the function or the structure that the change is in. A change that
        # is a whole function needs no name.
        first = next(start for kind, _, _, start, _ in hunk if kind != "equal")
        heading = next(line.text for line in after[first::-1] if re.match(r"\w|/\*", line.text))
        lines.append("@@" if heading in (last_heading, after[first].text) else f"@@ {heading}")
        last_heading = heading
        for kind, _, _, start, end in hunk:
            lines += [(" " if kind == "equal" else "+") + line.text for line in after[start:end]]
    return "".join(f"{line}\n" for line in lines)


def folder(step: int) -> Path:
    return paths.BUILD / f"tutorial/step-{step}"


def write(step: int) -> None:
    """Fill the step's folder, for kbuild, for the documentation, and for the reader."""
    files.update(folder(step) / SOURCE.name, code(step).encode())
    files.update(folder(step) / "Kbuild", f"obj-m += {DRIVER}.o\n".encode())
    if step > STEPS[0]:
        files.update(folder(step) / "changes.diff", changes(step).encode())
