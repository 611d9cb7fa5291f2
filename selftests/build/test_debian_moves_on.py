# SPDX-License-Identifier: GPL-2.0-or-later
"""What the build does when Debian has other kernels, or another QEMU, than it has today."""

import os
import subprocess
import tempfile
import threading
import unittest
from pathlib import Path

from tfbvc import paths
from tfbvc.build import patches
from tfbvc.build.kernels import newest_release
from tfbvc.build.steps import Job
from tfbvc.errors import Failure

RELEASES = ("7.2.12+deb13", "7.3+deb13", "7.3.9+deb13", "7.3.10+deb13", "7.4+deb13", "7.30.1+deb13")
PACKAGES = {
    *(f"linux-{part}-{release}-amd64" for part in ("image", "headers") for release in RELEASES),
    *("linux-image-7.3.11+deb13-amd64", "linux-headers-7.3.12+deb13-amd64"),
    *("linux-image-7.3.13+deb13-cloud-amd64", "linux-headers-7.3.13+deb13-cloud-amd64"),
}

PATCH = """\
Fixed-if: a.c has their_fix();

--- a/a.c
+++ b/a.c
@@ -1,2 +1,3 @@
 one
+our_fix();
 two
"""


class MainlineKernel(unittest.TestCase):
    def make(self, series, *words):
        env = {**os.environ, "TFBVC_MAINLINE": series, "MAKEFLAGS": ""}
        command = ["make", "-C", paths.CHECKOUT, *words]
        return subprocess.run(command, env=env, capture_output=True, text=True)

    def test_is_the_newest_of_its_series_that_has_image_and_headers(self):
        self.assertEqual(newest_release("7.3", PACKAGES), "7.3.10+deb13-amd64")
        self.assertEqual(newest_release("7.4", PACKAGES), "7.4+deb13-amd64")

    def test_missing_series_is_refused_with_those_that_there_are(self):
        with self.assertRaisesRegex(Failure, r"no Linux 7\.1 .* 7\.2, 7\.3, 7\.4, .*MAINLINE"):
            newest_release("7.1", PACKAGES)

    def test_setting_that_is_no_series_is_refused(self):
        for series in ("7", "7.3.8", "../7.3", "7.3 $x"):
            result = self.make(series, "GOALS=root")
            self.assertIn("TFBVC_MAINLINE must be a series", result.stderr)
            self.assertNotEqual(result.returncode, 0)

    def test_only_a_goal_that_needs_a_missing_series_fails(self):
        self.assertEqual(self.make("2.6", "GOALS=module-lts").returncode, 0)
        result = self.make("2.6", "GOALS=module-mainline")
        self.assertIn("has no Linux 2.6", result.stderr)
        self.assertNotEqual(result.returncode, 0)


class Patches(unittest.TestCase):
    def setUp(self):
        # The folder is under build/, because the sandbox sees only the checkout and the cache.
        folder = tempfile.TemporaryDirectory(dir=paths.BUILD)
        self.addCleanup(folder.cleanup)
        self.tree = Path(folder.name)
        (self.tree / "our.patch").write_text(PATCH)

    def patched(self, text):
        (self.tree / "a.c").write_text(text)
        patches.apply(Job(self.tree / "log", threading.Event()), self.tree / "our.patch", self.tree)
        return (self.tree / "a.c").read_text()

    def test_patch_is_applied_where_it_fits(self):
        self.assertEqual(self.patched("zero\none\ntwo\n"), "zero\none\nour_fix();\ntwo\n")

    def test_tree_that_has_our_fix_or_its_own_is_left_alone(self):
        for text in ("one\nour_fix();\ntwo\n", "one\ntwo\ntheir_fix();\n"):
            self.assertEqual(self.patched(text), text)

    def test_patch_that_no_longer_applies_is_an_error(self):
        (self.tree / "our.patch").write_text(PATCH.replace(" two", "-two").replace("+1,3", "+1,2"))
        with self.assertRaisesRegex(Failure, "our.patch no longer applies"):
            self.patched("one\nthree\n")
        self.assertEqual((self.tree / "a.c").read_text(), "one\nthree\n")
