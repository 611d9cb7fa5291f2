# SPDX-License-Identifier: GPL-2.0-or-later
"""make igt: its test lists, expected results and reports, and how it handles a failing guest."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from tfbvc import paths
from tfbvc.build.disks import IGT_CATALOGUE
from tfbvc.errors import Failure
from tfbvc.igt import expectations, guests, reports, selection
from tfbvc.igt.expectations import Expectations
from tfbvc.igt.machines import Machine
from tfbvc.igt.results import Result, dynamic_outcomes

CATALOGUE = ["a@one", "a@two", "ab@one", "c"]


class InFolder(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory(prefix="a b,c'")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def load(self, **texts: str) -> Expectations:
        for kind, text in texts.items():
            (self.folder / f"m-{kind}.txt").write_text(text)
        return Expectations(self.folder, "m", CATALOGUE)


class Lists(InFolder):
    def test_programs_patterns_and_files_select_each_subtest_once(self) -> None:
        self.assertEqual(
            selection.select("a c *@one", CATALOGUE), ["a@one", "a@two", "c", "ab@one"]
        )
        file = self.folder / "mine.testlist"
        file.write_text("# a\nigt@c\nab  # a\n")
        self.assertEqual(selection.select(str(file), CATALOGUE), ["c", "ab@one"])

    def test_a_name_that_igt_lacks_is_refused(self) -> None:
        with self.assertRaisesRegex(Failure, "IGT has no test 'a@three'"):
            selection.select("a a@three", CATALOGUE)

    def test_shards_hold_each_subtest_once(self) -> None:
        shards = [selection.shard(CATALOGUE, *selection.parse_shard(f"{i}/3")) for i in (1, 2, 3)]
        self.assertEqual(shards, [["a@one", "c"], ["a@two"], ["ab@one"]])
        for text in ("0/3", "4/3", "1", "a/b"):
            self.assertRaises(Failure, selection.parse_shard, text)

    def test_our_files_name_real_subtests_and_give_reasons(self) -> None:
        catalogue = IGT_CATALOGUE.read_text().split()
        quick, core = (set(selection.select(name, catalogue)) for name in ("quick", "core"))
        self.assertLess(quick, core)
        self.assertEqual(
            {n for n in core if "kms_" in n} - set(selection.select("generic", catalogue)), set()
        )
        for path in expectations.FOLDER.iterdir():
            self.assertRegex(path.name, r"-(lts|mainline|debug)-(fails|flakes|skips)\.txt$")
            Expectations(path.parent, path.name.rpartition("-")[0], catalogue)


class Expected(InFolder):
    def test_only_the_listed_outcome_is_allowed(self) -> None:
        expected = self.load(fails="# why\na@one,Fail\na@two,Skip\n", flakes="# 1 in 5\nab@.*\n")
        outcomes = ("Pass", "Fail", "Skip", "Crash", "Timeout", "Warn")
        allowed = {
            name: [o for o in outcomes if expected.allow(Result(name, o, 0, self.folder))]
            for name in CATALOGUE
        }
        self.assertEqual(
            allowed,
            {"a@one": ["Fail"], "a@two": ["Skip"], "ab@one": ["Pass", "Fail"], "c": ["Pass"]},
        )

    def test_mistakes_are_named_with_their_line(self) -> None:
        for text, complaint in {
            "c,Fail": ":1: .*reason",
            "# why\nc,Fail\n\na@one,Fail": ":4: .*reason",
            "# TODO: it said so\nc,Fail": ":2: .*reason",
            "# why\nc,Broken": ":2: expected NAME,Fail",
            "# why\nd,Fail": ":2: IGT has no test 'd'",
            "# why\nc,Fail\nc,Skip": ":3: .*twice",
            "# why\na@three@pipe-A,Skip": ":2: IGT has no test 'a@three@pipe-A'",
            "# why\na@one@,Skip": ":2: IGT has no test 'a@one@'",
            "# why\na@one@pipe-A,Timeout": r":2: expected NAME,Fail\|Skip\|Crash$",
            "# why\na@one@pipe-A,Fail\na@one@pipe-A,Skip": ":3: .*twice",
        }.items():
            with self.assertRaisesRegex(Failure, complaint):
                self.load(fails=text)


class DynamicSubtests(InFolder):
    def changes(self, fails: str, outcome: str, flakes: str = "", **dynamic: str) -> list[str]:
        expected = self.load(fails="\n".join(["# why", *fails.split()]), flakes=f"# why\n{flakes}")
        result = Result("a@one", outcome, 0, self.folder, dynamic)
        return [str(change) for change in expected.changes(result)]

    def test_a_new_skip_beside_a_pass_is_a_change(self) -> None:
        self.assertEqual(self.changes("", "Pass", A="Pass", B="Pass"), [])
        self.assertEqual(self.changes("", "Pass", A="Pass", B="Skip"), ["B: Skip, expected Pass"])

    def test_a_listed_skip_must_still_skip(self) -> None:
        fails = "a@one@B,Skip"
        self.assertEqual(self.changes(fails, "Pass", A="Pass", B="Skip"), [])
        self.assertEqual(self.changes(fails, "Pass", B="Pass"), ["B: Pass, expected Skip"])
        self.assertEqual(self.changes(fails, "Pass", A="Pass"), ["B: Absent, expected Skip"])

    def test_a_listed_failure_excuses_no_other(self) -> None:
        fails = "a@one,Fail a@one@A,Fail"
        self.assertEqual(self.changes(fails, "Fail", A="Fail", B="Pass"), [])
        self.assertEqual(
            self.changes(fails, "Fail", A="Pass", B="Fail"),
            ["A: Pass, expected Fail", "B: Fail, expected Pass"],
        )

    def test_a_file_may_list_only_the_whole_subtest(self) -> None:
        self.assertEqual(self.changes("a@one,Skip", "Skip", A="Skip", B="Skip"), [])
        self.assertEqual(self.changes("a@one,Fail", "Fail", A="Fail", B="Pass"), [])
        self.assertEqual(
            self.changes("a@one,Fail", "Fail", A="Fail", B="Skip"), ["B: Skip, expected Pass"]
        )

    def test_a_flake_may_fail_but_not_skip(self) -> None:
        self.assertEqual(
            self.changes("", "Fail", flakes="a@one", A="Fail", B="Pass", C="Skip"),
            ["C: Skip, expected Pass"],
        )

    def test_each_suggestion_quotes_its_own_part_of_the_output(self) -> None:
        output = "".join(
            f"Starting dynamic subtest: {name}\n{said}Dynamic subtest {name}: {word} (0.1s)\n"
            for name, said, word in (
                ("A", "Test requirement: first\n", "SKIP"),
                ("A-1", "Test requirement: second\n", "SKIP"),
                ("B", "....", "SUCCESS"),
                ("A", "", "SUCCESS"),
            )
        )
        log = self.folder / "log"
        log.write_text(output)
        result = Result("a@one", "Pass", 0, log, dynamic_outcomes(output))
        self.assertEqual(result.dynamic, {"A": "Skip", "A-1": "Skip", "B": "Pass"})
        self.assertEqual(
            reports.suggestions(self.load().changes(result)),
            "\n# TODO: Test requirement: first\na@one@A,Skip\n"
            "\n# TODO: Test requirement: second\na@one@A-1,Skip\n",
        )


class Machines(InFolder):
    def test_a_kernels_skips_apply_to_each_of_its_machines(self) -> None:
        (self.folder / "all-lts-skips.txt").write_text("# why\na@one\n")
        for machine, left_out in (("bochs-lts", {"a@one"}), ("bochs-mainline", set())):
            self.assertEqual(Expectations(self.folder, machine, ["a@one"]).not_run, left_out)

    def test_the_smallest_modes_have_expectations_of_their_own(self) -> None:
        machine = Machine("c80", "lts", smallest=True)
        self.assertEqual(machine.name, "c80-smallest-lts")
        self.assertIn("--env=IGT_KMS_RESOLUTION=lowest", machine.launcher_words())


class Guests(InFolder):
    def test_changed_results_fail_the_run_on_a_peer(self) -> None:
        passes, listed = "core_auth@basic-auth", "core_getversion@basic"
        skips, left_out = "kms_writeback@writeback-fb-id", "core_getstats@basic"
        machine = "bochs-xres-800-lts"
        (self.folder / f"{machine}-fails.txt").write_text(f"# why\n{listed},Fail\n")
        (self.folder / f"{machine}-skips.txt").write_text("# why\ncore_getstats@.*\n")
        command = [sys.executable, "-m", "tfbvc.igt", "--board=bochs,xres=800", "--kernel=lts"]
        command += [f"--xfails={self.folder}", f"--tests={passes} {listed} {skips} {left_out}"]
        run = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual(run.returncode, 1, run.stderr)
        self.assertIn("2 Pass, 1 Skip; 2 changed", run.stdout)

        output = paths.BUILD / "igt" / machine
        cases = ElementTree.parse(output / "junit.xml").iter("testcase")
        self.assertEqual(
            [[failure.get("message") for failure in case] for case in cases],
            [[], ["Pass, expected Fail"], ["Skip, expected Pass"]],
        )
        self.assertRegex((output / "new-fails.txt").read_text(), f"# TODO: .+\n{skips},Skip\n")
        self.assertIn("Subtest basic-auth: SUCCESS", (output / f"{passes}.log").read_text())

    def test_a_changed_dynamic_subtest_fails_the_run(self) -> None:
        name, pipe, machine = "kms_invalid_mode@bad-htotal", "pipe-A-Virtual-1", "c80-heads-1-lts"
        (self.folder / f"{machine}-fails.txt").write_text(f"# why\n{name}@{pipe},Skip\n")
        command = [sys.executable, "-m", "tfbvc.igt", "--board=c80,heads=1", "--kernel=lts"]
        command += [f"--xfails={self.folder}", f"--tests={name}"]
        run = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual(run.returncode, 1, run.stderr)
        self.assertIn(f"changed: {name}@{pipe},Pass\n1 Pass; 1 changed", run.stdout)

        output = paths.BUILD / "igt" / machine
        failures = ElementTree.parse(output / "junit.xml").iter("failure")
        self.assertEqual([f.get("message") for f in failures], [f"{pipe}: Pass, expected Skip"])
        self.assertRegex((output / "results.csv").read_text(), rf"\A{name},Pass,[\d.]+\n\Z")
        self.assertEqual((output / "dynamic.csv").read_text(), f"{name}@{pipe},Pass\n")

    def run_scripts(self, scripts):
        shared = self.folder / guests.SHARED
        shared.mkdir()
        for name, script in scripts.items():
            (shared / name).write_text(f"#!/bin/sh\n{script}\n")
            (shared / name).chmod(0o755)
        words = ["--board=bochs", "--env=PATH=/mnt:/usr/bin"]
        return list(guests.run(list(scripts), words, self.folder, 5, lambda *_: None))

    def test_a_guest_cannot_divert_the_runners_files(self) -> None:
        victim = self.folder / "victim"
        victim.write_text("untouched")
        links = f'for name in second.log last-guest.testlist; do ln -sf "{victim}" /mnt/$name; done'
        spoil = "echo 512 >/proc/sys/kernel/tainted"
        results = self.run_scripts({"first": f"{links}; {spoil}", "second": "echo output"})
        self.assertEqual([result.outcome for result in results], ["Warn", "Pass"])
        self.assertEqual(victim.read_text(), "untouched")

    def test_a_new_guest_follows_a_hang_or_a_warning(self) -> None:
        programs = {
            "fails": ("exit 98", "Fail"),
            "crashes": ("kill -SEGV $$", "Crash"),
            "hangs": ("echo so far; sleep infinity", "Timeout"),
            "warns": ("echo 512 >/proc/sys/kernel/tainted", "Warn"),
            "passes": ("true", "Pass"),
        }
        results = self.run_scripts({name: script for name, (script, _) in programs.items()})
        self.assertEqual([r.outcome for r in results], [kind for _, kind in programs.values()])
        self.assertIn("so far", results[2].output())
        self.assertEqual(len(list(self.folder.glob("kernel-*.log"))), 3)
