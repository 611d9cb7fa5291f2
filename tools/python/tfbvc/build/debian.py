# SPDX-License-Identifier: GPL-2.0-or-later
"""Makes Debian roots (whole Debian file trees) in the cache, and fetches packages from Debian.

The base root is a minimal system. The build root and the guest's disks start as copies of it.
"""

import re
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ..errors import Failure, Refusal
from ..paths import BUILD_ROOT, CACHE
from . import files, host, sandbox
from .steps import Job, Step

STABLE = "trixie"
BACKPORTS = f"{STABLE}-backports"
TESTING = "forky"
# Debian signs a release with the previous release's key too.
_OLD_STABLE = "bookworm"

OTHER_VERSIONS_IF_NEEDED = ("--solver=3.0", "--no-strict-pinning", "--allow-downgrades")
"""These options let apt take a dependency from backports, and replace a package by an older one."""

_BASE = CACHE / "base-root"
_SOURCES = _BASE / "etc/apt/sources.list"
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
    "busybox-static e2fsprogs libdrm-dev libx11-dev edid-decode",
)


def _apt(job: Job, root: Path, *arguments: str, cwd: Path = CACHE) -> None:
    job.run(sandbox.as_installer(root, "apt-get", "-y", *arguments, cwd=cwd))


def _configure_apt(root: Path) -> None:
    settings = _APT_CONF + "\n".join(host.apt_settings()) + "\n"
    files.update(root / "etc/apt/apt.conf.d/90tfbvc", settings.encode())


def _refresh_lists(job: Job) -> None:
    """Run apt-get update if the package lists are over an hour old.

    Mirrors drop old versions, so a stale list would name files that are gone.
    """
    stamp = CACHE / "stamps/apt-lists"
    with job.lock(stamp.with_suffix(".lock")):
        _configure_apt(_BASE)
        if not stamp.exists() or time.time() - stamp.stat().st_mtime > _LISTS_LIFETIME_SECONDS:
            _apt(job, _BASE, "update")
            stamp.touch()


def _make_plain(job: Job, root: Path) -> None:
    """Let the owner read every file, and leave no set-user-ID program in the cache."""
    job.run(["chmod", "-R", "u+r,ug-s", root])


def _mirror() -> str:
    """Return the mirror that the bootstrap tool used, which may have been the tool's default."""
    found = re.search(rf"(\S+) {STABLE} main", _SOURCES.read_text())
    if not found:
        raise Failure(f"{_SOURCES} names no mirror of {STABLE}")
    return found[1]


def _extend_sources() -> None:
    """Add backports to apt's sources.

    The bootstrap tool's lines stay, but lose their [options], which name a keyring on the host.
    """
    kept = re.sub(r"\[.*?\] ", "", _SOURCES.read_text()).splitlines()
    _SOURCES.write_text("\n".join([*kept, f"deb {_mirror()} {BACKPORTS} main"]) + "\n")


def _unpack_with_mmdebstrap(job: Job, mirror: Sequence[str]) -> None:
    job.run(
        [
            *("mmdebstrap", "--mode=chrootless", "--variant=extract", "--verbose"),
            "--skip=check/chrootless,cleanup",
            *("--include=?essential", "--include=apt,mawk"),
            f"--keyring={host.KEYRING}",
            *(f"--aptopt={setting}" for setting in host.apt_settings()),
            *(STABLE, str(_BASE), *mirror),
        ]
    )
    for leftover in (_BASE / "etc/apt/apt.conf.d").glob("*mmdebstrap"):
        leftover.unlink()


def _unpack_with_debootstrap(job: Job, mirror: Sequence[str]) -> None:
    """Run debootstrap in a sandbox: it must be root, and cannot work in a path with a space."""
    options = ("--foreign", "--arch=amd64", "--variant=minbase", f"--keyring={host.KEYRING}")
    job.run(sandbox.as_root_on_host(_BASE, "debootstrap", *options, STABLE, "/tmp/root", *mirror))
    used = (_BASE / "debootstrap/mirror").read_text().strip()
    _SOURCES.write_text(f"deb {used} {STABLE} main\n")
    files.remove(_BASE / "debootstrap")


