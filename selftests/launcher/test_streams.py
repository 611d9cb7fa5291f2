# SPDX-License-Identifier: GPL-2.0-or-later
"""The launcher copes with the standard streams and the signals that its callers give it."""

import fcntl
import os
import struct
import subprocess
import termios

from launcher import NO_DESKTOP, VM, LauncherTest, wait_for


def bytes_waiting(pipe):
    return struct.unpack("i", fcntl.ioctl(pipe, termios.FIONREAD, bytes(4)))[0]


class Streams(LauncherTest):
    def test_slow_reader_of_a_non_blocking_pipe_gets_everything_with_stdin_closed(self):
        reading, writing = os.pipe()
        os.set_blocking(writing, False)
        command = ["--board=bochs", "--timeout=180", "--", "head", "-c", "5000000", "/dev/zero"]
        guest = self.start("sh", "-c", 'exec "$@" <&-', "sh", VM, *command, stdout=writing)
        os.close(writing)
        with os.fdopen(reading, "rb") as pipe:
            half = fcntl.fcntl(pipe, fcntl.F_GETPIPE_SZ) / 2
            wait_for(lambda: bytes_waiting(pipe) > half or guest.poll(), "the pipe to fill")
            self.assertEqual(len(pipe.read()), 5_000_000)
        self.assertEqual(guest.wait(), 0)

    def test_shell_with_stdin_closed_is_refused_in_one_line(self):
        words = ["sh", "-c", 'exec "$0" <&-', VM]
        result = subprocess.run(words, capture_output=True, env=NO_DESKTOP)
        self.assert_one_line(result, "needs a terminal or a desktop")

    def test_ctrl_c_while_the_modules_load_is_quiet(self):
        # Both programs import dataclasses, so this stand-in acts as a Ctrl-C during their imports.
        (self.folder / "dataclasses.py").write_text("raise KeyboardInterrupt")
        for program in (VM, VM.with_name("tfbvc-qemu")):
            variables = {**NO_DESKTOP, "PYTHONPATH": str(self.folder)}
            result = subprocess.run([program, "--help"], capture_output=True, env=variables)
            self.assertEqual((result.returncode, result.stderr), (130, b""))
