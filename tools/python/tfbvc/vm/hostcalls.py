# SPDX-License-Identifier: GPL-2.0-or-later
"""Answers tfbvc-host, whose port.c describes the protocol."""

import hashlib
import json
import re
import socket
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path

from ..errors import Failure
from .inputs import Head, Inputs
from .qmp import Monitor
from .recordings import Recording


def standard_ppm(picture: bytes) -> bytes:
    """Remove the padding to four bytes that QEMU 10.0 gives each row."""
    header = re.match(rb"P6\n(\d+) (\d+)\n255\n", picture)
    if not header:
        raise Failure("QEMU's screenshot is not a PPM file")
    row_bytes, height = 3 * int(header[1]), int(header[2])
    pitch_bytes = (len(picture) - header.end()) // height
    if pitch_bytes == row_bytes:
        return picture
    starts = range(header.end(), len(picture), pitch_bytes)
    return header[0] + b"".join(picture[start : start + row_bytes] for start in starts)


class HostCalls:
    def __init__(self, monitor: Monitor, scratch: Mapping[str, Path]) -> None:
        self._monitor = monitor
        self._picture = scratch["picture"]
        self._recordings = {
            kind: Recording(monitor, kind, scratch[kind]) for kind in ("trace", "record")
        }
        self._inputs = Inputs(monitor)

    def serve(self, connection: socket.socket) -> None:
        for line in connection.makefile("rb"):
            words = line.rstrip(b"\n").decode(errors="replace").split(" ", 2)
            if len(words) != 3:
                continue
            tag, verb, argument = words
            try:
                outcome, data = "ok", self._answer(verb, argument)
            except Failure as failure:
                outcome, data = "error", str(failure).encode()
            connection.sendall(f"\n{tag} {outcome} {len(data)}\n".encode() + data)

    def _answer(self, verb: str, argument: str) -> bytes:
        match verb, argument.split(" "):
            case "qmp", _:
                return self._qmp(argument)
            case "png" | "ppm", [head]:
                return self._screenshot(verb, head)
            case "next", [head, last_digest]:
                picture = self._screenshot("ppm", head)
                digest = hashlib.sha1(picture).hexdigest()[:16]
                return b"" if digest == last_digest else digest.encode() + picture
            case "start", [("trace" | "record") as kind, head, frames]:
                self._recordings[kind].start(self._head(head), int(frames))
            case "left", [("trace" | "record") as kind]:
                return self._recordings[kind].progress().encode()
            case "stop", [("trace" | "record") as kind]:
                self._recordings[kind].stop()
            case "fetch", ["trace"]:
                return self._recordings["trace"].next_bytes()
            case "fetch", ["record"]:
                return self._recordings["record"].next_frame()
            case "character", [code]:
                self._inputs.type_character(chr(int(code)))
            case "key", _:
                self._inputs.key(argument)
            case "move", [head, x, y]:
                _, width, height, _ = self._screenshot("ppm", head).split(maxsplit=3)
                self._inputs.move(self._head(head), (int(x), int(y)), (int(width), int(height)))
            case "press" | "release", _:
                self._inputs.button(argument, verb == "press")
            case _:
                raise Failure(f"the launcher does not know '{verb} {argument}'")
        return b""

    def _qmp(self, text: str) -> bytes:
        try:
            request = json.loads(text)
            # QEMU answers what it cannot parse more than once, which would put us out of step.
            json.dumps(request, allow_nan=False, ensure_ascii=False).encode()
        except (ValueError, RecursionError) as error:
            raise Failure(f"the command is not JSON: {error}") from None
        if not isinstance(request, dict):
            raise Failure('a QMP command is an object, such as {"execute": "query-status"}')
        return json.dumps(self._monitor.send(request)).encode()

    @cached_property
    def _heads(self) -> list[Head]:
        """The device and head of each of QEMU's graphic consoles, in order."""
        call = self._monitor.call
        children = call("qom-list", path="/backend")
        names = [child["name"] for child in children if "graphic-console" in child["type"]]
        heads = []
        for name in sorted(names, key=lambda name: (len(name), name)):
            device, head = (
                call("qom-get", path=f"/backend/{name}", property=wanted)
                for wanted in ("device", "head")
            )
            if device:
                heads.append((device.split("/")[3], head))  # /machine/peripheral/ID
        return heads

    def _head(self, number: str) -> Head:
        if not self._heads:
            raise Failure("no board of this guest has a picture on the host")
        if not number.isdecimal() or int(number) >= len(self._heads):
            raise Failure(f"there is no head '{number}'; the last is {len(self._heads) - 1}")
        return self._heads[int(number)]

    def _screenshot(self, kind: str, number: str) -> bytes:
        device, head = self._head(number)
        self._monitor.call(
            "screendump", filename=str(self._picture), device=device, head=head, format=kind
        )
        picture = self._picture.read_bytes()
        return standard_ppm(picture) if kind == "ppm" else picture
