# SPDX-License-Identifier: GPL-2.0-or-later
"""A mode in another program's output or configuration."""

from ctl import TROUBLE, CtlTest

NUMBERS = "1440 1520 1672 1904 900 903 909 934"
MODE = f"106.500 {NUMBERS} -hsync +vsync"
XRANDR = """\
  1440x900 (0x6b) 106.500MHz -HSync +VSync +preferred
        h: width  1440 start 1520 end 1672 total 1904 skew    0 clock  55.93KHz
        v: height  900 start  903 end  909 total  934           clock  59.89Hz
"""
EDID_DECODE = """\
    DTD 2:  1440x900    59.887445 Hz  16:10    55.935 kHz    106.500000 MHz (408 mm x 255 mm)
                 Hfront   80 Hsync 152 Hback  232 Hpol N
                 Vfront    3 Vsync   6 Vback   25 Vpol P
"""
FB_MODES = """\
mode "1440x900-60"
    # D: 106.496 MHz, H: 55.933 kHz, V: 59.89 Hz
    geometry 1440 900 1440 1800 16
    timings 9390 232 80 25 3 152 6
    vsync high
    rgba 5/11,6/5,5/0,0/0
endmode
"""
DEVICE_TREE = """\
panel-timing {
    vsync-active = <1>;
    hactive = <1440>; /* interlaced is not needed */
    vactive = <0x384>;
    // clock-frequency = <88750000>;
    clock-frequency = <90000000 106500000 120000000>;
    hback-porch = <232>;
    hfront-porch = < 80 >;
    hsync-len = <152>;
    vback-porch = <25>;
    vfront-porch = <3>;
    vsync-len = <6>;
};
"""
HYPRLAND = f"monitor = HDMI-A-1, modeline 106.5 {NUMBERS} -hsync +vsync, auto, 1.5, vrr, 1\n"
TIMINGS = (XRANDR, EDID_DECODE, FB_MODES, DEVICE_TREE, HYPRLAND)


class Forms(CtlTest):
    def timing(self, text):
        return self.json("timing", "-", stdin=text.encode())


class Timings(Forms):
    def test_each_as_it_is_pasted(self):
        for text in TIMINGS:
            for paste in (
                text,
                text.replace("\n", "\r\n").upper(),
                text.replace("\n", "\n\n").replace(" ", "\N{NO-BREAK SPACE}"),
                "Ada wrote:\n> " + text.replace("\n", "\n> ") + "\nIs 1 of these wrong?",
                f"```\n\033[1;32m{text}\033[0m```\n{text}",
            ):
                with self.subTest(paste):
                    self.assertEqual(self.timing(paste)["mode"], MODE)

    def test_two_different_modes_are_refused(self):
        for text in TIMINGS:
            both = text + text.replace("1440", "1432")
            self.assert_fails(TROUBLE, r"lines \d+ and \d+ hold different modes", "timing", both)

    def test_of_xrandrs_modes_the_current_one_is_taken(self):
        other = XRANDR.replace("106.5", "99.0")
        current = XRANDR.replace("+preferred", "*current")
        head = "DP-1 connected 1440x900+0+0 (0x6b) normal\n\tscaling mode: None\n"
        self.assertEqual(self.timing(head + other + current + other)["mode"], MODE)

    def test_another_nodes_clock_is_not_the_panels(self):
        text = "&i2c1 { clock-frequency = <400000>; };\npanel {\n" + DEVICE_TREE + "};"
        self.assertEqual(self.timing(text)["mode"], MODE)

    def test_a_modeline_without_flags_ends_at_hyprlands_position(self):
        found = self.timing(f"monitor=,modeline 106.5 {NUMBERS},0x0,1")
        self.assertEqual(found["mode"], MODE.replace("+v", "-v"))

    def test_flags(self):
        for text, flag in (
            (XRANDR.replace("+preferred", "DoubleScan"), "doublescan"),
            (FB_MODES.replace("endmode", "double true\nlaced false\nendmode"), "doublescan"),
            (DEVICE_TREE.replace("{", "{ doublescan;"), "doublescan"),
            (DEVICE_TREE.replace("}", "doubleclk; }"), "doubleclock"),
        ):
            with self.subTest(text):
                self.assertEqual(self.timing(text)["mode"], f"{MODE} {flag}")

    def test_interlace(self):
        for text in (
            "DTD 3: 1920x1080i 50.000000 Hz 16:9 28.125 kHz 74.250000 MHz\n"
            "  Hfront 528 Hsync 44 Hback 148 Hpol P\n"
            "  Vfront 2 Vsync 5 Vback 15 Vpol P Vfront +0.5 Odd Field\n"
            "  Vfront 2 Vsync 5 Vback 15 Vpol P Vback +0.5 Even Field\n",
            "geometry 1920 1080 1920 1080 32 timings 13468 148 528 31 4 44 10\n"
            "hsync high vsync high laced true",
        ):
            self.assertEqual(self.timing(text)["mode"], self.timing("1080i50")["mode"])

    def test_edid_decodes_borders_belong_to_the_porches(self):
        text = (
            "DMT 0x05: 640x480 72.808802 Hz 4:3 37.861 kHz 31.500000 MHz\n"
            "  Hfront 16 Hsync 40 Hback 120 Hpol N Hborder 8\n"
            "  Vfront 1 Vsync 3 Vback 20 Vpol N Vborder 8\n"
        )
        self.assertEqual(self.timing(text)["mode"], self.timing("640x480@72")["mode"])

    def test_what_is_missing_is_named(self):
        for text, pattern in (
            (XRANDR.partition("\n")[2], "from xrandr lacks its first line"),
            (XRANDR.partition("v:")[0], "from xrandr lacks height"),
            (EDID_DECODE.partition("Vfront")[0], "from edid-decode lacks vfront"),
            (FB_MODES.replace(" 152 6", " 152"), "line 4: expected number 7 of timings"),
            (FB_MODES.replace("9390", "0"), "the clock, 0,"),
            (DEVICE_TREE.replace("hsync-len", "hsync-length"), "device tree lacks hsync-len"),
            (DEVICE_TREE.replace("<25>", "<VBP>"), "line 10: vback-porch is neither"),
        ):
            with self.subTest(pattern):
                self.assert_fails(TROUBLE, pattern, "timing", text)


