# SPDX-License-Identifier: GPL-2.0-or-later
"""The Python API, and the pytest plugin as pip installs it."""

import subprocess
import sys
import tempfile
from pathlib import Path

from launcher import LauncherTest, wait_for
from pip_user import PipUser

from tfbvc import paths
from tfbvc.api import CommandFailed, Failure, Guest, PictureTimeout, running

BOARD = "--board=c80,xres=320,yres=200"
TESTS = r"""
def paint(guest, colour):
    guest.run("sh", "-c", rf"printf '\033[?25l\033[4{colour}m\033[2J' >/dev/tty1")

def test_first(guest, expect_picture):
    guest.run("touch", "/tmp/first")
    guest.spawn("sleep", 7003)
    paint(guest, 1)
    expect_picture("painted", timeout=2)

def test_shares_the_guest_but_not_the_programs(guest):
    guest.run("test", "-e", "/tmp/first")
    guest.run("sh", "-c", "while pgrep -x sleep; do :; done", timeout=60)
"""
UPSETS = """
import pytest

def test_panic(guest):
    guest.run("sh", "-c", "echo c >/proc/sysrq-trigger")

def test_after(guest):
    guest.run("true")

@pytest.mark.tfbvc("--board=nonsense")
def test_bad_options(guest):
    pass
"""


class Api(LauncherTest):
    def test_commands_properties_and_pictures(self):
        with Guest.start(BOARD, "--strict") as guest:
            self.assertEqual(running()[guest.name], [BOARD, "--strict"])
            script = 'cat; echo "$A" >&2'
            done = guest.run("sh", "-c", script, input="é\n", env={"A": "a b"})
            self.assertEqual((done.status, done.stdout, done.stderr), (0, "é\n", "a b\n"))
            with self.assertRaisesRegex(CommandFailed, "ls /absent ended with status 2\nls: "):
                guest.run("ls", Path("/absent"))
            with self.assertRaisesRegex(Failure, "timed out after 0.5 s"):
                guest.run("sleep", 999, timeout=0.5)
            with self.assertRaisesRegex(Failure, "NUL"):
                guest.run("echo", "a\0b")

            guest.set("head0-connected", False)
            self.assertEqual(guest.get("head0-connected"), "off")
            guest.set("head0-connected", True)
            self.assertEqual(guest.qmp("qom-get", path="gpu", property="xres"), 320)
            with self.assertRaisesRegex(PictureTimeout, "wanted 123456"):
                guest.wait("colour", "123456", timeout=0, save=self.folder / "seen.png")
            with self.assertRaisesRegex(Failure, "^there is no head '1'") as raised:
                guest.wait("change", head=1)
            self.assertNotIsInstance(raised.exception, PictureTimeout)
        self.assertNotIn(guest.name, running())

    def test_a_paused_guest_has_a_luminance_and_a_deep_screenshot(self):
        with Guest.start(BOARD, "--strict") as guest:
            guest.run("sh", "-c", r"printf '\033]P1ff0000\033[?25l\033[41m\033[2J' >/dev/tty1")
            guest.wait("colour", "ff0000", region="64x64+0+0", save=self.folder / "seen.png")
            guest.qmp("stop")
            self.assertAlmostEqual(guest.nits(5, 5), 203 * 0.2126, delta=0.02)
            with self.assertRaisesRegex(Failure, "320,5 is outside the 320x200 picture"):
                guest.nits(320, 5)
            deep, plain = self.folder / "deep.png", self.folder / "plain.png"
            guest.screenshot(deep, deep=True)
            guest.screenshot(plain)
        self.assertIn(b"cICP\x01\x0d\x00\x01", deep.read_bytes())
        compare = [paths.CHECKOUT / "tools/tfbvc-ctl", "compare", deep, plain]
        subprocess.run(compare, check=True, capture_output=True)

    def test_a_guest_ends_with_the_process_that_started_it(self):
        program = (
            "import os, tfbvc.api; print(tfbvc.api.Guest.start().name, flush=True); os._exit(0)"
        )
        folder = paths.CHECKOUT / "tools/python"
        name = subprocess.check_output([sys.executable, "-c", program], cwd=folder, text=True)
        self.assertRegex(name, "^guest-")
        wait_for(lambda: name.strip() not in running(), "the guest's end")


class Plugin(LauncherTest):
    @classmethod
    def setUpClass(cls):
        home = tempfile.TemporaryDirectory()
        cls.addClassCleanup(home.cleanup)
        cls.user = PipUser(Path(home.name))

    def pytest(self, tests, *words):
        (self.folder / "pytest.ini").write_text(f"[pytest]\ntfbvc_options = {BOARD}\n")
        (self.folder / "test_it.py").write_text(tests)
        return self.user.pytest(*words, cwd=self.folder).stdout

    def test_the_commands_are_installed(self):
        result = self.user.run("tfbvc-vm", "--stop", "absent", cwd=self.folder)
        self.assertIn("no guest named 'absent'", result.stdout)

    def test_a_reference_is_made_matched_and_missed(self):
        with Guest.start(BOARD) as guest:
            inside = f"--tfbvc-in={guest.name}"
            self.assertIn("--tfbvc-update makes it", self.pytest(TESTS, inside, "-k", "first"))
            self.assertIn("2 passed, 1 warning", self.pytest(TESTS, inside, "--tfbvc-update"))
            self.assertIn("2 passed in", self.pytest(TESTS, inside))
            self.assertEqual(list(self.folder.glob("tfbvc-artifacts/*")), [])

        reference = (self.folder / "references/painted.png").read_bytes()
        report = self.pytest(TESTS.replace("paint(guest, 1)", "paint(guest, 2)"))
        self.assertIn("1 failed, 1 passed", report)
        self.assertIn("differing_pixels = 64000", report)
        saved = {path.name: path.read_bytes() for path in self.folder.glob("tfbvc-artifacts/*/*")}
        pictures = {"head0.png", "painted-seen.png", "painted-expected.png", "painted-diff.png"}
        self.assertEqual(set(saved), {*pictures, "commands.log", "kernel.log", "drm-state.txt"})
        self.assertEqual(saved["painted-expected.png"], reference)
        self.assertEqual(saved["painted-seen.png"], saved["head0.png"])
        self.assertIn(b"$ sleep 7003\n[no status]", saved["commands.log"])
        self.assertIn(b"Initialized tfbvc", saved["kernel.log"])

    def test_a_dead_guest_is_replaced_and_bad_options_are_named(self):
        report = self.pytest(UPSETS)
        self.assertRegex(report, "FAILED test_it.py::test_panic")
        self.assertIn("PASSED test_it.py::test_after", report)
        self.assertIn("tfbvc: unknown board 'nonsense'", report)
        log = self.folder / "tfbvc-artifacts/test_it.py.test_panic/kernel.log"
        self.assertIn("Kernel panic", log.read_text())
