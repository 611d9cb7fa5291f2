# SPDX-License-Identifier: GPL-2.0-or-later
"""A VNC viewer that takes every update as fast as it comes, and throws it away."""

import socket
import struct
import threading
import time
from contextlib import suppress

_RAW, _DESKTOP_SIZE = 0, -223
_PIXEL_BYTES = 4
_NUDGE_SECONDS = 0.025


class Viewer:
    def __init__(self, port: int) -> None:
        self.pixels = 0
        """How many it has been sent."""
        self._socket = socket.create_connection(("127.0.0.1", port))
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._waste = bytearray(1 << 20)
        self._greet()
        for work in (self._watch, self._nudge):
            threading.Thread(target=work, daemon=True).start()

    def close(self) -> None:
        self._socket.close()

    def _read(self, layout: str) -> tuple[int, ...]:
        data = self._socket.recv(struct.calcsize(layout), socket.MSG_WAITALL)
        return struct.unpack(layout, data)

    def _skip(self, count: int) -> None:
        while count:
            got = self._socket.recv_into(self._waste, min(count, len(self._waste)))
            if not got:
                raise ConnectionError
            count -= got

    def _greet(self) -> None:
        """RFC 6143, 7.1 and 7.3, with no security."""
        self._skip(12)
        self._socket.sendall(b"RFB 003.008\n")
        self._skip(self._read(">B")[0])
        self._socket.sendall(b"\1")
        self._skip(4)
        self._socket.sendall(b"\1")
        self._skip(self._read(">20xI")[0])
        self._socket.sendall(struct.pack(">BxH2i", 2, 2, _RAW, _DESKTOP_SIZE))

    def _watch(self) -> None:
        with suppress(OSError, struct.error):
            while True:
                self._socket.sendall(struct.pack(">BB4H", 3, 1, 0, 0, 0xFFFF, 0xFFFF))
                for _ in range(self._read(">2xH")[0]):
                    width, height, encoding = self._read(">4xHHi")
                    if encoding == _RAW:
                        self._skip(width * height * _PIXEL_BYTES)
                        self.pixels += width * height

    def _nudge(self) -> None:
        """QEMU refreshes less and less often for a viewer whose user does nothing."""
        with suppress(OSError):
            while True:
                self._socket.sendall(struct.pack(">B3xI", 6, 0))  # An empty clipboard
                time.sleep(_NUDGE_SECONDS)
