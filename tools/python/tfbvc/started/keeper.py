# SPDX-License-Identifier: GPL-2.0-or-later
"""The process that owns a started guest, and answers its clients.

Its arguments are the descriptor of a link to the process that started it, the guest's name, and
tfbvc-vm's options. A client sends one request on a link of its own:

    run    is answered with a channel to a new command. Once the command has ended, the client sends
           the kernel's taint flags, and is told of any trouble. If the client leaves instead, the
           command is ended.
    host   is answered with a channel on which tfbvc-host can make its requests.
    check  is answered with any trouble that no client has been told of.
    stop   turns the guest off.

When the guest has ended, each link that is still open gets the reason, if it was a failure, and is
then closed.
"""

import os
import socket
import sys
import threading
from contextlib import suppress
from functools import partial
from typing import NoReturn

from ..errors import Failure, as_failure, run_main
from ..vm import launch, options
from ..vm.endings import Ending
from ..vm.launch import Launch
from ..vm.relay import Exit
from . import link
from .link import Link
from .ports import CommandPorts

_LAST_CHECK_SECONDS = 10
_SHUTDOWN_SECONDS = 60


class Keeper:
    def __init__(self, run: Launch, listener: socket.socket, links: list[Link]) -> None:
        """`links` holds the starter's link, and gains the others that are open."""
        self._run = run
        self._listener = listener
        self._links = links
        self._ports = CommandPorts(run.monitor, run.guest.run)
        self._is_up = threading.Event()
        self._is_stopping = False

    def attend(self) -> Ending:
        starter, endings = self._links[0], self._run.endings
        endings.watch(partial(self._follow_starter, starter))
        endings.watch(self._accept)
        # The guest says that it is up as if a first command had ended.
        booted = endings.wait(self._run.options.timeout_seconds)
        if self._is_stopping or not isinstance(booted, Exit):
            return booted
        self._run.require_no_trouble(booted.taints)
        # Whoever reads the starter's output would wait for as long as we had it open, so standard
        # error now joins standard output, which is /dev/null.
        os.dup2(1, 2)
        starter.send({})
        self._is_up.set()
        return endings.wait()

    @staticmethod
    def _follow_starter(starter: Link) -> Ending | None:
        """The guest ends with the process that started it, unless that sends a message first."""
        return Failure("the guest's starter has ended") if starter.receive() is None else None

    def _accept(self) -> None:
        while True:
            client = Link(self._listener.accept()[0])
            if client.is_same_user:
                self._links.append(client)
                threading.Thread(target=self._answer, args=[client], daemon=True).start()
            else:
                client.close()

    def _answer(self, client: Link) -> None:
        try:
            match client.receive():
                case {"verb": "run", "user": user}:
                    self._serve_command(client, user)
                case {"verb": "host"}:
                    self._serve_host_calls(client)
                case {"verb": "check"}:
                    self._check(client, 0)
                case {"verb": "stop"}:
                    self._stop()
                    return
        except Failure as failure:
            client.send_failure(failure)
        except OSError:
            # QEMU has ended. The link stays open, so that the client hears why.
            return
        self._links.remove(client)
        client.close()

    def _serve_command(self, client: Link, user: str | None) -> None:
        if self._run.options.own_system:
            raise Failure("this guest is your own system, in which we cannot run a command")
        users = dict.fromkeys([self._run.options.user or "root", "root"])
        if user not in (None, *users):
            raise Failure(f"this guest runs commands only as {' or '.join(users)}")
        self._is_up.wait()
        with self._ports.plugged() as (port, channel):
            self._ports.tell_guest("start", port)
            client.send({}, channel)
            if (ended := client.receive()) is None:
                self._ports.tell_guest("end", port)
                return
        self._check(client, ended["taints"])

    def _check(self, client: Link, taints: int) -> None:
        self._run.check_devices()
        self._run.require_no_trouble(taints)
        client.send({})

    def _serve_host_calls(self, client: Link) -> None:
        self._run.leave_unsaved()
        ours, theirs = socket.socketpair()
        with theirs:
            client.send({}, theirs)
        # If QEMU ends, tfbvc-host sees its channel close.
        with ours, ours.makefile("rb") as requests, suppress(ConnectionError):
            self._run.host_calls.serve_host(requests, ours.sendall)

    def _stop(self) -> None:
        self._is_stopping = True
        system = self._run.options.own_system
        if system and system.writes_disks:
            self._run.endings.watch(self._shut_down).join(_SHUTDOWN_SECONDS)
        self._run.endings.watch(self._run.check_devices).join(_LAST_CHECK_SECONDS)
        self._run.endings.add(Exit(0, 0))

    def _shut_down(self) -> None:
        """Press the power button, so that the guest can write out what it has cached."""
        self._run.monitor.call("system_powerdown")
        self._run.guest.process.wait()


def _keep() -> int:
    descriptor, name, *words = sys.argv[1:]
    os.set_inheritable(int(descriptor), False)
    links = [Link(socket.socket(fileno=int(descriptor)))]
    failure = None
    try:
        with link.listen(name) as listener:
            chosen = options.parse(words, stays_up=True)
            try:
                launch.run(chosen, lambda run: Keeper(run, listener, links).attend())
            finally:
                # The name must be free before any client learns that the guest has ended, and a
                # thread that waits in accept() would keep it taken.
                listener.shutdown(socket.SHUT_RDWR)
    except (Failure, OSError) as error:
        failure = as_failure(error)
    for client in list(links):
        if failure:
            client.send_failure(failure)
    return 0


def main() -> NoReturn:
    run_main("tfbvc-vm", _keep)
