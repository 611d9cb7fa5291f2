# SPDX-License-Identifier: GPL-2.0-or-later
"""Boots each step of the tutorial, and checks that it does what Documentation/tutorial.rst says.

The commands and their expected output are read from the page. Each test then goes on, in the same
guest, to check what the page says of the picture. The guests are deterministic, so that the rates
do not depend on the host's load.
"""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from tfbvc import paths

PAGE = (paths.CHECKOUT / "Documentation/tutorial.rst").read_text()
MODE_HZ = 64e6 / (1320 * 808)
END_OF_OUTPUT = "-- end of output --"


def session(step: int) -> list[tuple[str, str]]:
    """Return each command that the page has the reader type in this step, with its output."""
    section = re.split(r"^Step \d: .*\n=+$", PAGE, flags=re.MULTILINE)[step]
    blocks = re.findall(r"code-block:: console\n\n((?:    .*\n)+)", section)
    return re.findall(r"    # (.*)\n((?:    (?!# ).*\n)*)", "".join(blocks))


def squeezed(text: str) -> str:
    return "\n".join(" ".join(line.split()) for line in text.splitlines())


def make_tutorial(*settings: str) -> subprocess.CompletedProcess[str]:
    """Run the page's make command with neither a terminal nor a desktop."""
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "MAKEFLAGS", "MAKELEVEL", "BOARD", "COMMAND")
    env = {name: value for name, value in os.environ.items() if name not in hidden}
    command = ["make", "--no-print-directory", "-C", str(paths.CHECKOUT), "tutorial", *settings]
    return subprocess.run(command, input="", capture_output=True, text=True, env=env)


