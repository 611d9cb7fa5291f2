# SPDX-License-Identifier: GPL-2.0-or-later
"""Builds what a user of the packages has: a clean Debian host, and a guest's disk with DKMS."""

import os
from pathlib import Path

from tfbvc import paths
from tfbvc.build import debian, disks, files
from tfbvc.build.kernels import module_sources
from tfbvc.build.sandbox import as_installer, inside
from tfbvc.build.steps import Step
from tfbvc.package import deb

FOLDER = paths.BUILD / "installed"
HOST_ROOT = FOLDER / "host"
DISK = FOLDER / "disk.img"
BACKGROUND = "208040"
UID = 1000
ACCEL = os.environ.get("TFBVC_ACCEL", "")

NETWORK = ["--share-net"]
for name in ("/etc/resolv.conf", "/etc/hosts", "/etc/ssl/certs/ca-certificates.crt"):
    NETWORK += ["--ro-bind-try", name, name]

DKMS_PACKAGE, *HOST_PACKAGES = map(inside, deb.PACKAGES)
DISK_PACKAGES = (
    "linux-image-amd64 linux-headers-amd64 systemd-sysv udev weston seatd",
    "plymouth plymouth-themes",
    "grub-common grub-pc-bin grub-efi-amd64-bin mtools fdisk e2fsprogs",
)
LIBVIRT = ("ovmf qemu-system-x86 libvirt-daemon libvirt-daemon-driver-qemu libvirt-clients",)
VIRTME = ("virtme-ng linux-image-amd64 busybox-static udev kmod libdrm-tests",)
MAKE_DISK = Path(__file__).resolve().with_name("make-disk")


def _install_host(job):
    FOLDER.mkdir(exist_ok=True)
    debian.copy_base(job, HOST_ROOT)
    debian.install(job, HOST_ROOT, [*HOST_PACKAGES, "passwd ca-certificates"])
    job.run(as_installer(HOST_ROOT, "sh", "-c", f"id user || useradd --uid {UID} user"))


def _make_disk(job):
    FOLDER.mkdir(exist_ok=True)
    root = FOLDER / "guest"
    debian.copy_base(job, root)
    debian.install(job, root, [*DISK_PACKAGES, DKMS_PACKAGE])
    disks.forget_host(root)
    with files.replacing(DISK) as image:
        job.run(as_installer(root, MAKE_DISK, root, image, BACKGROUND))
    files.remove(root)


def _disk_inputs():
    packaging = files.sources(paths.CHECKOUT, "tools/packaging")
    return module_sources(), packaging, DISK_PACKAGES, MAKE_DISK.read_text()


HOST = Step(
    "installed-host",
    "installing our packages in a clean root",
    _install_host,
    outputs=[HOST_ROOT],
    uses=[deb.BUILT, debian.BASE_ROOT],
)
WITH_LIBVIRT = Step(
    "installed-libvirt",
    "adding libvirt and OVMF",
    lambda job: debian.install(job, HOST_ROOT, LIBVIRT),
    inputs=lambda: LIBVIRT,
    uses=[HOST],
)
WITH_VIRTME = Step(
    "installed-virtme",
    "adding virtme-ng and a kernel",
    lambda job: debian.install(job, HOST_ROOT, VIRTME),
    inputs=lambda: VIRTME,
    uses=[HOST],
)
GUEST = Step(
    "installed-guest",
    "making a disk with the DKMS package",
    _make_disk,
    inputs=_disk_inputs,
    outputs=[DISK],
    after=[deb.BUILT],
)


def on_clean_host(folder, script, has_network=False):
    """Return a command that runs the script on the clean host, with `folder` mounted at /mnt.

    The script runs as an ordinary user, with no checkout and no cache.
    """
    return [
        *("bwrap", "--unshare-all", "--uid", str(UID), "--gid", str(UID), "--die-with-parent"),
        *("--ro-bind", HOST_ROOT, "/", "--dev", "/dev", "--proc", "/proc"),
        *("--tmpfs", "/tmp", "--tmpfs", "/var/tmp", "--tmpfs", "/home", "--dir", "/home/user"),
        *("--bind", folder, "/mnt", "--chdir", "/mnt", "--ro-bind", "/sys", "/sys"),
        # The launcher's own sandbox can mount a /proc only where one with nothing hidden exists.
        *("--bind", "/proc", "/home/proc"),
        *(NETWORK if has_network else ()),
        *(("--dev-bind", "/dev/kvm", "/dev/kvm") if ACCEL == "kvm" else ()),
        *("env", "-i", "PATH=/usr/bin", "HOME=/home/user", f"TFBVC_ACCEL={ACCEL}"),
        *("sh", "-ec", script),
    ]
