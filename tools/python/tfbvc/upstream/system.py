# SPDX-License-Identifier: GPL-2.0-or-later
"""The root of Debian testing in which the tests are built and run, and the projects' sources."""

from pathlib import Path

from ..build import debian, disks, files
from ..build.sandbox import in_build_root
from ..build.steps import Job, Step
from ..paths import CACHE

HOME = CACHE / "upstream"
ROOT = HOME / "root"
TARBALLS = HOME / "tarballs"
DISK = HOME / "root.img"

_FREE_MIB = 1000

_SOURCES = ("kwin", "mutter")
_PACKAGES = (
    "ninja-build dbus-daemon libgl1-mesa-dri",
    "kwin-wayland breeze-cursor-theme",
    # The name of Mutter's package has a number that changes with each release.
    "?name(^mutter-[0-9]+-tests$) python3-dbus adwaita-icon-theme",
)


def _install(job: Job) -> None:
    files.empty_folder(TARBALLS)
    with debian.testing_root(job, ROOT) as apt:
        # These are the projects' own tarballs. Debian's patches change some of the tests.
        apt("source", "--download-only", "--tar-only", "--only-source", *_SOURCES, cwd=TARBALLS)
        apt("build-dep", "--arch-only", "--build-profiles=nocheck", "--only-source", *_SOURCES)
        apt("install", *" ".join(_PACKAGES).split())
    disks.forget_host(ROOT)


INSTALLED = Step(
    "upstream-root",
    f"installing Debian {debian.TESTING} with KWin and Mutter",
    _install,
    inputs=lambda: (debian.TESTING, _SOURCES, _PACKAGES),
    outputs=[ROOT, TARBALLS],
    uses=[debian.BASE_ROOT],
    shared=True,
)


def make_disk(job: Job, tree: Path, label: str, disk: Path) -> None:
    """Put a tree on a disk image, which the guest finds by its label."""
    used_mib = int(job.output(["du", "-sm", tree]).split()[0])
    with files.replacing(disk) as image:
        options = ("-q", "-t", "ext4", "-O", "^has_journal", "-L", label, "-d", tree)
        job.run(in_build_root("mke2fs", *options, image, f"{used_mib + _FREE_MIB}M"))


PACKED = Step(
    "upstream-disk",
    f"making a disk of Debian {debian.TESTING}",
    lambda job: make_disk(job, ROOT, "testing", DISK),
    outputs=[DISK],
    uses=[INSTALLED],
    after=[debian.TOOLCHAIN],
    shared=True,
)
