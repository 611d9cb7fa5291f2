# SPDX-License-Identifier: GPL-2.0-or-later
"""Weston falls back from an overlay where the card's limits refuse one, and shows the same."""

import subprocess
import unittest

from tfbvc import paths
from tfbvc.build import files

# The output's scale doubles the window, so that an overlay for it needs a scaler.
PRELUDE = """
    printf '[output]\\nname=Virtual-1\\nscale=2\\n' >weston.ini
    export WAYLAND_DISPLAY=test
    weston --backend=drm --shell=kiosk --idle-time=0 --renderer=gl --socket=test \
        --config=$PWD/weston.ini --logger-scopes=log,drm-backend >weston.log 2>&1 &
    until [[ -e $XDG_RUNTIME_DIR/test ]]; do sleep 0.2; done
    count_planes_with() {
        tfbvc-dmabuf-window rgb $1 &
        tfbvc-host wait colour $1 --region=500x500+262+134 --timeout=300
        grep -c 'format=' /sys/kernel/debug/dri/0/state
        kill $!
    }
"""


class Weston(unittest.TestCase):
    def planes(self, board, script):
        folder = files.empty_folder(paths.BUILD / "logs/tests/desktop" / self._testMethodName)
        options = [f"--board={board}", "--with=seatd,weston,libgl1-mesa-dri", f"--share={folder}"]
        launcher = [paths.CHECKOUT / "tools/tfbvc-vm", *options, "--strict", "--timeout=900"]
        command = [*launcher, "--", "bash", "-ec", PRELUDE + script]
        result = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, f"{result.stderr}See {paths.shown(folder)}")
        return result.stdout.split()

    def test_bandwidth(self):
        # The primary plane reads 189 MB/s, and the window 16.
        script = """count_planes_with c08020
            tfbvc-host set bandwidth 195; count_planes_with 2080c0
            tfbvc-host set bandwidth 210; count_planes_with 80c020"""
        self.assertEqual(self.planes("c80,scalers=1,cursor=off", script), ["2", "1", "2"])

    def test_scalers(self):
        self.assertEqual(self.planes("c80,scalers=0,cursor=off", "count_planes_with c08020"), ["1"])
