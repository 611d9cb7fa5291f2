# SPDX-License-Identifier: GPL-2.0-or-later
"""tfbvc-ctl load --dry-run. The offsets here are from the boards' pages, not the headers."""

import re
import subprocess

from ctl import CHECKOUT, TROUBLE, CtlTest

EXAMPLES = CHECKOUT / "Documentation/examples/load"
RESET = ["bar0 0x000070 0x00000001", "wait 2"]


class LoadTest(CtlTest):
    def plan(self, script, *options):
        data = script if isinstance(script, bytes) else script.encode()
        return self.text("load", "--dry-run", *options, "-", stdin=data).splitlines()

    def writes(self, board, script, *options):
        lines = self.plan(f"board = {board}\n{script}", *options)
        self.assertEqual(lines[:2], RESET)
        return lines[2:]

    def assert_refused(self, board, script, pattern, *options, line=1):
        data = f"board = {board}\n{script}".encode()
        where = f"standard input:{line + 1}: .*{pattern}"
        self.assert_fails(TROUBLE, where, "load", "--dry-run", *options, "-", stdin=data)


class Timing(LoadTest):
    def loaded(self, board, *mode):
        return self.plan(self.text("timing", "--board", board, *mode))[2:]

    def test_the_stock_c80_gets_the_reports_values_in_timer_1_and_then_its_clock(self):
        writes = self.loaded("c80,stock=on", "--format", "RG16", "1024x768@60")
        for write in ("bar2 0x000260 0x0149", "bar2 0x00025e 0x0323", "bar2 0x000350 0x000003f8"):
            self.assertIn(write, writes)
        self.assertEqual(writes[-1], f"bar0 0x010000 0x{64_000_000:08x}")

    def test_the_tms34061_gets_section_8_1_a_byte_at_a_time(self):
        writes = self.loaded("vsc", "640x480")
        self.assertEqual(writes[12:14], ["bar2 0x000060 0xfd", "bar2 0x000068 0x01"])

    def test_the_cdi_runs_from_its_crystal_and_not_from_the_dot_clock(self):
        writes = self.loaded("cdi", "384x240")
        self.assertIn("bar2 0x4ffff2 0x0060", writes)
        clocks = [write for write in writes if write.startswith("bar0")]
        self.assertEqual(clocks, [f"bar0 0x010000 0x{30_209_700:08x}"])

    def test_the_tfb_is_loaded_in_soft_reset_and_released_after_a_wait(self):
        writes = self.loaded("tfb", "--format", "C8", "640x480")
        apples = bytes.fromhex("a0 47 00 00 b4 e5 77 46 05 1e 1e 16 86 96 2d 78")
        loads = [f"bar2 0x{4 * n:06x} 0x{value:02x}" for n, value in enumerate(apples)]
        self.assertEqual(writes[-18:], [*loads, "wait 1", "bar2 0x00003c 0xf8"])

    def test_every_kind_of_line_that_timing_prints_is_read(self):
        for board, *mode in (
            ("c80", "1080i60"),
            ("c80", "20 400 420 484 528 300 301 303 314 doublescan"),
            ("c80,stock=on", "--format", "RG16", "25 640 657 751 801 480 490 492 525"),
            ("tfb,vram_kb=256", "--format", "C4", "480i"),
            ("vsc", "576i"),
            ("cdi,vram_kb=512", "--format", "C4", "768x480i"),
        ):
            with self.subTest(board=board, mode=mode):
                self.assertTrue(any("bar0 0x010000" in at for at in self.loaded(board, *mode)))

    def test_json_is_refused_with_the_remedy(self):
        printed = self.text("timing", "--json", "640x480").encode()
        self.assert_fails(TROUBLE, "without --json", "load", "--dry-run", "-", stdin=printed)


