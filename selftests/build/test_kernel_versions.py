# SPDX-License-Identifier: GPL-2.0-or-later
"""compat.h and DKMS accept the same kernels, and say which when they meet another."""

import subprocess
import unittest

from tfbvc import paths
from tfbvc.build.sandbox import in_build_root

ACCEPTED = ("6.12.117+deb13-amd64", "7.2.0", "7.3-rc1", "7.10.2-arch1", "8.0.1", "10.0.0")
REFUSED = ("5.15.0", "6.1.0-9-amd64", "6.11.9", "6.13.0", "6.19.14", "7.0.0", "7.1.13")
MESSAGE = "tfbvc needs Linux 6.12, or 7.2 or later"

# The kernel's headers are replaced by a version number, and the shims by empty files.
PREPROCESS = """
    mkdir /tmp/linux
    cp compat/compat.h /tmp
    touch /tmp/colour.h /tmp/helpers.h
    echo '#define KERNEL_VERSION(a, b, c) ((a) * 65536 + (b) * 256 + (c))' >/tmp/linux/version.h
    cpp -I/tmp "-DLINUX_VERSION_CODE=KERNEL_VERSION($0, $1, 9)" /tmp/compat.h
"""
# DKMS reads its configuration as a script, and then makes this comparison.
ASK_DKMS = 'kernelver=$0; . "$1"; [[ $kernelver =~ $BUILD_EXCLUSIVE_KERNEL ]]'


class KernelVersions(unittest.TestCase):
    def assert_verdicts(self, command_for):
        for release in (*ACCEPTED, *REFUSED):
            result = subprocess.run(command_for(release), capture_output=True, text=True)
            verdict = (bool(result.returncode), MESSAGE in result.stderr)
            self.assertEqual(verdict, 2 * (release in REFUSED,), f"{release}: {result.stderr}")

    def test_compiler_names_the_kernels_that_are_needed(self):
        def preprocess(release):
            return in_build_root("sh", "-ec", PREPROCESS, *release.replace("-", ".").split("."))

        self.assert_verdicts(preprocess)

    def test_dkms_passes_over_other_kernels_and_says_why(self):
        settings = paths.CHECKOUT / "tools/packaging/dkms.conf"
        self.assert_verdicts(lambda release: ["bash", "-c", ASK_DKMS, release, settings])
