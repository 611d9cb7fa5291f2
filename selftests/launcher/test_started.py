# SPDX-License-Identifier: GPL-2.0-or-later
"""--start, --in, --stop, --list and --on-failure, and tfbvc-host on the host."""

import os
import random
import signal
import socket
import subprocess
import tempfile
import unittest
from pathlib import Path

from launcher import NO_DESKTOP, PATIENCE_SECONDS, VM, LauncherTest, read_until, wait_for

from tfbvc import emulator
from tfbvc.started import link
from tfbvc.vm.hardware import MAX_COMMANDS

HOST = VM.with_name("tfbvc-host")
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
# The kernel prints this line as it would a warning of its own.
WARN = "echo '<2>WARNING: made up' >/dev/kmsg"
QOM_GET_EDID = '{"execute": "qom-get", "arguments": {"path": "gpu", "property": "head1-edid"}}'


def call(*command, **details):
    details = {"input": b"", "env": NO_DESKTOP, "timeout": PATIENCE_SECONDS, **details}
    return subprocess.run(command, capture_output=True, **details)


def start_guest(add_cleanup, label, *options):
    name = f"test-{os.getpid()}-{label}"
    result = call(VM, "--start", name, *options)
    assert (result.returncode, result.stdout, result.stderr) == (0, b"", b""), result
    add_cleanup(call, VM, "--stop", name)
    return name