class Settings(Forms):
    def test_each_means_its_size(self):
        for text, size in (
            ("video=1280x1024@75", "1280x1024@75"),
            ("video=DP-1:1280x1024-24@75D,rotate=180", "1280x1024@75"),
            ("video=eDP-1:1680x1050MR@50", "1680x1050R@50"),
            ('GRUB_CMDLINE_LINUX="video=efifb:off video=DP-2:d video=DP-1:1152x864e"', "1152x864"),
            ("[ 0.0] Command line: ro video=TV-1:720x576@50ie,tv_mode=PAL quiet", "576i50"),
            ("video=Composite-1:PAL", "576i50"),
            ("output HDMI-A-1 pos 1920 0 res 1920x1080@50Hz scale 2", "1080p50"),
            ('output "Some Maker 27" {\n  mode 1920x1080 @ 50Hz\n}\nmode "resize" {\n}', "1080p50"),
            ("swaymsg 'output DP-1 resolution 1920x1080@59,94Hz'", "1080p59.94"),
            ("monitor=DP-3,3440x1440@99.98,1920x0,1.25", "3440x1440@99.98"),
            ("monitor=,preferred,0x0,1\nmonitor = desc:A B, 1280x960, auto, 1", "1280x960"),
            ("# monitor=DP-1,800x600,0x0,1\nmonitorv2 {\n mode = 1280x720@50\n}", "720p50"),
        ):
            with self.subTest(text):
                self.assertEqual(self.timing(text), self.timing(size))

    def test_cvt_can_be_asked_for(self):
        for text in ("video=DP-1:1280x1024M@75", "output DP-1 mode --custom 1280x1024@75Hz"):
            mode = "138.750 1280 1368 1504 1728 1024 1027 1034 1072 -hsync +vsync"
            self.assert_has(self.timing(text), source="CVT", mode=mode)

    def test_mistakes_are_named(self):
        for text, pattern in (
            ("video=DP-1:1280x720@60 video=DP-2:1280x720@50", "line 1 holds different modes"),
            ("output A mode 800x600\noutput B mode 640x480", "lines 1 and 2 hold different"),
            ("video=1280x720@sixty", "not in video='s form"),
            ("video=1280x720M@60m", "asks for margins"),
        ):
            with self.subTest(text):
                self.assert_fails(TROUBLE, pattern, "timing", text)

    def test_other_text_gets_the_list_of_forms(self):
        pattern = "WxH@RATE.*Modeline.*video=.*sway.*Hyprland.*xrandr.*fb.modes.*panel-timing"
        for text in ("my monitor", "video=DP-1:e", "monitor=,preferred,0x0,1", "1 2 3 4 5 of them"):
            with self.subTest(text):
                self.assert_fails(TROUBLE, pattern, "timing", text)
