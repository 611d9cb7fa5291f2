# SPDX-License-Identifier: GPL-2.0-or-later
"""virtme-ng as Debian ships it, with Debian's QEMU and the series of our lts kernel."""

import os

from ..build import debian
from ..build.steps import Command, Job, Step
from ..paths import CACHE

_ROOT = CACHE / "virtme-root"
_PACKAGES = ("virtme-ng qemu-system-x86 linux-image-amd64 busybox-static udev kmod",)


def _install(job: Job) -> None:
    debian.copy_base(job, _ROOT)
    debian.install(job, _ROOT, _PACKAGES)


INSTALLED = Step(
    "virtme-root",
    "installing virtme-ng",
    _install,
    inputs=lambda: _PACKAGES,
    outputs=[_ROOT],
    uses=[debian.BASE_ROOT],
    shared=True,
)


def command(program: str) -> Command:
    """Runs `program` in a guest, under KVM only if our own guests have that too."""
    has_kvm = os.environ.get("TFBVC_ACCEL") == "kvm"
    return [
        *("bwrap", "--unshare-all", "--uid", "0", "--gid", "0", "--die-with-parent"),
        *("--ro-bind", _ROOT, "/", "--dev", "/dev", "--proc", "/proc", "--ro-bind", "/sys", "/sys"),
        *("--tmpfs", "/tmp", "--tmpfs", "/root", "--chdir", "/"),
        *(("--dev-bind", "/dev/kvm", "/dev/kvm") if has_kvm else ()),
        *("env", "-i", "PATH=/usr/sbin:/usr/bin", "HOME=/root"),
        *("sh", "-c", 'vng --run /boot/vmlinuz-* --exec "$0"', program),
    ]
