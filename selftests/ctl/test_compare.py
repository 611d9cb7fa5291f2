# SPDX-License-Identifier: GPL-2.0-or-later
"""tfbvc-ctl compare and find, on PNG and PPM files that this test encodes itself."""

import struct
import zlib

from ctl import NO, TROUBLE, CtlTest

WIDTH, HEIGHT = 8, 6
GREY, PALETTE, RGB, RGBA = 0, 3, 2, 6


def samples(changes=None, background=(100, 100, 100)):
    spots = ((x, y) for y in range(HEIGHT) for x in range(WIDTH))
    return bytes(level for spot in spots for level in (changes or {}).get(spot, background))


def ppm(data):
    return b"P6\n%d %d\n255\n" % (WIDTH, HEIGHT) + data


def png(data, colour_type=RGB, depth=8, extra=()):
    pitch = len(data) // HEIGHT
    rows = b"".join(b"\0" + data[y * pitch : (y + 1) * pitch] for y in range(HEIGHT))
    header = struct.pack(">IIBBBBB", WIDTH, HEIGHT, depth, colour_type, 0, 0, 0)
    chunks = (b"IHDR" + header, *extra, b"IDAT" + zlib.compress(rows), b"IEND")
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )


def deep_png(green, bits=10, transfer=16):
    """The green of the pixel at 1,4 has this code. With no `transfer`, the file has no cICP."""
    codes = [1 << (bits - 1)] * (3 * WIDTH * HEIGHT)
    codes[3 * (4 * WIDTH + 1) + 1] = green
    tags = [b"cICP" + bytes([9, transfer, 0, 1])] if transfer else []
    data = b"".join(struct.pack(">H", code << (16 - bits)) for code in codes)
    return png(data, RGB, 16, [*tags, b"sBIT" + bytes([bits]) * 3])


