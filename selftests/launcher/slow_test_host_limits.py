# SPDX-License-Identifier: GPL-2.0-or-later
"""Guests that need a disk image of their own, and a host that runs out of disk space."""

import subprocess

from launcher import NO_DESKTOP, VM, LauncherTest


class HostLimits(LauncherTest):
    def test_package_with_its_own_init_is_left_whole(self):
        lines = self.script(
            "readlink -f /usr/sbin/init; /usr/lib/systemd/systemd --version",
            *("--board=bochs", "--with=systemd-sysv"),
        )
        self.assertEqual(lines[0], "/usr/lib/systemd/systemd")
        self.assertRegex(lines[1], r"^systemd \d+")

    def test_full_host_disk_ends_a_deterministic_run(self):
        small_disk = 'mount -t tmpfs -o size=24m tmpfs "$TMPDIR" && exec "$@"'
        result = subprocess.run(
            [
                *("bwrap", "--unshare-user", "--uid", "0", "--cap-add", "ALL"),
                *("--dev-bind", "/", "/", "sh", "-c", small_disk, "sh"),
                *(VM, "--board=bochs", "--deterministic", "--timeout=600", "--"),
                *("sh", "-c", "head -c 40M /dev/zero >big; sync"),
            ],
            capture_output=True,
            env={**NO_DESKTOP, "TMPDIR": str(self.folder)},
        )
        self.assert_one_line(result, "a write to the guest's disk failed.*full")
