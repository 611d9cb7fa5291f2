# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian's compositors and SDL, unmodified. The steps are in the scripts beside this file."""

import shutil
import subprocess
import unittest
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from tfbvc import paths
from tfbvc.build import files

PACKAGES = """
    seatd foot fonts-dejavu-core dmz-cursor-theme weston libgl1-mesa-dri sway
    xserver-xorg-core xserver-xorg-input-libinput xinit xterm x11-xserver-utils libsdl2-tests
"""
BOARD = "c80,heads=2,head1-connected=off"
# In so small a mode, drawing takes only a small part of a frame.
SMALL_BOARD = "c80,xres=320,yres=200"
INPUT = ("show_pointer", "take_typing")
UPHEAVALS = ("switch_vt", "plug_second_monitor", "change_mode")


class InGuest(unittest.TestCase):
    @property
    def folder(self) -> Path:
        return paths.BUILD / "logs/tests/desktop" / self.id().split(".")[-1]

    def run_script(self, options: Sequence[str], script: str, *words: str) -> list[str]:
        """Run one of the scripts in a guest, and return the lines that it prints."""
        folder = files.empty_folder(self.folder)
        shutil.copy(Path(__file__).with_name(script), folder)
        options = [*options, f"--with={','.join(PACKAGES.split())}"]
        options += [f"--share={folder}", f"--log={folder}/kernel.log", "--timeout=600", "--strict"]
        command = [paths.CHECKOUT / "tools/tfbvc-vm", *options, "--", f"./{script}", *words]
        result = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, f"{result.stderr}See {paths.shown(folder)}")
        return result.stdout.splitlines()


class Compositors(InGuest):
    def planes(self, *words: str, board: str = BOARD, user: str = "tester") -> list[str]:
        """Run the script "session", and return its report of the planes in use at each step."""
        return self.run_script([f"--board={board}", f"--user={user}"], "session", *words)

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

    def test_no_compositor_is_misled_by_the_one_colour_cursor_of_cdi(self) -> None:
        # With no theme, the pointers are the built-in ones, which would fit its 16x16 pixels.
        options = ["--board=cdi", "--env=SMALL=1", "--env=XCURSOR_PATH=/nonexistent"]
        for compositor in ("weston-pixman", "weston-gl", "sway", "xorg"):
            with self.subTest(compositor):
                user = "--user=root" if compositor == "xorg" else "--user=tester"
                planes = self.run_script([*options, user], "session", compositor, *INPUT)
                self.assertEqual(planes, ["pointer: XR24"])


class LegacyFlips(InGuest):
    def test_sway_with_a_pointer_shows_a_new_picture_in_every_frame(self) -> None:
        options = [f"--board={SMALL_BOARD}", "--user=tester", "--deterministic"]
        frames = map(int, self.run_script(options, "legacy-sway", "61"))
        self.assertEqual([later - earlier for earlier, later in pairwise(frames)], [1] * 60)

    def test_sdl_flips_after_zpos_was_left_on_the_primary_plane(self) -> None:
        self.assertEqual(self.run_script([f"--board={SMALL_BOARD}"], "sdl-after-zpos"), ["zpos 1"])
        self.assertNotIn("ERROR", (self.folder / "sdl.log").read_text())
