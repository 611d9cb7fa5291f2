#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs, in the guest, the test programs that a JSON file lists. Each program reports in TAP.

This script prints "PROGRAM@CASE,OUTCOME" for each case, and "PROGRAM,OUTCOME" if a program goes
wrong outside its cases. A program's own output goes to PROGRAM.log.
"""

import contextlib
import json
import os
import re
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

_LIMIT_SECONDS = 300
_SKIP_STATUS = 77
# GLib leaves out the number when an assertion fails, and then adds the message after " - ".
_CASE = re.compile(r"^(not )?ok (?:\d+ )?(?:- )?(.+?)(?: - .*| # (SKIP|TODO)\b.*)?$", re.MULTILINE)


def reported_cases(output: str) -> dict[str, str]:
    """Return the outcome of each case in a program's TAP output."""
    cases: dict[str, str] = {}
    for failed, name, directive in _CASE.findall(output):
        # Qt may report a case more than once. A later pass must not hide the earlier result.
        if cases.get(name, "Pass") == "Pass":
            cases[name] = "Skip" if directive else "Fail" if failed else "Pass"
    return cases


def _ending(status: int) -> str:
    killed = status < 0 or status > 128
    return "Crash" if killed else {0: "Pass", _SKIP_STATUS: "Skip"}.get(status, "Fail")


@dataclass(frozen=True)
class Program:
    name: str
    command: list[str]
    env: dict[str, str]
    uses_glib: bool

    def _run(self, options: Sequence[str] = ()) -> tuple[str, str]:
        """Run the program once. Return how it ended, and what it printed."""
        command = [*self.command, *options]
        with Path(f"{self.name}.log").open("a+", errors="replace") as log:
            print("$", *command, file=log, flush=True)
            start = log.tell()
            process = subprocess.Popen(
                command, env=os.environ | self.env, stdout=log, stderr=log, process_group=0
            )
            try:
                ending = _ending(process.wait(_LIMIT_SECONDS))
            except subprocess.TimeoutExpired:
                ending = "Timeout"
            # A client that the program left behind could hold the card.
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
            log.seek(start)
            return ending, log.read()

    def _after_abort(self, ending: str, cases: dict[str, str]) -> str:
        """Add the cases that a GLib program did not reach: its first failed assertion aborts it.

        Returns how the last run ended.
        """
        names = re.findall(r"^(?:# )?(/\S+)$", self._run(["-l"])[1], re.MULTILINE)
        latest = dict(cases)
        while pending := [name for name in names if name not in cases]:
            if "Fail" not in latest.values():
                # A crash or a hang reports nothing, so its case is the first without a result.
                cases[pending.pop(0)] = "Fail" if ending == "Pass" else ending
                if not pending:
                    return "Pass"
            ending, output = self._run([word for name in pending for word in ("-p", name)])
            latest = {name: got for name, got in reported_cases(output).items() if name in pending}
            cases |= latest
        return "Pass" if "Fail" in latest.values() else ending

    def results(self) -> Iterator[tuple[str, str]]:
        ending, output = self._run()
        cases = reported_cases(output)
        if self.uses_glib and ending not in ("Pass", "Skip"):
            ending = self._after_abort(ending, cases)
        elif ending == "Fail" and "Fail" in cases.values():
            ending = "Pass"
        for case, outcome in cases.items():
            yield f"{self.name}@{case}", outcome
        if ending != "Pass" or not cases:
            yield self.name, "Fail" if ending == "Pass" else ending


def main() -> None:
    for fields in json.loads(Path(sys.argv[1]).read_text()):
        for name, outcome in Program(**fields).results():
            print(f"{name},{outcome}", flush=True)


if __name__ == "__main__":
    main()
