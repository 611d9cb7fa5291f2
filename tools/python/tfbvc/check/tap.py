# SPDX-License-Identifier: GPL-2.0-or-later
"""Reads the Test Anything Protocol (TAP) strictly: SKIP, TODO and XFAIL count as failures."""

import re

_PLAN = re.compile(r"1\.\.(\d+)")
_RESULT = re.compile(r"(ok|not ok)\b\s*\d*\s*(?:- )?(.*)")
_DIRECTIVE = re.compile(r"(?<!\\)#\s*(SKIP|TODO|XFAIL)", re.IGNORECASE)


class Report:
    """The results of one program. Indented lines (subtests) are ignored: their parent sums up."""

    def __init__(self) -> None:
        self.passed = 0
        self.failures: list[str] = []
        self.planned: int | None = None
        self._results = 0

    def read(self, line: str) -> None:
        line = line.rstrip()
        if plan := _PLAN.match(line):
            self.planned = int(plan[1])
        elif line.startswith("Bail out!"):
            self.failures.append(line)
        elif result := _RESULT.fullmatch(line):
            self._results += 1
            if result[1] == "ok" and not _DIRECTIVE.search(result[2]):
                self.passed += 1
            else:
                self.failures.append(result[2] or f"test {self._results}")

    def finish(self, status: int) -> None:
        """Add one more failure if the program broke its plan, or failed with no failed test."""
        problems = []
        if self.planned is None:
            problems.append("printed no plan")
        elif self.planned == 0:
            problems.append("planned no tests")
        elif self.planned != self._results:
            problems.append(f"ran {self._results} of {self.planned} tests")
        if status and (problems or not self.failures):
            problems.append(f"ended with status {status}")
        if problems:
            self.failures.append(f"the program {' and '.join(problems)}")
