# SPDX-License-Identifier: GPL-2.0-or-later
"""A board and a kernel, as the launcher and the expectation files know them."""

import re
from dataclasses import dataclass

from .. import paths
from ..vm import boards

# All that each display can offer IGT. Any property from the user replaces these.
_FULLY_EQUIPPED = {
    "c80": "c80,heads=2",
    "virtio": "virtio,max_outputs=2",
    "vkms": "vkms,enable_cursor=1,enable_overlay=1,enable_writeback=1",
}


@dataclass(frozen=True)
class Machine:
    board: str
    kernel: str

    def __post_init__(self) -> None:
        paths.require_kernel(self.kernel)

    @property
    def name(self) -> str:
        """As in c80-mainline or c80-stock-on-lts."""
        short = {full: name for name, full in _FULLY_EQUIPPED.items()}.get(self.board, self.board)
        return re.sub(r"\W+", "-", f"{short}-{self.kernel}")

    @property
    def goals(self) -> list[str]:
        return [*boards.goals(self.board, self.kernel), "igt"]

    def launcher_words(self) -> list[str]:
        board = _FULLY_EQUIPPED.get(self.board, self.board)
        return [
            *("--with=igt", f"--board={board}", f"--kernel={self.kernel}", "--memory=2G"),
            *("--strict", f"--env=IGT_FORCE_DRIVER={boards.driver(board)}"),
        ]
