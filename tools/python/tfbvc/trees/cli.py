# SPDX-License-Identifier: GPL-2.0-or-later
"""The entry point of tfbvc-add."""

import sys
from pathlib import Path
from typing import NoReturn

from ..errors import Failure, run_main
from ..package import VERSION
from ..vm.arguments import Parser
from . import addition, contents, versions

_KINDS = {
    "linux": (versions.LINUX, "Set CONFIG_DRM_TFBVC to y or m, and build."),
    "qemu": (versions.QEMU, "Build as usual; the devices need pixman."),
}


def _add() -> int:
    parser = Parser(
        prog="tfbvc-add",
        description="Add the driver to a kernel's source, or the devices to QEMU's. "
        "Run it again to bring them up to date.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {VERSION}")
    parser.add_argument("kind", choices=_KINDS)
    parser.add_argument("tree", type=Path)
    parser.add_argument("--undo", action="store_true", help="take out all that was added")
    parser.add_argument("--force", action="store_true", help="lose your changes to added files")
    given = parser.parse_args()
    if not given.tree.is_dir():
        raise Failure(f"'{given.tree}' is not a folder")

    project, next_step = _KINDS[given.kind]
    if not given.undo and (warning := project.check(given.tree)):
        print(f"tfbvc-add: warning: {warning}", file=sys.stderr)
    wanted = contents.linux(given.tree) if given.kind == "linux" else contents.qemu_device()
    addition.make(given.tree, None if given.undo else wanted, given.force)
    if not given.undo:
        print(f"Added to {given.tree}. {next_step}")
    return 0


def main() -> NoReturn:
    run_main("tfbvc-add", _add)
