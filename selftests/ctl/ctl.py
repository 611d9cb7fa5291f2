# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs tfbvc-ctl on the host, as a user does."""

import json
import subprocess
import tempfile
import unittest
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
NO = 1
TROUBLE = 2


class CtlTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="ctl <&> ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def ctl(self, *words, stdin=b""):
        command = [CHECKOUT / "tools/tfbvc-ctl", *words]
        return subprocess.run(command, input=stdin, capture_output=True, timeout=60)

    def text(self, *words, status=0, stdin=b""):
        result = self.ctl(*words, stdin=stdin)
        self.assertEqual((result.returncode, result.stderr), (status, b""))
        return result.stdout.decode()

    def json(self, command, *words, **options):
        return json.loads(self.text(command, "--json", *words, **options))

    def assert_fails(self, status, pattern, *words, stdin=b""):
        result = self.ctl(*words, stdin=stdin)
        self.assertEqual((result.returncode, result.stdout), (status, b""), result.stderr)
        self.assertRegex(result.stderr.decode(), rf"\Atfbvc-ctl: .*{pattern}.*\n\Z")

    def assert_has(self, found, **expected):
        self.assertEqual({name: found.get(name) for name in expected}, expected)
