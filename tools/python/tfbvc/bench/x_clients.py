# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs X clients in a guest, and reads the times that they measure for themselves."""

import re
import subprocess

from .. import paths
from ..errors import Failure

KERNEL = "lts"
PACKAGES = ("xserver-xorg-core", "xinit", "x11-apps")

# The clients' own names for what they draw
RECTANGLES, RECT10, PUTIMAGE100 = "257 rectangles", "10x10 rectangle", "PutImage 100x100 square"

_TIMEOUT_SECONDS = 300
# x11perf rounds the milliseconds to too few digits, so the time is taken from the rate.
_RATE = re.compile(r"^ *\d+ reps @ .*\( *([\d.]+)/sec\): (.*)$", re.MULTILINE)


def drawing_seconds(board: str, repeats: int) -> dict[str, list[float]]:
    """Boots the board once, and returns `repeats` times for each kind of drawing."""
    options = [f"--board={board}", f"--kernel={KERNEL}", f"--with={','.join(PACKAGES)}"]
    options += [f"--timeout={_TIMEOUT_SECONDS}", "--cpus=1"]
    command = [str(paths.CHECKOUT / "tools/tfbvc-vm"), *options, "--", "xorg_bench", str(repeats)]
    run = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    if run.returncode:
        raise Failure(f"'xorg_bench' failed on {board}: {run.stderr.strip()}")

    rates = _RATE.findall(run.stdout)
    seconds = {}
    for drawing in (RECTANGLES, RECT10, PUTIMAGE100):
        seconds[drawing] = [1 / float(rate) for rate, name in rates if name == drawing]
        if len(seconds[drawing]) != repeats:
            raise Failure(f"'xorg_bench' did not time '{drawing}' on {board}: {run.stdout.strip()}")
    return seconds
