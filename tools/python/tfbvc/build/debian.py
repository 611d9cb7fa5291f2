# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian roots, and packages fetched from Debian."""

import re
import time
from collections.abc import Sequence
from pathlib import Path

from ..errors import Failure
from ..paths import BUILD_ROOT, CACHE
from . import files, host, sandbox
from .steps import Job, Step

STABLE = "trixie"
BACKPORTS = f"{STABLE}-backports"

_BASE = CACHE / "base-root"
_LISTS = CACHE / "apt-lists"
_LISTS_LIFETIME_SECONDS = 3600

_APT_CONF = """\
APT::Install-Recommends "false";
APT::Sandbox::User "root";
APT::Update::Error-Mode "any";
Acquire::Languages "none";
Acquire::https::CaInfo "/host/ca-certificates.crt";
Dpkg::Use-Pty "false";
"""

_DPKG_CONF = """\
force-unsafe-io
path-exclude=/usr/share/doc/*
path-exclude=/usr/share/info/*
path-exclude=/usr/share/locale/*
path-exclude=/usr/share/man/*
"""

_BUILD_PACKAGES = (
    # Any C program, and a kernel module
    "gcc libc6-dev make pkgconf xz-utils zstd libelf1t64 libdw1t64 kmod",
    # QEMU, its firmware and its window
    "dpkg-dev meson ninja-build python3-venv libglib2.0-dev libpixman-1-dev libpng-dev",
    "libgtk-3-dev libslirp-dev zlib1g-dev seabios qemu-system-data ipxe-qemu fonts-dejavu-core",
    # The guest, the tools and the tests
    "busybox-static e2fsprogs libdrm-dev edid-decode",
)


def _apt(job: Job, root: Path, *arguments: str, cwd: Path = CACHE) -> None:
    job.run(sandbox.as_installer(root, "apt-get", "-y", *arguments, cwd=cwd))


def _configure_apt(root: Path) -> None:
    settings = _APT_CONF + "\n".join(host.apt_settings()) + "\n"
    files.update(root / "etc/apt/apt.conf.d/90tfbvc", settings.encode())


def _refresh_lists(job: Job) -> None:
    """Mirrors drop old versions, so an old list would name files that are gone."""
    stamp = CACHE / "stamps/apt-lists"
    with job.lock(stamp.with_suffix(".lock")):
        _configure_apt(_BASE)
        if not stamp.exists() or time.time() - stamp.stat().st_mtime > _LISTS_LIFETIME_SECONDS:
            _apt(job, _BASE, "update")
            stamp.touch()


def _write_sources(root: Path) -> None:
    """Add sources and backports, from the mirror that mmdebstrap used."""
    sources = root / "etc/apt/sources.list"
    found = re.search(rf"(\S+) {STABLE} main", sources.read_text())
    if not found:
        raise Failure(f"{sources} names no mirror of {STABLE}")
    entries = (("deb", STABLE), ("deb-src", STABLE), ("deb", BACKPORTS))
    sources.write_text("".join(f"{kind} {found[1]} {suite} main\n" for kind, suite in entries))


def _bootstrap(job: Job) -> None:
    # mmdebstrap only downloads and unpacks: that needs no privilege.
    files.empty_folder(_BASE)
    mirror = host.debian_mirror()
    job.run(
        [
            *("mmdebstrap", "--mode=chrootless", "--variant=extract", "--verbose"),
            "--skip=check/chrootless,cleanup",
            *("--include=?essential", "--include=apt,mawk"),
            f"--keyring={host.KEYRING}",
            *(f"--aptopt={setting}" for setting in host.apt_settings()),
            *(STABLE, _BASE, *([mirror] if mirror else [])),
        ]
    )
    for name in sandbox.MOUNT_POINTS:
        (_BASE / name).mkdir()
    for leftover in (_BASE / "etc/apt/apt.conf.d").glob("*mmdebstrap"):
        leftover.unlink()
    files.remove(_LISTS)
    (_BASE / "var/lib/apt/lists").rename(_LISTS)
    (CACHE / "stamps/apt-lists").unlink(missing_ok=True)
    _write_sources(_BASE)
    files.update(_BASE / "etc/dpkg/dpkg.cfg.d/tfbvc", _DPKG_CONF.encode())
    (_BASE / "usr/bin/awk").symlink_to("mawk")
    sandbox.write_chown_filter()

    archives = "/var/cache/apt/archives"
    script = f"""
        dpkg --install --force-depends {archives}/base-passwd_*.deb
        dpkg --install --force-depends {archives}/*.deb
        rm {archives}/*.deb
    """
    job.run(sandbox.as_installer(_BASE, "sh", "-ec", script))


def copy_base(job: Job, root: Path) -> None:
    """Start a root as a copy of the minimal one."""
    files.remove(root)
    with job.lock(CACHE / "stamps/apt-lists.lock"):
        job.run(["cp", "-a", _BASE, root])


def install(job: Job, root: Path, packages: Sequence[str]) -> None:
    """Install lines of package names, after finishing an interrupted installation."""
    _refresh_lists(job)
    with job.lock(CACHE / f"stamps/{root.name}.dpkg.lock"):
        _configure_apt(root)
        # What dpkg cannot configure yet, apt completes.
        job.run(sandbox.as_installer(root, "sh", "-c", "dpkg --configure --pending || true"))
        _apt(job, root, "install", "--fix-broken", *" ".join(packages).split())
        _apt(job, root, "clean")


def dependencies(job: Job, package: str, suite: str) -> list[str]:
    """The names that a package depends on directly."""
    _refresh_lists(job)
    record = job.output(sandbox.as_installer(_BASE, "apt-cache", "show", f"{package}/{suite}"))
    line = re.search(r"^Depends: (.*)", record, re.MULTILINE)
    return [entry.split()[0] for entry in line[1].split(",")] if line else []


def unpack(job: Job, packages: Sequence[str], suite: str, folder: Path) -> None:
    """Extract packages into a folder, without installing them."""
    _refresh_lists(job)
    _apt(job, _BASE, "download", *(f"{package}/{suite}" for package in packages), cwd=folder)
    for package in sorted(folder.glob("*.deb")):
        job.run(sandbox.as_installer(_BASE, "dpkg-deb", "--extract", package, folder))
        package.unlink()


def download_source(job: Job, package: str, folder: Path) -> Path:
    """Fetch a source package, and return its .dsc file."""
    _refresh_lists(job)
    _apt(job, _BASE, "source", "--download-only", "--only-source", package, cwd=folder)
    return next(folder.glob("*.dsc"))


BASE_ROOT = Step(
    "base-root",
    f"bootstrapping Debian {STABLE}",
    _bootstrap,
    inputs=lambda: (STABLE, _DPKG_CONF),
    outputs=[_BASE, _LISTS],
    shared=True,
)

_EMPTY_BUILD_ROOT = Step(
    "build-root",
    "starting the build root",
    lambda job: copy_base(job, BUILD_ROOT),
    outputs=[BUILD_ROOT],
    uses=[BASE_ROOT],
    shared=True,
)


def build_root_packages(name: str, title: str, packages: Sequence[str]) -> Step:
    """A step that adds packages to the build root."""
    return Step(
        name,
        title,
        lambda job: install(job, BUILD_ROOT, packages),
        inputs=lambda: packages,
        uses=[_EMPTY_BUILD_ROOT],
        shared=True,
    )


TOOLCHAIN = build_root_packages("toolchain", "installing compilers and libraries", _BUILD_PACKAGES)
