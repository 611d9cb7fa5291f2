# SPDX-License-Identifier: GPL-2.0-or-later
"""Where things are.

What depends only on Debian is in CACHE, which all checkouts share. What
depends on this checkout's files is in its BUILD folder.
"""

import os
from pathlib import Path

from .errors import Failure

CHECKOUT = Path(__file__).resolve().parents[3]
BUILD = CHECKOUT / "build"
CACHE = Path(
    os.environ.get("TFBVC_CACHE")
    or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "tfbvc"
).resolve()

BUILD_ROOT = CACHE / "build-root"
QEMU = BUILD / "qemu/qemu-system-x86_64"
DEBUG_QEMU = BUILD / "debug/qemu-system-x86_64"
QTEST = BUILD / "qemu/tfbvc-test"
TOOLS = BUILD / "tools"
SELFTESTS = BUILD / "selftests"
GUEST_DISK = BUILD / "guest/disk.img"
SELFTESTS_ARCHIVE = BUILD / "guest/selftests.cpio"
TOOLS_ARCHIVE = BUILD / "guest/tools.cpio"

KERNELS = ("lts", "mainline")
"""Debian's, which every build has."""
ALL_KERNELS = (*KERNELS, "debug")


def require_kernel(kernel: str) -> None:
    if kernel not in ALL_KERNELS:
        raise Failure(f"unknown kernel '{kernel}'; there are {', '.join(ALL_KERNELS)}")


def kernel_image(kernel: str) -> Path:
    return CACHE / f"linux-{kernel}/vmlinux"


def modules_archive(kernel: str) -> Path:
    """The part of the initramfs that holds a kernel's modules, ours among them."""
    return BUILD / f"guest/modules-{kernel}.cpio"


def vkms_archive(kernel: str) -> Path:
    return BUILD / f"guest/vkms-{kernel}.cpio"


def shown(path: Path) -> str:
    """The path as a message gives it: relative, if it is under the current folder."""
    here = Path.cwd()
    return str(path.relative_to(here) if path.is_relative_to(here) else path)
