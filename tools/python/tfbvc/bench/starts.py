# SPDX-License-Identifier: GPL-2.0-or-later
"""The benchmarks of how long a user waits for a command: from a saved boot, and otherwise."""

import subprocess
import time
from collections.abc import Iterator, Mapping

from .. import paths
from ..build.steps import Command
from ..errors import Failure
from . import virtme
from .findings import Figure, Finding, Goal, Row

_ROUNDS = 5


def _seconds(command: Command) -> float:
    started = time.monotonic()
    result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if result.returncode:
        raise Failure(f"the benchmark's guest failed: {result.stderr.decode(errors='replace')}")
    return time.monotonic() - started


def _ours(*options: str) -> Command:
    return [paths.CHECKOUT / "tools/tfbvc-vm", *options, "--", "true"]


def _second_run(
    title: str, rounds: int, ours: Command, peers: Mapping[str, tuple[Command, float]]
) -> Iterator[Finding]:
    """Each peer has a command, and the share of its time that ours is meant to take."""
    # This run builds the guest's disk if need be, and saves the boot.
    _seconds(ours)
    commands = {"saved": ours, **{name: command for name, (command, _) in peers.items()}}
    times = zip(*([*map(_seconds, commands.values())] for _ in range(rounds)), strict=True)
    row = Row(title, "s", dict(zip(commands, map(Figure.of, times), strict=True)))
    yield row
    for name, (_, share) in peers.items():
        yield Goal(f"{title}, to {name}", row["saved"] / row[name], "<=", share)


def boot() -> Iterator[Finding]:
    peers = {"cold": (_ours("--cold"), 1 / 4), "virtme-ng": (virtme.command("true"), 1 / 10)}
    return _second_run("a command, the second time", _ROUNDS, _ours(), peers)


def gnome() -> Iterator[Finding]:
    session = "--session=gnome"
    peers = {"cold": (_ours(session, "--cold"), 1 / 5)}
    return _second_run("a command in GNOME, the second time", 1, _ours(session), peers)
