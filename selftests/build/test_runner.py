# SPDX-License-Identifier: GPL-2.0-or-later
"""The test runner never counts a skip, a crash, a hang or a missing result as a pass."""

import contextlib
import io
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from tfbvc import paths
from tfbvc.check import suites, tests
from tfbvc.errors import Failure
from tfbvc.progress import Progress


def shell_suite(script, name="example", alone=False):
    return suites.Suite(name, ["sh", "-c", script], alone=alone)


class Runner(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        patch = mock.patch.object(paths, "BUILD", self.folder)
        patch.start()
        self.addCleanup(patch.stop)

    def outcome(self, tap, then="true", timeout=60):
        suite = shell_suite(f"printf '{tap}'; {then}")
        [(_, report, _)] = tests.outcomes([suite], Progress(), lambda _: timeout)
        return report.passed, report.failures

    def test_plan_may_come_first_or_last(self):
        self.assertEqual(self.outcome(r"1..2\nok 1 a\n# note\nok 2 - b\n"), (2, []))
        self.assertEqual(self.outcome(r"ok 1 a\n1..1\n"), (1, []))

    def test_failure_is_counted_once_by_name(self):
        self.assertEqual(self.outcome(r"1..2\nok 1 a\nnot ok 2 b\n", "exit 1"), (1, ["b"]))

    def test_skip_and_expected_failure_are_failures(self):
        for line in ("ok 1 a # SKIP no device", "ok 1 # skip", "ok 1 a # XFAIL", "not ok 1 # TODO"):
            passed, failures = self.outcome(rf"1..1\n{line}\n")
            self.assertEqual((passed, len(failures)), (0, 1), line)

    def test_missing_empty_or_unmet_plan_is_a_failure(self):
        self.assertEqual(self.outcome(r"ok 1\n"), (1, ["the program printed no plan"]))
        self.assertEqual(self.outcome(r"1..0\n"), (0, ["the program planned no tests"]))
        self.assertEqual(self.outcome(r"1..2\nok 1\n"), (1, ["the program ran 1 of 2 tests"]))

    def test_crash_after_the_last_result_is_a_failure(self):
        outcome = self.outcome(r"1..1\nok 1\n", "kill -KILL $$")
        self.assertEqual(outcome, (1, ["the program ended with status -9"]))

    def test_hang_is_a_failure(self):
        _, failures = self.outcome(r"1..1\nok 1\n", "sleep 600", timeout=0.5)
        self.assertEqual(failures, ["the program timed out after 0.5 s"])

    def test_run_ends_with_the_totals(self):
        good, other = (shell_suite("echo 1..1; echo ok", name) for name in "ab")
        bad = shell_suite("echo 1..1; echo not ok")
        for chosen, status, totals in (
            ([good, other], 0, "2 passed, 0 failed"),
            ([bad, good], 1, "1 passed, 1 failed"),
        ):
            with contextlib.redirect_stdout(io.StringIO()) as output:
                self.assertEqual(tests.run_suites(chosen, {}), status)
            self.assertEqual(output.getvalue().splitlines()[-1], totals)

    def test_goal_that_cannot_be_had_fails_only_its_suites_with_the_reason(self):
        passes, fails = (["sh", "-c", f"echo 1..1; echo {word}"] for word in ("ok", "not ok"))
        chosen = [
            suites.Suite("needs", passes, goals=["qemu", "igt"]),
            suites.Suite("other", passes, goals=["qemu"], partial_goals=["igt"]),
            suites.Suite("partly", fails, goals=["qemu"], partial_goals=["igt"]),
        ]
        with contextlib.redirect_stdout(io.StringIO()) as output:
            self.assertEqual(tests.run_suites(chosen, {"igt": Failure("no such libc")}), 1)
        said = output.getvalue()
        self.assertRegex(said, r"FAIL  needs: not run\n +igt could not be built: no such libc")
        self.assertRegex(said, r"partly\.log\n +igt could not be built: no such libc")
        self.assertIn("ok    other", said)
        self.assertEqual(said.splitlines()[-1], "1 passed, 2 failed")

    def test_guest_suite_needs_only_its_own_kernel(self):
        listing = self.folder / "suites.list"
        for options, needs in (
            ("--board c80", {"module-lts"}),
            ("--kernel mainline", {"module-mainline"}),
            ("--kernel=debug --with=sway,igt", {"module-debug", "igt"}),
            ("--board vkms --kernel mainline", {"module-mainline", "vkms-mainline"}),
        ):
            listing.write_text(f"flip quick {options} -- echo --kernel other\n")
            [suite] = suites.guest_suites(listing)
            self.assertEqual(set(suite.goals), {"qemu", "tools", *needs})

    def test_suites_share_the_machine_unless_they_must_run_alone(self):
        log = self.folder / "order"
        # Each of the two suites that share the machine waits until the other has begun.
        meet = f"echo begin >>{log}; until [ $(wc -l <{log}) -ge 2 ]; do sleep 0.1; done"
        chosen = [
            shell_suite(f"echo alone >>{log}; sleep 0.5; echo alone >>{log}", "a", alone=True),
            *(shell_suite(f"{meet}; sleep {n}; echo end >>{log}", n) for n in "01"),
        ]
        with mock.patch.object(tests, "CPUS", 2):
            list(tests.outcomes(chosen, Progress(), lambda _: 60))
        self.assertEqual(log.read_text().split(), 2 * ["begin"] + 2 * ["end"] + 2 * ["alone"])

    def test_list_of_guest_suites_is_read_as_shell_words(self):
        listing = self.folder / "suites.list"
        listing.write_text("# comment\n\nflip full --cpus 1 -- sh -c 'a b' # why\n")
        [suite] = suites.guest_suites(listing)
        self.assertEqual((suite.name, suite.quick), ("kms/flip", False))
        self.assertEqual(suite.command[-6:], ["--cpus", "1", "--", "sh", "-c", "a b"])

    def test_bad_line_in_the_list_is_refused_with_its_number(self):
        listing = self.folder / "suites.list"
        for line in ("flip soon -- true", "flip quick true", "flip quick --", "flip quick -- 'a"):
            listing.write_text(f"\n{line}\n")
            with self.assertRaisesRegex(Failure, "suites.list:2: "):
                list(suites.guest_suites(listing))
