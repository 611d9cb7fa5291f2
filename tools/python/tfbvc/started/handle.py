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
from typing import Any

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
HOST_PROGRAM = paths.TOOLS / "bin/tfbvc-host"


class Handle:
    """A started guest, by its name."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._keeper: tuple[subprocess.Popen[bytes], Link] | None = None
        """The keeper and our link to it, if the guest is ours and ends when we do."""

    @classmethod
    def start(cls, options: Sequence[str], name: str | None = None) -> "Handle":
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
        except BaseException:
            process.terminate()
            process.wait()
            starter.close()
            raise
        handle._keeper = process, starter
        return handle

    def detach(self) -> None:
        """Let a guest that we started stay up after this process has ended."""
        if self._keeper:
            self._keeper[1].send({})
            self._keeper[1].close()
        self._keeper = None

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
        """Turn the guest off, and then raise as check() does. A guest of ours may be off already."""
        is_ours = bool(self._keeper)
        try:
            with closing(link.connect(self.name)) as keeper:
                keeper.send({"verb": "stop"})
                keeper.receive()
        except Failure:
            # The keeper sends its starter the same reason.
            if not is_ours:
                raise
        self._collect()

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
