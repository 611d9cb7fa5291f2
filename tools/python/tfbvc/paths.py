# SPDX-License-Identifier: GPL-2.0-or-later
"""The paths of everything that the build makes.

Whatever depends only on Debian is in CACHE, which all checkouts share. Whatever depends on this
checkout's files is in its BUILD folder. An installed tfbvc cannot write to its own files, so its
BUILD folder is in CACHE too.
"""

import os
import re
from pathlib import Path

from .errors import Failure

CHECKOUT = Path(__file__).resolve().parents[3]
CACHE = Path(
    os.environ.get("TFBVC_CACHE")
    or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "tfbvc"
).resolve()

INSTALLED_MARK = "installed"
"""In an installed copy of the checkout, this file holds a digest of the copy."""
PREFIX = CHECKOUT.parents[1] if (CHECKOUT / INSTALLED_MARK).is_file() else None
"""Where tfbvc is installed, such as /usr, or None if it runs from a checkout."""
BUILD = (
    CACHE / "installed" / (CHECKOUT / INSTALLED_MARK).read_text().strip()
    if PREFIX
    else CHECKOUT / "build"
)

BUILD_ROOT = CACHE / "build-root"
QEMU = BUILD / "qemu/qemu-system-x86_64"
DEBUG_QEMU = BUILD / "debug/qemu-system-x86_64"
QTEST = BUILD / "qemu/tfbvc-test"
ROMS = BUILD / "roms"
TOOLS = BUILD / "tools"
SELFTESTS = BUILD / "selftests"
GUEST_DISK = BUILD / "guest/disk.img"
SELFTESTS_ARCHIVE = BUILD / "guest/selftests.cpio"
TOOLS_ARCHIVE = BUILD / "guest/tools.cpio"

KERNELS = ("lts", "mainline")
"""The kernels that Debian has built."""
ALL_KERNELS = (*KERNELS, "debug")

KNOWN_SERIES = "7.3"
"""The newest series of Linux that the driver is known to build on."""
MAINLINE_SERIES = os.environ.get("TFBVC_MAINLINE") or KNOWN_SERIES


def require_kernel(kernel: str) -> None:
    if kernel not in ALL_KERNELS:
        raise Failure(f"unknown kernel '{kernel}'; there are {', '.join(ALL_KERNELS)}")


def require_series() -> None:
    if not re.fullmatch(r"[0-9]{1,3}\.[0-9]{1,3}", MAINLINE_SERIES):
        raise Failure(
            f"TFBVC_MAINLINE must be a series such as {KNOWN_SERIES}, not {MAINLINE_SERIES!r}"
        )


def with_series(kernel: str) -> str:
    """Return the name that a kernel's files and steps have, such as "mainline" or "mainline-7.4".

    A series that the user tries with TFBVC_MAINLINE gets names of its own. Trying it then does not
    replace the kernels that other checkouts use, and no guest boots one series with the modules of
    another.
    """
    if kernel in ("mainline", "debug") and MAINLINE_SERIES != KNOWN_SERIES:
        return f"{kernel}-{MAINLINE_SERIES}"
    return kernel


def kernel_image(kernel: str) -> Path:
    return CACHE / f"linux-{with_series(kernel)}/vmlinux"


def modules_archive(kernel: str) -> Path:
    """The part of the initramfs that holds a kernel's modules, ours among them."""
    return BUILD / f"guest/modules-{with_series(kernel)}.cpio"


def vkms_archive(kernel: str) -> Path:
    return BUILD / f"guest/vkms-{with_series(kernel)}.cpio"


def shown(path: Path) -> str:
    """Return the path as a message should show it: relative, if it is under the current folder."""
    here = Path.cwd()
    return str(path.relative_to(here) if path.is_relative_to(here) else path)
