# SPDX-License-Identifier: GPL-2.0-or-later
"""A desktop for QEMU's GTK window, which refreshes at the rate of the desktop's monitor."""

import subprocess
from collections.abc import Iterator
from contextlib import contextmanager

from ..build import debian
from ..build.sandbox import in_build_root

REFRESH_HZ = 144
INSTALLED = debian.build_root_packages(
    "xvfb-xrandr", "installing a desktop", ["xvfb x11-xserver-utils"]
)

_WIDTH, _HEIGHT = 3840, 2160
_SET_MODE = """
    xrandr --newmode fast "$@"
    xrandr --addmode screen fast
    xrandr --output screen --mode fast
"""


@contextmanager
def fast_desktop() -> Iterator[str]:
    """Yields the value of DISPLAY."""
    # Without -noreset, the server would forget the mode when xrandr leaves.
    options = ["-displayfd", "1", "-noreset", "-screen", "0", f"{_WIDTH}x{_HEIGHT}x24"]
    with subprocess.Popen(
        in_build_root("Xvfb", *options), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as server:
        try:
            assert server.stdout
            display = ":" + server.stdout.readline().decode().strip()
            timing = [_WIDTH * _HEIGHT * REFRESH_HZ / 1e6, *[_WIDTH] * 4, *[_HEIGHT] * 4]
            command = ("sh", "-ec", _SET_MODE, "sh", *map(str, timing))
            subprocess.run(in_build_root(*command, env={"DISPLAY": display}), check=True)
            yield display
        finally:
            server.terminate()
