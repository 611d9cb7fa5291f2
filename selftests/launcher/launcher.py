# SPDX-License-Identifier: GPL-2.0-or-later
"""What the launcher's tests share."""

import os
import select
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from tfbvc import accel
from tfbvc.paths import CHECKOUT

# Choose the accelerator now, so that no launcher prints a hint about KVM where a test expects
# nothing on standard error.
accel.choose_for_children()

VM = CHECKOUT / "tools/tfbvc-vm"
PATIENCE_SECONDS = 180
NO_DESKTOP = {
    name: value
    for name, value in os.environ.items()
    if name not in ("DISPLAY", "WAYLAND_DISPLAY", "MAKEFLAGS", "MAKELEVEL", "BOARD", "KERNEL")
}


def read_until(stream, marker):
    """Return all that arrives up to the marker, and perhaps a little more."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    seen = b""
    while marker not in seen:
        ready, _, _ = select.select([stream], [], [], max(0, deadline - time.monotonic()))
        data = os.read(stream.fileno(), 4096) if ready else b""
        if not data:
            raise AssertionError(f"{marker!r} did not come after {seen!r}")
        seen += data
    return seen


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.1)


class LauncherTest(unittest.TestCase):
    def setUp(self):
        # Each of these characters means something to a shell or to QEMU.
        folder = tempfile.TemporaryDirectory(prefix="a b,c=$d'")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def vm(self, *words):
        command = [VM, "--strict", "--timeout", str(PATIENCE_SECONDS), *words]
        return subprocess.run(command, input=b"", capture_output=True, env=NO_DESKTOP)

    def script(self, text, *options):
        """Run bash in a guest that shares self.folder, and return its lines of output."""
        result = self.vm(*options, "--share", self.folder, "--", "bash", "-ec", text)
        self.assertEqual(result.returncode, 0, result.stderr.decode())
        return result.stdout.decode().splitlines()

    def start(self, *command, **details):
        process = subprocess.Popen(command, **{"env": NO_DESKTOP, **details})
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def assert_one_line(self, result, pattern, status=125):
        self.assertRegex(result.stderr.decode(), rf"\Atfbvc-vm: [^\n]*{pattern}[^\n]*\n\Z")
        self.assertEqual((result.returncode, result.stdout), (status, b""))
