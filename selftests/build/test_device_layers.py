# SPDX-License-Identifier: GPL-2.0-or-later
"""Calls between the device's files go one way, as Documentation/architecture.rst says."""

import graphlib
import re
import unittest
from pathlib import Path

from tfbvc.paths import CHECKOUT

DEVICE = CHECKOUT / "qemu-device"
# The carrier reaches the host through this header, and host/ defines what it declares.
HOOKS = DEVICE / "carrier/hooks.h"


def names_in(path: Path) -> set[str]:
    code = re.sub(r"(?s)/\*.*?\*/", "", path.read_text())
    return set(re.findall(r"\b(?:vmstate_)?tfbvc\w*", code))


def defined_in(path: Path) -> list[str]:
    """The functions and constants that a file defines for other files."""
    definition = r"(?m)^(?!static)\w[\w *]*?\b((?:vmstate_)?tfbvc\w*)(?:\(| =)"
    return re.findall(definition, path.read_text())


def uses() -> dict[Path, set[Path]]:
    """Map each file to the other files whose names it uses, leaving out the carrier's hooks."""
    folders = ("boards", "carrier", "host")
    sources = [path for folder in folders for path in DEVICE.glob(f"{folder}/*.c")]
    homes = {name: path for path in sources for name in defined_in(path)}
    hooks = names_in(HOOKS)
    return {
        path: {
            homes[name]
            for name in names_in(path) & homes.keys()
            if homes[name] != path and not (path.parent.name == "carrier" and name in hooks)
        }
        for path in sources
    }


class Layers(unittest.TestCase):
    def test_no_files_call_each_other_in_a_circle(self) -> None:
        graph = uses()
        self.assertIn(DEVICE / "carrier/list.c", graph[DEVICE / "carrier/beam.c"])
        graphlib.TopologicalSorter(graph).prepare()

    def test_the_carriers_files_call_only_those_lower_in_the_pages_table(self) -> None:
        page = (CHECKOUT / "Documentation/architecture.rst").read_text()
        table = page.partition("``carrier/*.c``")[2].partition("\n\n")[0]
        order = [DEVICE / f"carrier/{name}.c" for name in re.findall(r"(?m)^``([\w-]+)``", table)]
        self.assertCountEqual(order, DEVICE.glob("carrier/*.c"))
        graph = uses()
        for row, path in enumerate(order):
            self.assertEqual(graph[path] & set(order[:row]), set(), path.name)

    def test_the_carrier_calls_the_host_only_through_its_hooks_and_the_work_limit(self) -> None:
        used = {
            str(target.relative_to(DEVICE))
            for path, targets in uses().items()
            if path.parent.name == "carrier"
            for target in targets
            if target.parent.name != "carrier"
        }
        self.assertEqual(used, {"host/overload.c"})

    def test_only_one_file_uses_what_is_private_to_qemu(self) -> None:
        private = r"console-priv\.h|engaged_in_io"
        users = [p.name for p in DEVICE.rglob("*.[ch]") if re.search(private, p.read_text())]
        self.assertEqual(users, ["qemu-internals.c"])
