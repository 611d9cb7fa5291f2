# SPDX-License-Identifier: GPL-2.0-or-later
"""tfbvc-ctl timing, against the manuals' worked examples."""

import json
import re
from xml.etree import ElementTree

from ctl import CHECKOUT, NO, TROUBLE, CtlTest

# The values that Apple's driver loads, at 1, 2, 4 and 8 bits a pixel.
APPLE = {
    "HSYNCSTART": (2, 6, 14, 30),
    "HSYNCFINISH": (2, 6, 14, 30),
    "HEARLY": (1, 4, 10, 22),
    "HLATE": (1, 4, 10, 22),
    "HALFLINE": (15, 32, 66, 134),
    "HPIXELS": (21, 44, 90, 182),
    "VFRONTPORCH": (5, 5, 5, 5),
    "VSYNCFINISH": (5, 5, 5, 5),
    "VBACKPORCH": (70, 70, 70, 70),
    "VLINES": (959, 959, 959, 959),
    "DEPTH": (4, 5, 6, 7),
}


class Registers(CtlTest):
    def test_stock_c80_has_the_values_of_the_report(self):
        found = self.json("timing", "--board", "c80", "--stock", "--format", "RG16", "1024x768@60")
        registers = found["registers"]
        self.assert_has(registers, HTOTAL=0x149, HESYNC=0x0F, HEBLNK=0x3D, HSBLNK=0x13D)
        self.assert_has(registers, VTOTAL=0x327, VESYNC=0x07, VEBLNK=0x23, VSBLNK=0x323)
        self.assert_has(registers, MUX1=0x45, MUX2=0x04, OUTPUT_CLOCK=0x52, SAMMASK=0x3F8)
        self.assert_has(found, count_clock_mhz=16, line_rate_khz=48.485, refresh_hz=60.006)

    def test_tfb_has_apples_values_at_each_depth(self):
        for column, fourcc in enumerate(("C1", "C2", "C4", "C8")):
            found = self.json("timing", "--board=tfb", f"--format={fourcc}", "640x480@67")
            self.assert_has(found["registers"], **{k: v[column] for k, v in APPLE.items()})
            self.assert_has(found, line_rate_khz=35, refresh_hz=66.667, rounded=False)

    def test_the_tms34061s_example_gives_its_guides_values(self):
        found = self.json("timing", "--board=vsc", "--format=C4", "640x480")["registers"]
        self.assert_has(found, HES=0x08, HEB=0x14, HSB=0x64, HT=0x6B)
        self.assert_has(found, VES=0x06, VEB=0x1D, VSB=0x1FD, VT=0x1FF)

    def test_the_cdi_board_has_only_its_own_timings(self):
        found = self.json("timing", "--board=cdi,vram_kb=512", "384x480i")
        self.assert_has(found["registers"], XTAL_HZ=30209700, **{"DCR1.FD": 1, "DCR1.SM": 1})
        self.assert_has(found, rounded=False, pitch_bytes=384)
        self.assert_fails(NO, "any timing but the MCD210's", "timing", "--board=cdi", "320x240")

    def test_interlace_gives_the_rates_of_fields_and_of_frames(self):
        found = self.json("timing", "--board", "tfb", "--format", "C8", "640x480i")
        self.assert_has(found["registers"], INTERLACE=1, VBACKPORCH=25, VLINES=479, HSYNCSTART=8)
        self.assert_has(found, refresh_hz=59.941, frame_rate_hz=29.971)

    def test_text_has_the_same_registers_as_json(self):
        for board in ("c80", "tfb"):
            words = ("timing", "--board", board, "640x480")
            lines = self.text(*words).partition("\n\n")[0].splitlines()
            found = {name: int(value, 0) for name, value in (s.split(" = ") for s in lines)}
            self.assertEqual(found, self.json(*words)["registers"])

    def test_a_board_can_be_named_as_for_the_launcher(self):
        for board, bank_kib in (("c80,stock=on", 2048), ("tfb,vram_kb=256", 256)):
            self.assert_has(
                self.json("timing", "--limits", "--board", board), BANK_BYTES=bank_kib << 10
            )

    def test_rounding_is_told(self):
        words = ("timing", "--board", "tfb", "--format", "C1", "30 640 700 770 860 480 483 486 525")
        found = self.json(*words)
        self.assertIn(" 640 704 768 864 ", found["mode"])
        self.assertIn(" 640 700 770 860 ", found["asked_mode"])
        self.assertIn("porches were rounded", self.text(*words))

    def test_the_default_c80_takes_the_largest_and_the_fastest_modes(self):
        for size, hz in (
            ("8192x8192", 24),
            ("7680x4320", 60),
            ("5120x1440", 240),
            ("1280x720", 500),
        ):
            found = self.json("timing", f"{size}@{hz}")
            self.assertEqual("x".join(found["mode"].split()[1:6:4]), size)
            self.assertAlmostEqual(found["refresh_hz"], hz, delta=0.5)

    def test_conversion_is_told(self):
        self.assertIn("XRGB8888 to RGB565", self.text("timing", "--stock", "1024x768"))
        self.assertIn("XRGB8888 to RGB332", self.text("timing", "--board", "tfb", "640x480"))
        self.assertNotIn("#", self.text("timing", "1024x768"))