class Language(LoadTest):
    def test_the_manuals_ways_to_write_a_register_all_agree(self):
        for line in (
            *(f"HEB = {number}" for number in ("20", "0x14", "0X14", "$14", r"\$14", ">014")),
            *(f"HEB = {number}" for number in ("14h", "14 (hex)", "10100B", "0b10100", "0×14")),
            *("heb=20", "HEB: 20", "HEB\t20", "HEB,20", "HEB;20", '"HEB","20"', "HEB = 20;"),
            *("Horizontal End Blank Register = 20", "Horizontal\xa0End Blank\t>014 (see 8.1)"),
            *("HEB = 20 # 1", "HEB = 20 // 1", "/* 1\n2 */ HEB = /**/ 20", "; HEB = 1\nHEB = 20"),
        ):
            with self.subTest(line):
                writes = self.writes("vsc", line)
                self.assertEqual(writes, ["bar2 0x000010 0x14", "bar2 0x000018 0x00"])

    def test_each_example_means_the_same_however_it_was_saved(self):
        for board in ("c80", "tfb", "vsc", "cdi"):
            text = (EXAMPLES / f"{board}.txt").read_text()
            clean = self.plan(text)
            for form in (
                text.replace("\n", "\r\n").encode("utf-8-sig"),
                text.replace("\n", "\r").upper().encode(),
                text.replace(" ", "\t").rstrip().encode("utf-16"),
            ):
                with self.subTest(board=board, form=form[:8]):
                    self.assertEqual(self.plan(form), clean)

    def test_a_field_keeps_the_rest_of_its_register_or_of_its_reset_value(self):
        writes = self.writes("vsc", "CONTROL_2.SCREEN_ENABLE = 1\nCR2.WAIT_STATES = 1")
        self.assertEqual(writes[1::2], ["bar2 0x0000c8 0x26", "bar2 0x0000c8 0x21"])

    def test_a_c80_register_is_the_heads_unless_it_has_a_number(self):
        script = "F0STADR = 0xA000 0010\nF0STADR0 = 1\nREAD_MASK = 2\nCLOCK_HZ = 3"
        offsets = [write.split()[1] for write in self.writes("c80", script, "--head", "1")]
        self.assertEqual(offsets, ["0x000348", "0x000308", "0x00100a", "0x020000"])
        self.assertEqual(self.writes("c80", script)[0], "bar2 0x000308 0xa0000010")

    def test_the_prefix_tells_the_carriers_genlock_from_the_tfbs(self):
        self.assertEqual(self.writes("vsc", "GENLOCK = 1"), ["bar0 0x010038 0x00000001"])
        self.assertEqual(self.writes("tfb", "carrier.GENLOCK = 1"), ["bar0 0x010038 0x00000001"])
        self.assertIn("bar2 0x000004 0x08", self.writes("tfb", "POLARITY = 1\nGENLOCK = 1"))

    def test_a_running_tfb_takes_base_with_no_soft_reset(self):
        writes = self.writes("tfb", "REG_3C = 0xF8\nwait 20\nBASE = 0x0A0B")
        after = writes[writes.index("wait 20") + 1 :]
        self.assertEqual(after, ["bar2 0x000008 0x0a", "bar2 0x00000c 0x0b", "bar2 0x00003c 0xf8"])

    def test_memory_has_the_boards_byte_order(self):
        script = (
            "at 16\nrepeat 2\nwords 0x0102\nend\nlongs 0x00FF10..0x0400FF * 2\nbytes 0..9*4, 7*2"
        )
        self.assertEqual(
            self.writes("tfb", script), ["bar4 0x000010 0201020110ff0000ff000400000306090707"]
        )
        self.assertEqual(
            self.writes("cdi", script), ["bar4 0x000010 010201020000ff10000400ff000306090707"]
        )

    def test_a_cdi_command_goes_to_the_notes_address_in_a_small_bank(self):
        writes = self.writes("cdi,vram_kb=1024", "at 0xA00400\nCL3 = 0xFC\nICA_RVS = 0x240000")
        self.assertEqual(writes, ["bar4 0x080400 830000fc50240000"])

    def test_a_file_goes_into_memory_before_the_scripts(self):
        (self.folder / "A=b").write_bytes(b"\0\r\nA")
        writes = self.writes("vsc", "at 0\nbytes 1", "--memory", f"0X100={self.folder}/A=b")
        self.assertEqual(writes, ["bar4 0x000100 000d0a41", "bar4 0x000000 01"])

    def test_every_listed_name_can_be_written(self):
        for board in ("c80", "tfb", "vsc", "cdi"):
            listed = self.text("load", "--names", board)
            names = re.findall(r"(?m)^([\w~]+)(?:\[0\.\.(\d+)\])?", listed)
            self.assertGreater(len(names), 50)
            lines = [f"{name}[{last}] = 1" if last else f"{name} = 1" for name, last in names]
            self.assertIn(
                "bar0 0x10fffc 0x00000001", self.writes(board, "\n".join(["at 0", *lines]))
            )

    def test_the_shell_completes_the_command_and_its_options(self):
        script = """. tools/packaging/completion.bash; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
            _tfbvc_ctl "$1" "${@: -1}"; echo "${COMPREPLY[*]}" """
        for words, expected in ((["lo"], "load\n"), (["load", "--n"], "--no-reset --names\n")):
            command = ["bash", "-c", script, "-", "tools/tfbvc-ctl", *words]
            self.assertEqual(subprocess.check_output(command, cwd=CHECKOUT, text=True), expected)


