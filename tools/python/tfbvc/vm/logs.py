# SPDX-License-Identifier: GPL-2.0-or-later
"""What the kernel and QEMU print: kept for --log, and read for the cause of a failure."""

import re
from collections import deque
from typing import IO, TextIO

_KERNEL_TROUBLE = re.compile(
    r"^\[[ \d.]+\] (WARNING: |(\[ |watchdog: )?BUG: |kernel BUG |Oops|Kernel panic|UBSAN: "
    r"|irq \d+: nobody cared)"
)
_REPORT_LINES = 60

BREACH = re.compile(r"warning: (tfbvc-\w+: breach of .*)")

# The kernel's taint flags for a bad page, an oops and a warning. That for a soft lockup
# says nothing: opening SW_SYNC sets it.
TROUBLE_TAINTS = 1 << 5 | 1 << 7 | 1 << 9


class Logs:
    def __init__(self, file: TextIO | None) -> None:
        self._file = file
        self._report: list[str] = []
        self._last_from_qemu: deque[str] = deque(maxlen=20)
        self.breaches: list[str] = []

    def _save(self, raw: bytes, prefix: str = "") -> str:
        line = raw.decode(errors="replace").rstrip()
        if self._file:
            self._file.write(f"{prefix}{line}\n")
        return line

    def read_kernel(self, stream: IO[bytes]) -> None:
        for raw in stream:
            line = self._save(raw)
            if (self._report or _KERNEL_TROUBLE.match(line)) and len(self._report) < _REPORT_LINES:
                self._report.append(line)

    def read_qemu(self, stream: IO[bytes]) -> None:
        for raw in stream:
            if b"terminating on signal" not in raw:
                self._last_from_qemu.append(self._save(raw, "qemu: "))
                self.breaches += BREACH.findall(self._last_from_qemu[-1])

    def kernel_trouble(self, taints: int) -> str | None:
        """The first warning or oops. The taints tell of one that a quiet console hid."""
        if self._report:
            return "\n".join(["the guest's kernel reported a fault:", *self._report])
        if taints & TROUBLE_TAINTS:
            return f"the guest's kernel reported a fault (its taint flags are {taints:#x})"
        return None

    def qemu_error(self) -> str | None:
        """QEMU's last error, without its name and the option that it repeats."""
        lines = [line for line in self._last_from_qemu if line and "warning: " not in line]
        errors = [line for line in lines if line.startswith("qemu-system")] or lines
        return re.sub(r"^qemu-system\S*: (-\w+ .*?: )?", "", errors[-1]) if errors else None
