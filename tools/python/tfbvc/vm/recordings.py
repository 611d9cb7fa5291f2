# SPDX-License-Identifier: GPL-2.0-or-later
"""A head's trace or film: QEMU writes it to a file in memory, and the guest fetches it."""

import re
import struct
import zlib
from pathlib import Path

from ..errors import Failure
from .inputs import Head
from .qmp import Monitor

_MAX_BYTES = 2 << 30
_PART_BYTES = 1 << 20
_FRAME_HEADER = re.compile(rb"P6\n# frame (\d+) at (\d+) ns\n(\d+) (\d+)\n255\n")


def _png(width: int, height: int, rgb: bytes) -> bytes:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(f">I4s{len(data)}sI", len(data), kind, data, zlib.crc32(kind + data))

    rows = (b"\0" + rgb[start : start + 3 * width] for start in range(0, len(rgb), 3 * width))
    return (
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0))
        + chunk(b"IDAT", zlib.compress(b"".join(rows), 1))
        + chunk(b"IEND", b"")
    )


def _tap_crc(rgb: bytes) -> int:
    words = bytearray(len(rgb) // 3 * 4)
    words[0::4], words[1::4], words[2::4] = rgb[2::3], rgb[1::3], rgb[0::3]
    return zlib.crc32(words)


class Recording:
    def __init__(self, monitor: Monitor, kind: str, file: Path) -> None:
        self._monitor = monitor
        self._kind = kind
        self._file = file
        self._property: dict[str, str] = {}
        self._fetched_bytes = 0

    def start(self, head: Head, frames: int) -> None:
        """This ends one whose caller was killed."""
        self.stop()
        device, number = head
        wanted = {"path": device, "property": f"head{number}-{self._kind}"}
        if not self._monitor.call("qom-get", path=device, property="type").startswith("tfbvc-"):
            raise Failure(f"only a tfbvc board can {self._kind}")
        self._monitor.call("qom-set", **wanted, value={"file": str(self._file), "frames": frames})
        self._property = wanted
        self._fetched_bytes = 0

    def stop(self) -> None:
        # The board may have been unplugged, which has ended it.
        if self._property:
            arguments = {**self._property, "value": {"frames": 0}}
            self._monitor.send({"execute": "qom-set", "arguments": arguments})
        self._property = {}

    def progress(self) -> str:
        """The frames that are left, or why there will be no more."""
        if self._file.stat().st_size > _MAX_BYTES:
            return f"the {self._kind} passed {_MAX_BYTES >> 30} GiB"
        reply = self._monitor.send({"execute": "qom-get", "arguments": self._property})
        return str(reply["error"]["desc"] if "error" in reply else reply["return"])

    def _read(self, count: int) -> bytes:
        with self._file.open("rb") as file:
            file.seek(self._fetched_bytes)
            return file.read(count)

    def next_bytes(self) -> bytes:
        """Nothing at the end, where the memory is given back."""
        data = self._read(_PART_BYTES)
        self._fetched_bytes += len(data)
        if not data:
            self._file.write_bytes(b"")
        return data

    def next_frame(self) -> bytes:
        """The line "NUMBER NANOSECONDS CRC" and a PNG; nothing at the end."""
        if header := _FRAME_HEADER.match(self._read(100)):
            number, time_ns, width, height = map(int, header.groups())
            self._fetched_bytes += header.end()
            rgb = self._read(3 * width * height)
            self._fetched_bytes += len(rgb)
            if len(rgb) == 3 * width * height:
                line = f"{number} {time_ns} {_tap_crc(rgb):#010x}\n"
                return line.encode() + _png(width, height, rgb)
        self._file.write_bytes(b"")
        return b""
