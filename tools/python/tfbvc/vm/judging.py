# SPDX-License-Identifier: GPL-2.0-or-later
"""Compares a head's pictures for tfbvc-host wait, so that the guest need not fetch them.

The options and the results are those of tfbvc-ctl compare. An empty answer declines the question.
tfbvc-host then runs tfbvc-ctl, which has the other options and the messages for bad ones.
The launcher cannot run tfbvc-ctl itself, since nothing from a guest may start a host's program.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from .recent_pictures import RecentPictures, digest

_MAX_IGNORED = 64  # As in tfbvc-ctl
_CHUNK_BYTES = 1 << 15
_NUMBER = "([0-9]{1,5})"


class _DeclinedError(Exception):
    pass


@dataclass(frozen=True)
class Picture:
    ppm: bytes
    width: int
    height: int

    def pixels(self, start: int, end: int) -> bytes:
        """Pixels are numbered from the top left, row after row."""
        header_bytes = len(self.ppm) - 3 * self.width * self.height
        return self.ppm[header_bytes + 3 * start : header_bytes + 3 * end]


def _rectangle(text: str, picture: Picture) -> tuple[range, range]:
    """Return the columns and the rows."""
    if found := re.fullmatch(rf"{_NUMBER}[xX]{_NUMBER}\+{_NUMBER}\+{_NUMBER}", text):
        width, height, x, y = map(int, found.groups())
    elif found := re.fullmatch(",".join([_NUMBER] * 4), text):
        x, y, width, height = map(int, found.groups())
    else:
        raise _DeclinedError
    if not (0 < width <= picture.width - x and 0 < height <= picture.height - y):
        raise _DeclinedError
    return range(x, x + width), range(y, y + height)


def _runs(columns: range, holes: list[range]) -> Iterator[tuple[int, int]]:
    """Yield the start and the end of each part of a row that is in none of the sorted holes."""
    start = columns.start
    for hole in (*holes, range(columns.stop, columns.stop)):
        if start < (end := min(hole.start, columns.stop)):
            yield start, end
        start = max(start, hole.stop)


def _read_options(words: Sequence[str], picture: Picture) -> tuple[int, list[tuple[int, int]]]:
    """Return the tolerance, and the runs of pixels to compare. Each run is within one row."""
    given: dict[str, list[str]] = {"--tolerance": [], "--region": [], "--ignore": []}
    for name, _, value in (word.partition("=") for word in words):
        if name not in given or len(given[name]) == (_MAX_IGNORED if name == "--ignore" else 1):
            raise _DeclinedError
        given[name].append(value)
    [tolerance] = given["--tolerance"] or ["0"]
    if not re.fullmatch("0|[1-9][0-9]{0,2}", tolerance) or int(tolerance) > 255:
        raise _DeclinedError

    [region] = given["--region"] or [f"0,0,{picture.width},{picture.height}"]
    columns, rows = _rectangle(region, picture)
    ignored = [_rectangle(text, picture) for text in given["--ignore"]]
    ignored.sort(key=lambda rectangle: rectangle[0].start)
    runs = [
        (y * picture.width + start, y * picture.width + end)
        for y in rows
        for start, end in _runs(columns, [across for across, down in ignored if y in down])
    ]
    if not runs:
        raise _DeclinedError
    return int(tolerance), runs


def colour(picture: Picture, wanted: bytes, options: Sequence[str]) -> bytes:
    """Answer "0" if the picture has the colour, and otherwise say how it differs.

    The words are then the counts of differing and of compared pixels, the bounds, the largest
    difference, and the first wrong pixel's colour and place.
    """
    try:
        tolerance, runs = _read_options(options, picture)
    except _DeclinedError:
        return b""
    distances = [bytes(abs(level - goal) for level in range(256)) for goal in wanted]
    is_wrong = bytes(distance > tolerance for distance in range(256))
    largest = 0

    @lru_cache(maxsize=_MAX_IGNORED + 1)
    def examine(pixels: bytes) -> tuple[int, int, int]:
        """Return the number of wrong pixels, and the places of the first and the last."""
        nonlocal largest
        wrong = 0
        # A loop over the pixels would take seconds, so each step works on the whole run.
        for channel, table in enumerate(distances):
            apart = pixels[channel::3].translate(table)
            largest = max(apart.translate(None, bytes(range(largest + 1))), default=largest)
            wrong |= int.from_bytes(apart.translate(is_wrong), "little")
        flags = wrong.to_bytes(len(pixels) // 3, "little")
        return wrong.bit_count(), flags.find(1), flags.rfind(1)

    differing, ends = 0, []
    for start, end in runs:
        count, first, last = examine(picture.pixels(start, end))
        if count:
            differing += count
            ends += [start + first, start + last]
    if not differing:
        return b"0"
    ys, xs = zip(*(divmod(pixel, picture.width) for pixel in ends), strict=True)
    compared = sum(end - start for start, end in runs)
    bounds = f"{max(xs) - min(xs) + 1}x{ys[-1] - ys[0] + 1}+{min(xs)}+{ys[0]}"
    seen = picture.pixels(ends[0], ends[0] + 1).hex()
    return f"{differing} {compared} {bounds} {largest} {seen} {xs[0]},{ys[0]}".encode()


def _widened(levels: bytes) -> int:
    """Return one number that has each level in 16 bits of its own."""
    lanes = bytearray(2 * len(levels))
    lanes[::2] = levels
    return int.from_bytes(lanes, "little")


def _are_close(one: bytes, other: bytes, tolerance: int) -> bool:
    # 0x7fff - tolerance + a - b has its top bit set only if a - b > tolerance.
    ones = _widened(b"\1" * _CHUNK_BYTES)
    bias, top_bits = (0x7FFF - tolerance) * ones, 0x8000 * ones
    for start in range(0, len(one), _CHUNK_BYTES):
        a, b = (levels[start : start + _CHUNK_BYTES] for levels in (one, other))
        if a != b:
            difference = _widened(a) - _widened(b)
            if ((bias + difference) | (bias - difference)) & top_bits:
                return False
    return True


class Likenesses:
    """Names pictures, so that a picture that matches an earlier one gets that picture's name."""

    def __init__(self) -> None:
        # Only a tolerance needs the earlier pixels.
        self._references = RecentPictures()

    def name(self, picture: Picture, earlier: str, options: Sequence[str]) -> bytes:
        """`earlier` is the name of the picture to compare with, or "none"."""
        size = f":{picture.width}x{picture.height}"
        is_comparable = earlier.endswith(size)
        try:
            tolerance, runs = _read_options(options, picture)
        except _DeclinedError:
            # A picture of another size differs, even if the region no longer fits.
            return b"" if is_comparable or earlier == "none" else f"resized{size}".encode()
        pixels = b"".join(picture.pixels(*run) for run in runs) if options else picture.ppm
        name = digest(pixels) + size
        if tolerance:
            reference = self._references.get(earlier)
            if is_comparable and name != earlier:
                if reference is None or len(reference) != len(pixels):
                    return b""
                if _are_close(reference, pixels, tolerance):
                    name, pixels = earlier, reference
            self._references.keep(name, pixels)
        return name.encode()
