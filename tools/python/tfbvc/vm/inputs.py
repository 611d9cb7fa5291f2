# SPDX-License-Identifier: GPL-2.0-or-later
"""Sends input to the guest's keyboard and tablets (absolute pointers), through QMP."""

import re
from collections.abc import Sequence

from ..errors import Failure
from .qmp import Message, Monitor

Head = tuple[str, int]
"""A board's QEMU id, and one of its heads."""

_AXIS_STEPS = 0x8000
# A chord (keys that are pressed together) is sent as one QMP command. Its length is limited because
# QEMU answers a huge command with thousands of errors.
_MAX_CHORD_KEYS = 128
_BUTTONS = ("left", "middle", "right", "wheel-up", "wheel-down")

# The keys of a US keyboard that are not letters, by QEMU's names. Each value is the character that
# the key types, followed by the character that it types with shift.
_SYMBOLS = {
    **{plain: plain + shifted for plain, shifted in zip("1234567890", "!@#$%^&*()", strict=True)},
    **{"grave_accent": "`~", "minus": "-_", "equal": "=+", "backslash": "\\|"},
    **{"bracket_left": "[{", "bracket_right": "]}", "semicolon": ";:", "apostrophe": "'\""},
    **{"comma": ",<", "dot": ".>", "slash": "/?", "spc": " ", "ret": "\n", "tab": "\t"},
}
_ALIASES = {
    **{"enter": "ret", "space": "spc", "escape": "esc", "super": "meta_l"},
    # In hold(), "left" and "right" mean the buttons, so these keys need other names.
    **{"arrow_left": "left", "arrow_right": "right"},
}


def _chord_for(character: str) -> list[str]:
    if character.isalpha():
        return ["shift"] * character.isupper() + [character.lower()]
    for name, typed in _SYMBOLS.items():
        if character in typed:
            return ["shift"] * typed.index(character) + [name]
    raise Failure(f"a US keyboard cannot type {character!r}")


def _key_event(name: str, down: bool) -> Message:
    key = {"type": "qcode", "data": _ALIASES.get(name, name)}
    return {"type": "key", "data": {"down": down, "key": key}}


def _names_in(chord: str) -> list[str]:
    names = re.split("[+-]", chord.lower())
    if len(names) > _MAX_CHORD_KEYS:
        raise Failure(f"at most {_MAX_CHORD_KEYS} keys can be pressed together")
    return names


def require_on_head(position: tuple[int, int], size: tuple[int, int]) -> None:
    if position[0] >= size[0] or position[1] >= size[1]:
        raise Failure("{},{} is outside the head's {}x{} pixels".format(*position, *size))


class Inputs:
    def __init__(self, monitor: Monitor) -> None:
        self._monitor = monitor
        self._pointed_at: Head | None = None
        self._pressed_on: dict[str, Head | None] = {}
        self._axes: dict[tuple[Head, str], int] = {}

    def _send(self, events: Sequence[Message], head: Head | None = None) -> None:
        target = {"device": head[0], "head": head[1]} if head else {}
        try:
            self._monitor.call("input-send-event", events=events, **target)
        except Failure as refusal:
            if unknown := re.search(r"does not accept value ('.*')", str(refusal)):
                raise Failure(f"there is no key {unknown[1]}") from None
            raise

    def _strike(self, chord: Sequence[str]) -> None:
        # The presses and releases go in one command, so that a stall of the host cannot hold a key
        # down for long enough to repeat.
        presses = [_key_event(name, True) for name in chord]
        self._send([*presses, *(_key_event(name, False) for name in reversed(chord))])

    def type_character(self, character: str) -> None:
        self._strike(_chord_for(character))

    def key(self, chord: str) -> None:
        """Press the keys of NAME+NAME... in turn, then release them."""
        self._strike(_names_in(chord))

    def hold(self, chord: str, down: bool) -> None:
        """Press the keys and buttons of NAME+NAME... and leave them down, or release them."""
        for name in _names_in(chord)[:: 1 if down else -1]:
            if name in _BUTTONS:
                self.button(name, down)
            else:
                self._send([_key_event(name, down)])

    def move(self, head: Head, position: tuple[int, int], size: tuple[int, int]) -> None:
        require_on_head(position, size)
        events = []
        for axis, pixel, pixels in zip("xy", position, size, strict=True):
            # Take the first step of the axis that lies within the pixel: ceil(pixel * 32768 /
            # pixels), which is 52 for pixel 1 of 640. A compositor then finds the same pixel
            # whether it rounds or truncates.
            value = -(-pixel * _AXIS_STEPS // pixels)
            # The guest's kernel drops an event that repeats the axis's last value, although another
            # device may have moved the pointer since. One more step avoids that.
            value += value == self._axes.get((head, axis), 0)
            self._axes[head, axis] = value
            events.append({"type": "abs", "data": {"axis": axis, "value": value}})
        self._send(events, head)
        self._pointed_at = head

    def button(self, name: str, down: bool) -> None:
        if name not in _BUTTONS:
            raise Failure(f"there is no button '{name}'; there are {', '.join(_BUTTONS)}")
        # Each head has its own tablet, and a button is released on the tablet where it is down.
        head = self._pressed_on.pop(name, self._pointed_at)
        if down:
            self._pressed_on[name] = head
        self._send([{"type": "btn", "data": {"button": name, "down": down}}], head)
