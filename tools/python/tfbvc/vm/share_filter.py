# SPDX-License-Identifier: GPL-2.0-or-later
"""Keeps the guest from making device nodes and set-ID programs in the shared folder.

QEMU's 9p server gives a file whatever type and mode the guest asks for. A set-ID program would lend
the launcher's rights to the host's other users, and QEMU opens a device node before it looks at the
file's type. A seccomp filter on QEMU refuses the system calls that make such files.
"""

import ctypes
import errno
import os
import stat
import struct

_PR_SET_SECCOMP, _PR_SET_NO_NEW_PRIVS, _SECCOMP_MODE_FILTER = 22, 38, 2
_LOAD_WORD, _JUMP_IF_EQUAL, _JUMP_IF_ANY_BIT, _RETURN = 0x20, 0x15, 0x45, 0x06
_ALLOW, _SKIP_WITH_ERRNO = 0x7FFF0000, 0x00050000

_CHMOD, _OPENAT, _MKNODAT = 90, 257, 259  # System call numbers on x86-64
_SET_ID = stat.S_ISUID | stat.S_ISGID
_FILE_KIND = 0o170000

# Each rule is (system call, conditions, errno). A condition is (argument's index, mask), and holds
# if the argument has any bit of the mask set. The first rule whose conditions all hold decides: the
# call is skipped, and returns that errno.
_RULES = (
    # S_IFBLK includes the bit of S_IFCHR, so this rule covers block devices too.
    (_MKNODAT, [(2, stat.S_IFCHR | _SET_ID)], errno.EPERM),
    (_OPENAT, [(2, os.O_CREAT), (3, _SET_ID)], errno.EPERM),
    (_CHMOD, [(1, _SET_ID), (1, _FILE_KIND)], errno.EPERM),
    # QEMU calls chmod with no file type in the mode on a folder that it has just made. Under a
    # set-group-ID parent, the folder has inherited that bit already, so the call is skipped and
    # reports success.
    (_CHMOD, [(1, _SET_ID)], 0),
)


def _program() -> list[tuple[int, int, int, int]]:
    """Compile _RULES to classic BPF.

    The program reads struct seccomp_data: the call's number is at offset 0, and argument N is at
    offset 16 + 8 * N.
    """
    program = []
    for call, conditions, error in _RULES:
        tests = [(0, _JUMP_IF_EQUAL, call)]
        tests += [(16 + 8 * argument, _JUMP_IF_ANY_BIT, bits) for argument, bits in conditions]
        for index, (offset, jump, value) in enumerate(tests):
            to_next_rule = 2 * (len(tests) - index) - 1
            program += [(_LOAD_WORD, 0, 0, offset), (jump, 0, to_next_rule, value)]
        program.append((_RETURN, 0, 0, _SKIP_WITH_ERRNO | error))
    return [*program, (_RETURN, 0, 0, _ALLOW)]


def install() -> None:
    """Install the filter. Call this in QEMU's process, between fork and exec."""
    program = _program()
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in program))
    header = struct.pack("HP", len(program), ctypes.addressof(code))
    prctl = ctypes.CDLL(None).prctl
    if prctl(_PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) or prctl(
        _PR_SET_SECCOMP, _SECCOMP_MODE_FILTER, header
    ):
        os.write(2, b"--share needs seccomp, which this kernel refused, or --trust-guest\n")
        os._exit(1)
