# SPDX-License-Identifier: GPL-2.0-or-later
"""Each mistake on the command line gets one line that names it."""

from launcher import LauncherTest

from tfbvc.errors import Failure
from tfbvc.vm import provide


class BadInput(LauncherTest):
    def assert_refused(self, pattern, *options):
        self.assert_one_line(self.vm(*options, "--", "true"), pattern)

    def test_unknown_board(self):
        self.assert_refused("unknown board 'c81'.*c80.*bochs", "--board", "c81")

    def test_unknown_property(self):
        self.assert_refused("colour.* not found", "--board", "c80,colour=red")

    def test_property_with_no_value(self):
        self.assert_refused("'help' is not PROPERTY=VALUE", "--board", "c80,help")

    def test_property_with_a_bad_value(self):
        self.assert_refused("xres", "--board", "c80,xres=wide")
        self.assert_refused("512, 1024, 2048 or 4096, not 3072", "--board", "cdi,vram_kb=3072")
        self.assert_refused("add slave=on", "--board", "cdi,input=bars")
        self.assert_refused("only 384x280@50 or 384x240@60", "--board", "cdi,xres=640")

    def test_edid_file_that_is_missing_or_is_not_one(self):
        path = self.folder / "monitor.bin"
        board = "c80,edid=" + str(path).replace(",", ",,")
        self.assert_refused(r"monitor\.bin", "--board", board)
        path.write_bytes(bytes(128))
        self.assert_refused(r"monitor\.bin", "--board", board)

    def test_missing_folder(self):
        self.assert_refused("absent' is not a folder", "--share", self.folder / "absent")

    def test_log_that_cannot_be_written(self):
        self.assert_refused("absent/log: No such file", "--log", self.folder / "absent/log")
        self.assert_refused("/dev/full: No space left", "--log", "/dev/full")

    def test_debug_kernel_that_is_not_built(self):
        with self.assertRaisesRegex(Failure, 'run make GOALS="tools module-debug" in'):
            provide.require_guest("debug", self.folder / "absent")

    def test_values_out_of_range(self):
        for option, value in (
            ("--kernel", "2.6"),
            ("--timeout", "0"),
            ("--timeout", "nan"),
            ("--cpus", "0"),
            ("--memory", "1M"),
            ("--memory", "1G,slots=2"),
            ("--accel", "xen"),
        ):
            self.assert_refused(option, option, value)

    def test_command_without_the_dashes(self):
        self.assert_one_line(self.vm("true"), "unrecognized arguments: true")

    def test_shell_with_nowhere_to_show_it(self):
        self.assert_one_line(self.vm(), "needs a terminal or a desktop")

    def test_window_without_a_desktop(self):
        self.assert_refused("needs a desktop", "--display", "window")
