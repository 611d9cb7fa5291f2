# SPDX-License-Identifier: GPL-2.0-or-later
"""One run of a guest, from QEMU's start to the exit status."""

import io
import signal
import subprocess
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress

from .. import streams
from ..errors import Failure
from . import (
    boot_store,
    hardware,
    interactive,
    machine,
    own_system,
    provide,
    relay,
    saved_boot,
    share,
    vnc,
)
from .endings import Closed, Ending, Endings
from .guest_qmp import GuestQmp
from .hostcalls import HostCalls
from .log_pipe import LogPipe
from .logs import Logs
from .options import Options
from .relay import Exit

_BOOTED = Exit(0, 0)
"""What a keeper waits for, and our own guest sends, when a guest that stays up has booted."""
_WATCH_SECONDS = 1
_LINGER_SECONDS = 10
_RESUMABLE_STATES = ("paused", "prelaunch", "debug", "inmigrate", "finish-migrate", "postmigrate")


class Launch:
    """A QEMU that has started, and the threads that serve it."""

    def __init__(
        self, options: Options, guest: machine.Machine, logs: Logs, save_as: str | None
    ) -> None:
        """`save_as` is the key under which to save the guest, if it has yet to boot."""
        self.options = options
        self.guest = guest
        self.endings = Endings()
        self.monitor = guest.monitor
        self.has_errand = threading.Event()
        """Set once the guest knows its command, and the run channel is free for other messages."""
        if options.cold:
            self.has_errand.set()
        self._save_as = save_as
        self._is_loaded = not options.cold and not save_as
        self._saving = threading.Lock()
        qmp = GuestQmp(self.monitor, options.share, options.trust_guest, guest.file_names)
        self.host_calls = HostCalls(self.monitor, qmp, guest.picture)
        self._logs = logs
        system = options.own_system
        self._awaits_firmware = bool(system and (system.disks or system.cdroms))
        if system and options.stays_up and not self._awaits_firmware:
            self.endings.watch(self._await_monitor)

        assert guest.process.stderr
        console, messages = self._log_pipes = LogPipe(guest.console), LogPipe(guest.process.stderr)
        self._log_readers = [
            self.endings.watch(lambda: logs.read_kernel(io.BufferedReader(console), self._notice)),
            self.endings.watch(lambda: logs.read_qemu(io.BufferedReader(messages))),
        ]
        if options.display in ("vnc", "private-vnc"):
            self.endings.watch(lambda: streams.say(vnc.directions(self.monitor)))
        self.endings.watch(self._relay)
        self.endings.watch(self._watch_state)
        self.endings.watch(
            lambda: self.host_calls.serve(guest.host.makefile("rb"), guest.host.sendall)
        )

    def _await_monitor(self) -> Ending:
        self.monitor.call("query-status")
        return _BOOTED

    def _notice(self, line: str) -> None:
        """The user's own system counts as up once the firmware has started its boot loader."""
        if not self._awaits_firmware or not self.options.own_system:
            return
        try:
            self._awaits_firmware = not own_system.has_booted(self.options.own_system, line)
        except Failure as failure:
            self.endings.add(failure)
        if not self._awaits_firmware and self.options.stays_up:
            self.endings.add(_BOOTED)

    def _check_disk(self) -> None:
        """Fail if a write to the guest's disk has failed.

        The guest's kernel may only log the lost write, and the command would seem to have passed.
        """
        for disk in self.monitor.call("query-blockstats"):
            is_ours = disk["device"].startswith((hardware.DISK, hardware.OWN_DISK))
            if is_ours and disk["stats"]["failed_wr_operations"]:
                place = "$TMPDIR, or else /var/tmp"
                if self.options.own_system and self.options.own_system.writes_disks:
                    place = "the image's own file system"
                raise Failure(
                    f"a write to the guest's disk failed: the host keeps those in {place}, "
                    "which is probably full"
                )

    def _check_last_frames(self) -> None:
        """Make each board check its last frames for breaches of the hardware's rules.

        A board checks frames only as it catches up with the clock, which reading "breaches" causes.
        """
        for index in range(sum(bool(board.device) for board in self.options.boards)):
            # Other displays, such as bochs, lack the property, and a board may have been unplugged.
            with suppress(Failure):
                self.monitor.call("qom-get", path=f"gpu{index or ''}", property="breaches")

    def check_devices(self) -> None:
        """The guest can keep QEMU from answering, so do not call this in the main thread."""
        with suppress(ConnectionError):
            self._check_disk()
            if self.options.strict:
                self._check_last_frames()

    def _catch_up_logs(self) -> None:
        for pipe in self._log_pipes:
            pipe.catch_up()

    def leave_unsaved(self) -> None:
        """Call this before changing a guest that may be booting, so that no later run sees it."""
        with self._saving:
            self._save_as = None

    def _save_boot(self, name: str, taints: int) -> None:
        """Save the boot unless anything complained, which a later run must find out for itself."""
        self.monitor.call("stop")
        self._check_disk()
        self._check_last_frames()
        self._catch_up_logs()
        if (kernel_log := self._logs.of_quiet_boot(taints)) is not None:
            saved_boot.save(self.monitor, name, kernel_log)
        self.monitor.call("cont")

    def _send_errand(self, taints: int = 0) -> None:
        """A guest that reboots asks for its errand again, and is not saved then."""
        if self.has_errand.is_set() and self.options.interactive:
            raise Failure("the guest has rebooted, which under --interactive needs --cold")
        with self._saving:
            if self._save_as:
                self._save_boot(self._save_as, taints)
            self._save_as = None
        self.guest.run.sendall(saved_boot.errand(self.options))
        self.has_errand.set()

    def _relay(self) -> Ending:
        # A guest that has been loaded said that it was ready before it was saved.
        if self._is_loaded:
            self._send_errand()

        try:
            channel = self.guest.run.makefile("rb")
            ready = None if self.options.cold else self._send_errand
            ending = relay.pass_on(channel, streams.write_all, ready)
        except BrokenPipeError as error:
            # Whoever read the launcher's output has gone. Return the error: if raised, it would
            # count as a ConnectionError, which means that QEMU has ended.
            return error
        if not ending:
            return Closed()
        self.check_devices()
        return ending

    def _watch_state(self) -> Ending:
        """Poll QEMU, and end the run if QEMU has stopped the guest, as it would otherwise hang."""
        # A guest that is suspended to RAM can wake itself. A paused guest is alive only if the user
        # can resume it: from the window's menu, by QMP, or with tfbvc-host on the host.
        resumable = self.options.display == "window" or self.options.qmp or self.options.stays_up
        alive = {"running", "suspended", *(_RESUMABLE_STATES if resumable else ())}
        while True:
            # Until it has its errand, the guest may be paused to be saved.
            pauses = () if self.has_errand.is_set() else _RESUMABLE_STATES
            if (state := self.monitor.call("query-status")["status"]) not in {*alive, *pauses}:
                return Failure(f"QEMU stopped the guest: its state is '{state}'")
            self._check_disk()
            time.sleep(_WATCH_SECONDS)

    def require_no_trouble(self, taints: int) -> None:
        """Raise what the running guest's logs have shown since the last call."""
        self._catch_up_logs()
        self._logs.require_no_trouble(taints, self.options.strict)

    def verdict(self, ending: Ending) -> int:
        """Once QEMU has ended, return the exit status, or raise the most telling failure."""
        # The wait has a limit, because a program that QEMU started may hold the pipes open, and
        # whoever reads the file of --log may be stuck.
        for reader in self._log_readers:
            reader.join(_LINGER_SECONDS)
        taints = ending.taints if isinstance(ending, Exit) else 0
        self._logs.require_no_trouble(taints, self.options.strict)
        if isinstance(ending, Exit):
            return ending.status
        if isinstance(ending, Exception):
            raise ending
        qemu_status = self.guest.process.returncode
        cause = share.restore_names(self._logs.qemu_error() or "", self.guest.file_names)
        if qemu_status < 0:
            name = signal.strsignal(-qemu_status)
            raise Failure(f"QEMU crashed ({name}): {cause or 'it left no message'}")
        if qemu_status:
            raise Failure(cause or f"QEMU ended with status {qemu_status}")
        if self.options.command:
            raise Failure("the guest powered off before the command ended")
        return 0


