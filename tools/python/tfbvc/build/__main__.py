# SPDX-License-Identifier: GPL-2.0-or-later
"""The Makefile's way into the build."""

import argparse
import os

from ..errors import run_main
from . import goals
from .sandbox import in_build_root


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m tfbvc.build")
    parser.add_argument("goals", nargs="*", help=f"all by default: {', '.join(goals.GOALS)}")
    parser.add_argument("--shell", metavar="SCRIPT", help="then run this in the build root")
    arguments = parser.parse_args()

    goals.build(arguments.goals or goals.GOALS)
    if arguments.shell is not None:
        terminal = {"TERM": os.environ.get("TERM", "dumb")}
        os.execvp("bwrap", list(in_build_root("bash", "-c", arguments.shell, env=terminal)))
    return 0


run_main("tfbvc", main)
