# SPDX-License-Identifier: GPL-2.0-or-later
"""Whatever a guest sends costs the launcher bounded time and memory, and no traceback."""

import io
import os
import tracemalloc
from pathlib import Path

from launcher import LauncherTest

from tfbvc.check.launcher_fuzz import rounds, stopped_machine
from tfbvc.errors import Failure
from tfbvc.vm import relay
from tfbvc.vm.logs import Logs

FLOOD_BYTES = 16 << 20


class Channels(LauncherTest):
    def assert_frugal(self, read, data):
        stream = io.BytesIO(data)
        tracemalloc.start()
        self.addCleanup(tracemalloc.stop)
        read(stream)
        self.assertLess(tracemalloc.get_traced_memory()[1], FLOOD_BYTES / 8)
        tracemalloc.stop()

    def test_seeded_noise_on_every_channel(self):
        with rounds.prepared() as play:
            for seed in range(400):
                with self.subTest(seed=seed):
                    play(seed)

    def test_floods_in_the_logs_are_not_kept(self):
        self.assert_frugal(Logs().read_kernel, b"[ 1.0] BUG: " + b"x" * FLOOD_BYTES)
        self.assert_frugal(Logs().read_qemu, b"x" * FLOOD_BYTES)
        breach = b"warning: tfbvc-c80: breach of " + b"x" * 1000 + b"\n"
        self.assert_frugal(Logs().read_qemu, breach * (FLOOD_BYTES // len(breach)))

    def test_endless_request_is_refused_and_the_next_is_answered(self):
        replies = []
        with stopped_machine.start(None) as machine:
            data = b"1 qmp " + b"x" * FLOOD_BYTES + b"\n2 stop trace\n"
            self.assert_frugal(lambda stream: machine.calls.serve(stream, replies.append), data)
        self.assertRegex(replies[0], rb"\A\n1 error \d+\nthe request is longer than 256 KiB\Z")
        self.assertEqual(replies[1:], [b"\n2 ok 0\n"])

    def test_malformed_message_of_init_ends_the_run(self):
        for data in (
            *(b"\n", b"dance 1\nx", b"stdout -1\n", b"stdout 1048577\n", b"x" * 100),
            *(b"exit 1\n0", b"exit 5\n256 0", b"exit 4\n-1 0"),
        ):
            with self.assertRaisesRegex(Failure, "malformed message", msg=data):
                relay.pass_on(io.BytesIO(data), None)

    def test_recording_cannot_pass_its_limit_though_the_guest_never_asks_for_it(self):
        with stopped_machine.start(None) as machine:
            self.assertEqual(machine.send(b"1 start record 0 10000\n"), [b"\n1 ok 0\n"])
            files = Path(f"/proc/{machine.pid}/fd").iterdir()
            film = next(file for file in files if "memfd:record" in str(file.readlink()))
            with film.open("r+b", buffering=0) as file:
                os.pwrite(file.fileno(), b"x", (2 << 30) - 1)
                self.assertRaises(PermissionError, os.pwrite, file.fileno(), b"x", 2 << 30)

    def test_guest_that_garbles_its_channels_gets_one_line(self):
        script = """
            head -c 1000000 /dev/zero >/dev/virtio-ports/tfbvc.host
            printf '\\n1 character x\\n1 start trace 0 x\\n' >/dev/virtio-ports/tfbvc.host
            tfbvc-host qmp '{"execute": "query-status"}' >/dev/null || exit
            # Init puts the text of this file into its last message.
            echo garbage >/tmp/taints
            mount --bind /tmp/taints /proc/sys/kernel/tainted
        """
        result = self.vm("--board=bochs", "--", "bash", "-c", script)
        self.assert_one_line(result, "malformed message.*garbage")