def _bootstrap(job: Job) -> None:
    host.require_debian_key(STABLE, _OLD_STABLE)
    # Both tools only download and unpack here, which needs no privilege. dpkg then installs the
    # packages inside the sandbox.
    files.empty_folder(_BASE)
    sandbox.write_chown_filter()
    mirror = host.debian_mirror()
    unpack = _unpack_with_mmdebstrap if host.has_apt() else _unpack_with_debootstrap
    unpack(job, [mirror] if mirror else [])
    for name in sandbox.MOUNT_POINTS:
        (_BASE / name).mkdir()
    files.remove(_LISTS)
    (_BASE / "var/lib/apt/lists").rename(_LISTS)
    (CACHE / "stamps/apt-lists").unlink(missing_ok=True)
    _extend_sources()
    files.update(_BASE / "etc/dpkg/dpkg.cfg.d/tfbvc", _DPKG_CONF.encode())
    (_BASE / "usr/bin/awk").symlink_to("mawk")

    archives = "/var/cache/apt/archives"
    script = f"""
        dpkg --install --force-depends {archives}/base-passwd_*.deb
        dpkg --install --force-depends {archives}/*.deb
        rm {archives}/*.deb
    """
    job.run(sandbox.as_installer(_BASE, "sh", "-ec", script))
    _make_plain(job, _BASE)


def copy_base(job: Job, root: Path) -> None:
    """Start a root as a copy of the base root."""
    files.remove(root)
    with job.lock(CACHE / "stamps/apt-lists.lock"):
        job.run(["cp", "-a", _BASE, root])


def install(job: Job, root: Path, packages: Sequence[str], options: Sequence[str] = ()) -> None:
    """Install packages in a root, after finishing any installation that was interrupted.

    Each item of `packages` may hold several names, separated by spaces.
    """
    _refresh_lists(job)
    with job.lock(CACHE / f"stamps/{root.name}.dpkg.lock"):
        _configure_apt(root)
        # dpkg may fail here for lack of a dependency. apt's --fix-broken then completes the job.
        job.run(sandbox.as_installer(root, "sh", "-c", "dpkg --configure --pending || true"))
        _apt(job, root, *options, "install", "--fix-broken", *" ".join(packages).split())
        _apt(job, root, "clean")
        _make_plain(job, root)


def install_from_testing(
    job: Job, root: Path, packages: Sequence[str], sources: Sequence[str], options: Sequence[str]
) -> None:
    """Install packages, and take from Debian testing whatever is built from `sources`."""
    _refresh_lists(job)
    pins = {"*": 50, " ".join(f"src:{name}" for name in sources): 900}
    (root / "etc/apt/preferences.d/testing").write_text(
        "".join(
            f"Package: {names}\nPin: release n={TESTING}\nPin-Priority: {priority}\n\n"
            for names, priority in pins.items()
        )
    )
    (root / "etc/apt/sources.list.d/testing.list").write_text(f"deb {_mirror()} {TESTING} main\n")
    # All roots share one set of package lists, which must not include testing. This root therefore
    # works on a copy.
    lists = root / "lists"
    with job.lock(CACHE / "stamps/apt-lists.lock"):
        job.run(["cp", "-a", _LISTS, lists])
    apart = ["-oDir::State::Lists=/lists"]
    _configure_apt(root)
    _apt(job, root, *apart, "update")
    install(job, root, packages, [*apart, *options])
    files.remove(lists)


