# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs subtests one after another in a guest, and in a new one when that is spoilt."""

import os
import select
import subprocess
import time
import uuid
from collections.abc import Callable, Generator, Sequence
from pathlib import Path

from .. import paths
from ..errors import Failure
from ..vm.logs import BREACH, TROUBLE_TAINTS
from .results import CRASH, TIMEOUT, WARN, Result, dynamic_outcomes, outcome_of

_LOOP = "/usr/local/libexec/igt-loop"
SHARED = "guest"
"""The subfolder that the guest gets. A guest that had the logs could put links in their place."""
_LIST = "last-guest.testlist"
# The debug kernel takes minutes on a busy host.
_BOOT_SECONDS = 600
_TICK_SECONDS = 0.5

Tick = Callable[[str, float], None]
"""Told now and then which subtest is running, and for how many seconds it has."""


class _Guest:
    def __init__(self, words: Sequence[str], names: Sequence[str], folder: Path, log: Path):
        self._tag = uuid.uuid4().hex.encode()
        self.stopped = False
        self._unread = b""
        self._errors = folder / "launcher.log"
        shared = folder / SHARED
        shared.mkdir(exist_ok=True)
        # The last guest may have left a link under the list's name.
        (shared / _LIST).unlink(missing_ok=True)
        (shared / _LIST).write_text("".join(f"{name}\n" for name in names))
        launcher = [str(paths.CHECKOUT / "tools/tfbvc-vm"), f"--share={shared}", f"--log={log}"]
        with self._errors.open("wb") as errors:
            self._process = subprocess.Popen(
                [*launcher, *words, "--", _LOOP, self._tag.decode(), _LIST],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=errors,
            )

    def read(self, seconds: float, tick: Callable[[float], None]) -> tuple[bytes, list[str] | None]:
        """The output up to igt-loop's next line, and that line's words if it came in time."""
        assert self._process.stdout
        started = time.monotonic()
        while True:
            output, _, rest = self._unread.partition(self._tag)
            line, newline, rest = rest.partition(b"\n")
            if newline:
                self._unread = rest
                return output, line.decode().split()
            elapsed = time.monotonic() - started
            if elapsed > seconds:
                return output, None
            tick(elapsed)
            if select.select([self._process.stdout], [], [], _TICK_SECONDS)[0]:
                data = os.read(self._process.stdout.fileno(), 1 << 16)
                if not data:
                    self._process.wait()
                    return output, None
                self._unread += data

    def is_running(self) -> bool:
        return self._process.poll() is None

    def stop(self) -> str:
        """Returns what the launcher had to complain of."""
        if not self.stopped:
            self.stopped = True
            self._process.terminate()
            self._process.communicate()
        return self._errors.read_text(errors="replace")


def _run_one(guest: _Guest, name: str, log: Path, kernel: Path, limit: float, tick: Tick) -> Result:
    if guest.read(_BOOT_SECONDS, lambda seconds: tick("booting", seconds))[1] is None:
        cause = guest.stop().removeprefix("tfbvc-vm: ").strip()
        raise Failure(f"the guest did not get as far as {name}: {cause or 'it hung'}")

    started = time.monotonic()
    output, ending = guest.read(limit, lambda seconds: tick(name, seconds))
    seconds = time.monotonic() - started
    dynamic = dynamic_outcomes(output.decode(errors="replace"))
    breach = BREACH.search(kernel.read_text(errors="replace"))
    if ending and not int(ending[2]) & TROUBLE_TAINTS and not breach:
        log.write_bytes(output)
        return Result(name, outcome_of(int(ending[1])), seconds, log, dynamic)

    if ending:
        outcome, cause = WARN, breach[1] if breach else "the guest's kernel reported a fault"
    elif guest.is_running():
        outcome, cause = TIMEOUT, f"timed out after {limit:g} s"
    else:
        outcome, cause = CRASH, "the guest died"
    complaint = guest.stop() or f"tfbvc-vm: {cause}\n"
    log.write_bytes(output + f"\n{complaint}The kernel's log is {kernel.name}\n".encode())
    return Result(name, outcome, seconds, log, dynamic)


def run(
    names: Sequence[str], words: Sequence[str], folder: Path, limit_seconds: float, tick: Tick
) -> Generator[Result, None, None]:
    """`words` are the launcher's options. The logs go into the folder."""
    pending = list(names)
    boots = 0
    while pending:
        boots += 1
        kernel_log = folder / f"kernel-{boots}.log"
        guest = _Guest(words, pending, folder, kernel_log)
        try:
            while pending and not guest.stopped:
                name = pending.pop(0)
                log = folder / f"{name.replace('/', '_')}.log"
                yield _run_one(guest, name, log, kernel_log, limit_seconds, tick)
        finally:
            guest.stop()
