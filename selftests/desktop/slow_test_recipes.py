# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs each command of Documentation/recipes.rst, and checks the picture that the host sees."""

import re
import shlex
import socket
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable, Sequence
from pathlib import Path

from tfbvc import paths
from tfbvc.build import files
from tfbvc.vm.qmp import Monitor

PAGE = (paths.CHECKOUT / "Documentation/recipes.rst").read_text().replace("\\\n", "")
RECIPES = dict(re.findall(r"(?m)^(.+)\n=+\n\n.+::\n\n +(tools/tfbvc-vm .+)", PAGE))
"""Each command, by the heading of its section."""

TIMEOUT_SECONDS = 300
POLL_SECONDS = 0.5
TOLERANCE = 8
BLACK, GREY, WHITE = "000000", "808080", "ffffff"
RED, GREEN, BLUE = "ff0000", "00ff00", "0000ff"
CYAN, MAGENTA, YELLOW = "00ffff", "ff00ff", "ffff00"


class Picture:
    """A place in a picture is given as fractions of the width and the height."""

    def __init__(self, path: Path) -> None:
        _, size, _, self.pixels = path.read_bytes().split(b"\n", 3)
        self.width, self.height = map(int, size.split())

    def at(self, x: float, y: float) -> bytes:
        offset = 3 * (int(y * self.height) * self.width + int(x * self.width))
        return self.pixels[offset : offset + 3]

    def has(self, colour: str, x: float, y: float) -> bool:
        pairs = zip(bytes.fromhex(colour), self.at(x, y), strict=True)
        return all(abs(wanted - seen) <= TOLERANCE for wanted, seen in pairs)

    def has_bars(self, colours: Sequence[str], y: float) -> bool:
        """Whether a row crosses bars of these colours, which have equal widths."""
        return all(self.has(each, (n + 0.5) / len(colours), y) for n, each in enumerate(colours))


Condition = Callable[[Picture], bool]


class Recipes(unittest.TestCase):
    def start(self, heading: str) -> None:
        """Run a recipe with no window, and with a socket through which to see its picture."""
        self.folder = files.empty_folder(paths.BUILD / "logs/tests/recipes" / heading)
        sockets = tempfile.TemporaryDirectory()
        self.addCleanup(sockets.cleanup)
        path = f"{sockets.name}/qmp"
        words = shlex.split(RECIPES[heading])
        end = words.index("--")
        words[end:end] = ["--display=none", f"--qmp={path}", f"--timeout={TIMEOUT_SECONDS}"]
        words.insert(end, "--strict")
        with (self.folder / "output").open("w") as output:
            self.launcher = subprocess.Popen(
                words, cwd=paths.CHECKOUT, stdin=subprocess.PIPE, stdout=output, stderr=output
            )
        self.addCleanup(self.launcher.communicate)
        self.addCleanup(self.launcher.terminate)

        connection = socket.socket(socket.AF_UNIX)
        self.addCleanup(connection.close)
        while connection.connect_ex(path):
            self.pause()
        self.monitor = Monitor(connection)

    def fail_with_output(self) -> None:
        said = (self.folder / "output").read_text(errors="replace")[-2000:]
        self.fail(f"the run ended before the picture came:\n{said}See {paths.shown(self.folder)}")

    def pause(self) -> None:
        time.sleep(POLL_SECONDS)
        if self.launcher.poll() is not None:
            self.fail_with_output()

    def wait_for(self, condition: Condition) -> Picture:
        path = self.folder / "screen.ppm"
        while True:
            try:
                self.monitor.call("screendump", filename=str(path), device="gpu")
            except ConnectionError:
                self.launcher.wait()
                self.fail_with_output()
            if condition(picture := Picture(path)):
                return picture
            self.pause()

    def wait_for_motion(self, condition: Condition) -> None:
        first = self.wait_for(condition)
        self.wait_for(lambda picture: condition(picture) and picture.pixels != first.pixels)

    def type_line(self, text: str) -> None:
        for key in [*("spc" if letter == " " else letter for letter in text), "ret"]:
            for down in (True, False):
                data = {"down": down, "key": {"type": "qcode", "data": key}}
                self.monitor.call("input-send-event", events=[{"type": "key", "data": data}])

    def test_every_command_of_the_page_has_a_test(self) -> None:
        tests = [name for name in dir(self) if name.startswith("test_")]
        self.assertEqual(PAGE.count("tools/tfbvc-vm "), len(tests) - 1)

    def test_kmscube_spins_until_enter(self) -> None:
        self.start("kmscube")
        self.wait_for_motion(lambda seen: seen.has(GREY, 0.1, 0.1) and not seen.has(GREY, 0.5, 0.5))
        self.launcher.communicate(b"\n")
        self.assertEqual(self.launcher.returncode, 0)

    def assert_plays_the_test_card(self, heading: str) -> None:
        # At this height the row is in the card's circle, which inverts all but the outer bars.
        bars = (BLACK, CYAN, MAGENTA, BLUE, YELLOW, GREEN, RED, WHITE)
        self.start(heading)
        self.wait_for_motion(lambda seen: seen.has_bars(bars, 0.3))

    def test_mpv_plays(self) -> None:
        self.assert_plays_the_test_card("mpv")

    def test_mpv_plays_through_opengl(self) -> None:
        self.assert_plays_the_test_card("mpv with OpenGL")

    def test_gstreamer_fills_the_screen_with_bars_and_noise(self) -> None:
        bars = (WHITE, YELLOW, CYAN, GREEN, MAGENTA, RED, BLUE)
        self.start("GStreamer")
        self.wait_for_motion(lambda seen: seen.has_bars(bars, 0.3))

    def test_sdl_sets_a_mode_and_draws_a_chessboard(self) -> None:
        def is_chessboard(seen: Picture) -> bool:
            rows = 4 * [4 * [BLACK, WHITE], 4 * [WHITE, BLACK]]
            return all(seen.has_bars(row, (n + 0.5) / len(rows)) for n, row in enumerate(rows))

        self.start("SDL2")
        picture = self.wait_for(is_chessboard)
        self.assertEqual((picture.width, picture.height), (640, 480))

    def test_qt_spins_a_triangle(self) -> None:
        def has_red_apex(seen: Picture) -> bool:
            red, green, blue = seen.at(0.5, 0.3)
            return red > 2 * max(green, blue) and seen.has(BLACK, 0.1, 0.5)

        self.start("Qt")
        self.wait_for_motion(has_red_apex)

    def test_kmscon_runs_what_is_typed(self) -> None:
        def has_prompt(seen: Picture) -> bool:
            # The kernel's console draws nothing but a cursor, above these rows.
            return any(seen.pixels[3 * seen.width * 34 : 3 * seen.width * 51])

        def is_green(seen: Picture) -> bool:
            red, green, blue = seen.at(0.5, 0.5)
            return green > 2 * max(red, blue)

        self.start("kmscon")
        self.wait_for(has_prompt)
        self.type_line("tput setab 2 clear")
        self.wait_for(is_green)

    def test_plymouth_animates_its_theme(self) -> None:
        self.start("Plymouth")
        self.wait_for_motion(lambda seen: seen.has("003a71", 0.02, 0.026))
