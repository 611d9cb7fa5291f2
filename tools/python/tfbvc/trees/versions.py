# SPDX-License-Identifier: GPL-2.0-or-later
"""The versions of Linux and QEMU whose trees our files compile in."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import paths
from ..errors import Failure

Series = tuple[int, ...]


def _text(series: Series) -> str:
    return ".".join(map(str, series))


@dataclass(frozen=True)
class Project:
    name: str
    version_file: str
    version_pattern: str
    """Its two groups are the first two numbers of the version."""
    tested: Sequence[Series]
    """In rising order. Anything before the first lacks interfaces that our files use."""
    advice_if_older: str = ""

    def _series_in(self, tree: Path) -> Series:
        path = tree / self.version_file
        text = path.read_text(errors="replace") if path.is_file() else ""
        if not (found := re.search(self.version_pattern, text)):
            raise Failure(
                f"{path} gives no version of {self.name}; is that the top of the right source tree?"
            )
        return tuple(map(int, found.groups()))

    def check(self, tree: Path) -> str | None:
        """Refuse a tree that is too old. Returns a warning for one that nobody has tried."""
        series = self._series_in(tree)
        found = f"{tree} is {self.name} {_text(series)}"
        if series < self.tested[0]:
            needed = _text(self.tested[0])
            raise Failure(f"{found}, and tfbvc needs {needed} or later{self.advice_if_older}")
        if series in self.tested:
            return None
        tested = " and ".join(map(_text, self.tested))
        return f"{found}, and tfbvc is known to compile only in {tested}; expect compiler errors"


LINUX = Project(
    "Linux",
    "Makefile",
    r"(?m)^VERSION = (\d+)\nPATCHLEVEL = (\d+)",
    [(7, 2), tuple(map(int, paths.KNOWN_SERIES.split(".")))],
    " inside a kernel's tree; for Linux 6.12, build it outside with make modules",
)
QEMU = Project("QEMU", "VERSION", r"^(\d+)\.(\d+)", [(10, 0), (11, 1)])
