# SPDX-License-Identifier: GPL-2.0-or-later
"""Makes the bwrap command lines that run a program inside one of the cache's Debian roots.

The user appears as root there, and owns every file. The checkout is always /src and the cache is
always /cache, so no build tool meets a space in a path.
"""

import os
import struct
from collections.abc import Mapping
from pathlib import Path

from ..paths import BUILD_ROOT, CACHE, CHECKOUT
from . import files
from .steps import Command

CPUS = len(os.sched_getaffinity(0))
JOBS = f"-j{CPUS}"
MOUNT_POINTS = ("src", "cache", "host")

_FILTER = CACHE / "ignore-chown.bpf"
# bwrap reads a seccomp filter only from a descriptor, so a shell opens the file as number 9.
_WITH_FILTER: Command = ("sh", "-c", 'exec "$@" 9<"$0"', _FILTER)

_PROXY_VARIABLES = ("http_proxy", "https_proxy", "no_proxy")
_HOST_NETWORK_FILES = ("/etc/resolv.conf", "/etc/hosts")
_HOST_APT_FILES = {
    "/etc/ssl/certs/ca-certificates.crt": "/host/ca-certificates.crt",
    "/etc/apt/auth.conf.d": "/etc/apt/auth.conf.d",
}


def inside(path: Path) -> str:
    """The name that a file of the checkout or the cache has in the sandbox."""
    if path.is_relative_to(CACHE):
        return str("/cache" / path.relative_to(CACHE))
    return str("/src" / path.relative_to(CHECKOUT))


def _bwrap(
    options: Command, command: Command, cwd: Path, env: Mapping[str, str]
) -> list[str | Path]:
    variables = {"PATH": "/usr/sbin:/usr/bin", "HOME": "/tmp", "LANG": "C.UTF-8", **env}
    return [
        *("bwrap", "--unshare-user", "--uid", "0", "--gid", "0"),
        *("--unshare-pid", "--die-with-parent"),
        *options,
        *("--dev", "/dev", "--proc", "/proc"),
        *("--perms", "1777", "--tmpfs", "/tmp", "--perms", "1777", "--tmpfs", "/var/tmp"),
        *("--bind", CHECKOUT, "/src", "--bind", CACHE, "/cache", "--chdir", inside(cwd)),
        *("/usr/bin/env", "-i", *(f"{name}={value}" for name, value in variables.items())),
        *(inside(word) if isinstance(word, Path) else word for word in command),
    ]


def in_root(
    root: Path, *command: str | Path, cwd: Path = CHECKOUT, env: Mapping[str, str] | None = None
) -> Command:
    """Return a command that runs in a root, which is read-only. Each Path goes through inside()."""
    return _bwrap(("--ro-bind", root, "/"), command, cwd, env or {})


def in_build_root(
    *command: str | Path, cwd: Path = CHECKOUT, env: Mapping[str, str] | None = None
) -> Command:
    return in_root(BUILD_ROOT, *command, cwd=cwd, env=env)


def as_installer(root: Path, *command: str | Path, cwd: Path = CHECKOUT) -> Command:
    """Return a command that runs apt or dpkg in a root, with the host's network settings."""
    options: list[str | Path] = ["--bind", root, "/", "--cap-add", "ALL", "--seccomp", "9"]
    options += ["--bind", CACHE / "apt-lists", "/var/lib/apt/lists"]
    for name in _HOST_NETWORK_FILES:
        options += ["--ro-bind-try", name, name]
    for name, target in _HOST_APT_FILES.items():
        options += ["--ro-bind-try", name, target]
    env = {name: os.environ[name] for name in _PROXY_VARIABLES if name in os.environ}
    env["DEBIAN_FRONTEND"] = "noninteractive"
    return [*_WITH_FILTER, *_bwrap(options, command, cwd, env)]


def as_root_on_host(folder: Path, *command: str) -> Command:
    """Return a command that runs a host program as root, with `folder` mounted at /tmp/root.

    The rest of the host's file system is read-only.
    """
    return [
        *_WITH_FILTER,
        *("bwrap", "--unshare-user", "--uid", "0", "--gid", "0", "--die-with-parent"),
        *("--seccomp", "9", "--ro-bind", "/", "/", "--dev", "/dev", "--tmpfs", "/tmp"),
        # With container=lxc, debootstrap does not try to make device nodes.
        *("--bind", str(folder), "/tmp/root", "--chdir", "/", "--setenv", "container", "lxc"),
        *command,
    ]


def write_chown_filter() -> None:
    """Write the seccomp program under which chown succeeds and does nothing.

    Packages give their files to users and groups that do not exist in a namespace with one user.
    Ignoring chown needs neither subordinate IDs nor fakeroot, and it leaves a tree that the user
    can delete.
    """
    load_word, jump_if_equal, give = 0x20, 0x15, 0x06
    allow, succeed = 0x7FFF0000, 0x00050000  # SECCOMP_RET_ALLOW, SECCOMP_RET_ERRNO | 0
    calls = (92, 93, 94, 260)  # chown, fchown, lchown and fchownat on x86-64
    program = [
        (load_word, 0, 0, 0),
        *((jump_if_equal, len(calls) - i, 0, call) for i, call in enumerate(calls)),
        (give, 0, 0, allow),
        (give, 0, 0, succeed),
    ]
    files.update(_FILTER, b"".join(struct.pack("HBBI", *insn) for insn in program))
