# SPDX-License-Identifier: GPL-2.0-or-later
"""The launcher's code that answers tfbvc-host, attached to a real QEMU whose CPU never starts.

The caller plays the guest, so a request costs a millisecond instead of a boot.
"""

import io
import os
import socket
import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from ... import emulator
from ...vm import share
from ...vm.guest_qmp import GuestQmp
from ...vm.hostcalls import HostCalls
from ...vm.qmp import Monitor

_PATIENCE_SECONDS = 120
_MACHINE = """
    -nodefaults -display none -m 32 -accel tcg -S -mon monitor,mode=control
    -device tfbvc-c80,id=gpu,heads=2,xres=64,yres=64
    -device virtio-keyboard-pci -device virtio-tablet-pci
"""


@dataclass(frozen=True)
class StoppedMachine:
    pid: int
    monitor: Monitor
    calls: HostCalls

    def send(self, requests: bytes) -> list[bytes]:
        """Return the launcher's replies to these bytes, as if tfbvc-host had sent them."""
        replies: list[bytes] = []
        self.calls.serve(io.BytesIO(requests), replies.append)
        return replies


@contextmanager
def start(folder: Path | None, trusted: bool = False) -> Iterator[StoppedMachine]:
    """Start QEMU, stopped. `folder` is the shared folder, and `trusted` is --trust-guest."""
    with ExitStack() as cleanup:
        picture = os.memfd_create("picture")
        cleanup.callback(os.close, picture)
        ours, theirs = socket.socketpair()
        cleanup.enter_context(ours).settimeout(_PATIENCE_SECONDS)
        with theirs:
            channel = f"socket,id=monitor,fd={theirs.fileno()}"
            qemu = subprocess.Popen(
                emulator.command(*_MACHINE.split(), "-chardev", channel),
                env=emulator.environment(),
                stdin=subprocess.DEVNULL,
                pass_fds=[picture, theirs.fileno()],
            )
        cleanup.enter_context(qemu)
        cleanup.callback(qemu.kill)
        monitor = Monitor(ours)
        qmp = GuestQmp(monitor, folder, trusted, {})
        calls = HostCalls(monitor, qmp, Path(share.descriptor_name(picture)))
        yield StoppedMachine(qemu.pid, monitor, calls)
