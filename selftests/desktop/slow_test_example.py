# SPDX-License-Identifier: GPL-2.0-or-later
"""make desktop, and the example of Documentation/compositors.rst as that page gives it."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from tfbvc import paths

DOCUMENTATION = paths.CHECKOUT / "Documentation"
UNWATCHED = {
    name: value
    for name, value in os.environ.items()
    if name not in ("DISPLAY", "WAYLAND_DISPLAY", "MAKEFLAGS", "MAKELEVEL", "BOARD", "KERNEL")
}


def run(*command: str | Path, cwd: Path) -> "subprocess.CompletedProcess[str]":
    env = {**UNWATCHED, "TFBVC": str(paths.CHECKOUT)}
    return subprocess.run(command, cwd=cwd, env=env, input="", capture_output=True, text=True)


class Example(unittest.TestCase):
    def test_the_pages_command_passes(self) -> None:
        page = (DOCUMENTATION / "compositors.rst").read_text()
        (command,) = re.findall(r'"\$TFBVC/tools/tfbvc-vm".*\n.*-- \./weston-test', page)
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            shutil.copy(DOCUMENTATION / "examples/weston-test", folder)
            result = run("sh", "-c", command, cwd=folder)
            self.assertEqual(result.returncode, 0, result.stderr)
            self.assertTrue((folder / "after.png").exists())

    def test_make_desktop_shows_westons_wallpaper(self) -> None:
        picture = paths.BUILD / "screenshot.png"
        picture.unlink(missing_ok=True)
        result = run("make", "desktop", cwd=paths.CHECKOUT)
        self.assertEqual(result.returncode, 0, result.stderr)
        with tempfile.TemporaryDirectory() as name:
            grey = Path(name, "grey.ppm")
            grey.write_bytes(b"P6\n1024 768\n255\n" + b"\x80" * (3 * 1024 * 768))
            compare = [paths.TOOLS / "bin/tfbvc-ctl", "compare", picture, grey, "--tolerance=32"]
            below_panel = run(*compare, "--region=1024x700+0+68", cwd=paths.CHECKOUT)
        self.assertEqual(below_panel.returncode, 0, below_panel.stdout + below_panel.stderr)
