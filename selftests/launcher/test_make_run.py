# SPDX-License-Identifier: GPL-2.0-or-later
"""make run, where there is no desktop."""

import os
import re
import socket
import struct
import subprocess
import termios
import zlib
from itertools import pairwise
from pathlib import Path

from launcher import NO_DESKTOP, PATIENCE_SECONDS, VM, LauncherTest, read_until

from tfbvc.paths import CHECKOUT

MAKE_RUN = ("make", "--no-print-directory", "-C", CHECKOUT, "run")


def colour_changes_in_top_row(png):
    """Count the colour changes in a PNG's first row, whose filter is "none" or "sub"."""
    width = struct.unpack_from(">I", png, 16)[0]
    row = zlib.decompressobj().decompress(png[png.index(b"IDAT") + 4 :], 1 + 3 * width)
    pixels = [row[start : start + 3] for start in range(1, len(row), 3)]
    if row[0] == 0:
        return sum(left != right for left, right in pairwise(pixels))
    return sum(map(any, pixels[1:]))


class MakeRun(LauncherTest):
    def test_without_a_terminal_it_saves_the_pattern(self):
        command = [*MAKE_RUN, "BOARD=c80,xres=800,yres=600"]
        result = subprocess.run(command, input="", capture_output=True, text=True, env=NO_DESKTOP)
        self.assertEqual(result.returncode, 0, result.stderr)
        png = Path(result.stdout.splitlines()[-1]).read_bytes()
        self.assertEqual(struct.unpack_from(">II", png, 16), (800, 600))
        self.assertEqual(colour_changes_in_top_row(png), 6, "there should be seven bars")

    def test_in_a_terminal_it_serves_vnc_to_its_user_alone_and_gives_a_shell(self):
        near, far = os.openpty()
        self.addCleanup(os.close, far)
        terminal = os.fdopen(near, "r+b", buffering=0)
        self.addCleanup(terminal.close)
        settings = termios.tcgetattr(far)
        make = self.start(*MAKE_RUN, stdin=far, stdout=far, stderr=far)

        greeting = read_until(terminal, b"root@tfbvc").decode()
        path = Path(re.search(r"ssh -N -L 5901:(\S+)", greeting)[1])
        self.assertEqual(path.parent.stat().st_mode & 0o777, 0o700)
        self.assertNotIn("vnc://", greeting)
        with socket.socket(socket.AF_UNIX) as viewer:
            viewer.settimeout(PATIENCE_SECONDS)
            viewer.connect(str(path))
            self.assertEqual(viewer.recv(4), b"RFB ")

        terminal.write(b"sh -c 'echo sleeping $((6 * 7)); exec sleep 999'\r")
        read_until(terminal, b"sleeping 42")
        terminal.write(b"\x03")
        read_until(terminal, b"root@tfbvc")
        terminal.write(b"false\r")
        read_until(terminal, b"root@tfbvc")
        terminal.write(b"exit\r")
        self.assertEqual(make.wait(PATIENCE_SECONDS), 0)
        self.assertEqual(termios.tcgetattr(far), settings)
        self.assertFalse(path.parent.exists())

    def test_vnc_that_was_asked_for_is_on_loopback_and_says_who_can_reach_it(self):
        words = ["--board=bochs", "--display=vnc", "--", "sleep", "999"]
        guest = self.start(VM, *words, stderr=subprocess.PIPE)
        greeting = read_until(guest.stderr, b"every user of this host").decode()
        port = int(re.search(r"vnc://127\.0\.0\.1:(\d+)\n", greeting)[1])
        with socket.create_connection(("127.0.0.1", port), PATIENCE_SECONDS) as viewer:
            self.assertEqual(viewer.recv(4), b"RFB ")
