# SPDX-License-Identifier: GPL-2.0-or-later
"""The benchmarks, each with its goals. Documentation/performance.rst has their method."""

import functools
import subprocess
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from .. import paths
from ..build import disks, files
from ..build.sandbox import in_build_root
from ..igt import guests, selection
from ..igt.machines import Machine
from ..igt.results import PASS
from . import x_clients
from .findings import Figure, Finding, Goal, Row
from .guest import FOLDER, KERNEL, Window, measure

_SECONDS = 5
# For close races: one boot differs from the next, and the machine's load drifts.
_ROUNDS, _ROUND_SECONDS = 3, 2
_FULL_HD, _UHD = "1920x1080", "3840x2160"
_CPU = "ms of CPU"
_REFRESHES = ("tfbvc_frame_drawn", "tfbvc_footprint_holds")
WESTON_PACKAGES = ("weston", "seatd")

_DISPLAYS = {
    "c80": "c80",
    "bochs": "bochs,vgamem=64M,xres=1024,yres=768",
    "virtio-gpu": "virtio,xres=1024,yres=768",
    "vkms": "vkms,enable_overlay=1",
}
_WITH_A_PICTURE = ("c80", "bochs", "virtio-gpu")

# Each board's depths, in the monitor's own mode of a size that holds them
_SMALL_BOARDS: dict[str, dict[str, Sequence[str]]] = {
    "tfb": {"640x480": ("C1", "C2", "C4", "C8"), "512x384": ("RG16",)},
    "vsc": {"640x480": ("C4", "C8")},
    "cdi": {"384x280": ("C8", "XR15"), "768x280": ("C4",)},
}

Windows = Sequence[Window]


def _work(*words: str, seconds: int = _SECONDS) -> str:
    return " ".join(["kms_bench", str(seconds), *words])


def _brief(*words: str) -> str:
    return _work(*words, seconds=_ROUND_SECONDS)


def _pixels(size: str) -> int:
    width, height = size.split("x")
    return int(width) * int(height)


def _cost(window: Window) -> float:
    return window.cpu_ms / max(window.done, 1)


def _rate(window: Window) -> float:
    return window.done / window.seconds


def _row(
    title: str, unit: str, runs: Mapping[str, Windows], value: Callable[[Window], float] = _cost
) -> Row:
    return Row(title, unit, {name: Figure.of(map(value, run)) for name, run in runs.items()})


def _in_turn(
    names: Iterable[str], works: Sequence[str], options: Sequence[str] = (), viewed: bool = False
) -> list[dict[str, Windows]]:
    """For each work, each display's windows."""
    runs = {name: measure(_DISPLAYS[name], works, options, viewed) for name in names}
    return [{name: run[index] for name, run in runs.items()} for index in range(len(works))]


def _in_rounds(
    names: Iterable[str], works: Sequence[str], options: Sequence[str] = (), viewed: bool = False
) -> list[dict[str, Windows]]:
    """The same from several boots of each."""
    rounds = [_in_turn(names, works, options, viewed) for _ in range(_ROUNDS)]
    return [
        {name: [window for run in runs for window in run[name]] for name in names}
        for runs in zip(*rounds, strict=True)
    ]


def _beats(row: Row, peers: Iterable[str], relation: str = "<") -> Iterator[Finding]:
    ours = next(iter(row.figures))
    yield row
    for peer in peers:
        yield Goal(f"{row.title}, to {peer}'s", row[ours] / row[peer], relation, 1)


def flips() -> Iterator[Finding]:
    sizes = ("64x64", "640x480", _FULL_HD, _UHD)
    runs = _in_rounds(_DISPLAYS, [_brief("flip", size) for size in sizes])
    _, small, full, huge = rows = [
        _row(f"a {size} flip", _CPU, run) for size, run in zip(sizes, runs, strict=True)
    ]
    yield from rows
    yield _row(f"{_UHD} flips", "a second", runs[-1], _rate)
    yield Goal(f"{full.title}, to virtio-gpu's", full["c80"] / full["virtio-gpu"], "<=", 0.8)
    yield Goal(f"{huge.title}, to our 640x480 one", huge["c80"] / small["c80"], "<=", 1.2)