class InOneGuest(LauncherTest):
    @classmethod
    def setUpClass(cls):
        shared = tempfile.TemporaryDirectory()
        cls.addClassCleanup(shared.cleanup)
        cls.shared = Path(shared.name)
        options = ("--board=c80,heads=2,xres=640,yres=480", "--user=ann", "--env=FIRST=1")
        cls.name = start_guest(
            cls.addClassCleanup, "one", *options, "--strict", "--share", cls.shared
        )

    def inside(self, script, *options, **details):
        return call(VM, "--in", self.name, *options, "--", "bash", "-ec", script, **details)

    def output(self, script, *options):
        result = self.inside(script, *options)
        self.assertEqual((result.returncode, result.stderr), (0, b""))
        return result.stdout.decode()

    def background(self, script, *options):
        """Return once the script has printed "ready"."""
        process = self.start(VM, "--in", self.name, *options, "--", "bash", "-c", script, **PIPES)
        read_until(process.stdout, b"ready")
        return process

    def host(self, *words, status=0):
        result = call(HOST, "--in", self.name, *words, cwd=self.folder)
        self.assertEqual(result.returncode, status, result.stderr.decode())
        return (result.stderr if status else result.stdout).decode()

    def test_streams_status_and_words_pass_as_they_are(self):
        words = ["", "a b\n", "$(x)", os.fsdecode(b"\xff\xe2")]
        script = 'printf "%s|" "$@"; echo problem >&2; exit 3'
        result = call(VM, "--in", self.name, "--", "sh", "-c", script, "sh", *words)
        self.assertEqual(result.stdout, b"|a b\n|$(x)|\xff\xe2|")
        self.assertEqual((result.returncode, result.stderr), (3, b"problem\n"))
        self.assertEqual(call(VM, "--in", self.name, "--", "absent").returncode, 127)

    def test_files_last_but_variables_and_the_user_do_not(self):
        report = 'echo "$(id -un) $PWD $FIRST $SECOND"'
        self.assertEqual(
            self.output(f"echo kept >/tmp/x; {report}", "--env=SECOND=2"), "ann /mnt 1 2\n"
        )
        self.assertEqual(self.output(report, "--user=root"), "root /mnt 1 \n")
        self.assertEqual(self.output(f"cat /tmp/x; {report}"), "kept\nann /mnt 1 \n")
        self.assert_one_line(self.inside("true", "--user=bob"), "only as ann or root")

    def test_input_arrives_whole(self):
        data = random.Random(1).randbytes(300_000)
        self.assertTrue(self.inside("cat", "--interactive", input=data).stdout == data)
        self.assertEqual(call(VM, "--in", self.name, input=b"echo $((6 * 7))").stdout, b"42\n")

    def test_a_command_that_nobody_reads_holds_up_no_other(self):
        flood = self.background("echo ready; exec yes")
        waiter = self.background("mkfifo /tmp/fifo; echo ready; cat /tmp/fifo")
        self.output("echo passed on >/tmp/fifo")
        read_until(waiter.stdout, b"passed on")
        self.assertIsNone(flood.poll())

    def test_commands_past_the_limit_are_refused_and_ports_are_reused(self):
        readers = [self.background("echo ready; cat", "--interactive") for _ in range(MAX_COMMANDS)]
        self.assert_one_line(self.inside("true"), f"{MAX_COMMANDS} commands at a time")
        for number, reader in enumerate(readers):
            self.assertEqual(reader.communicate(b"%d" % number)[0].strip(), b"%d" % number)
        self.assertEqual(self.output("echo again"), "again\n")

    def test_a_command_ends_with_its_client_even_if_it_ignores_sigterm(self):
        client = self.background("trap '' TERM; sleep 7001 & echo ready; wait")
        client.kill()
        self.assert_one_line(self.inside("sleep 7002", "--timeout=1"), "timed out after 1 s", 124)
        wait_for(lambda: self.inside("pgrep -f 'sleep 700[12]'").returncode == 1, "their end")

    def test_a_program_left_in_the_background_lives_and_may_print(self):
        self.output("mkfifo /tmp/go /tmp/done; (cat /tmp/go; seq 99999; echo alive >/tmp/done) &")
        self.assertEqual(self.output("echo >/tmp/go; cat /tmp/done", "--timeout=60"), "alive\n")

    def test_a_kernel_warning_fails_one_command(self):
        result = self.inside(WARN, "--user=root")
        self.assertRegex(result.stderr.decode(), r"kernel reported a fault:\n.*WARNING: made up")
        self.assertEqual(result.returncode, 125)
        self.output("true")

    def test_the_name_is_listed_and_taken(self):
        self.assertRegex(
            call(VM, "--list").stdout.decode(), rf"(?m)^{self.name} +--board=c80,heads"
        )
        self.assert_one_line(call(VM, "--start", self.name), "is running already")

    @unittest.skipIf(os.geteuid(), "only root can act as another user")
    def test_another_user_gets_no_answer(self):
        with socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET) as stranger:
            os.seteuid(65534)
            try:
                stranger.connect(f"\0tfbvc/0/{self.name}")
            finally:
                os.seteuid(0)
            keeper = link.Link(stranger)
            keeper.send({"verb": "check"})
            self.assertIsNone(keeper.receive())

    def test_the_host_finds_a_picture_and_its_input_arrives(self):
        self.output(r"printf '\e[2J\e[?25l\e[3;5H\e[41m  \e[m' >/dev/tty1", "--user=root")
        (self.folder / "red.ppm").write_bytes(b"P6 16 16 255\n" + b"\xaa\0\0" * 256)
        self.assertEqual(self.host("wait", "find", "red.ppm"), "40 40\n")
        self.assertIn(
            "wait-failed.png", self.host("wait", "colour", "123456", "--timeout=0", status=1)
        )
        self.assertTrue((self.folder / "wait-failed.png").exists())

        reader = self.background("exec </dev/tty1; echo ready; head -n 1", "--user=root")
        self.host("type", "From the host!\n")
        read_until(reader.stdout, b"From the host!\n")

    def test_the_host_names_its_own_files_and_is_trusted(self):
        self.host("screenshot", "second.ppm", "1")
        self.assertTrue((self.folder / "second.ppm").read_bytes().startswith(b"P6\n640 480\n"))
        edid = self.inside("cat /sys/class/drm/card0-Virtual-1/edid").stdout
        for folder in (self.folder, self.shared):
            (folder / "monitor").write_bytes(edid)
            self.host("set", "head1-edid", folder / "monitor")
            self.assertEqual(self.host("get", "head1-edid"), f"{folder / 'monitor'}\n")
        self.assertIn("/proc/self/fd/", self.host("qmp", QOM_GET_EDID))
        self.host("set", "head1-edid", "")

        self.host("qmp", '{"execute": "query-fdsets"}')
        refused = self.inside("""tfbvc-host qmp '{"execute": "query-fdsets"}'""")
        self.assertIn(b"--trust-guest", refused.stderr)

    def test_the_host_records_while_the_guest_may_not(self):
        self.host("record", "frames", "2")
        self.assertEqual(len(list(self.folder.glob("frames/*.png"))), 2)

        long = ("trace", "long.vcd", "10000", "--", "sh", "-c", "echo ready; cat")
        tracer = self.start(HOST, "--in", self.name, *long, cwd=self.folder, **PIPES)
        read_until(tracer.stdout, b"ready")
        self.assertIn(
            b"another trace is running", self.inside("tfbvc-host trace /tmp/t.vcd 1").stderr
        )
        tracer.terminate()
        wait_for(lambda: not self.inside("tfbvc-host trace /tmp/t.vcd 1").returncode, "a free head")


