# SPDX-License-Identifier: GPL-2.0-or-later
"""Each desktop of tfbvc-vm --session, on the host's picture. The steps are in in-session."""

import shutil
import subprocess
import unittest
from pathlib import Path

from tfbvc import paths
from tfbvc.build import files
from tfbvc.build.sandbox import in_build_root

HERE = Path(__file__).resolve().parent
CLICK = "click_on_each_head"
BASICS = ("show_desktop", "show_second_head", "type_in_a_window", "show_pointer", CLICK)
REPLUGGED = ("plug", CLICK, "resize", CLICK)
UPHEAVALS = ("switch_vt", "unplug", CLICK, *REPLUGGED)
REARRANGED = ("rearrange", CLICK)
CURSOR = "the pointer is on a plane"
PLANES = "with a dma-buf, planes besides the primary: {}"


def compile_canvas(folder: Path) -> None:
    script = 'gcc -O2 -Wall -Werror -o "$0" "$1" $(pkg-config --cflags --libs gtk+-3.0) -lm'
    command = in_build_root("sh", "-c", script, folder / "canvas", HERE / "canvas.c")
    subprocess.run(command, check=True)


class Sessions(unittest.TestCase):
    def run_steps(self, session: str, *steps: str) -> list[str]:
        """Return what the steps report about planes."""
        folder = files.empty_folder(paths.BUILD / "logs/tests/desktop" / f"session-{session}")
        shutil.copy(HERE / "in-session", folder)
        compile_canvas(folder)
        # GNOME and KDE bring the canvas's library with them.
        options = [] if session in ("gnome", "kde") else ["--with=libgtk-3-0t64"]
        options += [f"--session={session}", "--board=c80,heads=2", "--strict", "--timeout=1800"]
        options += [f"--share={folder}", f"--log={folder}/kernel.log"]
        launcher = [paths.CHECKOUT / "tools/tfbvc-vm", *options]
        result = subprocess.run(
            [*launcher, "--", "./in-session", session, *steps], capture_output=True, text=True
        )
        self.assertEqual(result.returncode, 0, f"{result.stderr}See {paths.shown(folder)}")
        return result.stdout.splitlines()

    def test_weston(self) -> None:
        # Weston 14 can abort when it returns to its terminal with two heads: see sessions.rst.
        steps = (*BASICS, "show_dmabuf", "unplug", "switch_vt", *REPLUGGED)
        self.assertEqual(self.run_steps("weston", *steps), [CURSOR, PLANES.format(2)])

    def test_sway(self) -> None:
        self.assertEqual(self.run_steps("sway", *BASICS, *UPHEAVALS, *REARRANGED), [CURSOR])

    def test_xorg(self) -> None:
        self.assertEqual(self.run_steps("xorg", *BASICS, *UPHEAVALS, *REARRANGED), [CURSOR])

    def test_gnome(self) -> None:
        steps = (*BASICS, "show_dmabuf", "show_night_light", *UPHEAVALS, *REARRANGED)
        self.assertEqual(self.run_steps("gnome", *steps), [CURSOR, PLANES.format(1)])

    def test_kde(self) -> None:
        steps = (*BASICS, "show_dmabuf", "show_night_light", *UPHEAVALS, *REARRANGED)
        self.assertEqual(self.run_steps("kde", *steps), [CURSOR, PLANES.format(1)])
