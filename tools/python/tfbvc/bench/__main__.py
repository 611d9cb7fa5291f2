# SPDX-License-Identifier: GPL-2.0-or-later
"""The command line. A missed goal is a finding, and no failure: the machine may be busy."""

from collections.abc import Callable, Iterator
from functools import partial

from .. import accel, paths
from ..build import disks, files, goals, scheduler
from ..errors import Failure, run_main
from ..igt import selection
from ..vm import arguments
from . import desktop, heavy, report, starts, topics, virtme, x_clients
from .findings import Finding, Goal
from .guest import FOLDER, KERNEL


def main() -> int:
    parser = arguments.Parser(prog="make bench")
    parser.add_argument("--only", default="")
    parser.add_argument("--shard", default="1/6", metavar="I/N", help="of IGT's core list")
    given = parser.parse_args()
    accel.choose_for_children()
    available: dict[str, Callable[[], Iterator[Finding]]] = {
        "boot": starts.boot,
        "gnome": starts.gnome,
        "flips": topics.flips,
        "small-changes": topics.small_changes,
        "viewer": topics.viewer,
        "watched": heavy.watched,
        "wait": heavy.wait,
        "registers": heavy.registers,
        "still": topics.still,
        "checksums": topics.checksums,
        "deep": heavy.deep,
        "scaling": topics.scaling,
        "minute": topics.minute,
        "console": topics.console,
        "weston": topics.weston,
        "xorg": topics.xorg,
        "boards": topics.boards,
        "igt": partial(topics.igt, selection.parse_shard(given.shard)),
        "pixels": topics.pixels,
    }
    names = given.only.split() or list(available)
    if unknown := [name for name in names if name not in available]:
        raise Failure(f"no benchmark '{unknown[0]}'; there are {', '.join(available)}")

    # All first, so that nothing is built while something is timed.
    goals.build(["qemu", "tools", "selftests"])
    if set(names) - {"boot", "gnome", "xorg"}:
        goals.build(["igt", f"module-{KERNEL}", f"vkms-{KERNEL}"])
    if {"boot", "gnome"} & set(names):
        goals.build(["module-lts"])
    if "boot" in names:
        scheduler.build([virtme.INSTALLED])
    if "watched" in names:
        scheduler.build([desktop.INSTALLED])
    if "xorg" in names:
        goals.build([f"module-{x_clients.KERNEL}"])
        scheduler.build([disks.with_packages(x_clients.PACKAGES).made])
    if "weston" in names:
        scheduler.build([disks.with_packages(topics.WESTON_PACKAGES).made])
    files.empty_folder(FOLDER)

    results: dict[str, list[Finding]] = {}
    for name in names:
        print(name, flush=True)
        for finding in available[name]():
            results.setdefault(name, []).append(finding)
            print(report.text(finding), flush=True)
        (FOLDER / "results.json").write_text(report.as_json(results))
        (FOLDER / "chart.svg").write_text(report.chart(results))

    met = [goal.met for found in results.values() for goal in found if isinstance(goal, Goal)]
    print(f"{sum(met)} of {len(met)} goals met. See {paths.shown(FOLDER)}")
    return 0


run_main("tfbvc", main)
