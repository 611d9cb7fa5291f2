# SPDX-License-Identifier: GPL-2.0-or-later
"""The driver builds as a plain external module, with only a compiler and a kernel's headers."""

import subprocess
import unittest

from tfbvc.build.kernels import KERNELS
from tfbvc.build.sandbox import JOBS, in_build_root

# The build root stands in for the user's machine; its /tmp is thrown away.
SCRIPT = """
    mkdir -p "$0/tools"
    cp -R Makefile Kbuild compat drivers "$0"
    cp tools/build-module "$0/tools"
    cd "$0"
    {make} CONFIG_DEBUG_INFO_BTF_MODULES= >&2
    modinfo --field=alias ./drivers/gpu/drm/tfbvc/tfbvc.ko
"""


class ExternalModule(unittest.TestCase):
    def build(self, folder, make, kernel):
        command = in_build_root("sh", "-ec", SCRIPT.format(make=make), folder, kernel)
        return subprocess.run(command, capture_output=True, text=True)

    def assert_built(self, result):
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertIn("pci:v00001AF4d000010F0", result.stdout)

    def test_make_modules_works_in_a_path_with_a_space(self):
        make = f'make {JOBS} modules KDIR="$1"'
        self.assert_built(self.build("/tmp/my checkout", make, KERNELS["mainline"].headers))

    def test_kbuild_can_be_called_directly(self):
        make = f'make {JOBS} -C "$1" M="$PWD"'
        self.assert_built(self.build("/tmp/checkout", make, KERNELS["lts"].headers))

    def test_missing_kernel_tree_is_named(self):
        result = self.build("/tmp/checkout", 'make modules KDIR="$1"', "/tmp/no kernel")
        self.assertNotEqual(result.returncode, 0)
        self.assertIn("/tmp/no kernel is not a kernel build tree", result.stderr)
