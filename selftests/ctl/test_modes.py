# SPDX-License-Identifier: GPL-2.0-or-later
"""The ways in which people write a mode, and the timing that a bare size gets."""

from ctl import TROUBLE, CtlTest

EDGES = "1920 2048 2248 2576 1080 1083 1088 1120"
MODE = f"173.000 {EDGES} -hsync +vsync"
CVT = f"""\
# 1920x1080 59.96 Hz (CVT 2.07M9) hsync: 67.16 kHz; pclk: 173.00 MHz
Modeline "1920x1080_60.00"  173.00  {EDGES} -hsync +vsync
"""
PASTES = (
    CVT,
    CVT.replace("\n", " "),
    CVT.replace(" ", "\N{NO-BREAK SPACE}").replace('"', "\N{RIGHT DOUBLE QUOTATION MARK}"),
    CVT.replace("-", "\N{EN DASH}"),
    CVT.replace(".", ","),
    f"$ cvt 1920 1080 60\n{CVT}$ xrandr --newmode x 173.00 {EDGES} -hsync +vsync\n$ ",
    f'\n  # (GTF) pclk: 1 MHz\n  Modeline "a"  173.00  {EDGES}  -HSync +Vsync\n\n',
    f'\tMODELINE\t"my #1 mode"\t173\t{EDGES}\t"-HSYNC" "+VSYNC" # from the forum',
    f'Section "Monitor"\n#Modeline "old" 1 {EDGES}\n{CVT}Option "DPMS"\nEndSection\n',
    f'modeline "1080" 173 {EDGES} -hsync +vsync',
    f"xrandr --newmode 1080 173 \\\n  {EDGES} \\\n  -hsync +vsync && xrandr --addmode VGA-1 1080",
    f'[ 9.1] (II) modeset(0): Modeline "1920x1080"x60.0  173.00  {EDGES} -hsync +vsync (67.2 kHz)',
    f'Modeline "1920x1080": 60 173000 {EDGES} 0x48 0x6',
    f"  #0 1920x1080 59.96 {EDGES} 173000 flags: nhsync, pvsync; type: preferred, driver",
    f'"1920x1080_60.00" 173.00 {EDGES} -hsync +vsync',
    f"173000 {EDGES} +vsync",
    f"173 MHz {EDGES} +vsync",
    f"173000kHz {EDGES} +vsync".replace(" ", ","),
    f"173,0 {EDGES} +vsync".replace(" ", ";"),
    f"173 {EDGES} +vsync".replace(" ", "\n"),
)


class Pasted(CtlTest):
    def mode(self, *words, **options):
        return self.json("timing", *words, **options)["mode"]

    def test_as_one_argument(self):
        for paste in PASTES:
            with self.subTest(paste):
                self.assertEqual(self.mode(paste), MODE)

    def test_as_the_words_that_a_shell_makes(self):
        for line in (CVT, f"xrandr --newmode x 173 {EDGES} -hsync +vsync", MODE):
            self.assertEqual(self.mode(*line.replace('"', "").split()), MODE)

    def test_on_standard_input_in_any_encoding(self):
        text = CVT.replace('"', "\N{LEFT DOUBLE QUOTATION MARK}")
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"):
            for ending in ("\n", "\r\n", "\r"):
                with self.subTest(encoding=encoding, ending=ending):
                    data = text.replace("\n", ending).encode(encoding)
                    self.assertEqual(self.mode("-", stdin=data), MODE)

    def test_the_unit_of_a_slow_clock_follows_from_the_rate(self):
        for clock in ("1999", "1.999"):
            self.assertRegex(self.mode(f"{clock} 333 334 339 351 77 80 81 95"), r"^1\.999 ")

    def test_spellings_of_a_size(self):
        for text in (
            "1920x1080@50",
            "1920X1080-50",
            "1920 \N{MULTIPLICATION SIGN} 1080 @ 50 Hz",
            "1920x1080p50",
            "1920x1080_50.00",
            "1920 1080 50",
            "1080p50",
        ):
            with self.subTest(text):
                self.assertRegex(self.mode(text), "^148.500 1920 2448 2492 2640 1080 ")

    def test_mistakes_are_named(self):
        for text, pattern in (
            ("", "no mode given"),
            ("big", "'big' is not a mode"),
            ("1024x768-16@60", "is not a mode"),
            ("1,000x700", "digits alone"),
            (f"l73 {EDGES}", "not 8 after the name 'l73'"),
            ("0x480", "the width is 0"),
            ("640x480@0", "the refresh rate is 0"),
            ("70000x480", "the width, 70000, is above the limit of 65535 by 4465"),
            (EDGES, "9 numbers .*not 8"),
            (f"173 {EDGES} 5", "9 numbers .*not 10"),
            (f"0 {EDGES}", "the clock, 0,"),
            (MODE.replace("2248", "22.48"), "hsync's end, 22.48, is not a whole number"),
            (MODE.replace("2248", "22o8"), "'22o8'"),
            (f"{MODE} interlase", "'interlase' is not a flag"),
            (f"{MODE} +hsync", "both positive and negative"),
            (CVT + CVT.replace("173", "174"), "lines 2 and 4 hold different modes"),
            (f"{MODE}\n{MODE}", "give one mode"),
            ("1 " * 9000, "longer than"),
        ):
            with self.subTest(text[:80]):
                self.assert_fails(TROUBLE, pattern, "timing", text)


