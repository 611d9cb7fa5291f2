# SPDX-License-Identifier: GPL-2.0-or-later
"""tfbvc-add, on the parts of a kernel tree that it touches."""

import subprocess
import tempfile
import unittest
from pathlib import Path

from tfbvc.paths import CHECKOUT
from tfbvc.trees import versions

TREE = {
    "Makefile": "VERSION = 7\nPATCHLEVEL = 3\nSUBLEVEL = 8\n",
    "drivers/gpu/drm/Kconfig": 'if DRM\nsource "drivers/gpu/drm/tidss/Kconfig"\nendif\n',
    "drivers/gpu/drm/Makefile": "obj-y += tiny/\n",
    "Documentation/gpu/drivers.rst": ".. toctree::\n\n   tegra\n   v3d\n",
    "MAINTAINERS": "DRM DRIVER FOR PANELS\nS:\tOdd\n\nDRM DRIVER FOR QXL\nS:\tOdd\n",
}
OURS = "drivers/gpu/drm/tfbvc/tfbvc_drv.c"


class Trees(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="my linux")
        self.addCleanup(folder.cleanup)
        self.tree = Path(folder.name)
        for name, text in TREE.items():
            (self.tree / name).parent.mkdir(parents=True, exist_ok=True)
            (self.tree / name).write_text(text)

    def add(self, *options, kind="linux", complaint=None):
        command = [CHECKOUT / "tools/tfbvc-add", kind, self.tree, *options]
        result = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual(result.returncode, bool(complaint), result.stderr)
        self.assertIn(complaint or "", result.stderr)
        self.said = result.stderr
        paths = filter(Path.is_file, self.tree.rglob("*"))
        return {str(path.relative_to(self.tree)): path.read_text() for path in paths}

    def test_each_line_goes_to_its_place(self):
        added = self.add()
        self.assertEqual(added[OURS], (CHECKOUT / OURS).read_text())
        self.assertRegex(added["drivers/gpu/drm/Kconfig"], "(?s)if DRM.*tfbvc/Kconfig.*tidss")
        self.assertRegex(added["MAINTAINERS"], "(?s)PANELS.*TFBVC.*QXL")
        self.assertIn("CONFIG_DRM_TFBVC", added["drivers/gpu/drm/Makefile"])
        self.assertNotIn(":doc:", added["Documentation/gpu/tfbvc.rst"])

    def test_only_a_kernel_that_lacks_create_state_gets_the_stand_in(self):
        header = self.tree / "include/drm/drm_mode_config.h"
        header.parent.mkdir(parents=True)
        for declared, needed in (("reset", True), ("create_initial_state", False)):
            header.write_text(f"int drm_mode_config_{declared}(struct drm_device *dev);\n")
            added = self.add()
            self.assertEqual("drivers/gpu/drm/tfbvc/create-state.h" in added, needed)
            self.assertEqual("create-state.h" in added["drivers/gpu/drm/tfbvc/Makefile"], needed)

    def test_repeating_changes_nothing_and_undoing_leaves_nothing(self):
        self.assertEqual(self.add(), self.add())
        self.assertEqual(self.add("--undo"), TREE)
        self.assertFalse((self.tree / OURS).parent.exists())
        self.assertEqual(self.add("--undo"), TREE)

    def test_users_own_changes_are_not_lost(self):
        self.add()
        (self.tree / OURS).write_text("mine")
        with (self.tree / "MAINTAINERS").open("a") as file:
            file.write("ZEBRA\n")
        for options in ([], ["--undo"]):
            self.assertEqual(self.add(*options, complaint=f"{OURS} has changes")[OURS], "mine")
        left = self.add("--undo", "--force")
        self.assertEqual(left, {**TREE, "MAINTAINERS": TREE["MAINTAINERS"] + "ZEBRA\n"})

    def test_wrong_tree_is_refused_untouched(self):
        self.assertEqual(self.add(kind="qemu", complaint="the right source tree"), TREE)
        (self.tree / "MAINTAINERS").write_text("")
        self.assertEqual(self.add(complaint="found no place"), {**TREE, "MAINTAINERS": ""})

    def test_version_that_is_too_old_is_refused_untouched(self):
        for kind, name, text, complaint in (
            ("linux", "Makefile", "VERSION = 6\nPATCHLEVEL = 12\n", "with make modules"),
            ("linux", "Makefile", "VERSION = 7\nPATCHLEVEL = 1\n", "7.1, and tfbvc needs 7.2"),
            ("qemu", "VERSION", "9.2.4\n", "QEMU 9.2, and tfbvc needs 10.0"),
        ):
            (self.tree / name).write_text(text)
            self.assertNotIn(OURS, self.add(kind=kind, complaint=complaint))

    def test_only_an_untried_version_gets_a_warning(self):
        self.add()
        self.assertEqual(self.said, "")
        (self.tree / "Makefile").write_text("VERSION = 7\nPATCHLEVEL = 99\n")
        self.assertIn(OURS, self.add())
        self.assertIn("Linux 7.99, and tfbvc is known to compile only in", self.said)
        for version, warns in (("10.0.13", False), ("10.2.0", True), ("11.1.1", False)):
            (self.tree / "VERSION").write_text(version)
            self.assertEqual(bool(versions.QEMU.check(self.tree)), warns, version)

    def test_undoing_works_whatever_the_tree_has_become(self):
        self.add()
        (self.tree / "Makefile").write_text("VERSION = 6\nPATCHLEVEL = 1\n")
        self.assertNotIn(OURS, self.add("--undo"))
