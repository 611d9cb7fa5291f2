# SPDX-License-Identifier: GPL-2.0-or-later
"""The last release's driver, built from git's history, works on today's boards."""

import re
import shutil
import subprocess
import unittest

from tfbvc import paths
from tfbvc.build import debian, files, guest, scheduler
from tfbvc.build.kernels import KERNELS
from tfbvc.build.sandbox import in_build_root
from tfbvc.build.steps import Step
from tfbvc.errors import Failure

RELEASE = "0b3cad1e25e1dbac934d69fcff0565b1d3bd465f"
KERNEL = KERNELS["lts"]
FOLDER = paths.BUILD / "modules/released"
MODULE = FOLDER / "drivers/gpu/drm/tfbvc/tfbvc.ko"
ARCHIVE = paths.modules_archive("released")

# The first line of output is the loaded module's build ID, which follows a header of 16 bytes.
SHOW = """
    od -An -v -tx1 -j16 -w64 /sys/module/tfbvc/notes/.note.gnu.build-id | tr -d ' '
    for picture; do
        tfbvc-ctl pattern --save "intended $picture.ppm" --format $picture
        tfbvc-ctl pattern --format $picture -- tfbvc-host screenshot "seen $picture.ppm"
    done
    tfbvc-ctl flip --seconds 1
"""


def require_history():
    lookup = ["git", "-C", paths.CHECKOUT, "cat-file", "-e", RELEASE]
    if not shutil.which("git") or subprocess.run(lookup, capture_output=True).returncode:
        raise Failure(
            f"the released driver is commit {RELEASE[:7]}, which git cannot find here; this suite "
            "needs git and a clone with its history (in a shallow one, run git fetch --unshallow)"
        )


def compile_from_history(job):
    tarball = files.empty_folder(FOLDER) / "sources.tar"
    archive = ["git", "-C", paths.CHECKOUT, "archive", f"--output={tarball}"]
    job.run([*archive, RELEASE, "Kbuild", "compat", "drivers"])
    job.run(in_build_root("tar", "--no-same-owner", "-xf", tarball, cwd=FOLDER))
    job.run(KERNEL.kbuild(FOLDER))


def pack(job):
    modules = [*KERNEL.modules.rglob("*.ko.xz"), MODULE]
    guest.pack_modules(job, "released", KERNEL.modules.name, KERNEL.modules, modules, [])


COMPILED = Step(
    "module-released",
    "compiling the released driver",
    compile_from_history,
    inputs=lambda: (RELEASE,),
    outputs=[MODULE],
    uses=[KERNEL.unpacked],
    after=[debian.TOOLCHAIN],
)
PACKED = Step(
    "guest-modules-released",
    "packing the released driver for the guest",
    pack,
    outputs=[ARCHIVE],
    uses=[COMPILED, guest.modules(KERNEL)],
)


def build_id(module):
    notes = subprocess.check_output(in_build_root("readelf", "--notes", module), text=True)
    return re.search(r"Build ID: (\w+)", notes)[1]


def read_picture(path, level_mask=0xFF):
    _, size, _, pixels = path.read_bytes().split(b"\n", 3)
    return size, bytes(level & level_mask for level in pixels)


class ReleasedDriver(unittest.TestCase):
    def setUp(self):
        require_history()
        scheduler.build([PACKED])
        self.folder = files.empty_folder(paths.BUILD / "released" / self._testMethodName)

    def assert_shows(self, board, *pictures, level_mask=0xFF, warnings=()):
        """Each picture is a format, a test card and a mode, as tfbvc-ctl pattern takes them."""
        # Mount the released modules over today's, so that today's driver never touches the card.
        command = ["bwrap", "--dev-bind", "/", "/", "--die-with-parent"]
        command += ["--ro-bind", ARCHIVE, paths.modules_archive(KERNEL.name)]
        command += [paths.CHECKOUT / "tools/tfbvc-vm", "--cold", "--strict", "--timeout=600"]
        command += [f"--board={board}", f"--share={self.folder}", "--", "sh", "-ec", SHOW, "sh"]
        result = subprocess.run([*command, *pictures], capture_output=True, text=True)

        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(re.findall(r"breach of ([\w-]+)", result.stderr), list(warnings))
        loaded = result.stdout.partition("\n")[0]
        self.assertEqual(loaded, build_id(MODULE))
        self.assertNotEqual(loaded, build_id(KERNEL.module))
        self.assertIn("rate_hz", result.stdout)
        for picture in pictures:
            intended = read_picture(self.folder / f"intended {picture}.ppm", level_mask)
            seen = read_picture(self.folder / f"seen {picture}.ppm")
            self.assertTrue(seen == intended, f"{picture} differs; see {self.folder}")

    def test_c80_shows_exact_pictures(self):
        self.assert_shows("c80", "XR24 gradient 1280x720", "C8 grid 640x480")

    def test_a_video_input_changes_nothing(self):
        self.assert_shows("c80,input=bars", "XR24 gradient 640x480")

    def test_stock_c80_shows_exact_pictures(self):
        self.assert_shows("c80,stock=on", "XR24 gradient 640x480", "C8 grid 1024x768")

    def test_tfb_shows_exact_pictures(self):
        self.assert_shows("tfb", "C8 gradient 640x480@67", "C4 grid 480i")

    def test_vsc_shows_exact_pictures(self):
        # This driver does not wait after it resets the chip.
        self.assert_shows("vsc", "C4 gradient 576i", "C4 grid 576i", warnings=["vsc-reset-wait"])

    def test_cdi_shows_exact_pictures(self):
        # The CD-i's palette keeps the top six bits of each level.
        self.assert_shows("cdi", "C4 gradient 768x480i", "C4 grid 768x480i", level_mask=0xFC)
