# SPDX-License-Identifier: GPL-2.0-or-later
# This region leaves out the prompt at the top of the terminal.
LOWER = "1024x600+0+168"


def test_typing_reaches_the_terminal(guest):
    guest.spawn("foot", "--fullscreen", "--override=colors.background=204080")
    guest.wait("colour", "204080", region=LOWER)

    # This command changes the terminal's background colour.
    guest.type('printf "\\e]11;#802040\\a"\n')
    guest.wait("colour", "802040", region=LOWER)


def test_text_is_drawn(guest, expect_picture):
    guest.spawn("foot", "--fullscreen", "sh", "-c", "echo Hello; sleep infinity")
    expect_picture("hello")
