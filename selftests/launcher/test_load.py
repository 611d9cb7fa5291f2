# SPDX-License-Identifier: GPL-2.0-or-later
"""tfbvc-ctl load on real cards, in one guest that may break no rule."""

import re
import textwrap
import unittest

from tfbvc.api import Guest
from tfbvc.paths import CHECKOUT

DOCS = CHECKOUT / "Documentation"
DRIVER = "/sys/bus/pci/drivers/tfbvc"
# The launcher fills the PCI slots, and numbers the host's heads, in this order.
BOARDS = ("c80", "tfb", "vsc", "cdi", "c80,stock=on")


def example(board):
    return (DOCS / f"examples/load/{board}.txt").read_text()


class Load(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.guest = Guest.start("--strict", *(f"--board={board}" for board in BOARDS))
        cls.addClassCleanup(cls.guest.stop)
        addresses = cls.guest.run("sh", "-c", f"cd {DRIVER} && echo 0*").stdout.split()
        cls.cards = dict(zip(BOARDS, addresses, strict=True))
        for board in BOARDS:
            cls.guest.run("tee", f"{DRIVER}/unbind", input=cls.cards[board])

    def tearDown(self):
        self.guest.check()

    def load(self, board, script, *options, check=True):
        words = ("tfbvc-ctl", "load", "--card", self.cards[board], *options, "-")
        return self.guest.run(*words, input=script, check=check)

    def assert_shows(self, board, name):
        self.guest.wait("match", DOCS / f"images/load-{name}.png", head=BOARDS.index(board))

    def assert_refused(self, process, pattern, status=2):
        self.assertRegex(process.stderr, rf"\Atfbvc-ctl: .*{pattern}.*\n\Z")
        self.assertEqual(process.status, status)

    def test_each_example_gives_its_picture(self):
        for board in BOARDS[:4]:
            with self.subTest(board):
                self.assertIn("running = true", self.load(board, example(board)).stdout)
                self.assert_shows(board, board)

    def test_the_c80s_example_works_on_the_stock_board_as_its_comment_says(self):
        script = example("c80").replace("= c80", "= c80,stock=on").replace("4001", "4003")
        self.load("c80,stock=on", script)
        self.assert_shows("c80,stock=on", "c80")

    def test_what_timing_prints_gives_the_monitor_that_mode(self):
        for head, board in enumerate(BOARDS):
            for mode in ("384x280", "384x480i") if board == "cdi" else ("640x480", "720x576i"):
                with self.subTest(board=board, mode=mode):
                    timing = ("tfbvc-ctl", "timing", "--board", board, "--format", "C8", mode)
                    printed = self.guest.run(*timing).stdout
                    if board.startswith("c80") and mode.endswith("i"):
                        printed += f"FMEMCTL.UED = 1\nFMEMCTL.FTS_TIMER = {int('stock' in board)}"
                    self.load(board, printed)
                    self.guest.run("tfbvc-host", "screenshot", "/tmp/seen.ppm", str(head))
                    size = self.guest.run("sed", "-n", "2{p;q}", "/tmp/seen.ppm").stdout
                    self.assertEqual("x".join(size.split()), mode.rstrip("i"))

    def test_the_pages_pipeline_draws_its_ramp(self):
        page = (DOCS / "tfbvc-ctl.rst").read_text()
        commands = re.search(r"(?ms)^    \{$.*?load -$", page)[0]
        self.guest.run("sh", "-ec", textwrap.dedent(commands))
        self.guest.wait("colour", "ff8000", region="1x240+639+0", head=1)
        self.guest.wait("colour", "000000", region="640x240+0+240", head=1)

    def test_a_bad_last_line_changes_nothing_and_no_reset_changes_only_its_own(self):
        self.load("vsc", example("vsc"))
        script = "at 0\nbytes 1 * 65536\nPALETTE[0] = 0x00FF00\nHES = oops"
        self.assert_refused(self.load("vsc", script, check=False), "standard input:4: ")
        self.assert_shows("vsc", "vsc")
        self.load("vsc", "PALETTE[0] = 0x00FF00", "--no-reset")
        self.guest.wait("colour", "00ff00", region="640x16+0+0", head=2)

    def test_a_held_card_is_refused_and_the_remedy_works(self):
        self.load("tfb", example("tfb"))
        self.guest.run("tee", f"{DRIVER}/bind", input=self.cards["tfb"])
        # Flips complete only if the driver has its interrupt back.
        self.guest.run("tfbvc-ctl", "flip", "--card", "tfb", "--count", "3")
        refused = self.load("tfb", example("tfb"), check=False)
        self.guest.run("sh", "-ec", refused.stderr.partition("with: ")[2])
        self.assert_refused(refused, "the driver tfbvc holds")
        self.load("tfb", example("tfb"))
        self.assert_shows("tfb", "tfb")

    def test_the_wrong_card_head_or_user_is_refused(self):
        for board, options, cause in (
            ("vsc", (), "input:6: the script is for c80, but the card is a vsc"),
            ("c80,stock=on", (), "the card has stock=on"),
            ("c80", ("--head", "1"), "no head 1"),
            ("c80", ("--card", "c80"), "several cards.*--card"),
        ):
            self.assert_refused(self.load(board, example("c80"), *options, check=False), cause)
        as_nobody = ("setpriv", "--reuid", "65534", "tfbvc-ctl", "load", "-")
        refused = self.guest.run(*as_nobody, input=example("vsc"), check=False)
        self.assert_refused(refused, "only root")

    def test_an_error_that_the_card_reports_is_passed_on(self):
        with Guest.start("--board=c80") as guest:
            guest.run("sh", "-ec", f"cd {DRIVER} && echo 0* > unbind")
            script = "LIST[0] = 0xF0000000\nLIST_LENGTH = 1\nLIST_GO = 1"
            loaded = guest.run("tfbvc-ctl", "load", "-", input=script, check=False)
        self.assertIn("running = false", loaded.stdout)
        self.assert_refused(loaded, "the card reports ERROR.LIST", status=1)
