# SPDX-License-Identifier: GPL-2.0-or-later
"""What the build needs from the host, and the apt settings that it inherits."""

import os
import platform
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from .. import paths
from ..errors import Failure, Refusal
from . import cache, namespaces

KEYRING = Path("/usr/share/keyrings/debian-archive-keyring.gpg")

_WITHOUT_APT = ("debootstrap", "gpgv", "wget", "perl", "ar", "xz")
_INHERITED = re.compile(
    r"Acquire::(https?::|Check-Valid-Until |Check-Date |Retries |ForceIPv[46] )", re.IGNORECASE
)


def has_apt() -> bool:
    return bool(shutil.which("apt-get"))


def _output(*command: str) -> str:
    if not shutil.which(command[0]):
        return ""
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


def apt_settings() -> list[str]:
    """The lines of the host's apt configuration that say how to reach a mirror."""
    return [line for line in _output("apt-config", "dump").splitlines() if _INHERITED.match(line)]


def debian_mirror() -> str | None:
    """TFBVC_MIRROR, or else the host's own Debian mirror if it has one."""
    if chosen := os.environ.get("TFBVC_MIRROR"):
        return chosen
    listed = _output("apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian")
    return next((uri for uri in listed.split() if re.match("https?://", uri)), None)


def _missing_packages() -> list[str]:
    present = {
        "bubblewrap": shutil.which("bwrap"),
        # mmdebstrap is faster than debootstrap, but needs apt on the host.
        **{name: shutil.which(name) for name in (["mmdebstrap"] if has_apt() else _WITHOUT_APT)},
        "debian-archive-keyring": KEYRING.exists(),
    }
    return [package for package, found in present.items() if not found]


def _install(packages: list[str]) -> None:
    names = " ".join(packages)
    sudo = [] if os.geteuid() == 0 else ["sudo"]
    if not all(map(shutil.which, [*sudo, "apt-get"])):
        raise Failure(f"install these with your package manager, then run make again: {names}")
    # Another make may be installing the same packages now, so wait for dpkg's lock.
    apt = [*sudo, "apt-get", "-qq", "-o", "DPkg::Lock::Timeout=300"]
    install = [*apt, "install", "-y", "--no-install-recommends", *packages]
    print(f"Installing on this machine: {names}\n  {shlex.join(install)}", flush=True)
    # The update fails if any of the host's sources is unreachable. The installation may still work,
    # so that failure is ignored.
    subprocess.run([*apt, "update"], stdout=sys.stderr, check=False)
    if subprocess.run(install, stdout=sys.stderr, check=False).returncode:
        raise Failure(f"could not install {names}; install them, then run make again")


def require_debian_key(*releases: str) -> None:
    """Refuse a keyring that has a key for none of these releases.

    A key's user ID names its release, as in "(13/trixie)".
    """
    keyring = KEYRING.read_bytes()
    if not any(f"/{release})".encode() in keyring for release in releases):
        raise Refusal(
            f"{KEYRING} is too old to verify Debian {releases[0]}; install a "
            "debian-archive-keyring of 2023 or later, such as Debian stable's own package"
        )


def prepare() -> None:
    """Install what is missing, and refuse a host on which the build cannot work."""
    if platform.machine() != "x86_64":
        raise Failure(f"the build needs an x86-64 host, and this is {platform.machine()}")
    paths.require_series()
    cache.create()
    if missing := _missing_packages():
        _install(missing)
    namespaces.require()
