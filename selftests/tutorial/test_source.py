# SPDX-License-Identifier: GPL-2.0-or-later
"""The tutorial's one source, and the steps that are derived from it. No guest is booted."""

import re
import subprocess
import unittest

from tfbvc import paths, tutorial

MAX_LINES = 600


class Source(unittest.TestCase):
    def test_the_driver_is_one_short_file(self) -> None:
        text = tutorial.SOURCE.read_text()
        self.assertLessEqual(len(text.splitlines()), MAX_LINES)
        self.assertEqual(re.findall(r"#include (?!<linux/|<drm/).*", text), [])

    def test_the_last_step_is_the_source_without_its_tags(self) -> None:
        untagged = re.sub(r"Step \d: |\t+/\* step \d \*/", "", tutorial.SOURCE.read_text())
        self.assertEqual(tutorial.code(tutorial.STEPS[-1]), untagged)

    def test_each_step_adds_lines_and_keeps_all_the_earlier_ones(self) -> None:
        for step in tutorial.STEPS[1:]:
            before, after = tutorial.code(step - 1).splitlines(), tutorial.code(step).splitlines()
            self.assertGreater(len(after), len(before), step)
            # Each search goes on from the previous match, so the order is checked too.
            remaining = iter(after)
            self.assertEqual([line for line in before if line not in remaining], [], step)

    def test_a_diff_has_the_additions_to_old_sections_and_no_new_section(self) -> None:
        diff = tutorial.changes(5)
        self.assertIn("@@ static void c80_crtc_atomic_enable(", diff)
        self.assertIn("\n+\tdrm_crtc_vblank_on(crtc);\n }\n", diff)
        self.assertNotIn("irqreturn_t", diff)

    def test_a_missing_or_wrong_step_gets_one_line(self) -> None:
        make = ["make", "--no-print-directory", "-C", str(paths.CHECKOUT), "tutorial"]
        for command, message in (
            ([*make, "STEP="], "which step? Start with make tutorial STEP=1"),
            ([*make, "STEP=7"], "the tutorial's steps are 1 to 6, not '7'"),
            (
                [str(paths.CHECKOUT / "tools/tfbvc-vm"), "--tutorial=1", "--kernel=lts"],
                "the tutorial's driver is written for the mainline kernel alone",
            ),
        ):
            result = subprocess.run(command, input="", capture_output=True, text=True)
            self.assertNotEqual(result.returncode, 0)
            self.assertIn(message, result.stderr.splitlines()[0])
