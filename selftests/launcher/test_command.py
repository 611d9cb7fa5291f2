# SPDX-License-Identifier: GPL-2.0-or-later
"""A command runs in the guest as it would on the host."""

import os
import random
import signal
import subprocess
from pathlib import Path

from launcher import VM, LauncherTest, read_until, wait_for

from tfbvc import emulator
from tfbvc.vm.boards import driver


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


class Command(LauncherTest):
    def test_arguments_outputs_and_status_pass_through_exactly(self):
        noise = random.Random(1).randbytes(3_000_000)
        (self.folder / "noise").write_bytes(noise)
        words = ["", "a b", "$(x) 'q' \"r\"", "two\nlines", "--", "é"]
        # The sleep keeps the command's outputs open after the command has ended.
        script = 'cat noise; printf "%s|" "$@" >/dev/stderr; sleep 999 & exit 42'
        result = self.vm("--share", self.folder, "--", "sh", "-c", script, "sh", *words)
        self.assertEqual(result.stderr.decode(), "|".join(words) + "|")
        self.assertTrue(result.stdout == noise, "standard output differs")
        self.assertEqual(result.returncode, 42)

    def test_missing_command_is_named(self):
        result = self.vm("--board", "bochs", "--", "absent")
        self.assert_one_line(result, "absent: no such command", status=127)

    def test_every_board_is_ready_on_each_kernel(self):
        boards = [f"--board={name}" for name in ("c80", "bochs", "virtio", "vkms")]
        script = "uname -r; nproc; cut -d' ' -f1 /sys/kernel/debug/dri/?/name | sort -u"
        releases = set()
        for kernel in ("lts", "mainline"):
            release, cpus, *drivers = self.script(script, "--kernel", kernel, "--cpus=1", *boards)
            self.assertEqual(drivers, ["bochs-drm", "tfbvc", "virtio_gpu", "vkms"])
            self.assertEqual(cpus, "1")
            releases.add(release)
        self.assertEqual(len(releases), 2)

    def test_vkms_can_have_several_heads(self):
        lines = self.script(
            "cat /sys/class/drm/card*-Virtual-*/status", "--kernel=mainline", "--board=vkms,heads=3"
        )
        self.assertEqual(lines, ["connected"] * 3)

    def test_cards_and_tablets_follow_the_order_of_the_boards(self):
        boards = ("c80,addr=14", "vkms", "virtio", "bochs", "tfb", "virtio")
        lines = self.script(
            """
            for card in /sys/class/drm/card?; do
                echo $(cut -d' ' -f1 /sys/kernel/debug/dri/${card: -1}/name) $card/card*Virtual*
            done
            for node in /sys/class/input/event*; do
                [[ $(<$node/device/uniq) ]] || continue
                echo $(<$node/device/uniq) $(udevadm info -q property --property=WL_OUTPUT $node)
            done | sort
            """,
            *(f"--board={board}" for board in boards),
        )
        drivers, connectors = zip(*map(str.split, lines[: len(boards)]), strict=True)
        self.assertEqual(drivers, tuple(map(driver, boards)))
        with_tablets = [name.partition("-")[2] for name in (connectors[0], *connectors[2:])]
        self.assertEqual(
            lines[len(boards) :],
            [f"head{head} WL_OUTPUT={name}" for head, name in enumerate(with_tablets)],
        )

    def test_guests_run_side_by_side_each_on_its_own_disk(self):
        script = """
            touch /root/$0; sync; touch $0
            until [ -e one ] && [ -e two ]; do sleep 0.1; done
            ls /root
        """
        common = (VM, "--timeout=180", "--board=bochs", "--share", self.folder, "--", "sh", "-c")
        guests = [self.start(*common, script, n, stdout=subprocess.PIPE) for n in ("one", "two")]
        self.assertEqual([guest.stdout.read() for guest in guests], [b"one\n", b"two\n"])

    def test_killed_launcher_leaves_no_process_or_file(self):
        launcher = self.start(
            *(VM, "--board=bochs", "--display=private-vnc", "--qmp", self.folder / "qmp"),
            *("--", "sh", "-c", "echo up; sleep 999"),
            start_new_session=True,
            stdout=subprocess.PIPE,
            env={**os.environ, "TMPDIR": str(self.folder)},
        )
        read_until(launcher.stdout, b"up")
        qemu = emulator.pid_under(launcher.pid)
        self.assertEqual(len(list(self.folder.iterdir())), 2)
        os.killpg(launcher.pid, signal.SIGKILL)
        wait_for(lambda: not is_running(qemu), "QEMU to end")
        wait_for(lambda: not list(self.folder.iterdir()), "the sockets to go")