class Repetition(CtlTest):
    SMALL = "20 400 420 484 528 300 301 303 314"

    def test_the_chip_runs_the_timing_on_the_cable(self):
        for mode, cable in (
            (f"{self.SMALL} doublescan", "20.000 400 420 484 528 600 602 606 628"),
            (f"{self.SMALL} vscan 3", "20.000 400 420 484 528 900 903 909 942"),
            (f"{self.SMALL} doublescan vscan 2", "20.000 400 420 484 528 1200 1204 1212 1256"),
            (f"{self.SMALL} doubleclock", "40.000 800 840 968 1056 300 301 303 314"),
            (
                "13.5 720 732 795 864 576 580 586 625 interlace doubleclock",
                "27.000 1440 1464 1590 1728 576 580 586 625 interlace",
            ),
        ):
            with self.subTest(mode):
                found, plain = self.json("timing", mode), self.json("timing", cable)
                self.assertEqual(
                    found["mode"].replace(" -hsync -vsync", "").split()[1:], mode.split()[1:]
                )
                self.assertEqual(found.pop("cable_mode"), plain["mode"])
                self.assertEqual(found | {"mode": plain["mode"]}, plain)

    def test_the_fitter_is_told(self):
        text = self.text("timing", self.SMALL, "doublescan")
        self.assertIn("fitter stretches the 400x300 picture to 400x600", text)

    def test_the_limits_apply_to_the_cable(self):
        pattern = "height, 9000 lines, is above the limit of 8192 .*each repeated line"
        self.assert_fails(NO, pattern, "timing", self.SMALL, "vscan 30")

    def test_the_other_boards_say_why_not(self):
        for board in ("c80,stock=on", "tfb", "vsc", "cdi"):
            words = ("timing", "--board", board, self.SMALL)
            self.assert_fails(NO, "no fitter.*repeat a progressive line", *words, "doublescan")
            self.assert_fails(NO, "no fitter.*stretch the picture", *words, "doubleclock")


class Refusals(CtlTest):
    def test_each_names_the_limit_and_the_excess(self):
        for words, pattern in (
            ("--stock 1080p60", "clock, 148500 kHz, is above the limit of 135000 by 13500"),
            ("--stock --format RG16 854x480", "854 pixels, is not a multiple of 4: it is 2 over"),
            ("--board tfb --format RG16 640x480", "614400 bytes, .* 524288 by 90112"),
            ("--board tfb --vram-kb 256 --format C8 640x480", "307200 bytes, .* 262144 by 45056"),
            ("8200x100", "width, 8200 pixels, is above the limit of 8192 by 8"),
            ("--board vsc 4100x100", "width, 4100 pixels, is above the limit of 4096 by 4"),
            ("55 320 336 368 400 240 244 247 262", "524 Hz, is above the limit of 510 by 14"),
            ("1.048 320 336 368 400 240 244 247 262", "10 Hz, is below the limit of 20 by 10"),
            ("--format C2 640x480", "in C2: the format is not supported"),
            ("640x480@5000", "beyond what CVT can time"),
        ):
            with self.subTest(words):
                self.assert_fails(NO, pattern, "timing", *words.split())

    def test_json_has_the_figures(self):
        result = self.ctl("timing", "--json", "--stock", "1080p60")
        self.assertEqual(result.returncode, NO)
        refusal = json.loads(result.stdout)["refusal"]
        self.assert_has(refusal, value=148500, limit=135000, by=13500, unit="kHz")

    def test_bad_options(self):
        for words, pattern in (
            ("--board c81 640x480", "unknown board 'c81'; there are c80, tfb"),
            ("--format YUYV 640x480", "unknown format 'YUYV'; there are XR24"),
            ("--board tfb --stock 640x480", "--stock does not apply to tfb"),
            ("--board tfb --vram-kb 300 640x480", "256 or 512"),
            ("--board cdi --vram-kb 300 384x280", "has 512, 1024, 2048 or 4096"),
            ("--bored tfb 640x480", "unknown option '--bored'"),
            ("640x480 --board", "--board needs a value"),
            ("--svg /dev/full 640x480", "/dev/full: No space"),
        ):
            with self.subTest(words):
                self.assert_fails(TROUBLE, pattern, "timing", *words.split())


class Diagram(CtlTest):
    def test_regions_are_labelled_and_to_scale(self):
        path = self.folder / "timing.svg"
        self.text("timing", "--board", "tfb", "--svg", path, "640x480")
        svg = ElementTree.parse(path).getroot()
        for label in ("640 dots, 21.164 µs", "96 dots, 3.175 µs", "39 lines, 1.114 ms"):
            self.assertIn(label, list(svg.itertext()))
        widths = [float(band.get("width")) for band in svg if band.get("height") == "80"][:4]
        for width, dots in zip(widths, (640, 64, 64, 96), strict=True):
            self.assertAlmostEqual(width / sum(widths), dots / 864, delta=0.01)

    def test_the_documentation_has_todays_diagram(self):
        path = self.folder / "timing.svg"
        self.text("timing", "--board", "tfb", "--format", "C8", "--svg", path, "640x480")
        shown = (CHECKOUT / "Documentation/images/tfbvc-ctl-timing.svg").read_text()
        self.assertEqual(shown.partition("\n")[2], path.read_text())


class Help(CtlTest):
    def test_the_manual_page_has_every_command_and_option(self):
        manual = (CHECKOUT / "tools/ctl/tfbvc-ctl.1").read_text().replace("\\-", "-")
        commands = re.findall(r"(?m)^  (\w+)", self.text("--help"))
        self.assertIn("timing", commands)
        for command in commands:
            self.assertIn(f".SS {command}\n", manual)
            for option in re.findall(r"(?m)^  (--[\w-]+)", self.text(command, "--help")):
                self.assertIn(option, manual)

    def test_unknown_command(self):
        self.assert_fails(TROUBLE, "unknown command 'tim ing'", "tim\ning")
