# SPDX-License-Identifier: GPL-2.0-or-later
"""A board and a kernel, as the launcher and the expectation files know them."""

import re
from dataclasses import dataclass

from .. import paths, tutorial
from ..build import tutorial_modules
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
    tutorial_step: int | None = None
    """The step of the tutorial's driver that takes the full driver's place."""
    smallest: bool = False
    """IGT is to prefer each monitor's smallest mode."""

    def __post_init__(self) -> None:
        paths.require_kernel(self.kernel)
        if self.tutorial_step:
            tutorial.require_kernel(self.kernel)

    @property
    def name(self) -> str:
        """As in c80-mainline, c80-stock-on-lts or c80-tutorial-6."""
        short = {full: name for name, full in _FULLY_EQUIPPED.items()}.get(self.board, self.board)
        software = tutorial_modules.name(self.tutorial_step) if self.tutorial_step else self.kernel
        return re.sub(r"\W+", "-", f"{short}{'-smallest' * self.smallest}-{software}")

    @property
    def goals(self) -> list[str]:
        if self.tutorial_step:
            return ["qemu", "tools", tutorial_modules.name(self.tutorial_step), "igt"]
        return [*boards.goals(self.board, self.kernel), "igt"]

    def launcher_words(self) -> list[str]:
        board = _FULLY_EQUIPPED.get(self.board, self.board)
        driver = tutorial.DRIVER if self.tutorial_step else boards.driver(board)
        return [
            *("--with=igt", f"--board={board}", f"--kernel={self.kernel}", "--memory=2G"),
            *("--strict", f"--env=IGT_FORCE_DRIVER={driver}"),
            *([f"--tutorial={self.tutorial_step}"] if self.tutorial_step else []),
            *(["--env=IGT_KMS_RESOLUTION=lowest"] if self.smallest else []),
        ]
