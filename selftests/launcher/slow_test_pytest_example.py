# SPDX-License-Identifier: GPL-2.0-or-later
"""The pytest example of Documentation/compositors.rst, used as that page says."""

import shutil

from launcher import LauncherTest
from pip_user import PipUser

from tfbvc import paths


class Example(LauncherTest):
    def test_it_passes_and_then_notices_other_text(self):
        example = paths.CHECKOUT / "Documentation/examples/display-tests"
        tests = shutil.copytree(example, self.folder / example.name)
        user = PipUser(self.folder)
        for words in (["--tfbvc-update"], []):
            self.assertIn("2 passed", user.pytest(tests, *words, cwd=self.folder).stdout)
        source = tests / "test_terminal.py"
        source.write_text(source.read_text().replace("Hello", "Jello"))
        self.assertIn("1 failed", user.pytest(tests, "-k", "drawn", cwd=self.folder).stdout)
        self.assertTrue(list(self.folder.glob("tfbvc-artifacts/*/hello-diff.png")))
