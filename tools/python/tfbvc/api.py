# SPDX-License-Identifier: GPL-2.0-or-later
"""Drives a guest from Python. See Documentation/python.rst.

tfbvc-vm's --start, --in and --stop, and tfbvc-host on the host, are thin layers over this class.
"""

import json
import os
import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

from .errors import Failure
from .started.command import Request
from .started.handle import Handle, running
from .vm import interactive

__all__ = ["CommandFailed", "Failure", "Guest", "PictureTimeout", "Process", "running"]

Word = str | int | os.PathLike[str]
Condition = Literal["match", "find", "colour", "change", "stable"]

# The guest could otherwise fill the host's memory.
_MAX_OUTPUT_BYTES = 64 << 20
_QUOTED_CHARACTERS = 2000


class CommandFailed(Failure):
    """A command in the guest ended with the non-zero `status`."""


class PictureTimeout(Failure):
    """The picture that Guest.wait() waited for did not come."""


def _texts(words: Sequence[Word]) -> list[str]:
    return [str(word) if isinstance(word, int) else os.fspath(word) for word in words]


class Process:
    """A command in the guest, whose output is collected. Leaving a `with` block ends it."""

    def __init__(self, guest: Handle, request: Request) -> None:
        self.words = request.words
        self.status: int | None = None
        """The exit status, once wait() has returned it."""
        self._output = {1: bytearray(), 2: bytearray()}
        self._command = guest.command(request, self._collect)

    def _collect(self, descriptor: int, data: bytes) -> None:
        if len(self._output[descriptor]) + len(data) > _MAX_OUTPUT_BYTES:
            raise Failure(f"{self.words[0]} printed more than {_MAX_OUTPUT_BYTES >> 20} MiB")
        self._output[descriptor] += data

    @property
    def stdout(self) -> str:
        """All that the command has printed so far."""
        return self._output[1].decode(errors="replace")

    @property
    def stderr(self) -> str:
        return self._output[2].decode(errors="replace")

    def wait(self) -> int:
        with self._command:
            self.status = self._command.wait()
        return self.status

    def end(self) -> None:
        self._command.end()

    def __enter__(self) -> "Process":
        return self

    def __exit__(self, *_details: object) -> None:
        self.end()


class Guest(Handle):
    """Guest.start() boots a guest, and Guest(NAME) is one that is running already."""

    failed_picture = Path("wait-failed.png")
    """Where wait() saves the last picture on a timeout."""

    def spawn(
        self,
        *words: Word,
        input: str | None = None,
        env: Mapping[str, str] | None = None,
        user: str | None = None,
        timeout: float | None = None,
    ) -> Process:
        """Start a command in the guest, and return at once."""
        request = Request(
            _texts(words),
            environment=[f"{name}={value}" for name, value in (env or {}).items()],
            user=user,
            input_kind="none" if input is None else "pipe",
            input_messages=() if input is None else interactive.given_input(input.encode()),
            timeout_seconds=timeout,
        )
        return Process(self, request)

    def run(
        self,
        *words: Word,
        input: str | None = None,
        env: Mapping[str, str] | None = None,
        user: str | None = None,
        timeout: float | None = None,
        check: bool = True,
    ) -> Process:
        """Run a command in the guest to its end. With `check`, a non-zero status is an error."""
        process = self.spawn(*words, input=input, env=env, user=user, timeout=timeout)
        if (status := process.wait()) and check:
            lines = [f"{shlex.join(process.words)} ended with status {status}"]
            lines.append(process.stderr[-_QUOTED_CHARACTERS:])
            raise CommandFailed("\n".join(lines).rstrip(), status)
        return process

    def host(self, *words: Word) -> str:
        """Run any tfbvc-host command on the host, and return what it prints."""
        result = self.host_program(_texts(words), capture_output=True, text=True, errors="replace")
        if result.returncode:
            kind = PictureTimeout if (words[:1], result.returncode) == (("wait",), 1) else Failure
            raise kind((result.stderr or result.stdout).strip().removeprefix("tfbvc-host: "))
        return str(result.stdout).removesuffix("\n")

    def screenshot(self, file: str | Path, head: int = 0, *, deep: bool = False) -> None:
        self.host("screenshot", *(["--deep"] if deep else []), file, head)

    def nits(self, x: int, y: int, head: int = 0) -> float:
        """Return a pixel's luminance, in candelas per square metre."""
        return float(self.host("nits", x, y, head))

    def signal(self, head: int = 0) -> Any:
        """Return what the head's monitor receives, as tfbvc-host signal prints it."""
        return json.loads(self.host("signal", head))

    def type(self, text: str) -> None:
        self.host("type", text)

    def key(self, *combinations: str) -> None:
        self.host("key", *combinations)

    def press(self, name: str) -> None:
        self.host("press", name)

    def release(self, name: str) -> None:
        self.host("release", name)

    def move(self, x: int, y: int, head: int = 0) -> None:
        self.host("move", x, y, head)

    def click(self, x: int, y: int, head: int = 0, button: str = "left") -> None:
        self.host("click", button, x, y, head)

    def drag(self, start: tuple[int, int], end: tuple[int, int], head: int = 0) -> None:
        self.host("drag", *start, *end, head)

    def scroll(self, direction: Literal["up", "down"], steps: int = 1) -> None:
        self.host("scroll", direction, steps)

    def get(self, name: str) -> str:
        return self.host("get", name)

    def set(self, name: str, value: Word | bool) -> None:
        self.host("set", name, value)

    def qmp(self, command: str, **arguments: object) -> Any:
        request = json.dumps({"execute": command, "arguments": arguments})
        return json.loads(self.host("qmp", request))["return"]

    def wait(
        self,
        condition: Condition,
        operand: Word | None = None,
        *,
        head: int = 0,
        timeout: int = 60,
        tolerance: int | None = None,
        region: str | None = None,
        ignore: Sequence[str] = (),
        mask: str | Path | None = None,
        diff: str | Path | None = None,
        save: str | Path | None = None,
    ) -> str:
        """Wait as tfbvc-host wait does, and return what it prints."""
        settings: list[tuple[str, Word | None]] = [("head", head), ("timeout", timeout)]
        settings += [("save", save or self.failed_picture)]
        settings += [("tolerance", tolerance), ("region", region), ("mask", mask), ("diff", diff)]
        settings += [("ignore", rectangle) for rectangle in ignore]
        flags = [f"--{name}={value}" for name, value in settings if value is not None]
        return self.host("wait", condition, *([] if operand is None else [operand]), *flags)

    def find(
        self, picture: str | Path, *, head: int = 0, timeout: int = 60, tolerance: int | None = None
    ) -> tuple[int, int]:
        """Wait for a small picture to appear anywhere, and return the place of its middle."""
        x, y = self.wait("find", picture, head=head, timeout=timeout, tolerance=tolerance).split()
        return int(x), int(y)
