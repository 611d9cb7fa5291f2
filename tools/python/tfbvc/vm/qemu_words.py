# SPDX-License-Identifier: GPL-2.0-or-later
"""Checks the values of --qemu-arg, some of which would undo settings that the launcher needs."""

import re
from collections.abc import Sequence

from ..errors import Failure


def attach_to_option(words: Sequence[str]) -> list[str]:
    """Turn "--qemu-arg WORD" into "--qemu-arg=WORD".

    Otherwise argparse would take a word such as -device for an option of the launcher.
    """
    rest = iter(words)
    attached = []
    for word in rest:
        value = next(rest, None) if word == "--qemu-arg" else None
        attached.append(word if value is None else f"{word}={value}")
    return attached


def divide(words: Sequence[str]) -> tuple[list[str], list[str]]:
    """Split the words into QEMU's arguments and additions to the kernel's command line.

    QEMU keeps only its last -append, so the user's must be merged with the launcher's own.
    """
    for_qemu: list[str] = []
    for_kernel: list[str] = []
    rest = iter(words)
    for word in rest:
        # QEMU takes each option with one dash or with two.
        if word in ("-append", "--append"):
            if (value := next(rest, None)) is None:
                raise Failure(f"--qemu-arg {word} needs another --qemu-arg, with its words")
            for_kernel.append(value)
            continue
        if word in ("-daemonize", "--daemonize"):
            raise Failure(f"--qemu-arg {word} would let QEMU outlive the launcher")
        follows_machine = for_qemu and re.fullmatch("--?(M|machine)", for_qemu[-1])
        if follows_machine and re.search("(^|,)append=", word):
            raise Failure("append= would replace the kernel's command line; -append adds to it")
        for_qemu.append(word)
    return for_qemu, for_kernel
