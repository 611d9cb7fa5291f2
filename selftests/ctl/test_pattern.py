# SPDX-License-Identifier: GPL-2.0-or-later
"""The test cards that --save writes. The tests in the guest compare the screen with such files."""

from ctl import TROUBLE, CtlTest

BARS = ["ffffff", "ffff00", "00ffff", "00ff00", "ff00ff", "ff0000", "0000ff", "000000"]


class Cards(CtlTest):
    def rows(self, card, fourcc, width, height):
        path = self.folder / "card.ppm"
        self.text("pattern", "--save", path, "--format", fourcc, card, f"{width}x{height}")
        _, size, _, data = path.read_bytes().split(b"\n", 3)
        self.assertEqual(size.decode(), f"{width} {height}")
        pixels = data.hex(" ", 3).split()
        return [pixels[y * width : (y + 1) * width] for y in range(height)]

    def test_bars_are_exact_in_every_format_with_colour(self):
        for fourcc in ("XR24", "RG16", "XR15", "C8", "C4"):
            self.assertEqual(self.rows("bars", fourcc, 8, 4)[:3], [BARS] * 3, fourcc)

    def test_the_grid_marks_its_edges_and_corners(self):
        rows = self.rows("grid", "XR24", 101, 77)
        edges = {*rows[0], *rows[-1], *(row[0] for row in rows), *(row[-1] for row in rows)}
        self.assertEqual(edges, {"ffffff"})
        corners = [rows[1][1], rows[1][-2], rows[-2][1], rows[-2][-2]]
        self.assertEqual(corners, ["ff0000", "00ff00", "0000ff", "000000"])

    def test_the_gradient_has_each_level_of_its_format(self):
        for fourcc, reds, greens in (("XR24", 256, 256), ("RG16", 32, 64), ("XR15", 32, 32)):
            rows = self.rows("gradient", fourcc, 256, 4)
            self.assertEqual((len(set(rows[0])), len(set(rows[1]))), (reds, greens))

    def test_one_bit_keeps_brightness_by_dithering(self):
        pixels = sum(self.rows("green", "C1", 4, 4), [])
        self.assertEqual((pixels.count("ffffff"), pixels.count("000000")), (9, 7))

    def test_mistakes_are_named_before_any_card_is_opened(self):
        for words, pattern in (
            ("pattern stripes", "unknown test card 'stripes'; there are bars grid"),
            ("pattern --seconds soon", "--seconds takes a number"),
            ("pattern --save x.png bars", "no mode given"),
            ("pattern bars --", "needs a command"),
            ("flip --count 1", "--count takes a whole number from 2"),
            ("flip --card /dev/null", "not a DRM card"),
        ):
            with self.subTest(words):
                self.assert_fails(TROUBLE, pattern, *words.split())
