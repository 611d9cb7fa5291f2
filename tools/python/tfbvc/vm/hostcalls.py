# SPDX-License-Identifier: GPL-2.0-or-later
"""Answers the requests of tfbvc-host, the tool for screenshots, input and QMP.

tools/guest/host/port.c describes the protocol.
"""

import json
import re
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import IO, Any

from ..errors import Failure
from . import judging
from .guest_qmp import GuestQmp
from .inputs import Head, Inputs, require_on_head
from .properties import HostProperties, Properties
from .qmp import Monitor
from .recent_pictures import RecentPictures, digest
from .recordings import Recorders, Recording

# This is twice the 128 KiB that Linux allows for one argument of tfbvc-host.
_MAX_REQUEST_BYTES = 256 << 10
_MAX_ERROR_CHARACTERS = 4096
# A reply cannot be abandoned, and a busy guest takes a tenth of a second to read this much.
_PART_BYTES = 2 << 20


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


def _shortened(message: str) -> str:
    """Cut a long error message in the middle, which is where it quotes the guest's request."""
    half = _MAX_ERROR_CHARACTERS // 2
    return message if len(message) <= 2 * half else f"{message[:half]}...{message[-half:]}"


def _number(text: str) -> int:
    if not re.fullmatch("[0-9]{1,9}", text):
        raise Failure(f"{text!r} is not a whole number of up to nine digits")
    return int(text)


@dataclass(frozen=True)
class _Caller:
    """What differs between the guest and each tfbvc-host that runs on the host."""

    qmp: GuestQmp
    properties: Properties
    recordings: Mapping[str, Recording]
    likenesses: judging.Likenesses = field(default_factory=judging.Likenesses)
    offered: RecentPictures = field(default_factory=RecentPictures)


