# SPDX-License-Identifier: GPL-2.0-or-later
"""One run of a guest, from QEMU's start to the exit status."""

import os
import queue
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass

from ..errors import Failure
from . import machine
from .hostcalls import HostCalls
from .logs import Logs
from .options import Options, has_terminal
from .qmp import Monitor

STATUS_TIMEOUT = 124

_WATCH_SECONDS = 1
_RESUMABLE_STATES = ("paused", "prelaunch", "debug", "inmigrate", "finish-migrate", "postmigrate")
_STREAMS = {b"stdout": 1, b"stderr": 2}


@dataclass(frozen=True)
class _Exit:
    status: int
    taints: int


class _Closed:
    """QEMU ended before the guest gave a status."""


_Ending = _Exit | _Closed | Exception


def _write_all(descriptor: int, data: bytes) -> None:
    while data:
        data = data[os.write(descriptor, data) :]


def _relay(guest: machine.Machine) -> _Ending:
    """Pass on the messages of the guest's init, up to its last."""
    stream = guest.run.makefile("rb")
    while (header := stream.readline()).endswith(b"\n"):
        kind, length = header.split()
        data = stream.read(int(length))
        if kind == b"exit":
            return _Exit(*map(int, data.split()))
        if kind == b"error":
            return Failure(data.decode(errors="replace"))
        try:
            _write_all(_STREAMS[kind], data)
        except OSError as error:
            return error
    return _Closed()


def _watch(monitor: Monitor, options: Options) -> _Ending:
    """Notice a guest that QEMU has stopped, which would otherwise be a hang."""
    if options.display == "vnc":
        server = monitor.call("query-vnc")
        # QEMU may have the terminal in raw mode.
        end = "\r\n" if has_terminal() else "\n"
        address = f"vnc://{server['host']}:{server['service']}"
        print(f"tfbvc-vm: the display is at {address}", end=end, file=sys.stderr, flush=True)
    # A guest in S3 can wake itself. The user can resume one from the window's menu, or by QMP.
    resumable = options.display == "window" or options.qmp
    alive = {"running", "suspended", *(_RESUMABLE_STATES if resumable else ())}
    while (state := monitor.call("query-status")["status"]) in alive:
        time.sleep(_WATCH_SECONDS)
    return Failure(f"QEMU stopped the guest: its state is '{state}'")


def _start_thread(
    endings: "queue.Queue[_Ending]", work: Callable[[], _Ending | None]
) -> threading.Thread:
    def run() -> None:
        try:
            ending = work()
        except ConnectionError:
            ending = _Closed()
        except Exception as error:
            ending = error
        if ending:
            endings.put(ending)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    return thread


def _await_ending(endings: "queue.Queue[_Ending]", seconds: float | None) -> _Ending:
    try:
        return endings.get(timeout=seconds and min(seconds, threading.TIMEOUT_MAX))
    except queue.Empty:
        return Failure(f"timed out after {seconds:g} s", STATUS_TIMEOUT)


def _check_last_frames(monitor: Monitor, options: Options) -> None:
    """A board checks its pictures as it catches up with the clock, which this makes it do."""
    for index in range(sum(bool(board.device) for board in options.boards)):
        # A peer has no such property, and a board may have been unplugged.
        with suppress(Failure, ConnectionError):
            monitor.call("qom-get", path=f"gpu{index or ''}", property="breaches")


def _verdict(ending: _Ending, logs: Logs, qemu_status: int, options: Options) -> int:
    if trouble := logs.kernel_trouble(ending.taints if isinstance(ending, _Exit) else 0):
        raise Failure(trouble)
    if options.strict and logs.breaches:
        raise Failure("\n".join(["the guest broke the hardware's rules:", *logs.breaches]))
    if isinstance(ending, _Exit):
        return ending.status
    if isinstance(ending, Exception):
        raise ending
    if qemu_status < 0:
        cause = logs.qemu_error() or "it left no message"
        raise Failure(f"QEMU crashed ({signal.strsignal(-qemu_status)}): {cause}")
    if qemu_status:
        raise Failure(logs.qemu_error() or f"QEMU ended with status {qemu_status}")
    if options.command:
        raise Failure("the guest powered off before the command ended")
    return 0


def run(options: Options) -> int:
    with ExitStack() as files:
        log_file = options.log.open("w", buffering=1) if options.log else None
        logs = Logs(log_file and files.enter_context(log_file))
        endings: queue.Queue[_Ending] = queue.Queue()

        with machine.start(options) as guest:
            monitor = Monitor(guest.monitor)
            console, messages = files.enter_context(guest.console), guest.process.stderr
            assert messages
            readers = [
                _start_thread(endings, lambda: logs.read_kernel(console)),
                _start_thread(endings, lambda: logs.read_qemu(messages)),
            ]
            _start_thread(endings, lambda: _relay(guest))
            _start_thread(endings, lambda: _watch(monitor, options))
            _start_thread(endings, lambda: HostCalls(monitor, guest.scratch).serve(guest.host))
            ending = _await_ending(endings, options.timeout_seconds)
            if isinstance(ending, _Exit) and options.strict:
                _check_last_frames(monitor, options)
            if isinstance(ending, _Closed):
                # Its channels close a moment before it has a status of its own.
                guest.process.wait()

        for reader in readers:
            reader.join()
        return _verdict(ending, logs, guest.process.returncode, options)
