# SPDX-License-Identifier: GPL-2.0-or-later
"""The benchmarks of pictures that are so large or so deep that the host's drawing is the limit."""

from collections.abc import Iterator, Sequence

from .findings import Figure, Finding, Goal, Row
from .guest import Window, measure

_BENCH = "kms_bench 5"


def _rate(windows: Sequence[Window]) -> Figure:
    return Figure.of(window.done / window.seconds for window in windows)


def _megapixels(windows: Sequence[Window]) -> Figure:
    return Figure.of(window.viewed_pixels / 1e6 / window.seconds for window in windows)


def watched() -> Iterator[Finding]:
    works = {
        "3840x2160 flips": "flip 3840x2160",
        "3840x2160 frames with three planes, gamma and CRCs": "planes 3840x2160",
        "flips of two 4096x4096 heads at 200 Hz with CRCs": "checked-flips 4096x4096@200",
    }
    commands = [f"{_BENCH} {work}" for work in works.values()]
    alone, viewed = (measure("c80,heads=2", commands, viewed=viewed) for viewed in (False, True))
    for title, without, with_viewer in zip(works, alone, viewed, strict=True):
        row = Row(title, "a second", {"viewer": _rate(with_viewer), "none": _rate(without)})
        yield row
        yield Row("the viewer gets", "megapixels a second", {"viewer": _megapixels(with_viewer)})
        yield Goal(f"{title}, with a viewer to none", row["viewer"] / row["none"], ">=", 0.9)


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
