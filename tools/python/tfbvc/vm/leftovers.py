# SPDX-License-Identifier: GPL-2.0-or-later
"""Removes the launcher's sockets from the file system, however the launcher ends."""

import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

# A helper shell does the removal. Its `read` returns when the launcher closes the pipe or dies. By
# then the name may belong to another launcher's file, so the shell first checks that the name still
# leads to the file whose descriptor it was given.
_SCRIPT = 'read -r _; test "$0" -ef "/proc/self/fd/$1" && exec rm -rf -- "$0"'


@contextmanager
def removing(path: Path) -> Iterator[None]:
    """Remove a file or folder at the end of the block, and also after a SIGKILL."""
    original = os.open(path, os.O_PATH | os.O_NOFOLLOW)
    try:
        with subprocess.Popen(
            ["/bin/sh", "-c", _SCRIPT, path.absolute(), str(original)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            pass_fds=[original],
            # A signal to the launcher's process group must not end the shell too.
            start_new_session=True,
        ):
            yield
    finally:
        os.close(original)
