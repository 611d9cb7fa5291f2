# SPDX-License-Identifier: GPL-2.0-or-later
"""The command line, the progress and the verdict."""

import argparse
import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import closing, redirect_stdout
from pathlib import Path

from .. import accel, paths, tutorial
from ..build import disks, files, goals
from ..errors import Failure, run_main
from ..progress import Progress
from ..vm import arguments
from . import expectations, guests, reports, selection
from .expectations import Expectations
from .machines import Machine
from .results import OUTCOMES, Result


def _parse() -> argparse.Namespace:
    parser = arguments.Parser(prog="python3 -m tfbvc.igt")
    add = parser.add_argument
    add("--board", default="c80")
    add("--kernel", default="mainline")
    add("--tutorial", type=tutorial.parse_step, metavar="STEP", help="as the launcher's option")
    add("--tests", default="core", help="lists, files or patterns")
    add("--shard", default="1/1", metavar="I/N")
    add("--limit", type=arguments.seconds, default=120, metavar="SECONDS", help="for each subtest")
    add("--deterministic", action="store_true", help="as the launcher's option")
    add("--smallest", action="store_true", help="use each monitor's smallest mode")
    add("--xfails", type=Path, default=expectations.FOLDER, metavar="DIR")
    add("--tap", action="store_true", help="report in TAP")
    return parser.parse_args()


def _line(number: int, total: int, result: Result, expected: Expectations, tap: bool) -> str:
    changes = expected.changes(result)
    change = "; ".join(map(str, changes))
    if tap and not changes:
        return f"ok {number} {result.name}: {result.outcome}"
    if tap:
        return f"# {changes[0].cause()}\nnot ok {number} {result.name}: {change}"
    line = f"{number:{len(str(total)) + 2}}/{total}  {result.outcome:7} {result.name}"
    return f"{line} ({result.seconds:.1f} s)" + (f"  CHANGED: {change}" if changes else "")


def _sum_up(results: Sequence[Result], expected: Expectations, folder: Path) -> int:
    changed = [result for result in results if not expected.allow(result)]
    changes = [change for result in changed for change in expected.changes(result)]
    for change in changes:
        cause = f": {change.cause()[:160]}" if change.needs_entry else ""
        print(f"changed: {change.name},{change.outcome}{cause}")
    if lines := reports.suggestions(changes):
        (folder / "new-fails.txt").write_text(lines)
        print(f"new-fails.txt has lines for {paths.shown(expected.fails_file)}")
    counts = Counter(result.outcome for result in results)
    tally = ", ".join(f"{counts[outcome]} {outcome}" for outcome in OUTCOMES if counts[outcome])
    print(f"{tally or 'Nothing to run'}; {len(changed)} changed. See {paths.shown(folder)}")
    return 1 if changed else 0


def main() -> int:
    given = _parse()
    accel.choose_for_children()
    machine = Machine(given.board, given.kernel, given.tutorial, given.smallest)
    index, count = selection.parse_shard(given.shard)
    with redirect_stdout(sys.stderr):
        goals.build(machine.goals)

    catalogue = disks.IGT_CATALOGUE.read_text().split()
    expected = Expectations(given.xfails, machine.name, catalogue)
    chosen = selection.select(given.tests, catalogue)
    wanted = [name for name in chosen if name not in expected.not_run]
    if not wanted:
        raise Failure(f"the skips files leave out all of '{given.tests}'")
    names = selection.shard(wanted, index, count)

    run_name = machine.name + (f"-{index}-of-{count}" if count > 1 else "")
    folder = files.empty_folder(paths.BUILD / "igt" / run_name)
    progress = Progress()
    title = (
        f"{run_name}: {len(names)} subtests; the skips file leaves out {len(chosen) - len(wanted)}"
    )
    progress.line(f"1..{len(names)}" if given.tap else title)

    def tick(doing: str, seconds: float) -> None:
        progress.status(lambda: f"  ...  {doing} ({seconds:.0f} s)")

    words = machine.launcher_words() + (["--deterministic"] if given.deterministic else [])
    results: list[Result] = []
    try:
        with closing(guests.run(names, words, folder, given.limit, tick)) as run:
            for result in run:
                results.append(result)
                progress.line(_line(len(results), len(names), result, expected, given.tap))
    finally:
        # An interrupted run keeps what it has.
        progress.clear()
        reports.write_junit(folder / "junit.xml", run_name, results, expected)
        reports.write_table(folder / "results.csv", results)
        reports.write_dynamic_table(folder / "dynamic.csv", results)
    return _sum_up(results, expected, folder)


run_main("tfbvc", main)