def small_changes() -> Iterator[Finding]:
    damage, cursor = _in_rounds(
        _WITH_A_PICTURE, [_brief("damage", _FULL_HD), _brief("cursor", _FULL_HD)]
    )
    yield from _beats(_row("a flip with 64x64 of damage", _CPU, damage), _WITH_A_PICTURE[1:])
    yield from _beats(_row("a cursor move", _CPU, cursor), _WITH_A_PICTURE[1:])


def viewer() -> Iterator[Finding]:
    [runs] = _in_rounds(_WITH_A_PICTURE, [_brief("flip", _FULL_HD)], viewed=True)
    row = _row(f"a {_FULL_HD} flip with a viewer", _CPU, runs)
    yield from _beats(row, ["bochs"])
    yield Goal(f"{row.title}, to virtio-gpu's", row["c80"] / row["virtio-gpu"], "<=", 0.8)
    yield _row("its flips", "a second", runs, _rate)
    frame = _pixels(_FULL_HD)
    yield _row(
        "frames that it gets", "a second", runs, lambda w: w.viewed_pixels / frame / w.seconds
    )


@functools.cache
def _pixel_times() -> dict[str, dict[str, list[float]]]:
    output = subprocess.check_output(
        in_build_root(paths.SELFTESTS / "bench/pixel_bench"), text=True
    )
    times_ms: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for path, kind, microseconds in map(str.split, output.splitlines()):
        times_ms[path][kind].append(float(microseconds) / 1000)
    return times_ms


def still() -> Iterator[Finding]:
    works = [_work("still", _FULL_HD)]
    [alone] = measure("c80", works, traces=["tfbvc_timer"])
    tiny, viewed = measure("c80", [_work("still", "64x64"), *works], viewed=True, traces=_REFRESHES)
    peers = _WITH_A_PICTURE[1:]
    idle, watched = (
        _row(title, "ms of CPU a second", {"c80": ours, **others}, lambda w: w.cpu_ms / w.seconds)
        for title, ours, [others] in (
            ("a still picture", alone, _in_turn(peers, works)),
            ("a still picture with a viewer", viewed, _in_turn(peers, works, viewed=True)),
        )
    )
    # What the idle guest and the VNC server cost, in this same boot, with next to no picture
    rest = Figure.of(w.cpu_ms / w.seconds for w in tiny).median
    refresh = Figure.of((w.cpu_ms - rest * w.seconds) / w.traced for w in viewed)
    copy = Figure.of(_pixel_times()["copy"]["paced"])
    yield from (idle, watched, Row("each refresh", _CPU, {"c80": refresh, "memcpy": copy}))
    yield Goal("timers for a still picture", sum(window.traced for window in alone), "<=", 0)
    yield Goal("a refresh, to a memcpy of the frame", refresh.median / copy.median, "<=", 2)


def checksums() -> Iterator[Finding]:
    runs = _in_turn(("c80", "vkms"), [_work("crc", _FULL_HD), _work("planes", _FULL_HD)])
    for title, run in zip(("one plane", "three planes and gamma"), runs, strict=True):
        row = _row(f"frames checksummed, {title}", "a second", run, _rate)
        yield from (row, _row("each of those", _CPU, run))
        yield Goal(row.title, round(row["c80"]), ">=", 60)


def scaling() -> Iterator[Finding]:
    sizes = ("640x480", "1280x720", _FULL_HD, _UHD, "7680x4320")
    works = [_work("all-buffers", size) for size in ("64x64", *sizes)]
    least, *runs = measure("c80", works, ["--memory=2G"], heap=True)
    base_mib = least[-1].heap_mib
    costs, held = [], []
    for size, run in zip(sizes, runs, strict=True):
        time = _row(f"a checksummed {size} frame", _CPU, {"c80": run})
        memory = _row("QEMU's memory for it", "MiB", {"c80": run}, lambda w: w.heap_mib - base_mib)
        costs.append(time["c80"] / _pixels(size))
        held.append(memory["c80"] * 2**20 / (4 * _pixels(size)))
        yield from (time, memory)
    yield Goal("the most CPU for a pixel, to that at 640x480", max(costs[1:]) / costs[0], "<=", 1)
    yield Goal("the most memory, in frames", max(held), "<", 4)