class Chosen(CtlTest):
    def assert_chosen(self, words, source, timing):
        found = self.json("timing", *words.split())
        self.assertEqual((found["source"], found["mode"][: len(timing)]), (source, timing))

    def test_the_boards_own_mode_comes_first(self):
        self.assert_chosen("1024x768@60", "TI's report", "64.000 1024 1072 1136 1320 768 772 776")
        for rate in ("", "@66", "@67", "@66.7", "@66.67"):
            self.assert_chosen(f"--board tfb 640x480{rate}", "Apple's card", "30.240 640 704 768")

    def test_standard_modes(self):
        self.assert_chosen("--board tfb 640x480@60", "VESA DMT", "25.175 640 656 752 800 480 490")
        self.assert_chosen("1366x768", "VESA DMT", "85.500 1366 1436 1579 1792 768 771 774 798")
        self.assert_chosen("1920x1080", "CTA-861", "148.500 1920 2008 2052 2200 1080 1084 1089")
        self.assert_chosen("1080p59.94", "CTA-861", "148.352 1920 2008 2052 2200")
        self.assert_chosen("1080p23.976", "CTA-861", "74.176 1920 2558 2602 2750")

    def test_cvt_gives_vesas_published_timings(self):
        self.assert_chosen("1680x1050", "CVT", "146.250 1680 1784 1960 2240 1050 1053 1059 1089")
        self.assert_chosen("1440x900@75", "CVT", "136.750 1440 1536 1688 1936 900 903 909 942")
        reduced = "154.000 1920 1968 2000 2080 1200 1203 1209 1235 +hsync -vsync"
        self.assert_chosen("1920x1200R@60", "CVT, reduced blanking", reduced)

    def test_blanking_is_reduced_where_the_clock_would_be_too_fast(self):
        reduced = "119.000 1680 1728 1760 1840 1050 1053 1059 1080"
        self.assert_chosen("--stock 1680x1050", "CVT, reduced blanking", reduced)

    def test_an_odd_width_and_a_fractional_rate_are_kept(self):
        found = self.json("timing", "1001x701@47.5")
        self.assertRegex(found["mode"], r"^\S+ 1001 \d+ \d+ \d+ 701 ")
        self.assertAlmostEqual(found["refresh_hz"], 47.5, delta=0.005)

    def test_a_tiny_mode_keeps_its_rate(self):
        self.assertAlmostEqual(self.json("timing", "64x48@60")["refresh_hz"], 60, delta=0.5)

    def test_cvt_interlaces_with_an_odd_total(self):
        found = self.json("timing", "--board", "tfb", "--format", "C4", "800x600i@80")
        self.assertEqual((found["source"], int(found["mode"].split()[8]) % 2), ("CVT", 1))
        self.assertAlmostEqual(found["refresh_hz"], 80, delta=0.5)