class Endings(LauncherTest):
    def test_a_killed_guest_leaves_nothing_and_stop_reports_what_no_command_has(self):
        name = start_guest(self.addCleanup, "killed")
        keeper = link.keepers()[name]
        qemu = Path(f"/proc/{emulator.pid_under(keeper)}/exe")
        os.kill(keeper, signal.SIGKILL)
        wait_for(lambda: not qemu.exists(), "QEMU's end")
        self.assertNotIn(name, call(VM, "--list").stdout.decode())
        self.assert_one_line(call(VM, "--in", name, "--", "true"), f"no guest named '{name}'")

        start_guest(self.addCleanup, "killed")
        later = f"(head -n 1 /dev/tty1; {WARN}; printf '\\e[41m\\e[2J' >/dev/tty1) &"
        self.assertEqual(call(VM, "--in", name, "--", "bash", "-c", later).returncode, 0)
        call(HOST, "--in", name, "key", "enter")
        call(HOST, "--in", name, "wait", "colour", "aa0000", "--region=8x8+400+400")
        result = call(VM, "--stop", name)
        self.assertIn(b"WARNING: made up", result.stderr)
        self.assertEqual(result.returncode, 125)
        self.assert_one_line(call(VM, "--stop", name), "no guest named")

    def test_a_command_hears_why_the_guest_died(self):
        name = start_guest(self.addCleanup, "panic")
        result = call(VM, "--in", name, "--", "sh", "-c", "echo c >/proc/sysrq-trigger")
        self.assertRegex(result.stderr.decode(), "kernel reported a fault:\n.*Kernel panic")
        self.assertEqual(result.returncode, 125)

    def test_a_shell_opens_in_the_guest_that_failed(self):
        near, far = os.openpty()
        self.addCleanup(os.close, far)
        terminal = os.fdopen(near, "r+b", buffering=0)
        self.addCleanup(terminal.close)
        command = ("sh", "-c", "echo evidence >/tmp/left; exit 7")
        vm = self.start(VM, "--on-failure=shell", "--", *command, stdin=far, stdout=far, stderr=far)
        self.assertIn(b"ended with status 7", read_until(terminal, b"root@tfbvc"))
        terminal.write(b"cat /tmp/left\r")
        read_until(terminal, b"evidence")
        terminal.write(b"exit 0\r")
        self.assertEqual(vm.wait(PATIENCE_SECONDS), 7)

    def test_mistakes_are_named(self):
        for pattern, words in {
            "cannot name a guest": ["--start", "a/b"],
            "unknown board 'x'": ["--start", "a", "--board=x"],
            "--start takes no command": ["--start", "a", "--", "true"],
            "--in does not take --with": ["--in", "a", "--with=foot", "--", "true"],
            "not allowed with argument --in": ["--in", "a", "--stop", "a"],
            "--deterministic excludes --start": ["--start", "a", "--deterministic"],
            "--on-failure needs a command": ["--on-failure", "shell"],
        }.items():
            self.assert_one_line(call(VM, *words), pattern)
        result = call(HOST, "--in", "absent", "wait", "change")
        self.assertRegex(result.stderr.decode(), r"\Atfbvc-host: no guest named 'absent'.*\n\Z")
        self.assertEqual(result.returncode, 2)
