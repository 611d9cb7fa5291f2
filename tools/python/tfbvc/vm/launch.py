# SPDX-License-Identifier: GPL-2.0-or-later
"""One run of a guest, from QEMU's start to the exit status."""

import queue
import signal
import subprocess
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from typing import IO

from .. import streams
from ..errors import Failure
from . import interactive, machine, relay, share, vnc
from .guest_qmp import GuestQmp
from .hostcalls import HostCalls
from .logs import Logs
from .options import Options
from .qmp import Monitor
from .relay import Exit

STATUS_TIMEOUT = 124

_WATCH_SECONDS = 1
_LINGER_SECONDS = 10
_RESUMABLE_STATES = ("paused", "prelaunch", "debug", "inmigrate", "finish-migrate", "postmigrate")


class _Closed:
    """QEMU ended before the guest gave a status."""


_Ending = Exit | _Closed | Exception


def _check_disk(monitor: Monitor) -> None:
    """Fail if a write to the guest's disk has failed.

    The guest's kernel may only log the lost write, and the command would then seem to have passed.
    """
    for disk in monitor.call("query-blockstats"):
        if disk["device"] == machine.DISK and disk["stats"]["failed_wr_operations"]:
            raise Failure(
                "a write to the guest's disk failed: the host keeps those in $TMPDIR, "
                "or else /var/tmp, which is probably full"
            )


def _check_last_frames(monitor: Monitor, options: Options) -> None:
    """Make each board check its last frames for breaches of the hardware's rules.

    A board checks frames only as it catches up with the clock. Reading "breaches" makes it do so.
    """
    for index in range(sum(bool(board.device) for board in options.boards)):
        # Other displays, such as bochs, lack the property, and a board may have been unplugged.
        with suppress(Failure):
            monitor.call("qom-get", path=f"gpu{index or ''}", property="breaches")


def _relay(guest: machine.Machine, monitor: Monitor, options: Options) -> _Ending:
    try:
        ending = relay.pass_on(guest.run.makefile("rb"), streams.write_all)
    except BrokenPipeError as error:
        # Whoever read the launcher's output has gone. Return the error: if raised, it would count
        # as a ConnectionError, which means that QEMU has ended.
        return error
    if not ending:
        return _Closed()
    # The guest can keep QEMU from answering. These checks therefore run in this thread, and the
    # main thread stays free to enforce --timeout.
    with suppress(ConnectionError):
        _check_disk(monitor)
        if options.strict:
            _check_last_frames(monitor, options)
    return ending


def _answer_host_calls(guest: machine.Machine, monitor: Monitor, options: Options) -> None:
    qmp = GuestQmp(monitor, options.share, options.trust_guest, guest.file_names)
    HostCalls(monitor, qmp, guest.picture).serve(guest.host.makefile("rb"), guest.host.sendall)


def _send_input(guest: machine.Machine, options: Options) -> None:
    interactive.send_input(guest.run.sendall, options.lends_terminal)


def _read_to_end(stream: IO[bytes], read: Callable[[IO[bytes]], None]) -> None:
    with stream:
        read(stream)


def _watch(monitor: Monitor, options: Options) -> _Ending:
    """Poll QEMU, and end the run if QEMU has stopped the guest. The run would otherwise hang."""
    if options.display in ("vnc", "private-vnc"):
        streams.say(vnc.directions(monitor))
    # A guest that is suspended to RAM can wake itself. A paused guest is alive only if the user can
    # resume it, from the window's menu or by QMP.
    resumable = options.display == "window" or options.qmp
    alive = {"running", "suspended", *(_RESUMABLE_STATES if resumable else ())}
    while (state := monitor.call("query-status")["status"]) in alive:
        _check_disk(monitor)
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


def _verdict(ending: _Ending, logs: Logs, guest: machine.Machine, options: Options) -> int:
    """Return the command's exit status, or raise the most telling reason why the run failed."""
    if trouble := logs.kernel_trouble(ending.taints if isinstance(ending, Exit) else 0):
        raise Failure(trouble)
    if options.strict and logs.breaches:
        raise Failure("\n".join(["the guest broke the hardware's rules:", *logs.breaches]))
    if logs.failure:
        raise logs.failure
    if isinstance(ending, Exit):
        return ending.status
    if isinstance(ending, Exception):
        raise ending
    qemu_status = guest.process.returncode
    cause = share.restore_names(logs.qemu_error() or "", guest.file_names)
    if qemu_status < 0:
        name = signal.strsignal(-qemu_status)
        raise Failure(f"QEMU crashed ({name}): {cause or 'it left no message'}")
    if qemu_status:
        raise Failure(cause or f"QEMU ended with status {qemu_status}")
    if options.command:
        raise Failure("the guest powered off before the command ended")
    return 0


def run(options: Options) -> int:
    with closing(Logs(options.log, options.guarded_folder)) as logs:
        endings: queue.Queue[_Ending] = queue.Queue()

        with machine.start(options) as guest, ExitStack() as terminal:
            monitor = Monitor(guest.monitor)
            messages = guest.process.stderr
            assert messages
            readers = [
                _start_thread(endings, lambda: _read_to_end(guest.console, logs.read_kernel)),
                _start_thread(endings, lambda: _read_to_end(messages, logs.read_qemu)),
            ]
            _start_thread(endings, lambda: _relay(guest, monitor, options))
            _start_thread(endings, lambda: _watch(monitor, options))
            _start_thread(endings, lambda: _answer_host_calls(guest, monitor, options))
            if options.lends_terminal:
                terminal.enter_context(interactive.raw_terminal())
            if options.interactive:
                _start_thread(endings, lambda: _send_input(guest, options))
            ending = _await_ending(endings, options.timeout_seconds)
            if isinstance(ending, _Closed):
                # QEMU's channels close a moment before it exits. Wait for its real exit status.
                with suppress(subprocess.TimeoutExpired):
                    guest.process.wait(_LINGER_SECONDS)

        # The wait has a limit, because a program that QEMU started may hold the pipes open, and
        # whoever reads the file of --log may be stuck.
        for reader in readers:
            reader.join(_LINGER_SECONDS)
        return _verdict(ending, logs, guest, options)
