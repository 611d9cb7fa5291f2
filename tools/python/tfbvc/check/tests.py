# SPDX-License-Identifier: GPL-2.0-or-later
"""make test: builds, then runs the suites."""

import argparse
import os
import signal
import subprocess
import textwrap
import time
from collections.abc import Callable, Generator, Mapping, Sequence
from contextlib import closing, suppress
from fnmatch import fnmatchcase

from .. import accel, paths
from ..build import goals
from ..build.sandbox import CPUS
from ..errors import Failure, run_main
from ..progress import Progress
from . import suites, tap
from .suites import Suite

_QUICK_TIMEOUT_SECONDS = 600
_FULL_TIMEOUT_SECONDS = 3600
# Each may have a guest or two in memory.
_MAX_AT_ONCE = 4
_POLL_SECONDS = 0.2
_EXCERPT_LINES = 30


def _read_report(suite: Suite) -> tap.Report:
    report = tap.Report()
    for line in suites.log_path(suite.name).read_text(errors="replace").splitlines():
        report.read(line)
    return report


class _Run:
    def __init__(self, suite: Suite, timeout_seconds: float) -> None:
        self.suite = suite
        self._timeout_seconds = timeout_seconds
        self._started = time.monotonic()
        log = suites.log_path(suite.name)
        log.parent.mkdir(parents=True, exist_ok=True)
        with log.open("wb") as output:
            self._process = subprocess.Popen(
                suite.command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                cwd=paths.CHECKOUT,
                env={**os.environ, "PYTHONPATH": str(paths.CHECKOUT / "tools/python")},
                start_new_session=True,
            )

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def describe(self) -> str:
        report = _read_report(self.suite)
        return f"{self.suite.name}: {report.passed} of {report.planned or '?'} passed"

    def is_over(self) -> bool:
        return self._process.poll() is not None or self.seconds > self._timeout_seconds

    def end(self) -> tap.Report:
        """Kills whatever is left of it."""
        status = self._process.poll()
        with suppress(ProcessLookupError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()

        report = _read_report(self.suite)
        if status is None:
            report.failures.append(f"the program timed out after {self._timeout_seconds:g} s")
        else:
            report.finish(status)
        return report


def _timeout_seconds(suite: Suite) -> float:
    return _QUICK_TIMEOUT_SECONDS if suite.quick else _FULL_TIMEOUT_SECONDS


def outcomes(
    chosen: Sequence[Suite],
    progress: Progress,
    timeout_seconds: Callable[[Suite], float] = _timeout_seconds,
) -> Generator[tuple[Suite, tap.Report, float], None, None]:
    """Runs a suite on each CPU, and then those that need the machine to themselves."""
    pending = sorted(chosen, key=lambda suite: suite.alone)
    running: list[_Run] = []
    try:
        while pending or running:
            while pending and len(running) < (1 if pending[0].alone else min(CPUS, _MAX_AT_ONCE)):
                suite = pending.pop(0)
                running.append(_Run(suite, timeout_seconds(suite)))
            progress.status(lambda: "  ...   " + " | ".join(run.describe() for run in running))
            time.sleep(_POLL_SECONDS)
            for run in [run for run in running if run.is_over()]:
                running.remove(run)
                yield run.suite, run.end(), run.seconds
    finally:
        for run in running:
            run.end()


def _excerpt(suite: Suite) -> list[str]:
    """The lines up to the first failure, where its reason is; or else the last ones."""
    lines = suites.log_path(suite.name).read_text(errors="replace").splitlines()
    end = next((i + 1 for i, line in enumerate(lines) if line.startswith("not ok")), len(lines))
    start = next((i + 1 for i in reversed(range(end)) if lines[i].startswith("ok ")), 0)
    return lines[start:end][-_EXCERPT_LINES:]


def _print_outcome(progress: Progress, suite: Suite, report: tap.Report, seconds: float) -> None:
    count = f"{report.passed} of {report.passed + len(report.failures)}"
    verdict = "FAIL" if report.failures else "ok  "
    progress.line(f"  {verdict}  {suite.name}: {count} ({seconds:.0f} s)")
    if report.failures:
        for line in _excerpt(suite):
            progress.line(f"        | {line}")
        for failure in report.failures:
            progress.line(f"        failed: {failure}")
        progress.line(f"        log: {paths.shown(suites.log_path(suite.name))}")


def _print_reasons(
    progress: Progress, names: Sequence[str], missing: Mapping[str, Failure]
) -> None:
    reasons = {missing[name]: name for name in reversed(names) if name in missing}
    for reason, name in reasons.items():
        progress.line(textwrap.indent(f"{name} could not be built: {reason}", 8 * " "))


def run_suites(chosen: Sequence[Suite], missing: Mapping[str, Failure]) -> int:
    """`missing` has the goals that could not be built. A suite that needs one of them fails."""
    progress = Progress()
    blocked = [suite for suite in chosen if missing.keys() & suite.goals]
    passed, failed = 0, len(blocked)
    with closing(outcomes([suite for suite in chosen if suite not in blocked], progress)) as ended:
        for suite, report, seconds in ended:
            passed += report.passed
            failed += len(report.failures)
            _print_outcome(progress, suite, report, seconds)
            if report.failures:
                _print_reasons(progress, suite.partial_goals, missing)
    for suite in blocked:
        progress.line(f"  FAIL  {suite.name}: not run")
        _print_reasons(progress, suite.goals, missing)
    progress.line(f"{passed} passed, {failed} failed")
    return 1 if failed else 0


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m tfbvc.check.tests")
    parser.add_argument("--all", action="store_true", help="run the slow suites too")
    parser.add_argument("--only", default="", metavar="PATTERN", help="part of a suite's name")
    given = parser.parse_args()

    accel.choose_for_children()
    # Everything at once if it will all be needed, so that the steps overlap.
    missing = goals.build_available(["selftests"] if given.only else goals.DEFAULT)
    available = [suite for suite in suites.find() if suite.quick or given.all]
    chosen = [suite for suite in available if fnmatchcase(suite.name, f"*{given.only}*")]
    if not chosen:
        names = ", ".join(suite.name for suite in available)
        raise Failure(f"no suite matches '{given.only}'; there are {names}")
    wanted = {goal for suite in chosen for goal in (*suite.goals, *suite.partial_goals)}
    missing |= goals.build_available(wanted - missing.keys())
    return run_suites(chosen, missing)


if __name__ == "__main__":
    run_main("tfbvc", main)
