# SPDX-License-Identifier: GPL-2.0-or-later
"""Weston puts an NV12 window on an overlay, given a Mesa that can import the window's buffer.

Weston makes a framebuffer only of a buffer that Mesa's GBM has imported. The llvmpipe of Debian
stable refuses a buffer that has two planes, so this test takes Mesa from the backports.
"""

import subprocess
import unittest

from tfbvc import paths
from tfbvc.build import files
from tfbvc.build.debian import BACKPORTS

SCRIPT = """
    weston --backend=drm --shell=kiosk --idle-time=0 --renderer=gl \
        --logger-scopes=log,drm-backend -- tfbvc-dmabuf-window nv12 c08020 >weston.log 2>&1 &
    tfbvc-host wait colour c08020 --region=256x256+384+256 --tolerance=3 --timeout=300
    grep --only-matching 'format=[^ ]*' /sys/kernel/debug/dri/0/state
"""


class Weston(unittest.TestCase):
    def test_an_overlay_shows_an_nv12_window(self) -> None:
        folder = files.empty_folder(paths.BUILD / "logs/tests/desktop/nv12")
        options = [f"--with=seatd,weston,libgl1-mesa-dri/{BACKPORTS}", f"--share={folder}"]
        options += ["--strict", "--timeout=600"]
        command = [paths.CHECKOUT / "tools/tfbvc-vm", *options, "--", "sh", "-ec", SCRIPT]
        result = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, f"{result.stderr}See {paths.shown(folder)}")
        self.assertEqual(result.stdout.split(), ["format=XR24", "format=NV12"])
