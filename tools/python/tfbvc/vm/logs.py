# SPDX-License-Identifier: GPL-2.0-or-later
"""Reads the kernel's log and QEMU's messages, to save them for --log and to explain a failure."""

import os
import re
import sys
from collections import deque
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO

from .. import streams
from ..errors import Failure
from . import share

_KERNEL_TROUBLE = re.compile(
    r"^\[[ \d.]+\] (WARNING: |(\[ |watchdog: )?BUG: |kernel BUG |Oops|Kernel panic|UBSAN: "
    r"|irq \d+: nobody cared"
    # DRM logs these mistakes of a driver without a WARNING. vkms is exempt, because in Linux 7.3 it
    # makes such a mistake itself.
    r"|\S+ (?!vkms[:-])\S+: \[drm\] .*(Please fix|_clips\(\) not called))"
)
_REPORT_LINES = 60
_MAX_BREACHES = 200
_MAX_BOOT_BYTES = 512 << 10
_MAX_LINE_BYTES = 8192

_DAMAGED_EDID = re.compile(r"warning: tfbvc: (head \d's EDID is damaged.*)")
BREACH = re.compile(r"warning: (tfbvc-\w+: breach of .*)")
# The first release's driver breaks this rule, and passed --strict. So that it still does, a breach
# of this one rule is only a warning.
_ADVICE = "breach of vsc-reset-wait:"

# The kernel's taint flags for a bad page, an oops and a warning. The flag for a soft lockup is left
# out, because merely opening debugfs's sw_sync file sets it.
TROUBLE_TAINTS = 1 << 5 | 1 << 7 | 1 << 9


def _open_log(path: Path, guarded_folder: Path | None) -> int:
    # An earlier guest may have left a link or a FIFO under the log's name.
    if guarded_folder and share.is_in_reach(guarded_folder, path):
        descriptor = share.open_file(guarded_folder, str(path), writing=True)
        os.ftruncate(descriptor, 0)
        return descriptor
    return os.open(path, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o666)


class Logs:
    """The two logs of a run. The guest can make either endless, so only excerpts stay in memory."""

    def __init__(self, path: Path | None = None, guarded_folder: Path | None = None) -> None:
        """`guarded_folder` is the folder that is shared with an untrusted guest."""
        self._path = path
        self._file = _open_log(path, guarded_folder) if path else None
        self._report: list[str] = []
        self._boot_log = bytearray()
        self._last_from_qemu: deque[str] = deque(maxlen=20)
        self.breaches: list[str] = []
        self._write_failure: Failure | None = None
        self._reported_taints = 0

    def close(self) -> None:
        if self._file is not None:
            os.close(self._file)
        self._file = None

    def _save(self, line: str) -> None:
        try:
            if self._file is not None:
                streams.write_all(self._file, f"{line}\n".encode())
        except OSError as error:
            self._write_failure = Failure(f"{self._path}: {error.strerror}")
            raise self._write_failure from None

    @staticmethod
    def _lines(stream: IO[bytes]) -> Iterator[str]:
        """Yield the stream's lines. A line longer than _MAX_LINE_BYTES comes in parts."""
        while raw := stream.readline(_MAX_LINE_BYTES):
            yield raw.decode(errors="replace").rstrip()

    def read_kernel(self, stream: IO[bytes], notice: Callable[[str], None] | None = None) -> None:
        for line in self._lines(stream):
            self._save(line)
            if len(self._boot_log) < _MAX_BOOT_BYTES:
                self._boot_log += f"{line}\n".encode()
            if notice:
                notice(line)
            if (self._report or _KERNEL_TROUBLE.match(line)) and len(self._report) < _REPORT_LINES:
                self._report.append(line)

    def read_qemu(self, stream: IO[bytes]) -> None:
        for line in self._lines(stream):
            if "terminating on signal" not in line:
                self._save(f"qemu: {line}")
                self._last_from_qemu.append(line)
                for damage in _DAMAGED_EDID.findall(line):
                    print(f"tfbvc-vm: warning: {damage}", file=sys.stderr, flush=True)
                for breach in BREACH.findall(line):
                    self._note_breach(breach)

    def _note_breach(self, breach: str) -> None:
        if _ADVICE in breach:
            print(f"tfbvc-vm: warning: {breach}", file=sys.stderr, flush=True)
        elif len(self.breaches) < _MAX_BREACHES:
            self.breaches.append(breach)

    def of_quiet_boot(self, taints: int) -> bytes | None:
        """Return the kernel's log so far, unless it is too long to keep or anything complained."""
        is_cut_short = len(self._boot_log) >= _MAX_BOOT_BYTES
        if self.kernel_trouble(taints) or self._last_from_qemu or is_cut_short:
            return None
        return bytes(self._boot_log)

    def kernel_trouble(self, taints: int) -> str | None:
        """Describe the kernel's first warning or oops, or return None if it had neither.

        The taint flags reveal a warning that the console's log level kept out of the log.
        """
        if self._report:
            return "\n".join(["the guest's kernel reported a fault:", *self._report])
        if taints & TROUBLE_TAINTS:
            return f"the guest's kernel reported a fault (its taint flags are {taints:#x})"
        return None

    def require_no_trouble(self, taints: int, strict: bool) -> None:
        """Raise the most telling trouble so far. What is raised once is not raised again."""
        if trouble := self.kernel_trouble(taints & ~self._reported_taints):
            self._report = []
            # A warning in the log has tainted the kernel, even if `taints` is from before it.
            self._reported_taints = TROUBLE_TAINTS
            raise Failure(trouble)
        if strict and self.breaches:
            breaches, self.breaches = self.breaches, []
            raise Failure("\n".join(["the guest broke the hardware's rules:", *breaches]))
        if self._write_failure:
            raise self._write_failure

    def qemu_error(self) -> str | None:
        """Return QEMU's last error, without the program name and option that QEMU puts first."""
        lines = [line for line in self._last_from_qemu if line and "warning: " not in line]
        errors = [line for line in lines if line.startswith("qemu-system")] or lines
        return re.sub(r"^qemu-system\S*: (-\w+ .*?: )?", "", errors[-1]) if errors else None
