# SPDX-License-Identifier: GPL-2.0-or-later
"""Finds out early whether the host lets bwrap do what the build needs, and if not, why."""

import subprocess
from pathlib import Path

from ..errors import Failure

_APPARMOR_SWITCH = Path("/proc/sys/kernel/apparmor_restrict_unprivileged_userns")
_BWRAP_PROFILE = Path("/etc/apparmor.d/bwrap-userns-restrict")
# Docker makes the first of these files, and Podman the second.
_CONTAINER_SIGNS = (Path("/.dockerenv"), Path("/run/.containerenv"))
_CONTAINER_OPTIONS = " ".join(
    f"--security-opt {name}=unconfined" for name in ("seccomp", "apparmor", "systempaths")
)

_SANDBOX = (
    *("bwrap", "--unshare-user", "--uid", "0", "--gid", "0", "--unshare-pid"),
    *("--ro-bind", "/", "/", "--dev", "/dev", "--proc", "/proc", "--tmpfs", "/tmp"),
)
# Installing packages needs a root user who can write where a file's mode forbids it, as the real
# root can. This command tries that in a folder of mode 0.
_USE_CAPABILITY = ("--cap-add", "ALL", "--perms", "0", "--dir", "/tmp/shut", "touch", "/tmp/shut/a")


def _complaint(*words: str) -> str:
    result = subprocess.run([*_SANDBOX, *words], capture_output=True, text=True, check=False)
    return (result.stderr.strip() or f"status {result.returncode}") if result.returncode else ""


def _remedy(has_namespace: bool) -> str:
    # A container sees its host's AppArmor switch, so test for a container first.
    if any(map(Path.exists, _CONTAINER_SIGNS)):
        return f"This is a container; with Docker, start it with {_CONTAINER_OPTIONS}"
    if has_namespace and _BWRAP_PROFILE.exists():
        return f"AppArmor's profile {_BWRAP_PROFILE} denies them; see Documentation/building.rst"
    if _APPARMOR_SWITCH.exists() and _APPARMOR_SWITCH.read_text().strip() == "1":
        return (
            "AppArmor restricts user namespaces; lift that with "
            f"'sudo sysctl kernel.{_APPARMOR_SWITCH.name}=0', or see Documentation/building.rst"
        )
    return "See Documentation/building.rst"


def require() -> None:
    if not (complaint := _complaint(*_USE_CAPABILITY)):
        return
    if basic_complaint := _complaint("true"):
        raise Failure(
            f"the build needs user namespaces, and got: {basic_complaint}\n{_remedy(False)}"
        )
    raise Failure(
        f"the build needs root's capabilities in its user namespace, and got: {complaint}\n"
        f"{_remedy(True)}"
    )
