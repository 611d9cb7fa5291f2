# SPDX-License-Identifier: GPL-2.0-or-later
"""What became of a subtest, in the words of drm-ci's files."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

PASS, FAIL, SKIP, CRASH, TIMEOUT = "Pass", "Fail", "Skip", "Crash", "Timeout"
WARN = "Warn"
"""The kernel reported a fault, whatever the subtest itself said."""

OUTCOMES = (PASS, FAIL, SKIP, CRASH, TIMEOUT, WARN)

_IGT_WORDS = {"SUCCESS": PASS, "FAIL": FAIL, "SKIP": SKIP, "CRASH": CRASH}
DYNAMIC_OUTCOMES = tuple(_IGT_WORDS.values())
# The line may begin with a test's progress dots, so the pattern has no anchor.
_DYNAMIC_RESULT = re.compile(rf"Dynamic subtest (\S+): ({'|'.join(_IGT_WORDS)})\b")


@dataclass(frozen=True)
class Result:
    name: str
    outcome: str
    seconds: float
    log: Path
    dynamic: Mapping[str, str] = field(default_factory=dict)
    """The outcome of each dynamic subtest: a part of the subtest that IGT names as it runs."""

    def output(self) -> str:
        return self.log.read_text(errors="replace")

    def cause(self, dynamic: str = "") -> str:
        """The line of the output that best says why the subtest, or one part, did not pass."""
        output = self.output()
        if dynamic:
            output = output.split(f"Starting dynamic subtest: {dynamic}\n", 1)[-1]
            output = output.partition(f"Dynamic subtest {dynamic}: ")[0]
        lines = output.splitlines()
        signs = ("tfbvc-vm: ", "Failed assertion: ", "Test requirement: ", "CRITICAL: ", "ERROR: ")
        for sign in signs:
            if found := [line for line in lines if sign in line]:
                return found[0][found[0].index(sign) :]
        telling = [line for line in lines if line.strip() and not line.startswith("Subtest ")]
        return telling[-1] if telling else "no output"


def outcome_of(status: int) -> str:
    """Read the exit status of an IGT program."""
    return {0: PASS, 77: SKIP}.get(status, CRASH if status > 128 else FAIL)


def dynamic_outcomes(output: str) -> dict[str, str]:
    """Reads what an IGT program printed, since its exit status hides a skip beside a pass."""
    outcomes: dict[str, str] = {}
    for name, word in _DYNAMIC_RESULT.findall(output):
        # A program may use a name twice. A later pass must not hide the earlier result.
        if outcomes.get(name, PASS) == PASS:
            outcomes[name] = _IGT_WORDS[word]
    return outcomes
