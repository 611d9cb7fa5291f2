# SPDX-License-Identifier: GPL-2.0-or-later
"""The build's command line, which the top Makefile calls."""

import argparse
import os
import sys

from ..errors import run_main
from . import cache, goals
from .sandbox import in_build_root


def _build_default() -> None:
    missing = goals.build_available(goals.DEFAULT)
    for reason in dict.fromkeys(missing.values()):
        names = " and ".join(name for name in missing if missing[name] is reason)
        print(f"tfbvc: warning: went on without {names}: {reason}", file=sys.stderr)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m tfbvc.build")
    parser.add_argument("goals", nargs="*", help=", ".join(goals.GOALS))
    parser.add_argument("--shell", metavar="SCRIPT", help="then run this in the build root")
    parser.add_argument("--remove-cache", action="store_true", help="instead of building")
    arguments = parser.parse_args()

    if arguments.remove_cache:
        cache.remove()
        return 0
    if arguments.goals:
        goals.build(arguments.goals)
    else:
        _build_default()
    if arguments.shell is not None:
        terminal = {"TERM": os.environ.get("TERM", "dumb")}
        command = in_build_root("bash", "-c", arguments.shell, env=terminal)
        os.execvp("bwrap", [os.fspath(word) for word in command])
    return 0


run_main("tfbvc", main)
