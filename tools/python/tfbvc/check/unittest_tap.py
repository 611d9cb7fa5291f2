# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs one file of unittest cases, and reports in TAP."""

import sys
import unittest
from collections.abc import Iterator
from pathlib import Path


def _cases(suite: unittest.TestSuite) -> Iterator[unittest.TestCase]:
    for item in suite:
        if isinstance(item, unittest.TestSuite):
            yield from _cases(item)
        else:
            yield item


def main(path: Path) -> None:
    cases = list(_cases(unittest.defaultTestLoader.discover(str(path.parent), path.name)))
    print(f"1..{len(cases)}", flush=True)
    for number, case in enumerate(cases, 1):
        result = unittest.TestResult()
        unittest.TestSuite([case]).run(result)
        for where, trace in (*result.errors, *result.failures):
            print("\n".join(f"# {line}" for line in [str(where), *trace.splitlines()]))
        verdict = "ok" if result.wasSuccessful() and not result.expectedFailures else "not ok"
        skip = " # SKIP" if result.skipped else ""
        print(f"{verdict} {number} {case.id().partition('.')[2]}{skip}", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
