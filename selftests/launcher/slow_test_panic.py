# SPDX-License-Identifier: GPL-2.0-or-later
"""A real panic, under flipping clients, is shown on every board."""

from flipping import FLIP, Guest
from launcher import LauncherTest, wait_for

PANIC = "echo 0 >/proc/sys/kernel/panic; echo c >/proc/sysrq-trigger"


def is_white_on_black(picture):
    pixels = picture.split(b"\n", 3)[3]
    grey = pixels[0::3] == pixels[1::3] == pixels[2::3]
    return grey and len(set(pixels)) == 2 and len(pixels) - pixels.count(0) > 3 * 500


class Panic(LauncherTest):
    def test_each_board_shows_it(self):
        # The console would pass for a panic screen too, so wait until the clients replace it.
        guest = Guest(
            self, "panic", "--kernel=mainline", script=f"{FLIP}; read </dev/tty1; {PANIC}"
        )
        guest.await_flips()
        self.assertFalse(any(map(is_white_on_black, guest.pictures())))
        guest.call("send-key", keys=[{"type": "qcode", "data": "ret"}])
        wait_for(lambda: all(map(is_white_on_black, guest.pictures())), "the panic screens")
