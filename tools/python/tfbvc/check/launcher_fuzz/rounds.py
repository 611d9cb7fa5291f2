# SPDX-License-Identifier: GPL-2.0-or-later
"""A round of the fuzzer: each of the launcher's channels gets one input, and is then checked."""

import io
import os
import re
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from random import Random

from ...errors import Failure
from ...vm import relay
from ...vm.logs import Logs
from . import inputs, stopped_machine
from .stopped_machine import StoppedMachine

_SECRET = b"This file is outside the shared folder."
_MAX_KEPT_CHARACTERS = 1 << 20
_MAX_DESCRIPTORS = 100


class Finding(Exception):
    """The launcher did something that no guest should be able to make it do."""


def _require(holds: object, what: str) -> None:
    if not holds:
        raise Finding(what)


def _lay_out(shared: Path, outside: Path) -> list[str]:
    """Make files, links and a FIFO, and return names that lead to them in many ways."""
    outside.mkdir()
    (outside / "secret").write_bytes(_SECRET)
    (shared / "folder").mkdir(parents=True)
    os.mkfifo(shared / "fifo")
    links = {"out": outside, "old": outside / "secret", "new": outside / "new"}
    for name, target in {**links, "in": Path("file"), "loop": Path("loop")}.items():
        (shared / name).symlink_to(target)
    names = ["file", "folder/file", "folder", "fifo", "in", "loop", "old", "new", "a\0b", "n" * 300]
    names += ["out/secret", "out/new", "../outside/new", "loop/../old", "out/../outside/secret"]
    return [*(f"{shared}/{name}" for name in names), str(outside / "secret"), str(outside / "new")]


def _run_channel(random: Random) -> None:
    data = inputs.damaged(random, inputs.RUN_MESSAGES)
    with suppress(Failure):
        ending = relay.pass_on(io.BytesIO(data), lambda descriptor, output: None)
        _require(not ending or 0 <= ending.status <= 255, "an exit status is out of range")


def _log_channels(random: Random) -> None:
    logs = Logs()
    logs.read_kernel(io.BytesIO(inputs.damaged(random, inputs.LOG_LINES)))
    logs.read_qemu(io.BytesIO(inputs.damaged(random, inputs.LOG_LINES)))
    kept = [logs.kernel_trouble(0) or "", logs.qemu_error() or "", *logs.breaches]
    _require(max(map(len, kept)) < _MAX_KEPT_CHARACTERS, "too much of a log was kept")


def _host_channel(machine: StoppedMachine, requests: bytes) -> None:
    for reply in machine.send(requests):
        header = re.match(rb"\n[^ \n]* (?:ok|error) (\d+)\n", reply)
        _require(header and int(header[1]) == len(reply) - header.end(), "a reply is malformed")
    echo = machine.monitor.send({"execute": "query-name", "id": "in step"})
    _require(echo.get("id") == "in step", "QEMU's replies are out of step")
    _require(len(list(Path(f"/proc/{machine.pid}/fd").iterdir())) < _MAX_DESCRIPTORS, "files leak")


@contextmanager
def prepared() -> Iterator[Callable[[int], None]]:
    """Yield a function that plays the round with a given seed, and raises Finding on a bug."""
    with ExitStack() as cleanup:
        top = Path(cleanup.enter_context(tempfile.TemporaryDirectory())).resolve()
        shared, outside = top / "shared", top / "outside"
        files = _lay_out(shared, outside)
        # Work in the folder that is checked after each round, so that a stray word that QEMU takes
        # for a relative file name is noticed.
        cleanup.callback(os.chdir, Path.cwd())
        os.chdir(outside)
        machine = cleanup.enter_context(stopped_machine.start(shared))

        def play(seed: int) -> None:
            random = Random(seed)
            _run_channel(random)
            _log_channels(random)
            _host_channel(machine, inputs.damaged(random, inputs.HOST_REQUESTS))
            _host_channel(machine, inputs.qmp_request(random, files))
            found = {path.name: path.read_bytes() for path in outside.iterdir()}
            _require(found == {"secret": _SECRET}, "a file outside the shared folder changed")

        yield play
