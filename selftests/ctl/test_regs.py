# SPDX-License-Identifier: GPL-2.0-or-later
"""tfbvc-ctl regs, on saved dumps that hold register values from the manuals."""

from ctl import TROUBLE, CtlTest

APPLE_8_BITS = bytes.fromhex("00 47 00 08 f0 e5 77 46 05 1e 1e 16 86 96 2d f9")
TFB = "[head 0 tfb]\n" + "".join(f"REG_{4 * n:02X} = {v:#x}\n" for n, v in enumerate(APPLE_8_BITS))


class Regs(CtlTest):
    def decode(self, dump):
        return self.json("regs", "--file", "-", stdin=dump.encode())

    def test_fields_of_the_reports_values(self):
        dump = b"[head 1 c80]\r\nFMEMCTL = 0x4043\r\nOUTPUT_CLOCK = 0x52\r\n"
        lines = self.text("regs", "--file", "-", stdin=dump).splitlines()
        for line in (
            "FMEMCTL = 0x4043",
            "FMEMCTL.HSS = 1",
            "FMEMCTL.EMS = 2  # line events",
            "FMEMCTL.FTS_TIMER = 1",
            "OUTPUT_CLOCK.VCLK = 2  # dot clock / 4",
        ):
            self.assertIn(line, lines)

    def test_parameters_of_apples_values(self):
        found = self.decode(TFB)["head 0 tfb"]
        self.assert_has(found, LENGTH=256, BASE=8, HPIXELS=182, HLATE=22, VLINES=959, REG_3C=0xF9)

    def test_a_missing_register_is_not_taken_for_zero(self):
        self.assertNotIn("VLINES", self.decode(TFB.replace("REG_18", "OTHER"))["head 0 tfb"])

    def test_carrier(self):
        found = self.decode("[head 0]\nBEAM = 0x01200034\n")
        self.assertEqual(found["head 0"], {"BEAM": 0x1200034, "BEAM.LINE": 0x120, "BEAM.DOT": 0x34})

    def test_each_flag_of_the_carrier_has_its_name(self) -> None:
        """The bits are those of Documentation/carrier*.rst."""
        sources = ["VIDEO", "LIST", "MONITOR", "CAPTURE", "SINK"]
        irqs = {8 * head + n: f"{name}{head}" for head in (0, 1) for n, name in enumerate(sources)}
        caps = ["MAP_SCANOUT", "NARROW_BUS", "MIXER", "BLOCK_WRITE", "SYNC_INPUT"]
        caps += ["CONNECTORS", "FITTER", "LIMITS", "COLOUR", "INPUT"]
        errors = ["FAULT", "LIST", "CLOCK", "SIZE", "LAYER", "OVERRUN", "OVERLOAD"]
        for section, register, flags in (
            ("carrier", "CAPS", dict(enumerate(caps))),
            ("carrier", "IRQ_STATUS", {**irqs, 16: "INPUT", 31: "ERROR"}),
            ("carrier", "IRQ_ENABLE", {**irqs, 16: "INPUT", 31: "ERROR"}),
            ("carrier", "ERROR", dict(enumerate(errors))),
            ("head 0", "MONITOR", {0: "CONNECTED", 1: "BAD_LINK"}),
        ):
            for bit, flag in flags.items():
                with self.subTest(f"{register}.{flag}"):
                    found = self.decode(f"[{section}]\n{register} = {1 << bit:#x}\n")[section]
                    set_names = [name for name, value in found.items() if value]
                    self.assertEqual(set_names, [register, f"{register}.{flag}"])

    def test_unknown_names_pass_through_as_text(self):
        found = self.decode('[new "block"]\nA\\"\t%s = 0x5\nERROR = 0x1\n')
        self.assertEqual(found, {'new "block"': {'A\\"\t%s': 5, "ERROR": 1}})

    def test_bad_dumps(self):
        for dump, pattern in (
            (b"", "no registers"),
            (b"CAPS = 0x1\n", ":1: a register comes before"),
            (b"[carrier]\n\nCAPS = 12\n", ":3: expected"),
            (b"[carrier]\nCAPS = 0x100000000\n", ":2: .*32 bits"),
            (b"[a]\n" * 100, "too many sections"),
            (b"[a]\n" + b"A = 0x0\n" * 3000, "too many registers"),
        ):
            with self.subTest(pattern):
                self.assert_fails(TROUBLE, pattern, "regs", "--file", "-", stdin=dump)