class HostCalls:
    def __init__(self, monitor: Monitor, qmp: GuestQmp, picture: Path) -> None:
        """`picture` is a file for screenshots, which has the same name for us and for QEMU."""
        self._monitor = monitor
        self._picture = picture
        self._inputs = Inputs(monitor)
        self._lock = threading.Lock()
        self._recorders: Recorders = {}
        self._guest = _Caller(qmp, Properties(qmp), self._new_recordings())

    def _new_recordings(self) -> dict[str, Recording]:
        return {
            kind: Recording(self._monitor, kind, self._recorders) for kind in ("trace", "record")
        }

    def serve(self, requests: IO[bytes], reply: Callable[[bytes], None]) -> None:
        """Answer the guest's requests until the channel closes."""
        self._serve(self._guest, requests, reply)

    def serve_host(self, requests: IO[bytes], reply: Callable[[bytes], None]) -> None:
        """The same for a tfbvc-host on the host, which acts for the user and so is trusted."""
        trusted = GuestQmp(self._monitor, None, True, {})
        properties = HostProperties(self._guest.qmp, trusted)
        caller = _Caller(trusted, properties, self._new_recordings())
        try:
            self._serve(caller, requests, reply)
        finally:
            with self._lock:
                for recording in caller.recordings.values():
                    recording.discard()

    def _serve(self, caller: _Caller, requests: IO[bytes], reply: Callable[[bytes], None]) -> None:
        """Any process in the guest can write to the channel, so a request may be malformed."""
        while line := requests.readline(_MAX_REQUEST_BYTES):
            words = line.rstrip(b"\n").decode(errors="replace").split(" ", 2)
            is_whole = line.endswith(b"\n")
            while line and not line.endswith(b"\n"):
                line = requests.readline(_MAX_REQUEST_BYTES)
            if len(words) != 3:
                continue
            tag, verb, argument = words
            try:
                if not is_whole:
                    raise Failure(f"the request is longer than {_MAX_REQUEST_BYTES >> 10} KiB")
                with self._lock:
                    outcome, data = "ok", self._answer(caller, verb, argument)
            except Failure as failure:
                outcome, data = "error", _shortened(str(failure)).encode(errors="replace")
            reply(f"\n{tag} {outcome} {len(data)}\n".encode() + data)

    def _answer(self, caller: _Caller, verb: str, argument: str) -> bytes:
        match verb, argument.split(" "):
            case "qmp", _:
                return caller.qmp.answer(argument)
            case "png" | "ppm", [head]:
                return self._screenshot(verb, head)
            case "signal", [head]:
                return self._signal(head)
            case "deep", [head]:
                return self._deep_screenshot(head)
            case "nits", [head, x, y]:
                return self._nits(head, _number(x), _number(y))
            case "next", [head, last_digest]:
                return self._offer_picture(caller, head, last_digest)
            case "part", [name, offset]:
                start = _number(offset)
                return (caller.offered.get(name) or b"")[start : start + _PART_BYTES]
            case "like", [head, earlier, *options]:
                return caller.likenesses.name(self._pixels(head), earlier, options)
            case "colour", [head, colour, *options] if re.fullmatch("[0-9a-f]{6}", colour):
                return judging.colour(self._pixels(head), bytes.fromhex(colour), options)
            case "start", [("trace" | "record") as kind, head, frames]:
                caller.recordings[kind].start(self._head(head), _number(frames))
            case "left", [("trace" | "record") as kind]:
                return caller.recordings[kind].progress().encode()
            case "stop", [("trace" | "record") as kind]:
                caller.recordings[kind].stop()
            case "fetch", ["trace"]:
                return caller.recordings["trace"].next_bytes()
            case "fetch", ["record"]:
                return caller.recordings["record"].next_frame()
            case "character", [code]:
                if _number(code) > 127:
                    raise Failure(f"a US keyboard cannot type character {code}")
                self._inputs.type_character(chr(int(code)))
            case "key", _:
                self._inputs.key(argument)
            case "move", [head, x, y]:
                self._inputs.move(self._head(head), (_number(x), _number(y)), self._size(head))
            case "check", [head, x, y]:
                require_on_head((_number(x), _number(y)), self._size(head))
            case "down" | "up", _:
                self._inputs.hold(argument, verb == "down")
            case "get", [name]:
                return caller.properties.get(name).encode(errors="replace")
            case "set", [name, *value]:
                caller.properties.set(name, " ".join(value))
            case "press" | "release", _:
                self._inputs.button(argument, verb == "press")
            case _:
                raise Failure(f"the launcher does not know '{verb} {argument}'")
        return b""

    @cached_property
    def _heads(self) -> list[Head]:
        """The device and head number of each of QEMU's graphic consoles, in QEMU's order."""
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
        if _number(number) >= len(self._heads):
            raise Failure(f"there is no head '{number}'; the last is {len(self._heads) - 1}")
        return self._heads[int(number)]

    def _pixels(self, number: str) -> judging.Picture:
        ppm = self._screenshot("ppm", number)
        _, width, height = ppm[: ppm.index(b"\n255\n")].split()
        return judging.Picture(ppm, int(width), int(height))

    def _offer_picture(self, caller: _Caller, number: str, last_digest: str) -> bytes:
        """Describe the head's picture if it is new. The caller then fetches it in parts."""
        picture = self._pixels(number)
        if (name := digest(picture.ppm)) == last_digest:
            return b""
        caller.offered.keep(name, picture.ppm)
        return f"{name} {picture.width} {picture.height} {len(picture.ppm)}".encode()

    def _size(self, number: str) -> tuple[int, int]:
        picture = self._pixels(number)
        return picture.width, picture.height

    def _monitor_property(self, number: str, name: str) -> dict[str, Any]:
        """Return the arguments by which qom-get and qom-set find a property of a head."""
        device, head = self._head(number)
        if not self._monitor.call("qom-get", path=device, property="type").startswith("tfbvc-"):
            raise Failure(f"head {number} is not a tfbvc board's, so it has no monitor")
        return {"path": device, "property": f"head{head}-{name}"}

    def _signal(self, number: str) -> bytes:
        signal = self._monitor.call("qom-get", **self._monitor_property(number, "signal"))
        return json.dumps(signal, indent=2, sort_keys=True).encode()

    def _probe(self, command: str, **arguments: object) -> Any:
        """The board's own message says why it has no picture, and needs no word of QMP."""
        reply = self._monitor.send({"execute": command, "arguments": arguments})
        if "error" in reply:
            raise Failure(reply["error"]["desc"])
        return reply["return"]

    def _deep_screenshot(self, number: str) -> bytes:
        screenshot = self._monitor_property(number, "deep-screenshot")
        self._probe("qom-set", **screenshot, value=str(self._picture))
        return self._picture.read_bytes()

    def _nits(self, number: str, x: int, y: int) -> bytes:
        nits = self._monitor_property(number, "nits")
        self._probe("qom-set", **nits, value={"x": x, "y": y})
        return b"%.6g" % self._probe("qom-get", **nits)

    def _screenshot(self, kind: str, number: str) -> bytes:
        device, head = self._head(number)
        self._monitor.call(
            "screendump", filename=str(self._picture), device=device, head=head, format=kind
        )
        picture = self._picture.read_bytes()
        return standard_ppm(picture) if kind == "ppm" else picture
