# SPDX-License-Identifier: GPL-2.0-or-later
"""Gives each command in a started guest a virtio serial port of its own.

A port is plugged in for one command, and unplugged afterwards. So a command whose reader is slow
holds up no other, and no command can receive what an earlier one left. The guest's init hears of
each port on the run channel: see tools/guest/init.d/commands.sh.
"""

import itertools
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from ..errors import Failure
from ..vm.hardware import MAX_COMMANDS
from ..vm.qmp import Monitor


class CommandPorts:
    def __init__(self, monitor: Monitor, run_channel: socket.socket) -> None:
        self._monitor = monitor
        self._run_channel = run_channel
        self._numbers = itertools.count()
        self._free = threading.Semaphore(MAX_COMMANDS)
        self._lock = threading.Lock()
        self._spent: list[str] = []

    def _succeeds(self, command: str, name: str) -> bool:
        return "return" in self._monitor.send({"execute": command, "arguments": {"id": name}})

    def _plug(self, name: str, far_end: socket.socket) -> None:
        self._monitor.call("getfd", far_end.fileno(), fdname=name)
        settings = {"addr": {"type": "fd", "data": {"str": name}}, "server": False}
        self._monitor.call("chardev-add", id=name, backend={"type": "socket", "data": settings})
        self._monitor.call("device_add", driver="virtserialport", id=name, name=name, chardev=name)

    def _unplug(self, name: str) -> None:
        # The guest may have unplugged the port itself.
        self._succeeds("device_del", name)
        # QEMU frees a port a moment after it is unplugged, and only then lets its chardev go.
        with self._lock:
            spent = [*self._spent, name]
            self._spent = [each for each in spent if not self._succeeds("chardev-remove", each)]

    def tell_guest(self, verb: str, name: str) -> None:
        self._run_channel.sendall(f"{verb} {name}\n".encode())

    @contextmanager
    def plugged(self) -> Iterator[tuple[str, socket.socket]]:
        """Yield a new port's name, and a socket that leads to it."""
        if not self._free.acquire(blocking=False):
            raise Failure(f"a guest can run {MAX_COMMANDS} commands at a time")
        name = f"tfbvc.command.{next(self._numbers)}"
        near_end, far_end = socket.socketpair()
        try:
            with far_end:
                self._plug(name, far_end)
            yield name, near_end
        finally:
            near_end.close()
            self._unplug(name)
            self._free.release()
