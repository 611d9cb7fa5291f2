# SPDX-License-Identifier: GPL-2.0-or-later
"""What became of a subtest, in the words of drm-ci's files."""

from dataclasses import dataclass
from pathlib import Path

PASS, FAIL, SKIP, CRASH, TIMEOUT = "Pass", "Fail", "Skip", "Crash", "Timeout"
WARN = "Warn"
"""The kernel reported a fault, whatever the subtest itself said."""

OUTCOMES = (PASS, FAIL, SKIP, CRASH, TIMEOUT, WARN)


@dataclass(frozen=True)
class Result:
    name: str
    outcome: str
    seconds: float
    log: Path

    def output(self) -> str:
        return self.log.read_text(errors="replace")

    def cause(self) -> str:
        """The line of the output that best says why it did not pass."""
        lines = self.output().splitlines()
        signs = ("tfbvc-vm: ", "Failed assertion: ", "Test requirement: ", "CRITICAL: ", "ERROR: ")
        for sign in signs:
            if found := [line for line in lines if sign in line]:
                return found[0][found[0].index(sign) :]
        telling = [line for line in lines if line.strip() and not line.startswith("Subtest ")]
        return telling[-1] if telling else "no output"


def outcome_of(status: int) -> str:
    """Read the exit status of an IGT program."""
    return {0: PASS, 77: SKIP}.get(status, CRASH if status > 128 else FAIL)
