# SPDX-License-Identifier: GPL-2.0-or-later
"""The guest's disk images: a base image, and another for each set of packages that --with adds."""

import functools
import shutil
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import paths
from ..errors import Refusal
from . import debian, files
from .sandbox import as_installer, in_build_root
from .steps import Job, Step

_PACKAGES = ("udev kmod mount procps pciutils libdrm-tests drm-info zlib1g",)
_NAME = f"guest-{files.digest(_PACKAGES)[:8]}"
_ROOT = paths.CACHE / _NAME
_FREE_MIB = 3800
_DEBS = "debs"

# Debian stable's IGT package has no tests, so IGT comes from Debian testing. It needs testing's
# versions of the libraries that these source packages build.
_IGT_PACKAGE = "igt-gpu-tools-tests"
_IGT_SOURCES = ("intel-gpu-tools", "libdrm", "libxv", "pciutils")

_LIST_SUBTESTS = """
    cd /usr/libexec/igt-gpu-tools
    for program in $(grep -v TESTLIST test-list.txt); do
        test -x "$program" || continue
        subtests=$("./$program" --list-subtests) || subtests=
        test -n "$subtests" || echo "$program"
        for subtest in $subtests; do echo "$program@$subtest"; done
    done
"""


@dataclass(frozen=True)
class Disk:
    path: Path
    made: Step


def forget_host(root: Path) -> None:
    """Remove the network settings that came from the host: they may hold a proxy's password."""
    for name in ("etc/apt/apt.conf.d/90tfbvc", "etc/hosts", "etc/resolv.conf"):
        (root / name).unlink(missing_ok=True)


def _install_base(job: Job) -> None:
    debian.copy_base(job, _ROOT)
    debian.install(job, _ROOT, _PACKAGES)
    forget_host(_ROOT)


def _make_image(job: Job, root: Path, target: Path) -> None:
    used_mib = int(job.output(["du", "-sm", root]).split()[0])
    with files.replacing(target) as image:
        options = ("-q", "-t", "ext4", "-O", "^has_journal", "-d", root)
        job.run(in_build_root("mke2fs", *options, image, f"{used_mib + _FREE_MIB}M"))


def _catalogue(image: Path) -> Path:
    return image.with_suffix(".subtests")


def _copy_in(job: Job, debs: Sequence[Path], root: Path) -> list[str]:
    """Put .deb files where apt can read them, and return the names that it has for them there."""
    names = [f"/{_DEBS}/{number}.deb" for number in range(len(debs))]
    files.empty_folder(root / _DEBS)
    for deb, name in zip(debs, names, strict=True):
        shutil.copyfile(deb, root / name.lstrip("/"))
        check = 'dpkg-deb --info "$0" >/dev/null 2>&1 || echo bad'
        if job.output(as_installer(root, "sh", "-c", check, name)):
            raise Refusal(f"{deb} is not a Debian package")
    return names


def _extend(job: Job, names: frozenset[str], debs: Sequence[Path], target: Path) -> None:
    packages = sorted(names - {"igt"})
    debian.require_packages(job, packages)
    root = target.with_suffix("")
    files.remove(root)
    try:
        job.run(["cp", "-a", _ROOT, root])
        packages += _copy_in(job, debs, root)
        # A backport and a file both have a "/". Either can need other versions than stable's.
        solver = debian.OTHER_VERSIONS_IF_NEEDED if any("/" in name for name in packages) else ()
        if "igt" in names:
            wanted = [_IGT_PACKAGE, *packages]
            debian.install_from_testing(job, root, wanted, _IGT_SOURCES, solver)
            listing = job.output(as_installer(root, "sh", "-ec", _LIST_SUBTESTS))
            files.update(_catalogue(target), listing.encode())
        else:
            debian.install(job, root, packages, solver)
        files.remove(root / _DEBS)
        forget_host(root)
        _make_image(job, root, target)
    finally:
        files.remove(root)


_BASE_INSTALLED = Step(
    f"{_NAME}-root",
    "installing the guest's packages",
    _install_base,
    outputs=[_ROOT],
    uses=[debian.BASE_ROOT],
    shared=True,
)

_BASE_IMAGE = paths.CACHE / f"{_NAME}.img"

BASE = Disk(
    _BASE_IMAGE,
    Step(
        f"{_NAME}-disk",
        "making the guest's disk",
        lambda job: _make_image(job, _ROOT, _BASE_IMAGE),
        outputs=[_BASE_IMAGE],
        uses=[_BASE_INSTALLED],
        after=[debian.TOOLCHAIN],
        shared=True,
    ),
)


@functools.cache
def _extended(names: frozenset[str], debs: tuple[Path, ...]) -> Disk:
    name = f"guest-with-{files.digest(_NAME, sorted(names), *map(str, debs))[:12]}"
    path = paths.CACHE / f"{name}.img"
    step = Step(
        name,
        f"making a disk with {', '.join([*sorted(names), *(deb.name for deb in debs)])}",
        lambda job: _extend(job, names, debs, path),
        # When a package has been built again, its disk is made again under the same name.
        inputs=lambda: [{deb.name: deb} for deb in debs],
        outputs=[path, *([_catalogue(path)] if "igt" in names else [])],
        uses=[_BASE_INSTALLED],
        after=[debian.TOOLCHAIN],
        shared=True,
        optional="igt" in names,
    )
    return Disk(path, step)


def with_packages(packages: Iterable[str | Path]) -> Disk:
    """Return the base disk plus these Debian packages, each a name or the path of a .deb file.

    A name may end in "/" and a suite. The name "igt" stands for IGT's tests.
    """
    wanted = set(packages)
    debs = tuple(sorted(item for item in wanted if isinstance(item, Path)))
    return _extended(frozenset(item for item in wanted if isinstance(item, str)), debs)


IGT = with_packages(["igt"])
IGT_CATALOGUE = _catalogue(IGT.path)
"""The name of each of IGT's subtests, one a line."""
