# SPDX-License-Identifier: GPL-2.0-or-later
"""Chooses the user ID for --user, so that this user can write to the shared folder.

The guest sees the folder's files with the same owners as QEMU sees.
"""

import ctypes
import os
from pathlib import Path

from .options import Options

_FIRST_USER_ID = 1000
_CLONE_NEWUSER = 0x10000000


def _host_id(options: Options) -> int:
    return os.getuid() or (options.share.stat().st_uid if options.share else 0)


def guest_id(options: Options) -> int:
    return _host_id(options) or _FIRST_USER_ID


def lend_share(options: Options) -> None:
    """If root owns the shared folder, make root's files appear to belong to the guest's user.

    Call this in QEMU's process, between fork and exec: it enters a user namespace.
    """
    if not options.user or not options.share or _host_id(options):
        return
    group = os.getgid()
    if ctypes.CDLL(None).unshare(_CLONE_NEWUSER):
        os.write(2, b"--user with a folder of root's needs a user namespace, which was denied\n")
        os._exit(1)
    Path("/proc/self/setgroups").write_text("deny")
    Path("/proc/self/uid_map").write_text(f"{_FIRST_USER_ID} 0 1")
    Path("/proc/self/gid_map").write_text(f"{_FIRST_USER_ID} {group} 1")
