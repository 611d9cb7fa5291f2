# SPDX-License-Identifier: GPL-2.0-or-later
"""The Makefile's way into the build."""

import argparse
import os

from ..errors import run_main
from . import cache, goals
from .sandbox import in_build_root


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m tfbvc.build")
    parser.add_argument("goals", nargs="*", help=", ".join(goals.GOALS))
    parser.add_argument("--shell", metavar="SCRIPT", help="then run this in the build root")
    parser.add_argument("--remove-cache", action="store_true", help="instead of building")
    arguments = parser.parse_args()

    if arguments.remove_cache:
        cache.remove()
        return 0
    goals.build(arguments.goals or goals.DEFAULT)
    if arguments.shell is not None:
        terminal = {"TERM": os.environ.get("TERM", "dumb")}
        command = in_build_root("bash", "-c", arguments.shell, env=terminal)
        os.execvp("bwrap", [os.fspath(word) for word in command])
    return 0


run_main("tfbvc", main)