class Refusals(LoadTest):
    def test_a_bad_line_is_named_with_its_cause(self):
        for board, line, cause in (
            ("vsc", "HTOTAL = 1", "vsc has no register 'htotal'.*--names vsc"),
            ("vsc", "STATUS = 1", "STATUS is read-only"),
            ("vsc", "HES", "HES needs a number"),
            ("vsc", "HES = 0x1000", "HES has 12 bits"),
            ("vsc", "HES = 1F", "write 0x1f"),
            ("vsc", "HES = 010", "write 0x010 or 10"),
            ("vsc", "HES = -1", "'-1' is not a number"),
            ("vsc", "HES = 8; HEB = 9", "semicolon"),
            ("vsc", "HES[1] = 8", "takes no index"),
            ("vsc", "CLOCK_HZ = 25,175,000", "takes one number"),
            ("vsc", "CLOCK_HZ = 4294967296", "more than 32 bits"),
            ("vsc", "dot_clock_mhz = 25175", "up to 4294 MHz"),
            ("vsc", "LATCH.DIVIDER = 8", "at most 7"),
            ("vsc", "LATCH.SPEED = 1", "it has RESET DEPTH DIVIDER"),
            ("vsc", "PALETTE = 1", "needs an index"),
            ("vsc", "PALETTE[1 = 1", "is not NAME"),
            ("vsc", "PALETTE[255] = 1 2", r"past PALETTE\[255\]"),
            ("vsc", "XY[16] = 1", "at most 15"),
            ("vsc", "XY[1] = 0x0101 0101", "one value or two"),
            ("vsc", "XY[1] = 0..3", "a ramp needs a count"),
            ("vsc", "bytes 256", "does not fit in 8 bits"),
            ("vsc", "bytes 1 *", "a number is missing"),
            ("vsc", "XY[1] = 1 (2) * 3", "is not a number"),
            ("vsc", "repeat 2\nHES = 1", "has no 'end'"),
            ("vsc", "end", "after a 'repeat'"),
            ("vsc", "/* HES = 1\nHEB = 1", r"no \*/"),
            ("vsc", "board = tfb", "for tfb, but the card is a vsc"),
            ("tfb", "HLATE = 64", "HLATE is at most 63"),
            ("cdi", "ICR = 1", "'at ADDRESS' must come before"),
            ("c80,stock=on", "board = c80", "give timing --stock"),
            ("tfb,vram_kb=256", "board = tfb,vram_kb=512", "the card has 256"),
        ):
            with self.subTest(line):
                self.assert_refused(board, line, cause)

    def test_a_value_is_never_taken_in_part(self):
        for board, line, cause in (
            ("c80", "LINEINC 1,280", "lineinc 1"),
            ("c80", "HTOTAL 1 319", "htotal 1"),
            ("vsc", "HES - 1", "hes -"),
            ("vsc", "HES = 14 (hexadecimal)", "hexadecimal"),
            ("vsc", "PALETTE[0] = 10 20 (hex)", "hex"),
            ("vsc", "PALETTE[0] = 0x10 * 16 (hex)", "hex"),
            ("vsc", "PALETTE[0] = 1*16 (hex)", "hex"),
        ):
            with self.subTest(line):
                self.assert_refused(board, line, cause)

    def test_memory_must_be_fitted(self):
        for board, address in (("vsc", 0xFFFFF), ("cdi,vram_kb=1024", 0x7FFFF), ("c80", 2**32 - 1)):
            self.assert_refused(board, f"at {address}\nwords 1", "not all in", line=2)
        self.assert_refused("cdi,vram_kb=2048", "at 0x200000\nbytes 1", "2048 KiB", line=2)

    def test_with_no_reset_a_field_needs_its_whole_register(self):
        self.assert_refused("cdi", "DCR1.DE = 1", "rest of DCR1 is unknown", "--no-reset")
        self.assert_refused("tfb", "BASE = 1", "rest of REG_3C is unknown", "--no-reset")
        self.assertEqual(self.plan("board = tfb\nREG_0C = 1", "--no-reset"), ["bar2 0x00000c 0x01"])

    def test_the_fault_is_named_by_its_own_file(self):
        path = self.folder / "second"
        path.write_text("# a\r\n\r\nHES = x\r\n")
        self.assert_fails(TROUBLE, "second:3: ", "load", "--dry-run", EXAMPLES / "vsc.txt", path)

    def test_each_limit_is_stated(self):
        self.assert_fails(TROUBLE, "longer than 4194304 bytes", "load", "/dev/zero")
        for script, line, limit in (
            ("repeat 2\n" * 9, 9, "8 deep"),
            ("repeat 4294967295\nend", 2, "8388608 bytes"),
            ("XY[1] = 0 * 4294967295", 1, "1000000 accesses"),
            ("repeat 3\nat 0\nbytes 0 * 0x100000\nend", 3, "2097152 bytes of memory"),
            ("wait 600001", 1, "600000 ms"),
        ):
            with self.subTest(limit):
                self.assert_refused("vsc", script, limit, line=line)

    def test_an_empty_script_does_not_reset_the_card(self):
        self.assert_fails(TROUBLE, "standard input has no statements", "load", "-", stdin=b"# a\n")
