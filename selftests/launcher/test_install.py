# SPDX-License-Identifier: GPL-2.0-or-later
"""What make install leaves works with neither the checkout nor the cache."""

import subprocess
import tempfile
import unittest
from pathlib import Path

from tfbvc import paths


class Install(unittest.TestCase):
    def make(self, *words):
        return subprocess.run(["make", *words], cwd=paths.CHECKOUT, capture_output=True, text=True)

    def test_programs_run_from_where_they_are_put(self):
        with tempfile.TemporaryDirectory(suffix=" $x") as stage:
            result = self.make("install", f"DESTDIR={stage}", "PREFIX=/opt/my display")
            self.assertEqual(result.returncode, 0, result.stderr)
            root = Path(stage, "opt/my display")
            hidden = ["bwrap", "--dev-bind", "/", "/", "--tmpfs", paths.CACHE]
            hidden += ["--tmpfs", paths.CHECKOUT, "--chdir", "/"]

            qemu = [root / "bin/tfbvc-qemu", "-device", "tfbvc-c80", "-display", "none"]
            listing = subprocess.check_output(
                [*hidden, *qemu, "-S", "-monitor", "stdio"], input=b"info pci\nquit\n"
            )
            self.assertIn(b"1af4:10f0", listing)
            timing = subprocess.check_output([*hidden, root / "bin/tfbvc-ctl", "timing", "640x480"])
            self.assertIn(b"HTOTAL", timing)
            self.assertEqual(len(list(root.glob("src/tfbvc-*/dkms.conf"))), 1)

    def test_relative_prefix_is_refused(self):
        self.assertIn("PREFIX must be an absolute path", self.make("install", "PREFIX=x").stderr)
