# SPDX-License-Identifier: GPL-2.0-or-later
"""The host's side of `tfbvc-host record` (a head's frames) and `tfbvc-host trace` (waveforms).

QEMU writes the recording to a file in the host's memory, and the guest then fetches it in parts.
"""

import fcntl
import os
import re
import struct
import zlib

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
    """Return the CRC that the card's tap gives this picture: CRC-32 of the bytes B, G, R, 0."""
    words = bytearray(len(rgb) // 3 * 4)
    words[0::4], words[1::4], words[2::4] = rgb[2::3], rgb[1::3], rgb[0::3]
    return zlib.crc32(words)


Recorders = dict[tuple[Head, str], "Recording"]
"""The latest recording of each kind on each head. A head can serve only one of them at a time."""


class Recording:
    def __init__(self, monitor: Monitor, kind: str, recorders: Recorders) -> None:
        self._recorders = recorders
        self._monitor = monitor
        self._kind = kind
        self._file: int | None = None
        self._property: dict[str, str] = {}
        self._head: Head | None = None
        self._last_progress = ""
        self._fetched_bytes = 0

    def start(self, head: Head, frames: int) -> None:
        """Start recording. This discards an earlier recording whose tfbvc-host was killed."""
        self.discard()
        device, number = head
        wanted = {"path": device, "property": f"head{number}-{self._kind}"}
        if not self._monitor.call("qom-get", path=device, property="type").startswith("tfbvc-"):
            raise Failure(f"only a tfbvc board can {self._kind}")
        self._take_over(head)
        self._file = os.memfd_create(self._kind, os.MFD_CLOEXEC | os.MFD_ALLOW_SEALING)
        with self._monitor.lending(self._file) as name:
            self._monitor.call("qom-set", **wanted, value={"file": name, "frames": frames})
        # Fix the file's size at the limit, so that a recording that the guest never stops cannot
        # fill the host's memory. The file is sparse: it takes memory only as QEMU writes, and the
        # rest reads as zeros.
        os.ftruncate(self._file, _MAX_BYTES)
        fcntl.fcntl(self._file, fcntl.F_ADD_SEALS, fcntl.F_SEAL_GROW)
        self._property = wanted
        self._fetched_bytes = 0

    def _take_over(self, head: Head) -> None:
        """Claim the head, unless another caller's recording there still waits for frames."""
        other = self._recorders.get((head, self._kind))
        if other and other._property and other._head == head:
            if (left := other.progress()).isdecimal() and int(left):
                raise Failure(f"another {self._kind} is running")
            other.stop()
            other._last_progress = left
        self._recorders[head, self._kind] = self
        self._head = head

    def stop(self) -> None:
        # An error is ignored: the board may have been unplugged, which ends its recording.
        if self._property:
            arguments = {**self._property, "value": {"frames": 0}}
            self._monitor.send({"execute": "qom-set", "arguments": arguments})
        self._property = {}

    def discard(self) -> None:
        """Stop recording, and free the file's memory."""
        self.stop()
        if self._file is not None:
            os.close(self._file)
        self._file = None
        self._last_progress = ""

    def progress(self) -> str:
        """Return the number of frames still to record, or the reason why no more will come."""
        if self._file is None or not self._property:
            return self._last_progress or f"no {self._kind} is running"
        if os.lseek(self._file, 0, os.SEEK_HOLE) == _MAX_BYTES:
            return f"the {self._kind} passed {_MAX_BYTES >> 30} GiB"
        reply = self._monitor.send({"execute": "qom-get", "arguments": self._property})
        return str(reply["error"]["desc"] if "error" in reply else reply["return"])

    def _read(self, count: int) -> bytes:
        return b"" if self._file is None else os.pread(self._file, count, self._fetched_bytes)

    def next_bytes(self) -> bytes:
        """Return the next part of a trace. At the end, return b"" and free the file's memory."""
        data = self._read(_PART_BYTES).rstrip(b"\0")
        self._fetched_bytes += len(data)
        if not data:
            self.discard()
        return data

    def next_frame(self) -> bytes:
        """Return the next frame as a line "NUMBER NANOSECONDS CRC" and a PNG; b"" at the end."""
        if header := _FRAME_HEADER.match(self._read(100)):
            number, time_ns, width, height = map(int, header.groups())
            self._fetched_bytes += header.end()
            rgb = self._read(3 * width * height)
            self._fetched_bytes += len(rgb)
            if len(rgb) == 3 * width * height:
                line = f"{number} {time_ns} {_tap_crc(rgb):#010x}\n"
                return line.encode() + _png(width, height, rgb)
        self.discard()
        return b""
