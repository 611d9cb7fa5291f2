# SPDX-License-Identifier: GPL-2.0-or-later
"""--strict, --deterministic, and tfbvc-host's record and trace."""

import csv
import os
import re
import subprocess
import sys
import time

from launcher import VM, LauncherTest

SMALL = "--board=c80,xres=320,yres=200"
# This turns bus mastering off. The screenshot then makes the card read guest memory, which faults.
FAULT = "setpci -d 1af4:10f0 COMMAND=2 && tfbvc-host screenshot /tmp/a.ppm"
# This prints the CRCs of a changing picture. Between frames it reads from the disk and from the
# shared folder, whose speed must not affect the result.
CHECKSUMS = """
    exec 3</sys/kernel/debug/dri/0/crtc-0/crc/data
    for i in {1..30}; do
        echo "line $i" >/dev/tty1
        cat noise /usr/bin/{tar,gzip,grep} >/dev/null
        echo "$(dd bs=64 count=1 status=none <&3) $EPOCHREALTIME"
    done
"""


class Strict(LauncherTest):
    def test_a_breach_fails_the_run_only_if_it_is_strict(self):
        result = self.vm(SMALL, "--", "sh", "-c", FAULT)
        self.assertEqual(result.returncode, 125)
        self.assertRegex(
            result.stderr.decode(), r"tfbvc-c80: breach of carrier-fault: .*: address 0x?\w*\n"
        )
        lenient = subprocess.run([VM, "--timeout=180", SMALL, "--", "sh", "-c", FAULT])
        self.assertEqual(lenient.returncode, 0)


class Deterministic(LauncherTest):
    def test_two_runs_give_the_same_frames_though_one_is_on_a_busy_host(self):
        (self.folder / "noise").write_bytes(bytes(range(256)) * 4000)
        # Put the access time in the future. Otherwise the first run would update it, and the second
        # run would see a different value.
        os.utime(self.folder / "noise", (time.time() + 3600, 0))
        quiet = self.script(CHECKSUMS, SMALL, "--deterministic")
        for _ in range(2):
            self.start(sys.executable, "-c", "while True: pass")
        busy = self.script(CHECKSUMS, SMALL, "--deterministic")
        self.assertGreater(len({line.split()[1] for line in quiet}), 2)
        self.assertEqual(quiet, busy)

    def test_what_cannot_repeat_is_refused(self):
        self.assert_one_line(self.vm("--deterministic", "--cpus=2", "--", "true"), "one CPU")
        self.assert_one_line(self.vm("--deterministic", "--accel=kvm", "--", "true"), "KVM")


class Recordings(LauncherTest):
    def test_each_frame_is_saved_with_its_number_time_and_checksum(self):
        lines = self.script(
            """
            printf '\\e[?25l' >/dev/tty1
            tfbvc-host wait stable 3
            tfbvc-host screenshot before.png
            tfbvc-host record film 150 -- sh -c 'echo hello >/dev/tty1'
            tfbvc-host screenshot after.png
            frames=(film/*.png)
            tfbvc-ctl compare before.png "${frames[0]}" >/dev/null
            tfbvc-ctl compare after.png "${frames[-1]}" >/dev/null
            head -n 1 /sys/kernel/debug/dri/0/crtc-0/crc/data
            """,
            SMALL,
        )
        with (self.folder / "film/frames.csv").open() as index:
            frames = list(csv.DictReader(index))
        first = int(frames[0]["frame"])
        self.assertEqual([int(row["frame"]) for row in frames], list(range(first, first + 150)))
        period_ns = (int(frames[-1]["time_ns"]) - int(frames[0]["time_ns"])) / 149
        self.assertAlmostEqual(1e9 / period_ns, 60, delta=0.1)
        self.assertNotEqual(frames[0]["crc"], frames[-1]["crc"])
        self.assertEqual(frames[-1]["crc"], lines[0].split()[1])
        self.assertTrue(all((self.folder / "film" / row["file"]).exists() for row in frames))

    def test_a_trace_has_each_boards_pins_and_the_commands_writes(self):
        self.script(
            """
            tfbvc-host trace c80.vcd 100 -- sh -c 'echo hello >/dev/tty1'
            # No console is on the second board, so nothing has set its mode yet.
            cat /sys/class/graphics/fb1/modes >/sys/class/graphics/fb1/mode
            tfbvc-host trace tfb.vcd 2 1
            """,
            SMALL,
            "--board=tfb",
        )
        c80, tfb = ((self.folder / name).read_text() for name in ("c80.vcd", "tfb.vcd"))
        self.assertIn(" CAREA $end", c80)
        # The trace has a write to offset 0x308, which is F0STADR of frame memory 0.
        self.assertIn(f"\nb{0x308:b} B\n", c80)
        vsync = re.search(r"(\S) VSYNC \$end", tfb)[1]
        self.assertIn(tfb.count(f"\n0{vsync}\n"), (2, 3))

    def test_mistakes_are_named_and_lose_nothing(self):
        (self.folder / "old.vcd").write_text("precious")
        mistakes = {
            "record film 0": "at least 1",
            "record film ten": "FRAMES must be a whole number",
            "record film 10001": "at most 10000",
            "record absent/film 1": "absent/film: No such file",
            "record old.vcd 1": "old.vcd: Not a directory",
            "record film 1 1": "only a tfbvc board",
            "record film 1 -- absent": "absent: No such file",
            "record film 1": "holds a recording already",
            "trace old.vcd 1 2": "no head '2'",
            "trace new.vcd 1 -- tfbvc-host trace old.vcd 1": "another trace is running",
            "trace absent/a.vcd 1": "absent/a.vcd: No such file",
        }
        script = "".join(f"tfbvc-host {words} 2>&1 && exit 1\n" for words in mistakes)
        script += "echo 4 >/sys/class/graphics/fb0/blank; ! tfbvc-host record dark 5 2>&1"
        lines = self.script(script, SMALL, "--board=bochs")
        for line, expected in zip(lines, [*mistakes.values(), "shows no frames"], strict=True):
            self.assertIn(expected, line)
        self.assertEqual((self.folder / "old.vcd").read_text(), "precious")
