# SPDX-License-Identifier: GPL-2.0-or-later
"""tfbvc-host wait, run on the host against the launcher's code and a scripted screen."""

import itertools
import os
import shutil
import socket
import subprocess
import threading
import time
from contextlib import suppress
from random import Random
from unittest import mock

from launcher import LauncherTest

from tfbvc.started.handle import HOST_PROGRAM
from tfbvc.vm import judging
from tfbvc.vm.hostcalls import HostCalls
from tfbvc.vm.recent_pictures import RecentPictures

WIDTH, HEIGHT = 7, 5
LEVELS = 3 * WIDTH * HEIGHT


def ppm(levels, width=WIDTH):
    return b"P6\n%d %d\n255\n" % (width, len(levels) // 3 // width) + bytes(levels)


def flat(level):
    return ppm([level] * LEVELS)


LARGE = ppm(Random(1).randbytes(3 * 2048 * 1280), width=2048)


def ever_changing():
    return map(flat, itertools.cycle(range(10, 250, 10)))


class Screen(HostCalls):
    """Shows the next of `pictures` at each look, and notes the verbs that it is asked."""

    def __init__(self, pictures, declines=False, transfer_seconds=0):
        super().__init__(mock.Mock(), mock.Mock(), None)
        self.pictures, self.verbs = iter(pictures), []
        self.declines, self.transfer_seconds = declines, transfer_seconds

    def _screenshot(self, kind, _number):
        return next(self.pictures) if kind == "ppm" else b"the last picture"

    def _answer(self, caller, verb, argument):
        self.verbs.append(verb)
        if verb == "part":
            time.sleep(self.transfer_seconds)
        elif self.declines and verb in ("like", "colour"):
            return b""
        return super()._answer(caller, verb, argument)


class Wait(LauncherTest):
    def wait(self, screen, *words, program=HOST_PROGRAM):
        def serve():
            with suppress(ConnectionError), ours.makefile("rb") as requests:
                screen.serve(requests, ours.sendall)

        ours, theirs = socket.socketpair()
        server = threading.Thread(target=serve)
        server.start()
        with ours:
            with theirs:
                result = subprocess.run(
                    [program, "wait", *words],
                    env={**os.environ, "TFBVC_HOST_CHANNEL": str(theirs.fileno())},
                    pass_fds=[theirs.fileno()],
                    cwd=self.folder,
                    capture_output=True,
                    text=True,
                    timeout=120,
                    check=False,
                )
            server.join()
        return result.returncode, result.stderr

    def test_the_launcher_judges_as_tfbvc_ctl_does(self):
        random = Random(1)

        def rectangle():
            x, y = random.randrange(WIDTH), random.randrange(HEIGHT)
            width, height = random.randint(1, WIDTH - x), random.randint(1, HEIGHT - y)
            return random.choice((f"{width}x{height}+{x}+{y}", f"{x},{y},{width},{height}"))

        def picture():
            return ppm(random.choices((128, 126, 131, 0, 255), (150, 4, 4, 1, 1), k=LEVELS))

        outcomes = set()
        for condition in (["colour", "808080"], ["change"], ["stable", "2"]) * 20:
            words = [*condition, "--timeout=0", f"--tolerance={random.choice((0, 2, 3, 5, 127))}"]
            words += [f"--region={rectangle()}" for _ in range(random.randint(0, 1))]
            words += [f"--ignore={rectangle()}" for _ in range(random.randint(0, 3))]
            pictures = [picture(), picture()]
            screen = Screen(pictures)
            with self.subTest(words=words):
                status, messages = self.wait(screen, *words)
                by_ctl = self.wait(Screen(pictures, declines=True), *words)
                self.assertEqual((status, messages), by_ctl)
                self.assertEqual("next" in screen.verbs, status == 2)
                outcomes.add((condition[0], status))
        self.assertLessEqual({*itertools.product(("colour", "change", "stable"), (0, 1))}, outcomes)

    def test_a_slow_drift_is_measured_from_the_first_picture(self):
        screen = Screen(map(flat, range(100)))
        self.assertEqual(self.wait(screen, "change", "--tolerance=3"), (0, ""))
        self.assertEqual(screen.verbs, ["like"] * 5)

    def test_a_mode_that_is_too_small_for_the_region_is_a_change(self):
        screen = Screen([flat(0), ppm([0] * 3, width=1)])
        self.assertEqual(self.wait(screen, "change", "--region=2x2+3+3"), (0, ""))

    def test_a_timeout_reports_the_last_comparison_that_ended(self):
        (self.folder / "wanted.ppm").write_bytes(flat(0))
        screen = Screen(ever_changing(), transfer_seconds=1.6)
        status, messages = self.wait(screen, "match", "wanted.ppm", "--timeout=2")
        self.assertEqual(status, 1)
        self.assertRegex(messages, r"did not match within 2 s(.|\n)*largest_difference = 10\n")

    def test_a_large_picture_is_given_up_at_the_limit(self):
        (self.folder / "wanted.ppm").write_bytes(LARGE)
        for words in (["match", "wanted.ppm"], ["stable", "2", "--diff=diff.png"]):
            screen = Screen(itertools.repeat(LARGE), transfer_seconds=1.6)
            status, messages = self.wait(screen, *words, "--timeout=1")
            self.assertEqual(status, 1)
            self.assertLessEqual(screen.verbs.count("part"), 1)
            self.assertRegex(messages, r"within 1 s.*\n.*too short to compare even one picture")
            self.assertFalse((self.folder / "diff.png").exists())

    def test_a_limit_of_0_tests_a_large_picture_once(self):
        (self.folder / "wanted.ppm").write_bytes(LARGE)
        screen = Screen([LARGE], transfer_seconds=0.2)
        self.assertEqual(self.wait(screen, "match", "wanted.ppm", "--timeout=0"), (0, ""))
        self.assertGreater(screen.verbs.count("part"), 3)

    def test_the_difference_is_saved_in_the_format_of_its_name(self):
        for name, start in (("d.PPM", ppm([255, 0, 0] * WIDTH * HEIGHT)), ("d", b"\x89PNG")):
            words = ("colour", "000000", f"--diff={name}", "--timeout=0")
            status, messages = self.wait(Screen([flat(9)]), *words)
            self.assertEqual(status, 1)
            self.assertIn("saw 090909 at 0,0", messages)
            self.assertEqual((self.folder / name).read_bytes()[: len(start)], start)

    def test_a_difference_that_cannot_be_saved_is_an_error(self):
        outcome = self.wait(Screen([flat(9)]), "colour", "090909", "--diff=absent/d.png")
        self.assertEqual(outcome, (2, "tfbvc-host: absent/d.png: No such file or directory\n"))

    def test_the_launcher_keeps_only_recent_pictures(self):
        pictures = RecentPictures()
        for number in range(17):
            pictures.keep(str(number), flat(number))
        self.assertEqual((pictures.get("0"), pictures.get("1")), (None, flat(1)))
        pictures.keep("17", flat(17))
        self.assertEqual((pictures.get("1"), pictures.get("2")), (flat(1), None))
        pictures.keep("huge", bytes(256 << 20))
        self.assertIsNone(pictures.get("16"))

    def test_the_first_look_counts_however_late_it_ends(self):
        (self.folder / "wanted.ppm").write_bytes(flat(10))
        screen = Screen(ever_changing(), transfer_seconds=1.6)
        self.assertEqual(self.wait(screen, "match", "wanted.ppm", "--timeout=1"), (0, ""))

    def test_a_missing_file_is_an_error_however_large_the_picture_is(self):
        for words in (["match", "absent.png"], ["change", "--mask=absent.png"]):
            screen = Screen(itertools.repeat(LARGE), transfer_seconds=1.6)
            outcome = self.wait(screen, *words, "--timeout=1")
            self.assertEqual(outcome, (2, "tfbvc-host: absent.png: No such file or directory\n"))

    def test_a_picture_that_the_launcher_drops_is_fetched_again(self):
        (self.folder / "wanted.ppm").write_bytes(flat(10))
        screen = Screen(itertools.repeat(flat(10)))
        with mock.patch.object(RecentPictures, "get", side_effect=[None, flat(10)]):
            self.assertEqual(self.wait(screen, "match", "wanted.ppm", "--timeout=20"), (0, ""))
        self.assertEqual(screen.verbs, ["next", "part"] * 2)

    def test_a_later_comparison_that_stalls_is_abandoned(self):
        ctl = self.folder / "tfbvc-ctl"
        ctl.write_text("#!/bin/sh\n[ -e ran ] && exec sleep 600\n: >ran; echo first; exit 1\n")
        ctl.chmod(0o755)
        (self.folder / "wanted.ppm").touch()
        program = shutil.copy(HOST_PROGRAM, self.folder)
        words = ("match", "wanted.ppm", "--timeout=1")
        status, messages = self.wait(Screen(ever_changing()), *words, program=program)
        self.assertEqual(status, 1)
        self.assertRegex(messages, r"\A.*did not match within 1 s.*\nfirst\n\Z")

    def test_a_comparison_that_is_ended_leaves_the_last_whole_difference(self):
        ctl = self.folder / "tfbvc-ctl"
        ctl.write_text(
            "#!/bin/sh\n"
            '[ -e ran ] && echo half >"$3" && : >stalled && exec sleep 600\n'
            ': >ran; echo whole >"$3"; exit 1\n'
        )
        ctl.chmod(0o755)
        (self.folder / "wanted.ppm").touch()
        program = shutil.copy(HOST_PROGRAM, self.folder)
        words = ("match", "wanted.ppm", "--diff=diff.png", "--timeout=3")
        status, _ = self.wait(Screen(ever_changing()), *words, program=program)
        self.assertEqual(status, 1)
        self.assertTrue((self.folder / "stalled").exists())
        self.assertEqual((self.folder / "diff.png").read_text(), "whole\n")

    def test_two_waits_that_began_with_one_picture_both_see_it_change(self):
        likenesses, options = judging.Likenesses(), ["--tolerance=2"]
        old, new = (judging.Picture(flat(level), WIDTH, HEIGHT) for level in (10, 90))
        first = likenesses.name(old, "none", options)
        for _ in range(2):
            self.assertNotIn(likenesses.name(new, first.decode(), options), (b"", first))