def _send_input(launch: Launch) -> None:
    launch.has_errand.wait()
    interactive.send(interactive.standard_input(launch.options.lends_terminal), launch.guest.run)


def _await_command(launch: Launch) -> Ending:
    options = launch.options
    with ExitStack() as terminal:
        if options.lends_terminal:
            terminal.enter_context(interactive.raw_terminal())
        if options.interactive:
            launch.endings.watch(lambda: _send_input(launch))
        return launch.endings.wait(options.timeout_seconds)


def _start(options: Options, logs: Logs, cleanup: ExitStack) -> Launch:
    """Start QEMU until `cleanup` closes: from a saved boot if there is a sound one."""
    system = None if options.own_system else provide.system(options)
    key = saved_boot.key(options, system) if system and not options.cold else None
    if system and key:
        with ExitStack() as attempt:
            if stored := boot_store.find(key, attempt):
                guest = attempt.enter_context(machine.start(options, system, stored))
                # A build may have replaced a file between the first key and QEMU's opening it.
                if (
                    saved_boot.load(guest.monitor, stored)
                    and saved_boot.key(options, system) == key
                ):
                    logs.read_kernel(stored.log)
                    cleanup.push(attempt.pop_all())
                    return Launch(options, guest, logs, None)
                boot_store.discard(key)
    return Launch(options, cleanup.enter_context(machine.start(options, system, None)), logs, key)


def run(options: Options, attend: Callable[[Launch], Ending] = _await_command) -> int:
    """Boot a guest, and turn it off when `attend` returns."""
    with closing(Logs(options.log, options.guarded_folder)) as logs:
        with ExitStack() as running:
            launch = _start(options, logs, running)
            ending = attend(launch)
            if isinstance(ending, Closed):
                # QEMU's channels close a moment before it exits. Wait for its real exit status.
                with suppress(subprocess.TimeoutExpired):
                    launch.guest.process.wait(_LINGER_SECONDS)
        return launch.verdict(ending)
