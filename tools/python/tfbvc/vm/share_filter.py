# SPDX-License-Identifier: GPL-2.0-or-later
"""Keeps the guest from making device nodes and set-ID programs in the shared folder.

QEMU's 9p server gives files whatever kind and mode the guest asks for. Such files would
lend the launcher's rights to the host's other users, and QEMU opens a device node before it
looks at its kind. A seccomp filter on QEMU refuses the system calls that make them.
"""

import ctypes
import errno
import os
import stat
import struct

_PR_SET_SECCOMP, _PR_SET_NO_NEW_PRIVS, _SECCOMP_MODE_FILTER = 22, 38, 2
_LOAD_WORD, _JUMP_IF_EQUAL, _JUMP_IF_ANY_BIT, _RETURN = 0x20, 0x15, 0x45, 0x06
_ALLOW, _SKIP_WITH_ERRNO = 0x7FFF0000, 0x00050000

_CHMOD, _OPENAT, _MKNODAT = 90, 257, 259  # The numbers of x86-64
_SET_ID = stat.S_ISUID | stat.S_ISGID
_FILE_KIND = 0o170000

# Each rule is a system call, the bits of which some must be set in each named argument, and
# the error that the call then gives. The first rule that matches decides.
_RULES = (
    # A block device's kind has the bit of S_IFCHR too.
    (_MKNODAT, [(2, stat.S_IFCHR | _SET_ID)], errno.EPERM),
    (_OPENAT, [(2, os.O_CREAT), (3, _SET_ID)], errno.EPERM),
    (_CHMOD, [(1, _SET_ID), (1, _FILE_KIND)], errno.EPERM),
    # QEMU sets a mode with no kind on a folder that it has just made. In a set-group-ID
    # parent the folder has inherited that bit already, so this call is skipped and succeeds.
    (_CHMOD, [(1, _SET_ID)], 0),
)


def _program() -> list[tuple[int, int, int, int]]:
    """Classic BPF, which reads struct seccomp_data: the call at 0, and arguments from 16."""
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
    """Call this in QEMU's process."""
    program = _program()
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in program))
    header = struct.pack("HP", len(program), ctypes.addressof(code))
    prctl = ctypes.CDLL(None).prctl
    if prctl(_PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) or prctl(
        _PR_SET_SECCOMP, _SECCOMP_MODE_FILTER, header
    ):
        os.write(2, b"--share needs seccomp, which this kernel refused, or --trust-guest\n")
        os._exit(1)
