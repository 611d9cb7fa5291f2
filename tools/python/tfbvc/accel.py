# SPDX-License-Identifier: GPL-2.0-or-later
"""Chooses QEMU's accelerator: KVM where it works, and else TCG, which emulates the CPU."""

import errno
import fcntl
import os
import re
from dataclasses import dataclass
from pathlib import Path

from . import streams
from .errors import Failure

VARIABLE = "TFBVC_ACCEL"
NAMES = ("kvm", "tcg")

_KVM = Path("/dev/kvm")
_CPUINFO = Path("/proc/cpuinfo")
_KVM_CREATE_VM = 0xAE01
_REMEDIES = {
    errno.ENOENT: "load the module kvm_intel or kvm_amd, or give this container the device",
    errno.EACCES: "join the group kvm, and log in again",
    errno.EBUSY: "stop the other hypervisor that is running, such as VirtualBox",
}


@dataclass(frozen=True)
class _Obstacle:
    cause: str
    remedy: str | None = None
    """What the user can do about it, if anything."""

    def __str__(self) -> str:
        return f"{self.cause}; {self.remedy}" if self.remedy else self.cause


def _kvm_obstacle() -> _Obstacle | None:
    # In some virtual machines KVM can create a VM, but then cannot run it. The CPUs of those
    # machines lack both flags.
    if not re.search(r"\b(vmx|svm)\b", _CPUINFO.read_text()):
        return _Obstacle("this CPU has neither vmx nor svm")
    try:
        with _KVM.open("r+b", buffering=0) as kvm:
            os.close(fcntl.ioctl(kvm, _KVM_CREATE_VM, 0))
    except OSError as error:
        step = "does not open" if error.filename else "cannot create a VM"
        return _Obstacle(f"{_KVM} {step} ({error.strerror})", _REMEDIES.get(error.errno or 0))
    return None


def forced() -> str | None:
    """Return the accelerator that TFBVC_ACCEL names, or None if the variable is unset."""
    name = os.environ.get(VARIABLE)
    if name and name not in NAMES:
        raise Failure(f"{VARIABLE} must be kvm or tcg, not {name!r}")
    return name or None


def choose(wanted: str | None = None) -> str:
    """Return "kvm" or "tcg". `wanted` comes from an option, and overrides TFBVC_ACCEL."""
    wanted = wanted or forced()
    obstacle = None if wanted == "tcg" else _kvm_obstacle()
    if not obstacle:
        return wanted or "kvm"
    if wanted:
        raise Failure(f"cannot use KVM: {obstacle}")
    if obstacle.remedy:
        streams.say(f"tfbvc: running slowly, without KVM: {obstacle} (or set {VARIABLE}=tcg)")
    return "tcg"


def choose_for_children() -> None:
    """Choose for all the launchers that this process starts, so that a hint is printed once."""
    os.environ[VARIABLE] = choose()
