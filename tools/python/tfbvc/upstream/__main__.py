# SPDX-License-Identifier: GPL-2.0-or-later
"""The command line, the progress and the verdict."""

import sys
from contextlib import closing, redirect_stdout
from pathlib import Path

from .. import paths
from ..build import files, goals, scheduler
from ..errors import Failure, run_main
from ..progress import Progress
from ..vm import arguments, boards
from . import expectations, guest, kwin, mutter, system, table
from .expectations import Outcomes
from .suite import Suite

_SUITES = {suite.name: suite for suite in (kwin.SUITE, mutter.SUITE)}
_LOGS = paths.BUILD / "upstream"


def _chosen() -> list[Suite]:
    parser = arguments.Parser(prog="python3 -m tfbvc.upstream")
    parser.add_argument("--only", default="", metavar="SUITES", help="kwin, mutter or both")
    names = parser.parse_args().only.split() or list(_SUITES)
    for name in names:
        if name not in _SUITES:
            raise Failure(f"unknown suite '{name}'; there are {' and '.join(_SUITES)}")
    return [_SUITES[name] for name in dict.fromkeys(names)]


def _fails_file(suite: Suite, display: str) -> Path:
    return guest.SCRIPTS / f"xfails/{suite.name}-{display}-fails.txt"


def _build(suites: list[Suite]) -> None:
    with redirect_stdout(sys.stderr):
        goals.build(boards.goals("vkms", guest.KERNEL))
        scheduler.build([system.PACKED, *(suite.built for suite in suites)])


def _run(suite: Suite, display: str) -> Outcomes:
    folder = files.empty_folder(_LOGS / f"{suite.name}-{display}")
    words = guest.command(suite, display, folder, suite.programs(suite.build))
    progress = Progress()
    progress.line(f"Running the tests of {suite.name} {suite.version} on {display}")
    results: dict[str, str] = {}
    try:
        with closing(guest.run(words, folder)) as run:
            for name, outcome in run:
                results[name] = outcome
                progress.status(lambda: f"  ...  {len(results)} results")
    finally:
        progress.clear()
    if not results:
        raise Failure(f"no test reported a result: see {paths.shown(folder)}")
    return results


def main() -> int:
    suites = _chosen()
    # A mistake in a list is reported before the long part begins.
    listed = {
        (suite, display): expectations.read(_fails_file(suite, display))
        for suite in suites
        for display in suite.boards
    }
    _build(suites)

    changes: list[str] = []
    for suite in suites:
        results = {display: _run(suite, display) for display in suite.boards}
        text = table.side_by_side(f"{suite.name} {suite.version}", results)
        (_LOGS / f"{suite.name}.txt").write_text(text)
        print(f"\n{text}", flush=True)
        for display, outcomes in results.items():
            found = expectations.changes(outcomes, listed[suite, display])
            changes += [f"{suite.name} on {display}: {change}" for change in found]
    for change in changes:
        print(f"changed: {change}")
    print(f"{len(changes)} changed. See {paths.shown(_LOGS)}")
    return 1 if changes else 0


run_main("tfbvc", main)
