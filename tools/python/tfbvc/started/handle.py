# SPDX-License-Identifier: GPL-2.0-or-later
"""Starts, finds and stops guests, and runs programs in and beside them."""

import os
import secrets
import socket
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, TypeVar

from .. import paths
from ..emulator import require_built
from ..errors import Failure
from . import link
from .command import Command, Request
from .link import Link, NotRunning

# -I keeps the current folder, which a guest may have written to, off Python's path.
_KEEPER = [
    *(sys.executable, "-I", "-c"),
    "import sys; sys.path.insert(0, sys.argv.pop(1)); import tfbvc.started.keeper as k; k.main()",
    str(Path(__file__).resolve().parents[2]),
]
HOST_PROGRAM = (
    paths.PREFIX / "libexec/tfbvc" if paths.PREFIX else paths.TOOLS / "bin"
) / "tfbvc-host"

_Self = TypeVar("_Self", bound="Handle")


class Handle:
    """A started guest, by its name."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._is_ours = False
        """Whether we started the guest, and it ends when we do."""
        self._keeper: tuple[subprocess.Popen[bytes], Link] | None = None
        """The keeper of a guest of ours, and our link to it, until we have seen it end."""

    @classmethod
    def start(cls: type[_Self], *options: str, name: str | None = None) -> _Self:
        """Boot a guest with tfbvc-vm's options, and return once it takes commands."""
        handle = cls(f"guest-{secrets.token_hex(4)}" if name is None else name)
        ours, theirs = socket.socketpair(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        with theirs:
            process = subprocess.Popen(
                [*_KEEPER, str(theirs.fileno()), handle.name, *options],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                # The guest must survive a Ctrl-C that is meant for one of its commands.
                start_new_session=True,
            )
        starter = Link(ours)
        try:
            if starter.receive() is None:
                raise Failure("the guest ended before it was up")
        except BaseException as error:
            # After a failure the keeper ends by itself. After a Ctrl-C it must be told to.
            if not isinstance(error, Failure):
                process.terminate()
            process.wait()
            starter.close()
            raise
        handle._is_ours, handle._keeper = True, (process, starter)
        return handle

    def detach(self) -> None:
        """Let a guest that we started stay up after this process has ended."""
        if self._keeper:
            self._keeper[1].send({})
            self._keeper[1].close()
        self._is_ours, self._keeper = False, None

    def _collect(self) -> None:
        """Wait for the end of a guest that is ours, and raise the failure that ended it, if any."""
        if self._keeper:
            (process, starter), self._keeper = self._keeper, None
            with process, closing(starter):
                starter.receive()

    def _connect(self) -> Link:
        try:
            return link.connect(self.name)
        except NotRunning:
            self._collect()
            raise

    def is_running(self) -> bool:
        return self.name in link.keepers()

    def check(self) -> None:
        """Raise any kernel warning or breach of a rule that no command has reported."""
        with closing(self._connect()) as keeper:
            keeper.ask({"verb": "check"})

    def stop(self) -> None:
        """Turn the guest off, and raise as check() does. A guest of ours may be off already."""
        try:
            with closing(link.connect(self.name)) as keeper:
                keeper.send({"verb": "stop"})
                keeper.receive()
        except Failure:
            # The keeper sends its starter the same reason.
            if not self._is_ours:
                raise
        self._collect()

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_details: object) -> None:
        """Only a guest that we started, and have not detached, ends with the block."""
        if self._is_ours:
            self.stop()

    def command(self, request: Request, write: Callable[[int, bytes], None]) -> Command:
        return Command(self._connect(), request, write)

    def host_program(self, words: Sequence[str], **how: Any) -> "subprocess.CompletedProcess[Any]":
        """Run the guest's own tfbvc-host, here on the host. `how` is for subprocess.run()."""
        require_built("tfbvc-host", HOST_PROGRAM)
        with closing(self._connect()) as keeper:
            channel = keeper.ask({"verb": "host"})["channel"]
        with channel, tempfile.TemporaryDirectory(prefix="tfbvc-host-") as scratch:
            settings = {"TFBVC_HOST_CHANNEL": str(channel.fileno()), "TFBVC_HOST_SCRATCH": scratch}
            return subprocess.run(
                [HOST_PROGRAM, *words],
                env={**os.environ, **settings},
                pass_fds=[channel.fileno()],
                check=False,
                **how,
            )


def running() -> dict[str, list[str]]:
    """Return the name of each of this user's started guests, with the options that it was given."""
    found = {}
    for name, pid in link.keepers().items():
        with suppress(OSError):
            words = os.fsdecode(Path(f"/proc/{pid}/cmdline").read_bytes()).split("\0")[:-1]
            # The link's descriptor and the name come between _KEEPER and the options.
            found[name] = words[len(_KEEPER) + 2 :]
    return found
