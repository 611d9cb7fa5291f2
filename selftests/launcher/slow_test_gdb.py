# SPDX-License-Identifier: GPL-2.0-or-later
"""make debug stops gdb in the driver or the device, where their variables can be read."""

import subprocess

from launcher import NO_DESKTOP, LauncherTest

from tfbvc.paths import CHECKOUT


class Gdb(LauncherTest):
    def debug(self, side, commands):
        command = ["make", "debug", f"IN={side}"]
        result = subprocess.run(
            command, input=commands, cwd=CHECKOUT, env=NO_DESKTOP, capture_output=True, text=True
        )
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def test_it_stops_in_the_driver(self):
        output = self.debug("driver", "print state->dev->driver->name\nlist tfbvc_flips_start\n")
        self.assertRegex(output, r'(?s)tfbvc_flip\.c:\d+.*\$1 = \w+ "tfbvc".*struct tfbvc_go gos')

    def test_it_stops_in_the_device(self):
        output = self.debug("device", "print head->clock_hz\nlist tfbvc_list_run\n")
        self.assertRegex(output, r"(?s)list\.c:\d+.*\$1 = 64000000.*TfbvcList \*list")
