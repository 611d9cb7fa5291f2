# SPDX-License-Identifier: GPL-2.0-or-later
"""QEMU's GTK window, with Xvfb standing in for the desktop."""

import gzip
import re
import shlex
import socket
import struct
import subprocess
import tempfile
import time
from pathlib import Path

from launcher import NO_DESKTOP, PATIENCE_SECONDS, VM, LauncherTest, read_until, wait_for

from tfbvc.build.sandbox import in_build_root
from tfbvc.paths import BUILD, CHECKOUT
from tfbvc.vm.qmp import Monitor

# QEMU tells the device of a window's size one second after its last change.
REPORT_SECONDS = 2.5
SHOW_NOISE = """
    echo 0 >/sys/class/graphics/fbcon/cursor_blink
    cat /dev/urandom >/dev/fb0 2>/dev/null
    echo drawn; sleep infinity
"""


def rgb_rows(xwd, left, top, width, height):
    """Return a rectangle of Xvfb's screen file, with its bytes in a PPM's order."""
    header = struct.unpack_from(">25I", xwd)
    header_bytes, pitch, colours = header[0], header[12], header[19]
    first = header_bytes + 12 * colours + top * pitch + 4 * left
    bgrx = b"".join(xwd[at : at + 4 * width] for at in range(first, first + height * pitch, pitch))
    rgb = bytearray(3 * width * height)
    for component in range(3):
        rgb[component::3] = bgrx[2 - component :: 4]
    return rgb


class Window(LauncherTest):
    def setUp(self):
        super().setUp()
        # Of the host's files, the sandbox can write only to the checkout and the cache.
        screens = tempfile.TemporaryDirectory(dir=BUILD)
        self.addCleanup(screens.cleanup)
        self.screen = Path(screens.name) / "Xvfb_screen0"
        # Clients outside the sandbox reach Xvfb through its abstract socket.
        options = ("-displayfd", "1", "-screen", "0", "1600x1200x24", "-nocursor", "-fbdir")
        server = in_build_root("Xvfb", *options, self.screen.parent)
        xvfb = self.start(*server, stdout=subprocess.PIPE)
        self.desktop = {"DISPLAY": ":" + read_until(xvfb.stdout, b"\n").decode().strip()}

    def xdotool(self, *words):
        command = in_build_root("xdotool", *words, env=self.desktop)
        return subprocess.check_output(command, timeout=PATIENCE_SECONDS, text=True)

    def on_window(self, *words):
        return self.xdotool("search", "--sync", "--onlyvisible", "--name", "QEMU", *words)

    def start_on_desktop(self, *command):
        env = {**NO_DESKTOP, **self.desktop}
        return self.start(*command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, env=env)

    def connect(self, path):
        connection = socket.socket(socket.AF_UNIX)
        self.addCleanup(connection.close)
        wait_for(lambda: connection.connect_ex(str(path)) == 0, "QMP")
        self.call = Monitor(connection).call

    def geometry(self):
        lines = self.on_window("getwindowgeometry", "--shell")
        found = dict(re.findall(r"(\w+)=(-?\d+)", lines))
        return [int(found[name]) for name in ("X", "Y", "WIDTH", "HEIGHT")]

    def await_exact_picture(self, width, height):
        """Wait until the window, below its menu bar, is exactly the guest's picture."""

        def is_exact():
            left, top, window_width, window_height = self.geometry()
            menu_height = window_height - height
            if window_width != width or not 0 <= menu_height < 40:
                return False
            self.call("screendump", filename=str(self.folder / "picture.ppm"), device="gpu")
            picture = (self.folder / "picture.ppm").read_bytes()
            shown = rgb_rows(self.screen.read_bytes(), left, top + menu_height, width, height)
            return any(shown) and picture == b"P6\n%d %d\n255\n" % (width, height) + shown

        wait_for(is_exact, f"a window with exactly the picture of {width}x{height}")

    def modes(self):
        return [self.call("qom-get", path="gpu", property=f"head{n}-mode") for n in (0, 1)]

    def assert_modes_stay(self, *modes):
        time.sleep(REPORT_SECONDS)
        self.assertEqual(self.modes(), list(modes))

    def set_mode(self, head, mode):
        self.call("qom-set", path="gpu", property=f"head{head}-mode", value=mode)

    def test_it_follows_the_picture_and_only_the_user_changes_the_mode(self):
        board = "--board=c80,heads=2,head1-mode=640x400"
        qmp = self.folder / "qmp"
        launcher = self.start_on_desktop(
            VM, board, "--display=window", f"--qmp={qmp}", "--", "bash", "-c", SHOW_NOISE
        )
        self.connect(qmp)
        read_until(launcher.stdout, b"drawn")
        self.await_exact_picture(1024, 768)
        # The second head's tab is as large as the first's. The user did not choose that size, so it
        # must not become the second head's mode.
        self.assert_modes_stay("", "640x400")

        self.set_mode(0, "800x600")
        self.await_exact_picture(800, 600)
        self.assert_modes_stay("800x600", "640x400")
        menu_height = self.geometry()[3] - 600

        # GTK's window cannot be as small as these pictures.
        self.set_mode(1, "200x100")
        self.set_mode(0, "200x100")
        wait_for(lambda: self.geometry()[2:] == [320, 240], "the smallest window")
        self.assert_modes_stay("200x100", "200x100")

        self.on_window("windowsize", "900", str(500 + menu_height))
        wait_for(lambda: self.modes()[0] == "900x500", "the user's size")
        self.await_exact_picture(900, 500)

    def test_a_picture_that_comes_at_once_keeps_its_mode(self):
        """A restored machine stands in for a guest that boots before GTK has reported its size."""
        states = CHECKOUT / "qemu-device/qtest/states"
        (self.folder / "blank.rom").write_bytes(bytes(64 * 1024))
        stream = self.folder / "stream"
        stream.write_bytes(gzip.decompress((states / "machine-1.bin").read_bytes()))
        qmp = self.folder / "qmp"
        self.start_on_desktop(
            CHECKOUT / "tools/tfbvc-qemu",
            *shlex.split((states / "machine-1.args").read_text(), comments=True),
            *("-L", self.folder, "-accel", "qtest", "-S", "-incoming", "defer", "-display", "gtk"),
            *("-qmp", f"unix:{str(qmp).replace(',', ',,')},server=on,wait=off"),
        )
        self.connect(qmp)
        address = {"transport": "file", "filename": str(stream), "offset": 0}
        self.call("migrate-incoming", channels=[{"channel-type": "main", "addr": address}])
        self.assert_modes_stay("", "")
        self.await_exact_picture(1024, 768)
        self.assert_modes_stay("", "")

    def test_typing_in_the_window_reaches_a_shell_on_the_display(self):
        def typed_command_ran():
            self.assertIsNone(launcher.poll())
            # Keys typed before the guest has booted are lost.
            self.xdotool("type", "--delay", "50", "\rtty >typed\r")
            return typed.exists() and typed.read_text()

        typed = self.folder / "typed"
        launcher = self.start_on_desktop(VM, "--share", self.folder)
        self.on_window("windowfocus", "--sync")
        wait_for(typed_command_ran, "the shell on the display")
        self.xdotool("type", "--delay", "50", "exit\r")
        self.assertEqual(launcher.wait(PATIENCE_SECONDS), 0)
        self.assertEqual(typed.read_text(), "/dev/tty1\n")