@contextmanager
def testing_root(job: Job, root: Path) -> Iterator[Callable[..., None]]:
    """Make a root that is all Debian testing, and yield a function that runs apt-get in it.

    Every call sees the same package lists, so a source package has the version of its binaries.
    """
    copy_base(job, root)
    sources = "".join(f"{kind} {_mirror()} {TESTING} main\n" for kind in ("deb", "deb-src"))
    (root / "etc/apt/sources.list").write_text(sources)
    lists = files.empty_folder(root / "lists")
    _configure_apt(root)

    def apt(*arguments: str, cwd: Path = CACHE) -> None:
        _apt(job, root, "-oDir::State::Lists=/lists", *arguments, cwd=cwd)

    apt("update")
    apt("dist-upgrade")
    yield apt
    apt("clean")
    files.remove(lists)
    _make_plain(job, root)


def package_names(job: Job, prefix: str) -> list[str]:
    """The packages of stable and its backports whose names begin with the prefix."""
    _refresh_lists(job)
    return job.output(sandbox.as_installer(_BASE, "apt-cache", "pkgnames", prefix)).split()


def _versions(job: Job, name: str) -> str:
    """Return apt's table of a package's versions, in which each suite is followed by "/"."""
    return job.output(sandbox.as_installer(_BASE, "apt-cache", "madison", name))


def require_packages(job: Job, packages: Sequence[str]) -> None:
    """Refuse a name that is not a package, or in NAME/SUITE not one of that suite.

    apt would take an unknown name for a regular expression or, if it ends in "-", for a request to
    remove a package.
    """
    if not packages:
        return
    _refresh_lists(job)
    listing = job.output(sandbox.as_installer(_BASE, "apt-cache", "--all-names", "pkgnames"))
    known = set(listing.split())
    for name, _, suite in (package.partition("/") for package in sorted(packages)):
        if name not in known or (suite and f" {suite}/" not in _versions(job, name)):
            raise Refusal(f"Debian {suite or STABLE} has no package '{name}'")


def dependencies(job: Job, package: str, suite: str) -> list[str]:
    """Return the names of the packages that `package` depends on directly."""
    _refresh_lists(job)
    record = job.output(sandbox.as_installer(_BASE, "apt-cache", "show", f"{package}/{suite}"))
    line = re.search(r"^Depends: (.*)", record, re.MULTILINE)
    return [entry.split()[0] for entry in line[1].split(",")] if line else []


def _extract(job: Job, folder: Path) -> None:
    for package in sorted(folder.glob("*.deb")):
        job.run(sandbox.as_installer(_BASE, "dpkg-deb", "--extract", package, folder))
        package.unlink()


def unpack(job: Job, packages: Sequence[str], suite: str, folder: Path) -> None:
    """Extract packages into a folder, without installing them."""
    _refresh_lists(job)
    _apt(job, _BASE, "download", *(f"{package}/{suite}" for package in packages), cwd=folder)
    _extract(job, folder)


@contextmanager
def _lists_apart(job: Job, kind: str, suite: str, folder: Path) -> Iterator[Sequence[str]]:
    """Yield options that point apt at one suite, with package lists that no root shares."""
    _refresh_lists(job)
    sources, lists = folder / "sources.list", files.empty_folder(folder / "lists")
    sources.write_text(f"{kind} {_mirror()} {suite} main\n")
    apart = (
        f"-oDir::Etc::SourceList={sandbox.inside(sources)}",
        f"-oDir::State::Lists={sandbox.inside(lists)}",
        "-oDir::Cache=/tmp",
    )
    _apt(job, _BASE, *apart, "update")
    yield apart
    files.remove(lists)


def unpack_testing(job: Job, packages: Sequence[str], folder: Path) -> None:
    """Extract packages of Debian testing into a folder, without installing them."""
    with _lists_apart(job, "deb", TESTING, folder) as apart:
        _apt(job, _BASE, *apart, "download", *packages, cwd=folder)
    _extract(job, folder)


def download_source(job: Job, package: str, suite: str, folder: Path) -> Path:
    """Fetch a source package, and return its .dsc file."""
    with _lists_apart(job, "deb-src", suite, folder) as apart:
        _apt(job, _BASE, *apart, "source", "--download-only", "--only-source", package, cwd=folder)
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
