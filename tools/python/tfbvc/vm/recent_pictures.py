# SPDX-License-Identifier: GPL-2.0-or-later
"""Keeps pictures from one request of tfbvc-host wait to the next, in a bounded amount of memory."""

import hashlib

_MAX_PICTURES = 16
# This is room for the largest picture.
_MAX_BYTES = 256 << 20


def digest(data: bytes) -> str:
    return hashlib.sha1(data).hexdigest()[:16]


class RecentPictures:
    def __init__(self) -> None:
        # The pictures that were used longest ago come first.
        self._pictures: dict[str, bytes] = {}

    def get(self, name: str) -> bytes | None:
        if name in self._pictures:
            self._pictures[name] = self._pictures.pop(name)
        return self._pictures.get(name)

    def keep(self, name: str, picture: bytes) -> None:
        self._pictures.pop(name, None)
        self._pictures[name] = picture
        while (
            len(self._pictures) > _MAX_PICTURES
            or sum(map(len, self._pictures.values())) > _MAX_BYTES
        ):
            del self._pictures[next(iter(self._pictures))]
