# SPDX-License-Identifier: GPL-2.0-or-later
"""The benchmarks of pictures that are so large or so deep that the host's drawing is the limit."""

import statistics
from collections.abc import Iterator, Sequence
from functools import partial

from .desktop import REFRESH_HZ, fast_desktop
from .findings import Figure, Finding, Goal, Row
from .guest import Window, measure

_BENCH = "kms_bench 5"
_HEAVIEST = "checked-flips 4096x4096@200"
_WAIT_SECONDS = 2


def _mean(samples: Sequence[float]) -> Figure:
    """A viewer may get a picture in only some windows, and a median would hide their cost."""
    return Figure(statistics.mean(samples), min(samples), max(samples))


def _rate(windows: Sequence[Window]) -> Figure:
    return _mean([window.done / window.seconds for window in windows])


def _megapixels(windows: Sequence[Window]) -> Figure:
    return _mean([window.viewed_pixels / 1e6 / window.seconds for window in windows])


def watched() -> Iterator[Finding]:
    works = {
        "1920x1080 flips": "flip 1920x1080",
        "3840x2160 flips": "flip 3840x2160",
        "3840x2160 frames with three planes, gamma and CRCs": "planes 3840x2160",
        "flips of two 4096x4096 heads at 200 Hz with CRCs": _HEAVIEST,
    }
    commands = [f"kms_bench 10 {work}" for work in works.values()]
    run = partial(measure, "c80,heads=2", commands)
    alone, viewed = run(), run(viewed=True)
    with fast_desktop() as display:
        in_window = run(desktop=display)
    for title, without, vnc, gtk in zip(works, alone, viewed, in_window, strict=True):
        viewers = {"VNC": _rate(vnc), f"{REFRESH_HZ} Hz GTK": _rate(gtk)}
        row = Row(title, "a second", {"no viewer": _rate(without), **viewers})
        yield row
        yield Row("the VNC viewer gets", "megapixels a second", {"VNC": _megapixels(vnc)})
        for name in viewers:
            yield Goal(f"{title}, with {name} to none", row[name] / row["no viewer"], ">=", 0.9)


def wait() -> Iterator[Finding]:
    """None of these waits can succeed."""
    conditions = ("stable 1000", "colour 123456", "match /tmp/red.png", "find /tmp/checker.png")
    works = [
        f"loaded_bench {_HEAVIEST} wait_bench 3 {condition} --timeout {_WAIT_SECONDS}"
        for condition in conditions
    ]
    for condition, run in zip(conditions, measure("c80,heads=2", works), strict=True):
        seconds = Figure.of(window.seconds for window in run)
        row = Row(f"wait {condition} --timeout {_WAIT_SECONDS}", "s", {"c80": seconds})
        yield from (row, Goal(f"{row.title}, s over", seconds.high - _WAIT_SECONDS, "<=", 2))


def registers() -> Iterator[Finding]:
    """A write waits for the whole picture. With pixman's plain C, it is the untuned wait."""
    loads = {"a still picture": "limit-still", "flips": "limit-flips"}
    parameters = "iomem=relaxed irqaffinity=0 isolcpus=1"
    options = ["--cpus=2", "--qemu-arg=-append", f"--qemu-arg={parameters}"]

    def longest(access: str, **environment: str) -> Iterator[Figure]:
        bench = f"4096x4096 register_bench 5 {access}"
        works = [f"loaded_bench {load} {bench}" for load in loads.values()]
        for run in measure("c80,overlays=3", works, options, environment=environment):
            yield Figure.of(window.done / 1000 for window in run)

    columns = longest("read"), longest("write"), longest("write", PIXMAN_DISABLE="sse2 ssse3")
    for title, read, write, untuned in zip(loads, *columns, strict=True):
        waits = {"read": read, "write": write, "untuned": untuned}
        yield Row(f"the longest access in a second, with {title} at the mixer's limit", "ms", waits)
        share = read.high / untuned.high
        yield Goal(f"with {title}, the longest read to the untuned wait", share, "<=", 0.1)


def deep() -> Iterator[Finding]:
    curves = f"{_BENCH} curves 1920x1080"
    large, converted = measure("c80", [f"{_BENCH} planes 3840x2160", curves])
    [peer] = measure("vkms,enable_plane_pipeline=1", [curves])
    [hdr] = measure("c80,connector=dp,hdr=on", [f"{_BENCH} hdr 1920x1080"])
    for title, least, runs in (
        ("3840x2160, with three planes and gamma", 60, {"c80": large}),
        ("through a curve, a matrix and a curve", 60, {"c80": converted, "vkms": peer}),
        ("P010 and an sRGB window, out at 10 bits", 30, {"c80": hdr}),
    ):
        rates = {name: _rate(run) for name, run in runs.items()}
        row = Row(f"frames checksummed, {title}", "a second", rates)
        yield from (row, Goal(row.title, round(row["c80"]), ">=", least))
        if "vkms" in runs:
            yield Goal(f"{row.title}, to vkms's", row["c80"] / row["vkms"], ">=", 50)
