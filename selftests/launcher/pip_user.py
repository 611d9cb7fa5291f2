# SPDX-License-Identifier: GPL-2.0-or-later
"""Installs the checkout with pip into a fresh Python environment, and runs pytest there."""

import subprocess
import sys
import venv
from contextlib import redirect_stdout

from launcher import NO_DESKTOP

from tfbvc import paths
from tfbvc.build import debian, scheduler

# pip and pytest are Debian's, so the tests need no Python package registry. The last two packages
# are for Python 3.10.
_PACKAGES = debian.build_root_packages(
    "pytest",
    "installing pip and pytest",
    ["python3-pip python3-pytest python3-exceptiongroup python3-tomli"],
)


class PipUser:
    def __init__(self, folder):
        with redirect_stdout(sys.stderr):
            scheduler.build([_PACKAGES])
        venv.create(folder / "venv")
        self.programs = folder / "venv/bin"
        libraries = paths.BUILD_ROOT / "usr/lib/python3/dist-packages"
        self._env = {**NO_DESKTOP, "PYTHONPATH": str(libraries), "PYTHONDONTWRITEBYTECODE": "1"}
        installed = self.run(
            "python", "-m", "pip", "install", "--no-index", paths.CHECKOUT, cwd=folder
        )
        assert installed.returncode == 0, installed.stdout

    def run(self, program, *words, cwd):
        output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.run([self.programs / program, *words], cwd=cwd, env=self._env, **output)

    def pytest(self, *words, cwd):
        return self.run("python", "-m", "pytest", "-rA", *words, cwd=cwd)
