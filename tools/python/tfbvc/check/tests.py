# SPDX-License-Identifier: GPL-2.0-or-later
"""make test: builds, then runs the suites one at a time, since some measure time."""

import argparse
import os
import signal
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from fnmatch import fnmatchcase

from .. import paths
from ..build import goals
from ..errors import Failure, run_main
from ..progress import Progress
from . import suites, tap
from .suites import Suite

_QUICK_TIMEOUT_SECONDS = 600
_FULL_TIMEOUT_SECONDS = 3600
_POLL_SECONDS = 0.2
_EXCERPT_LINES = 30


def _read_report(suite: Suite) -> tap.Report:
    report = tap.Report()
    for line in suites.log_path(suite.name).read_text(errors="replace").splitlines():
        report.read(line)
    return report


def _describe(suite: Suite) -> str:
    report = _read_report(suite)
    return f"  ...   {suite.name}: {report.passed} of {report.planned or '?'} passed"


def run_suite(suite: Suite, timeout_seconds: float, progress: Progress) -> tap.Report:
    log = suites.log_path(suite.name)
    log.parent.mkdir(parents=True, exist_ok=True)
    deadline = time.monotonic() + timeout_seconds
    with log.open("wb") as output:
        process = subprocess.Popen(
            suite.command,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            cwd=paths.CHECKOUT,
            env={**os.environ, "PYTHONPATH": str(paths.CHECKOUT / "tools/python")},
            start_new_session=True,
        )
    try:
        while process.poll() is None and time.monotonic() < deadline:
            progress.status(lambda: _describe(suite))
            time.sleep(_POLL_SECONDS)
        status = process.poll()
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()

    report = _read_report(suite)
    if status is None:
        report.failures.append(f"the program timed out after {timeout_seconds:g} s")
    else:
        report.finish(status)
    return report


def _excerpt(suite: Suite) -> list[str]:
    """The lines up to the first failure, where its reason is; or else the last ones."""
    lines = suites.log_path(suite.name).read_text(errors="replace").splitlines()
    end = next((i + 1 for i, line in enumerate(lines) if line.startswith("not ok")), len(lines))
    start = next((i + 1 for i in reversed(range(end)) if lines[i].startswith("ok ")), 0)
    return lines[start:end][-_EXCERPT_LINES:]


def run_suites(chosen: Sequence[Suite]) -> int:
    progress = Progress()
    passed = failed = 0
    for suite in chosen:
        started = time.monotonic()
        timeout = _QUICK_TIMEOUT_SECONDS if suite.quick else _FULL_TIMEOUT_SECONDS
        report = run_suite(suite, timeout, progress)
        passed += report.passed
        failed += len(report.failures)

        count = f"{report.passed} of {report.passed + len(report.failures)}"
        verdict = "FAIL" if report.failures else "ok  "
        progress.line(f"  {verdict}  {suite.name}: {count} ({time.monotonic() - started:.0f} s)")
        if report.failures:
            for line in _excerpt(suite):
                progress.line(f"        | {line}")
            for failure in report.failures:
                progress.line(f"        failed: {failure}")
            progress.line(f"        log: {paths.shown(suites.log_path(suite.name))}")
    progress.line(f"{passed} passed, {failed} failed")
    return 1 if failed else 0


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m tfbvc.check.tests")
    parser.add_argument("--all", action="store_true", help="run the slow suites too")
    parser.add_argument("--only", default="", metavar="PATTERN", help="part of a suite's name")
    given = parser.parse_args()

    # Everything at once if it will all be needed, so that the steps overlap.
    goals.build(["selftests"] if given.only else goals.DEFAULT)
    available = [suite for suite in suites.find() if suite.quick or given.all]
    chosen = [suite for suite in available if fnmatchcase(suite.name, f"*{given.only}*")]
    if not chosen:
        names = ", ".join(suite.name for suite in available)
        raise Failure(f"no suite matches '{given.only}'; there are {names}")
    goals.build({goal for suite in chosen for goal in suite.goals})
    return run_suites(chosen)


if __name__ == "__main__":
    run_main("tfbvc", main)