class Steps(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def follow(self, step: int, *more: str) -> list[str]:
        """Check the step's commands against the page, run more, and return the output of each."""
        promised = session(step)
        self.assertTrue(promised, "the page has no commands for this step")
        commands = [command for command, _ in promised] + list(more)
        script = "".join(f"{command}\necho '{END_OF_OUTPUT}'\n" for command in commands)
        options = [f"--tutorial={step}", "--strict", "--deterministic", "--timeout=300"]
        launcher = [str(paths.CHECKOUT / "tools/tfbvc-vm"), *options, f"--share={self.folder}"]
        result = subprocess.run(
            [*launcher, "--", "bash", "-ec", script], capture_output=True, text=True
        )
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)

        outputs = result.stdout.split(f"{END_OF_OUTPUT}\n")[:-1]
        self.assertEqual(len(outputs), len(commands))
        for (command, expected), output in zip(promised, outputs, strict=False):
            pattern = ".*".join(map(re.escape, squeezed(expected).split("...")))
            self.assertRegex(squeezed(output), rf"\A{pattern}\Z", command)
        return outputs

    def picture(self, name: str) -> tuple[str, bytes]:
        """Return the size and the pixels of a PPM file that the guest has saved."""
        _, size, _, pixels = (self.folder / name).read_bytes().split(b"\n", 3)
        return size.decode(), pixels

    def assert_black(self, name: str, size: str) -> None:
        seen_size, pixels = self.picture(name)
        self.assertEqual((seen_size, set(pixels)), (size, {0}))

    def follow_and_film(self, step: int, *more: str) -> tuple[list[str], list[str]]:
        """Also record the page's mirrored flips, and say which buffer each frame's ends are from.

        A frame is described by two letters, for its top and its bottom: B for the bars, and M for
        their mirror image.
        """
        flips = next(command for command, _ in session(step) if "--mirror" in command)
        film = rf"""
            tfbvc-ctl pattern --save /tmp/bars.ppm bars 1024x768
            {flips.partition("|")[0]} --seconds 10000 >/dev/null &
            sleep 2
            tfbvc-host record /tmp/film 6
            kill $!
            wait
            for frame in $(tail -n +2 /tmp/film/frames.csv | cut -d, -f4); do
                for half in 1024x300+0+0 1024x300+0+468; do
                    tfbvc-ctl compare --region $half /tmp/bars.ppm /tmp/film/$frame >/dev/null &&
                        printf B || printf M
                done
                echo
            done"""
        *outputs, frames = self.follow(step, *more, film)
        return outputs, frames.split()

    def test_step_1_registers_a_device_and_can_be_unloaded(self) -> None:
        outputs = self.follow(1, "rmmod c80; find /dev -name 'card*'")
        self.assertEqual(outputs[-1], "")

    def test_step_2_reports_the_monitor_as_it_is(self) -> None:
        unplug = """tfbvc-host qmp '{"execute": "qom-set", "arguments":
            {"path": "gpu", "property": "head0-connected", "value": false}}'"""
        outputs = self.follow(2, "tfbvc-host screenshot off.ppm", unplug, "modetest -M c80 -c")
        self.assert_black("off.ppm", "640 480")
        self.assertRegex(outputs[-1], r"\sdisconnected\s+Virtual-1")

    def test_step_3_sets_modes_and_shows_black(self) -> None:
        self.follow(3)
        self.assert_black("console.ppm", "1024 768")
        self.assert_black("small.ppm", "800 600")

    def test_step_4_shows_exact_pictures_and_does_not_pace_flips(self) -> None:
        cases = [("grid", "1024x768"), ("gradient", "1366x768"), ("bars", "640x480")]
        checks = [
            f"tfbvc-ctl pattern --save want.ppm {card} {size}\n"
            f"tfbvc-ctl pattern {card} {size} -- tfbvc-host screenshot {card}.ppm\n"
            f"tfbvc-ctl compare want.ppm {card}.ppm"
            for card, size in cases
        ]
        text = r"printf '\033[41m  \n' >/dev/tty1; tfbvc-host screenshot console.ppm"
        outputs = self.follow(4, *checks, text)
        self.assertGreater(float(re.findall(r"rate_hz = (\S+)", outputs[1])[0]), 1000)
        self.assertEqual(self.picture("console.ppm")[1][:3], b"\xaa\0\0", "a red character cell")

        figure = paths.CHECKOUT / "Documentation/images/tutorial-grid.png"
        compare = [paths.CHECKOUT / "tools/tfbvc-ctl", "compare", figure, self.folder / "grid.ppm"]
        self.assertEqual(subprocess.run(compare, capture_output=True).returncode, 0)

    def test_step_5_paces_flips_but_tears_each_frame(self) -> None:
        _, frames = self.follow_and_film(5)
        self.assertIn(frames, (3 * ["BM", "MB"], 3 * ["MB", "BM"]))

    def test_step_6_flips_whole_frames_and_passes_modetest(self) -> None:
        modetest = "sleep 6 | modetest -M c80 -s Virtual-1:1024x768 -v 2>&1"
        outputs, frames = self.follow_and_film(6, modetest, "rmmod c80; modprobe c80")
        self.assertIn(frames, (3 * ["BB", "MM"], 3 * ["MM", "BB"]))

        # modetest reports after each 60 flips. The first report is timed from before the first
        # flip. In the others, a single missed or early flip changes the total by a whole frame.
        rates = [float(hz) for hz in re.findall(r"freq: (\S+)Hz", outputs[-2])][1:5]
        self.assertAlmostEqual(sum(60 * MODE_HZ / hz for hz in rates), 240, delta=0.5)

    def test_make_runs_a_command_in_the_step(self) -> None:
        result = make_tutorial("STEP=2", "COMMAND=echo $(ls /sys/class/drm); exit 3")
        self.assertEqual(result.stdout.splitlines()[-1], "card0 card0-Virtual-1 version")
        self.assertIn("Error 3", result.stderr)

    def test_make_with_nowhere_to_show_a_step_says_what_the_kernel_said(self) -> None:
        result = make_tutorial("STEP=1")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertIn("Initialized c80", result.stdout)
