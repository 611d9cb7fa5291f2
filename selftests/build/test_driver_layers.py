# SPDX-License-Identifier: GPL-2.0-or-later
"""The driver's core, boards and features keep apart, as Documentation/guide.rst says."""

import graphlib
import re
import unittest

from tfbvc.paths import CHECKOUT

DRIVER = CHECKOUT / "drivers/gpu/drm/tfbvc"
PARTS = (".", "boards", "connectors", "features")
SOURCES = [path for part in PARTS for path in DRIVER.glob(f"{part}/*.c")]
SET_UP = ("tfbvc_drv.c", "tfbvc_kms.c")
DISPATCH = DRIVER / "features/tfbvc_features.c"

# A reader needs these files to follow a modeset and a flip on c80.
PATH_OF_A_FLIP = """
    tfbvc_drv.h tfbvc_board.h tfbvc_features.h tfbvc_gem.h
    tfbvc_commit.? tfbvc_mode.? tfbvc_timing.? tfbvc_crtc.? tfbvc_plane.? tfbvc_primary.?
    tfbvc_map.? tfbvc_list.? tfbvc_flip.? tfbvc_irq.? tfbvc_vblank.?
    boards/tfbvc_c80.? boards/tfbvc_c80_timing.?
"""
MAX_LINES = 2500
# What a feature needs goes into the feature's own files, so that the core does not grow.
MAX_CORE_LINES = 2784


def names_in(path):
    code = re.sub(r"(?s)/\*.*?\*/", "", path.read_text())
    return set(re.findall(r"\btfbvc_\w+", code))


def defined_in(path):
    """The functions and tables that a file defines for other files."""
    return re.findall(r"(?m)^(?!static)\w[\w *]*?\b(tfbvc_\w+)(?:\(| =)", path.read_text())


def uses():
    """Map each file to the other files whose functions and tables it names."""
    homes = {name: path for path in SOURCES for name in defined_in(path)}
    return {
        path: {homes[name] for name in names_in(path) & homes.keys()} - {path} for path in SOURCES
    }


def unit_of(path):
    """A board's files count as one unit, and every other file as its own."""
    return path.stem.split("_")[1] if path.parent.name == "boards" else path


def lines_of(paths):
    return sum(len(path.read_text().splitlines()) for path in paths)


class Layers(unittest.TestCase):
    def test_the_core_calls_features_only_through_the_dispatch_file(self):
        outside = {
            target
            for path, targets in uses().items()
            if path.parent == DRIVER and path.name not in SET_UP
            for target in targets
            if target.parent != DRIVER
        }
        self.assertEqual(outside, {DISPATCH})

    def test_no_files_call_each_other_in_a_circle(self):
        graph = {}
        for path, targets in uses().items():
            others = {unit_of(target) for target in targets - {DISPATCH}} - {unit_of(path)}
            graph.setdefault(unit_of(path), set()).update(others)
        self.assertIn(DRIVER / "tfbvc_list.c", graph[DRIVER / "tfbvc_flip.c"])
        graphlib.TopologicalSorter(graph).prepare()

    def test_boards_include_only_the_board_header_of_the_core(self):
        included = {
            name
            for path in DRIVER.glob("boards/*.[ch]")
            for name in re.findall(r'#include "(.*)"', path.read_text())
            if not name.startswith("regs/") and not (path.parent / name).exists()
        }
        # The timing files are shared with user space, so they name that part by itself.
        self.assertEqual(included, {"tfbvc_board.h", "tfbvc_timing.h"})

    def test_only_probe_names_a_board(self):
        users = {
            path.name
            for path, targets in uses().items()
            if path.parent.name != "boards" and any(t.parent.name == "boards" for t in targets)
        }
        self.assertEqual(users, {"tfbvc_drv.c"})

    def test_a_modeset_and_a_flip_can_be_read_in_2500_lines(self):
        found = [list(DRIVER.glob(pattern)) for pattern in PATH_OF_A_FLIP.split()]
        self.assertTrue(all(found))
        self.assertLessEqual(sum(map(lines_of, found)), MAX_LINES)

    def test_the_core_does_not_grow(self):
        core = list(DRIVER.glob("*.[ch]"))
        self.assertIn(DRIVER / "tfbvc_commit.c", core)
        self.assertLessEqual(lines_of(core), MAX_CORE_LINES)
