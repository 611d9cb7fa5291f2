# SPDX-License-Identifier: GPL-2.0-or-later
"""The driver builds with any one board alone, and then claims only that board's PCI ID."""

import re
import subprocess
import unittest

from tfbvc.build.kernels import KERNELS
from tfbvc.build.sandbox import JOBS, in_build_root
from tfbvc.paths import CHECKOUT

DRIVER = CHECKOUT / "drivers/gpu/drm/tfbvc"
# kbuild's modpost fails the build if a symbol is left undefined.
SCRIPT = f"""
    mkdir /tmp/checkout
    cp -R Kbuild compat drivers /tmp/checkout
    cd /tmp/checkout
    make {JOBS} -C "$0" M="$PWD" KCFLAGS=-Werror CONFIG_DEBUG_INFO_BTF_MODULES= \\
        TFBVC_BOARDS="$1" >&2
    modinfo --field=alias ./drivers/gpu/drm/tfbvc/tfbvc.ko
"""


class OneBoard(unittest.TestCase):
    def test_each_board_builds_alone(self):
        registers = (DRIVER / "regs/tfbvc_carrier_regs.h").read_text()
        boards = re.findall(r"TFBVC_PCI_DEVICE_(\w+)\s+0x(\w+)", registers)
        self.assertGreaterEqual(len(boards), 4)
        for board, device in boards:
            with self.subTest(board):
                self.assertIn(f"config DRM_TFBVC_{board}\n", (DRIVER / "Kconfig").read_text())
                command = in_build_root("sh", "-ec", SCRIPT, KERNELS["lts"].headers, board)
                result = subprocess.run(command, capture_output=True, text=True)
                self.assertEqual(result.returncode, 0, result.stderr)
                self.assertEqual(re.findall(r"d0000(\w{4})sv", result.stdout), [device.upper()])
