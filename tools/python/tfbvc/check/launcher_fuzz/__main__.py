# SPDX-License-Identifier: GPL-2.0-or-later
"""The target "launcher" of make fuzz. --first-seed repeats the rounds of an earlier run."""

import argparse
import time

from ...errors import run_main
from . import rounds


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m tfbvc.check.launcher_fuzz")
    parser.add_argument("--seconds", type=float, required=True)
    parser.add_argument("--first-seed", type=int, default=time.time_ns() // 1000)
    given = parser.parse_args()
    print(f"Repeat this run with: {parser.prog} --seconds N --first-seed {given.first_seed}")
    seed, deadline = given.first_seed, time.monotonic() + given.seconds
    try:
        with rounds.prepared() as play:
            while time.monotonic() < deadline:
                play(seed)
                seed += 1
    finally:
        print(f"{seed - given.first_seed} rounds")
    return 0


run_main("tfbvc", main)