def minute() -> Iterator[Finding]:
    for title, board, work in (
        (_UHD, "c80", ("flip", _UHD)),
        (f"two {_FULL_HD} heads", "c80,heads=2", ("flip-two", _FULL_HD)),
    ):
        [run] = measure(board, [_work(*work, seconds=60)])
        yield _row(f"flips on {title}", "a second", {"c80": run}, _rate)
        yield Goal(f"frames missed in a minute on {title}", sum(w.missed for w in run), "<=", 0)


def console() -> Iterator[Finding]:
    [runs] = _in_rounds(_DISPLAYS, [_brief("console")])
    yield from _beats(_row("lines scrolled", "a second", runs, _rate), ["bochs"], ">")


def weston() -> Iterator[Finding]:
    options = [f"--with={','.join(WESTON_PACKAGES)}"]
    [runs] = _in_rounds(_DISPLAYS, [f"weston_bench {_ROUND_SECONDS}"], options)
    yield from _beats(_row("a frame of Weston's", _CPU, runs), list(_DISPLAYS)[1:])
    yield _row("its frames", "a second", runs, _rate)


def xorg() -> Iterator[Finding]:
    boots = [
        (name, x_clients.drawing_seconds(_DISPLAYS[name], repeats=_ROUND_SECONDS))
        for _ in range(_ROUNDS)
        for name in _WITH_A_PICTURE
    ]
    for drawing, title, unit, per_second, times_bochs in (
        (x_clients.RECTANGLES, "Xorg's 257 rectangles", "ms", 1e3, 3),
        (x_clients.RECT10, "x11perf's rect10", "ns", 1e9, 1.2),
        (x_clients.PUTIMAGE100, "x11perf's putimage100", "us", 1e6, 1.2),
    ):
        times: dict[str, list[float]] = defaultdict(list)
        for name, seconds in boots:
            times[name] += [each * per_second for each in seconds[drawing]]
        row = Row(title, unit, {name: Figure.of(samples) for name, samples in times.items()})
        yield from _beats(row, ["virtio-gpu"])
        yield Goal(f"{title}, to bochs's", row["c80"] / row["bochs"], "<=", times_bochs)


def boards() -> Iterator[Finding]:
    sizes = sorted({size for depths in _SMALL_BOARDS.values() for size in depths})
    peer = measure(_DISPLAYS["bochs"], [_work("flip", size) for size in sizes])
    for board, depths in _SMALL_BOARDS.items():
        cases = [(size, fourcc) for size, formats in depths.items() for fourcc in formats]
        runs = measure(board, [_work("flip", f"listed:{size}", fourcc) for size, fourcc in cases])
        for (size, fourcc), run in zip(cases, runs, strict=True):
            both = {board: run, "bochs": peer[sizes.index(size)]}
            yield from _beats(_row(f"a {size} {fourcc} flip on {board}", _CPU, both), ["bochs"])
        missed = sum(window.missed for run in runs for window in run)
        yield Goal(f"frames missed on {board}", missed, "<=", 0)


def pixels() -> Iterator[Finding]:
    times_ms = dict(_pixel_times())
    copy_ms = Figure.of(times_ms.pop("copy")["fast"]).median
    for path, kinds in times_ms.items():
        shares = {kind: Figure.of(copy_ms / ms for ms in times) for kind, times in kinds.items()}
        yield Row(path, "of memcpy's speed", shares)


def igt(shard: tuple[int, int]) -> Iterator[Finding]:
    catalogue = disks.IGT_CATALOGUE.read_text().split()
    names = selection.shard(selection.select("core", catalogue), *shard)
    seconds = {}
    # One head each, since many subtests repeat themselves for every pipe.
    for display, board in (("c80", "c80,heads=1"), ("vkms", "vkms")):
        folder = files.empty_folder(FOLDER / f"igt-{display}")
        words = Machine(board, KERNEL).launcher_words()
        results = guests.run(names, words, folder, 120, lambda *_: None)
        seconds[display] = {r.name: r.seconds for r in results if r.outcome == PASS}
        names = list(seconds[display])
    totals = {name: Figure.of([sum(times[n] for n in names)]) for name, times in seconds.items()}
    yield from _beats(Row(f"{len(names)} IGT subtests that both pass", "s", totals), ["vkms"])