class Compare(CtlTest):
    def setUp(self):
        super().setUp()
        self.a = self.file("a.ppm", ppm(samples()))
        changes = {(1, 4): (103, 100, 100), (6, 2): (100, 100, 90)}
        self.b = self.file("b.png", png(samples(changes)))

    def file(self, name, data):
        (self.folder / name).write_bytes(data)
        return self.folder / name

    def compare(self, *options, status=NO):
        return self.json("compare", self.a, self.b, *options, status=status)

    def test_find_gives_the_middle_of_the_first_place(self):
        part = self.file("part.ppm", b"P6\n3 1\n255\n" + bytes([100] * 6 + [100, 100, 92]))
        self.assert_fails(NO, "is nowhere", "find", self.b, part)
        self.assertEqual(self.text("find", self.b, part, "--tolerance=2"), "5 2\n")
        self.assertEqual(self.text("find", self.b, part, "--tolerance=8"), "1 0\n")
        self.assertEqual(self.text("find", self.b, self.b), "4 3\n")
        self.assert_fails(NO, "is nowhere", "find", part, self.b)

    def test_find_lets_transparent_pixels_match_anything(self):
        clear = (0, 0, 0, 0)
        part = self.file("part.png", png(samples({(1, 4): (103, 100, 100, 255)}, clear), RGBA))
        self.assertEqual(self.text("find", self.b, part), "4 3\n")
        self.assert_fails(NO, "is nowhere", "find", self.a, part)
        nothing = self.file("nothing.png", png(samples({}, clear), RGBA))
        self.assert_fails(TROUBLE, "all transparent", "find", self.a, nothing)

    def test_count_and_bounds(self):
        lines = self.text("compare", self.a, self.b, status=NO).splitlines()
        expected = ["differing_pixels = 2", "compared_pixels = 48", "bounds = 6x3+1+2"]
        self.assertEqual(lines, [*expected, "largest_difference = 10"])

    def test_the_tolerance_is_inclusive(self):
        self.assert_has(self.compare("--tolerance", "2"), differing_pixels=2)
        self.assert_has(self.compare("--tolerance", "3"), bounds="1x1+6+2")
        self.assert_has(self.compare("--tolerance", "10", status=0), bounds=None)

    def test_region(self):
        for region in ("5x4+1+1", "1,1,5,4"):
            self.assert_has(self.compare("--region", region), bounds="1x1+1+4", compared_pixels=20)

    def test_ignored_rectangles(self):
        found = self.compare("--ignore", "1x1+1+4", "--ignore", "2x3+6+0", status=0)
        self.assert_has(found, compared_pixels=41, largest_difference=0)

    def test_a_mask_hides_what_is_white_and_opaque(self):
        white = (255, 255, 255)
        on_black = ppm(samples({(6, 2): white}, (0, 0, 0)))
        on_clear = png(samples({(6, 2): (*white, 255)}, (*white, 0)), RGBA)
        for mask in (on_black, on_clear):
            found = self.compare("--mask", self.file("mask", mask))
            self.assert_has(found, bounds="1x1+1+4", compared_pixels=47)

    def test_the_difference_as_a_picture(self):
        marks = {(1, 4): (255, 0, 0), (6, 2): (255, 0, 0), (0, 0): (33, 33, 161)}
        for name in ("diff.ppm", "diff.png"):
            self.compare("--diff", self.folder / name, "--ignore", "1x1+0+0")
        expected = ppm(samples(marks, (33, 33, 33)))
        self.assertEqual((self.folder / "diff.ppm").read_bytes(), expected)
        self.assertEqual((self.folder / "diff.png").read_bytes()[:4], b"\x89PNG")
        self.text("compare", self.folder / "diff.png", self.folder / "diff.ppm")

    def test_every_encoding_of_a_picture_matches(self):
        count = WIDTH * HEIGHT
        for name, data in {
            "grey": png(bytes([100]) * count, GREY),
            "palette": png(bytes(HEIGHT), PALETTE, 1, [b"PLTE" + bytes([100]) * 3]),
            "16 bits": png(samples() * 2, RGB, 16),
            "alpha": png(samples(background=(100, 100, 100, 7)), RGBA),
            "gamma": png(samples(), extra=[b"gAMA" + struct.pack(">I", 100000)]),
            "plain": b"P3\r\n# by GIMP\r\n8 6\r\n255\r\n" + b"100 100 100\r\n" * count,
            "pgm": b"P5 8 6 255 " + bytes([100]) * count,
            "deep": b"P6\n8 6\n1023\n" + struct.pack(">H", 401) * 3 * count,
        }.items():
            with self.subTest(name):
                self.text("compare", self.a, "-", stdin=data)

    def test_deep_screenshots_are_compared_code_by_code(self):
        self.a, self.b = self.file("a", deep_png(500)), self.file("b", deep_png(501))
        self.assert_has(self.compare(), bounds="1x1+1+4", largest_difference=1, bits=10)
        self.file("b", deep_png(800))
        self.compare("--tolerance=299")
        self.compare("--tolerance=300", status=0)
        self.assert_fails(TROUBLE, "0 to 1023", "compare", self.a, self.b, "--tolerance=1024")

    def test_the_smaller_depth_counts(self):
        self.a, self.b = self.file("a", deep_png(500)), self.file("b", deep_png(2003, 12, None))
        self.assert_has(self.compare(status=0), bits=10)

    def test_16_bits_with_no_colour_space_are_compared_as_8(self):
        self.a, self.b = (self.file(str(n), deep_png(n, transfer=None)) for n in (500, 501))
        self.assert_has(self.compare(status=0), bits=None)

    def test_another_colour_space_is_a_difference(self):
        pq, hlg = self.file("pq", deep_png(500)), self.file("hlg", deep_png(500, transfer=18))
        self.assert_fails(NO, "9/16/0/1, and .* has 9/18/0/1", "compare", pq, hlg)

    def test_another_size_is_a_difference(self):
        other = self.file("other.ppm", b"P6 6 8 255\n" + samples())
        self.assert_fails(NO, "is 8x6, and .* is 6x8", "compare", self.a, other)

    def test_bad_files(self):
        for data, pattern in (
            (b"", "empty"),
            (b"GIF89a", "not a PNG"),
            (ppm(samples())[:-1], "cut short"),
            (png(samples())[:-20], "cut short"),
            (png(samples()).replace(b"IDAT", b"IDAX"), "IDAX"),
            (b"P6\r\n8 6\r\n255\r\n" + samples(), "copied as text"),
            (b"P6 99999 99999 255\n", "99999x99999"),
            (b"P6 8 6 0\n", "maximum"),
            (b"P3 1 1 255 0 256 0", "above the header's maximum"),
        ):
            with self.subTest(pattern):
                bad = self.file("bad", data)
                self.assert_fails(TROUBLE, f"bad: .*{pattern}", "compare", self.a, bad)

    def test_bad_options(self):
        for options, pattern in (
            (["third.png"], "two pictures"),
            (["--tolerance", "256"], "from 0 to 255"),
            (["--region", "8x6"], "takes WxH"),
            (["--region", "8x6+1+0"], "outside the 8x6"),
            (["--ignore", "8x6+0+0"], "nothing was compared"),
            (["--mask", self.folder / "absent"], "absent: No such file"),
            (["--mask", self.file("small", b"P2 1 1 1 0")], "mask .* is 1x1"),
        ):
            with self.subTest(pattern):
                self.assert_fails(TROUBLE, pattern, "compare", self.a, self.b, *options)
