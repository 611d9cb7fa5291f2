# SPDX-License-Identifier: GPL-2.0-or-later
"""Each experiment, with the documentation's own patch and command, does what that says."""

import re
import shutil
import subprocess
import unittest

from tfbvc import paths
from tfbvc.build import files
from tfbvc.build.kernels import KERNELS, module_sources
from tfbvc.build.sandbox import in_build_root

DOCS = paths.CHECKOUT / "Documentation"
FOLDER = paths.BUILD / "experiments"
COMMANDS = re.findall(r"^::\n\n    (.*)", (DOCS / "experiments.rst").read_text(), re.MULTILINE)
TEAR, FLIP, PATTERN = COMMANDS
SWAP = "echo 0 >/sys/class/vtconsole/vtcon1/bind; rmmod tfbvc && insmod tfbvc.ko && "


def rows(name):
    _, size, _, data = (FOLDER / name).read_bytes().split(b"\n", 3)
    row_bytes = 3 * int(size.split()[0])
    return [data[at : at + row_bytes] for at in range(0, len(data), row_bytes)]


class Experiments(unittest.TestCase):
    def attempt(self, name, command, *options, status=0):
        tree = FOLDER / "module"
        files.mirror(module_sources(), tree, keep=("Module.symvers",))
        patch = DOCS / f"experiments/{name}.patch"
        for step in (
            in_build_root("patch", "-sp1", "--fuzz=0", "-i", patch, cwd=tree),
            KERNELS["lts"].kbuild(tree, "-s"),
        ):
            subprocess.run(step, check=True)
        shutil.copy(tree / "drivers/gpu/drm/tfbvc/tfbvc.ko", FOLDER)

        script = f"tfbvc-ctl pattern --save intended.ppm bars 1024x768; {SWAP}{{ {command}; }}"
        words = [f"--share={FOLDER}", "--timeout=180", *options, "--", "sh", "-c", script]
        result = subprocess.run(
            [paths.CHECKOUT / "tools/tfbvc-vm", *words], capture_output=True, text=True
        )
        self.assertEqual(result.returncode, status, result.stderr)
        return result

    def test_flip_under_the_beam_tears_on_its_line(self):
        self.attempt("tear", TEAR, "--deterministic")
        grey = [set(row) == {0x77} for row in rows("picture.ppm")]
        self.assertEqual(grey[:100], 100 * [grey[0]])
        self.assertEqual(grey[101:], 667 * [not grey[0]])
        self.assertFalse(grey[100])

    def test_lost_interrupts_halve_the_rate_and_keep_the_count(self):
        output = self.attempt("lost-interrupt", FLIP, "--deterministic").stdout
        report = dict(re.findall(r"(\w+_hz) = ([\d.]+)", output))
        self.assertAlmostEqual(float(report["rate_hz"]), 30, delta=1)
        self.assertAlmostEqual(float(report["vblank_hz"]), float(report["mode_hz"]), delta=0.1)

    def test_long_porch_loses_the_right_edge(self):
        self.attempt("porch", PATTERN)
        self.assertTrue(rows("picture.ppm") == [row[: 3 * 1016] for row in rows("intended.ppm")])

    def test_short_pitch_makes_the_picture_lean(self):
        self.attempt("pitch", PATTERN)
        memory = b"".join(rows("intended.ppm"))
        leaning = [memory[3 * 1023 * y :][: 3 * 1024] for y in range(768)]
        self.assertTrue(rows("picture.ppm") == leaning)

    def test_wrong_mask_garbles_the_picture_and_is_named(self):
        result = self.attempt("sammask", PATTERN, "--strict", status=125)
        self.assertIn("breach of c80-sam-mask", result.stderr)
        seen, intended = rows("picture.ppm"), rows("intended.ppm")
        self.assertTrue(seen != intended)
        # The right pixels in the wrong places, and not a black screen
        self.assertTrue(seen[0][:96] == intended[0][:96] and any(seen[0][:96]))
