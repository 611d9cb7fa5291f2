# SPDX-License-Identifier: GPL-2.0-or-later
"""A guest that goes wrong fails the run, and never hangs it."""

import subprocess
import tempfile
from pathlib import Path

from launcher import LauncherTest

from tfbvc.build import files
from tfbvc.build.kernels import KERNELS
from tfbvc.paths import BUILD


class Faults(LauncherTest):
    def guest(self, script, *options):
        return self.vm("--board", "bochs", *options, "--", "sh", "-c", script)

    def with_warning_module(self, kernel, script):
        with tempfile.TemporaryDirectory(dir=BUILD) as name:
            files.mirror(files.sources(Path(__file__).parent / "warn-module", "."), Path(name))
            subprocess.run(KERNELS[kernel].kbuild(Path(name), "-s"), check=True)
            return self.guest(script, "--kernel", kernel, "--share", name)

    def test_kernel_warning_fails_a_command_that_succeeded(self):
        for kernel in KERNELS:
            result = self.with_warning_module(kernel, "insmod warn.ko")
            self.assertRegex(result.stderr.decode(), r"reported a fault:\n.*WARNING: .*warn_init")
            self.assertEqual(result.returncode, 125)

    def test_kernel_warning_is_noticed_with_the_console_off(self):
        result = self.with_warning_module("lts", "dmesg --console-off; insmod warn.ko")
        self.assert_one_line(result, "kernel reported a fault")

    def test_drms_complaint_of_a_driver_is_a_warning_unless_it_is_vkms(self):
        complaint = "[drm] [PLANE:38:plane-1] blend mode not setup. Please fix."
        devices = ("faux_driver vkms", "tfbvc 0000:00:02.0")
        result = self.guest("".join(f"echo '<4>{at}: {complaint}' >/dev/kmsg;" for at in devices))
        self.assertRegex(result.stderr.decode(), r"reported a fault:\n\[.*\] tfbvc .*Please fix")
        self.assertEqual(result.returncode, 125)

    def test_todays_driver_does_not_draw_the_warning_for_the_vscs_reset(self):
        result = self.vm("--board=vsc", "--", "tfbvc-ctl", "pattern", "grid", "576i", "--", "true")
        self.assertEqual((result.returncode, result.stderr.decode()), (0, ""))

    def test_panic_is_quoted(self):
        result = self.guest("echo c >/proc/sysrq-trigger")
        self.assertIn(b"Kernel panic - not syncing: sysrq triggered crash", result.stderr)
        self.assertEqual(result.returncode, 125)

    def test_timeout(self):
        self.assert_one_line(self.guest("sleep 999", "--timeout", "1.5"), "after 1.5 s", status=124)

    def test_guest_that_qemu_stops(self):
        result = self.guest("""tfbvc-host qmp '{"execute": "stop"}'""")
        self.assert_one_line(result, "QEMU stopped the guest.*paused")

    def test_power_off_before_the_command_ends(self):
        result = self.guest("echo o >/proc/sysrq-trigger; sleep 999")
        self.assert_one_line(result, "powered off before the command ended")
