# SPDX-License-Identifier: GPL-2.0-or-later
"""Other people's programs on unusual monitors. The tests leave their screenshots in build/logs."""

import subprocess
import unittest

import tiled_monitor

from tfbvc import paths
from tfbvc.build import files

# GNOME's top bar is black, and its wallpaper is not.
HAS_TOP_BAR = """
    has_top_bar() {
        tfbvc-host wait colour 000000 --head=$1 --region=$2x8+$3+2 --timeout=300
    }
    has_wallpaper() {
        local status=0
        tfbvc-host wait colour 000000 --head=$1 --region=$2x8+$3+700 --timeout=0 2>/dev/null ||
            status=$?
        ((status == 1))
    }
    tfbvc-host key esc
"""
LOGICAL_MONITORS = """
    gdctl show | tee monitors.txt | grep -c 'Logical monitor #'
    grep -o -m1 '[0-9]*x[0-9]*@' monitors.txt
"""


class Monitors(unittest.TestCase):
    def setUp(self):
        self.folder = files.empty_folder(paths.BUILD / "logs/tests/desktop" / self._testMethodName)

    def script(self, text, *options):
        options = [*options, f"--share={self.folder}", "--strict", "--timeout=1800"]
        command = [paths.CHECKOUT / "tools/tfbvc-vm", *options, "--", "bash", "-ec", text]
        result = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout.splitlines()

    def test_gnome_shows_two_tiles_as_one_monitor(self):
        # The bar's clock is in the middle of the monitor, and so on the edge of each tile.
        script = f"""{HAS_TOP_BAR} {LOGICAL_MONITORS}
            has_top_bar 0 600 1200; has_top_bar 1 600 600
            has_wallpaper 0 600 1200; has_wallpaper 1 600 600
            tfbvc-host screenshot left.png 0; tfbvc-host screenshot right.png 1"""
        board = tiled_monitor.board(self.folder, 2560, 2880)
        lines = self.script(script, board, "--session=gnome", "--memory=5G")
        self.assertEqual(lines, ["1", "5120x2880@"])

    def test_gnome_is_upright_on_a_sideways_panel(self):
        script = f"""{HAS_TOP_BAR} has_top_bar 0 300 200; has_wallpaper 0 300 200
            tfbvc-host screenshot panel.ppm; head -2 panel.ppm | tail -1"""
        board = "--board=c80,connector=edp,xres=800,yres=1280,head0-orientation=right"
        lines = self.script(script, board, "--session=gnome")
        self.assertEqual(lines, ["1280 800"])

    def test_igt_finds_the_tiles_flips_in_step(self):
        options = ["--with=igt", "--kernel=mainline", "--env=IGT_FORCE_DRIVER=tfbvc", "--memory=2G"]
        board = tiled_monitor.board(self.folder, 960, 1080)
        lines = self.script("kms_tiled_display --run-subtest basic-test-pattern", board, *options)
        self.assertRegex(lines[-1], "basic-test-pattern: SUCCESS")

    def test_edid_decode_finds_what_each_connector_reads_conforming(self):
        script = """for edid in /sys/class/drm/card*-*/edid; do
            [[ $edid == *Writeback* ]] || edid-decode --check $edid | tail -1
        done"""
        plain = ["c80,heads=2,head0-connector=hdmi,head1-connector=dp", "c80,connector=edp"]
        boards = [*plain, *(f"{board},hdr=on" for board in plain), "c80,connector=vga"]
        boards += ["tfb,connector=vga", "vsc,connector=vga"]
        lines = self.script(script, "--with=edid-decode", *(f"--board={each}" for each in boards))
        self.assertEqual(lines, ["EDID conformity: PASS"] * 9)
