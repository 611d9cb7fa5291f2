# SPDX-License-Identifier: GPL-2.0-or-later
"""The build runs each outdated step once, runs no other, and says what went wrong."""

import contextlib
import io
import os
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest import mock

from tfbvc.build import cache, files, scheduler, steps
from tfbvc.build.steps import Step
from tfbvc.errors import Failure


class InFolder(unittest.TestCase):
    def setUp(self):
        stack = contextlib.ExitStack()
        self.addCleanup(stack.close)
        self.folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        stack.enter_context(mock.patch.object(steps, "BUILD", self.folder))
        stack.enter_context(contextlib.redirect_stdout(io.StringIO()))


class Steps(InFolder):
    def setUp(self):
        super().setUp()
        self.ran = []

    def step(self, name, script="true", **details):
        def action(job):
            self.ran.append(name)
            job.run(["sh", "-c", script, self.folder])

        return Step(name, name, action, **details)

    def build(self, *goals):
        self.ran.clear()
        scheduler.build(goals)
        return self.ran

    def test_edit_reruns_only_what_uses_it(self):
        source = self.folder / "a.c"
        source.write_text("one")
        first = self.step("first", inputs=lambda: (files.sources(self.folder, "a.c"),))
        goals = (self.step("user", uses=[first]), self.step("later", after=[first]))
        self.assertEqual(self.build(*goals)[0], "first")
        source.touch()
        self.assertEqual(self.build(*goals), [])
        source.write_text("two")
        self.assertEqual(self.build(*goals), ["first", "user"])

    def test_deleted_output_is_made_again(self):
        step = self.step("make", 'touch "$0/out"', outputs=[self.folder / "out"])
        self.build(step)
        (self.folder / "out").unlink()
        self.assertEqual(self.build(step), ["make"])

    def test_failure_names_step_cause_and_log(self):
        step = self.step("compile", "echo 'a.c:1: error: no such type'; seq 100; exit 1")
        message = r"(?s)step 'compile' failed.*error: no such type.*logs/compile\.log$"
        with self.assertRaisesRegex(Failure, message):
            self.build(step)

    def test_build_resumes_at_the_step_that_did_not_finish(self):
        second = self.step("second", 'test -e "$0/mended"', uses=[self.step("first")])
        with self.assertRaises(Failure):
            self.build(second)
        (self.folder / "mended").touch()
        self.assertEqual(self.build(second), ["second"])

    def test_failure_stops_the_other_steps_and_leaves_them_undone(self):
        endless = self.step("endless", "exec sleep infinity")
        with self.assertRaisesRegex(Failure, "step 'broken'"):
            self.build(endless, self.step("broken", "false"))
        self.assertFalse(endless.is_current())

    def test_optional_step_that_fails_stops_only_what_needs_it(self):
        fetch = self.step("fetch", "echo 'E: no such package'; false", optional=True)
        user = self.step("user", uses=[fetch])
        later = self.step("later", after=[user])
        other = self.step("other", "sleep 0.5")
        undone = scheduler.build_available([later, other])
        self.assertEqual(set(undone), {fetch, user, later})
        self.assertIn("no such package", str(undone[later]))
        self.assertEqual(sorted(self.ran), ["fetch", "other"])
        self.assertTrue(other.is_current())

    def test_only_optional_steps_may_fail_and_only_when_not_asked_for(self):
        with self.assertRaisesRegex(Failure, "step 'compile'"):
            scheduler.build_available([self.step("compile", "false")])
        with self.assertRaisesRegex(Failure, "step 'fetch'"):
            self.build(self.step("fetch", "false", optional=True))

    def test_result_that_is_no_longer_usable_is_made_again(self):
        self.build(self.step("fetch"))
        self.assertEqual(self.build(self.step("fetch")), [])
        self.assertEqual(self.build(self.step("fetch", usable=lambda: False)), ["fetch"])

    def test_two_builds_at_once_run_a_step_once(self):
        step = self.step("slow", "sleep 0.5")
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(scheduler.build, ([step], [step])))
        self.assertEqual(self.ran, ["slow"])


class Files(InFolder):
    def test_mirror_touches_only_what_differs(self):
        source, copy = self.folder / "source", self.folder / "copy"
        for name in ("same.c", "changed.c", "removed.c"):
            files.update(source / name, b"old")
        files.mirror(files.sources(source, "."), copy)
        (copy / "same.o").touch()
        os.utime(copy / "same.c", (1, 1))

        (source / "changed.c").write_text("new")
        (source / "removed.c").unlink()
        files.mirror(files.sources(source, "."), copy)
        self.assertEqual({path.name for path in copy.iterdir()}, {"same.c", "same.o", "changed.c"})
        self.assertEqual((copy / "changed.c").read_text(), "new")
        self.assertEqual((copy / "same.c").stat().st_mtime, 1)

    def test_folder_of_other_files_is_neither_used_nor_removed_as_the_cache(self):
        (self.folder / "thesis.txt").touch()
        with mock.patch.multiple(cache, CACHE=self.folder, _TAG=self.folder / "CACHEDIR.TAG"):
            for action in (cache.create, cache.remove):
                with self.assertRaisesRegex(Failure, "holds other files"):
                    action()
        self.assertTrue((self.folder / "thesis.txt").exists())
