# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian's compositors, unmodified. The steps are in the script "session"."""

import shutil
import subprocess
import unittest
from pathlib import Path

from tfbvc import paths
from tfbvc.build import files

PACKAGES = """
    seatd foot fonts-dejavu-core dmz-cursor-theme weston libgl1-mesa-dri sway
    xserver-xorg-core xserver-xorg-input-libinput xinit xterm x11-xserver-utils
"""
BOARD = "c80,heads=2,head1-connected=off"
INPUT = ("show_pointer", "take_typing")
UPHEAVALS = ("switch_vt", "plug_second_monitor", "change_mode")


class Compositors(unittest.TestCase):
    def planes(self, *words: str, board: str = BOARD, user: str = "tester") -> list[str]:
        """Run a session, and return what it says of the planes."""
        folder = files.empty_folder(paths.BUILD / "logs/tests/desktop" / self.id().split(".")[-1])
        shutil.copy(Path(__file__).with_name("session"), folder)
        options = [f"--board={board}", f"--user={user}", f"--with={','.join(PACKAGES.split())}"]
        options += [f"--share={folder}", f"--log={folder}/kernel.log", "--timeout=600", "--strict"]
        command = [paths.CHECKOUT / "tools/tfbvc-vm", *options, "--", "./session", *words]
        result = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, f"{result.stderr}See {paths.shown(folder)}")
        return result.stdout.splitlines()

    def test_weston_on_pixman_draws_its_own_pointer(self) -> None:
        self.assertEqual(self.planes("weston-pixman", *INPUT, *UPHEAVALS), ["pointer:"])

    def test_weston_on_llvmpipe_uses_the_cursor_and_an_overlay(self) -> None:
        planes = self.planes("weston-gl", *INPUT, "show_rgb", *UPHEAVALS)
        self.assertEqual(planes, ["pointer: AR24", "rgb: XR24 AR24"])

    def test_weston_on_llvmpipe_blends_dma_bufs_when_there_is_no_plane(self) -> None:
        steps = (*INPUT, "show_rgb", "show_nv12")
        planes = self.planes("weston-gl", *steps, board=f"{BOARD},overlays=0,cursor=off")
        self.assertEqual(planes, ["pointer:", "rgb:", "nv12:"])

    def test_sway_uses_the_cursor(self) -> None:
        self.assertEqual(self.planes("sway", *INPUT, *UPHEAVALS), ["pointer: AR24"])

    def test_xorg_uses_the_cursor(self) -> None:
        self.assertEqual(self.planes("xorg", *INPUT, *UPHEAVALS, user="root"), ["pointer: AR24"])
