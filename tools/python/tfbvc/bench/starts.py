# SPDX-License-Identifier: GPL-2.0-or-later
"""The benchmarks of how long a user waits for a command: cold, and from a saved boot."""

import subprocess
import time
from collections.abc import Iterator

from .. import paths
from ..errors import Failure
from .findings import Figure, Finding, Goal, Row

_ROUNDS = 5


def _seconds(*options: str) -> float:
    command = [str(paths.CHECKOUT / "tools/tfbvc-vm"), *options, "--", "true"]
    started = time.monotonic()
    result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if result.returncode:
        raise Failure(f"the benchmark's guest failed: {result.stderr.decode(errors='replace')}")
    return time.monotonic() - started


def _second_run(title: str, limit: float, rounds: int, *options: str) -> Iterator[Finding]:
    # This run builds the guest's disk if need be, and saves the boot.
    _seconds(*options)
    saved, cold = zip(
        *((_seconds(*options), _seconds("--cold", *options)) for _ in range(rounds)), strict=True
    )
    row = Row(title, "s", {"saved": Figure.of(saved), "cold": Figure.of(cold)})
    yield row
    yield Goal(f"{title}, to a cold boot's", row["saved"] / row["cold"], "<=", limit)


def boot() -> Iterator[Finding]:
    return _second_run("a command, the second time", 1 / 4, _ROUNDS)


def gnome() -> Iterator[Finding]:
    return _second_run("a command in GNOME, the second time", 1 / 5, 1, "--session=gnome")
