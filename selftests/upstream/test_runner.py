# SPDX-License-Identifier: GPL-2.0-or-later
"""make upstream: how it reads the programs' results and judges them. No case needs a guest."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from tfbvc.errors import Failure
from tfbvc.upstream import expectations, guest, table

# This program behaves like one of GLib's. Its cases are its arguments up to "--", and each case
# does what its name says.
LIKE_GLIB = """
cases=
while [ "$1" != -- ]; do cases="$cases $1"; shift; done
shift
if [ "$1" = -l ]; then printf '# %s\\n' $cases; exit; fi
if [ "$1" = -p ]; then cases=$(echo "$*" | sed 's/-p//g'); fi
for case in $cases; do
    case $case in
    /assert*) echo "not ok $case - ERROR: a - b"; echo 'Bail out!'; kill -ABRT $$;;
    /crash*) kill -SEGV $$;;
    /skip*) echo "ok 1 $case # SKIP no reason";;
    *) echo "ok 1 $case";;
    esac
done
"""


class InFolder(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)


class Programs(InFolder):
    def results(self, script: str, *words: str, uses_glib: bool = False) -> list[str]:
        command = ["sh", "-c", script, "sh", *words, "--"]
        program = {"name": "p", "command": command, "env": {}, "uses_glib": uses_glib}
        (self.folder / "programs.json").write_text(json.dumps([program]))
        runner = [sys.executable, guest.SCRIPTS / "run_programs.py", "programs.json"]
        return subprocess.check_output(runner, cwd=self.folder, text=True).splitlines()

    def test_the_cases_after_an_assertion_or_a_crash_still_run(self) -> None:
        cases = ("/assert", "/good", "/crash", "/skip", "/assert2", "/crash2")
        outcomes = ("Fail", "Pass", "Crash", "Skip", "Fail", "Crash")
        self.assertEqual(
            self.results(LIKE_GLIB, *cases, uses_glib=True),
            [f"p@{case},{outcome}" for case, outcome in zip(cases, outcomes, strict=True)],
        )

    def test_a_crash_after_the_last_case_is_the_programs(self) -> None:
        results = self.results(f"{LIKE_GLIB} kill -SEGV $$", "/good", uses_glib=True)
        self.assertEqual(results, ["p@/good,Pass", "p,Crash"])

    def test_a_program_that_reports_no_case_never_passes(self) -> None:
        for script, outcome in (("true", "Fail"), ("exit 77", "Skip"), ("kill $$", "Crash")):
            for uses_glib in (False, True):
                self.assertEqual(self.results(script, uses_glib=uses_glib), [f"p,{outcome}"])

    def test_qts_rows_keep_their_names_and_their_first_failure(self) -> None:
        lines = ("ok 1 - a(x + y)", "not ok 2 - b()", "ok 3 - b()", "ok 4 - c() # SKIP why")
        results = self.results('printf "%s\\n" "$@"; exit 1', *lines)
        self.assertEqual(results, ["p@a(x + y),Pass", "p@b(),Fail", "p@c(),Skip"])


class Verdict(InFolder):
    def read(self, text: str) -> expectations.Outcomes:
        (self.folder / "fails.txt").write_text(text)
        return expectations.read(self.folder / "fails.txt")

    def test_a_new_skip_a_new_pass_and_a_lost_case_are_changes(self) -> None:
        listed = self.read("# Why.\nmended,Fail\nlost,Skip\nas listed,Fail\n")
        results = {"good": "Pass", "new": "Skip", "mended": "Pass", "as listed": "Fail"}
        self.assertEqual(
            expectations.changes(results, listed),
            [
                "new: Skip, expected Pass",
                "mended: Pass, expected Fail",
                "lost: Absent, expected Skip",
            ],
        )

    def test_a_bad_entry_is_refused_with_its_line(self) -> None:
        for text in ("\na,Fail", "# Why.\na,Pass", "# Why.\nFail", "# Why.\na,Fail\na,Skip"):
            with self.assertRaisesRegex(Failure, r"fails\.txt:[23]: "):
                self.read(text)

    def test_the_committed_lists_are_well_formed(self) -> None:
        paths = sorted((guest.SCRIPTS / "xfails").glob("*"))
        self.assertTrue(paths)
        for path in paths:
            self.assertTrue(expectations.read(path), path)

    def test_the_table_shows_a_case_that_only_one_display_has(self) -> None:
        text = table.side_by_side("title", {"x": {"a": "Pass", "b": "Fail"}, "y": {"a": "Pass"}})
        self.assertEqual(
            [" ".join(line.split()) for line in text.splitlines()],
            ["x y title", "Pass Pass a", "Fail - b", "1 1 Pass in all", "1 0 Fail in all"],
        )

    def test_an_unknown_suite_is_refused(self) -> None:
        command = [sys.executable, "-m", "tfbvc.upstream", "--only=kwin weston"]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 1)
        self.assertEqual(done.stderr, "tfbvc: unknown suite 'weston'; there are kwin and mutter\n")
