# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian's QEMU source with our device added.

The cache holds one QEMU tree for all checkouts. To build, a checkout locks the tree, copies
its own files in, runs ninja and copies the result out. So only the device is ever recompiled.
"""

import json
import shlex
from pathlib import Path

from .. import paths
from ..trees import addition, contents
from . import debian, files, patches
from .sandbox import JOBS, in_build_root, inside
from .steps import Job, Step

_DOWNLOAD = paths.CACHE / "qemu-download"
SOURCE = paths.CACHE / "qemu"
_OBJECTS = SOURCE / "build"
TREE_LOCK = paths.CACHE / "stamps/qemu-tree.lock"

_CONFIGURE = """
    --target-list=x86_64-softmmu --without-default-features
    --without-default-devices --with-devices-x86_64=tfbvc
    --enable-tcg --enable-kvm --enable-pixman --enable-png --enable-vnc --enable-gtk
    --enable-virtfs --enable-attr --enable-slirp --enable-trace-backends=log --enable-werror
    --disable-docs --disable-download --disable-install-blobs --disable-debug-info --disable-fdt
"""

# Each device costs build time, so QEMU has only those of the launcher and of an ordinary PC,
# and the watchdog that virtme-ng always adds.
DEVICES = """
    TFBVC I440FX Q35 HPET VTD PCIE_PORT PCI_BRIDGE PVPANIC_ISA ISA_DEBUG
    VGA_PCI BOCHS_DISPLAY VIRTIO_GPU VIRTIO_VGA
    VIRTIO_PCI VIRTIO_BLK VIRTIO_SERIAL VIRTIO_9P VIRTIO_INPUT VIRTIO_NET VIRTIO_RNG VIRTIO_BALLOON
    E1000_PCI E1000E_PCI_EXPRESS USB_XHCI_PCI USB_HID WDT_IB6300ESB
"""


def _patches() -> files.Tree:
    return files.sources(paths.CHECKOUT / "tools/qemu-patches", ".")


def _download(job: Job) -> None:
    debian.download_source(job, "qemu", debian.STABLE, files.empty_folder(_DOWNLOAD))


def _unpack(job: Job) -> None:
    with job.lock(TREE_LOCK):
        files.remove(SOURCE)
        job.run(in_build_root("dpkg-source", "--no-copy", "-x", *_DOWNLOAD.glob("*.dsc"), SOURCE))
        for patch in _patches().values():
            patches.apply(job, patch, SOURCE)


def choose_devices(tree: Path, target: str, names: str) -> None:
    """Write the list of devices that configure's --with-devices-TARGET=tfbvc selects."""
    settings = "".join(f"CONFIG_{name}=y\n" for name in names.split())
    files.update(tree / f"configs/devices/{target}-softmmu/tfbvc.mak", settings.encode())


def _build(job: Job, target: str) -> None:
    """Add this checkout's device, and build the target. The caller holds TREE_LOCK."""
    addition.make(SOURCE, contents.qemu_device(), force=True)
    choose_devices(SOURCE, "x86_64", DEVICES)
    configured = _OBJECTS / "configured"
    if not configured.exists():
        files.empty_folder(_OBJECTS)
        job.run(in_build_root("../configure", *_CONFIGURE.split(), cwd=_OBJECTS))
        configured.touch()
    job.run(in_build_root("ninja", JOBS, target, cwd=_OBJECTS))


def _ninja(job: Job, target: str, result: Path) -> None:
    with job.lock(TREE_LOCK):
        _build(job, target)
        files.publish(_OBJECTS / target, result)


def _link_for_debugger(job: Job) -> None:
    """Repeat ninja's commands for our files and for the link, with -Og -g and new outputs."""
    folder = inside(files.empty_folder(paths.DEBUG_QEMU.parent))
    ours = "libcommon.a.p/hw_display_tfbvc_"
    with job.lock(TREE_LOCK):
        _build(job, paths.QEMU.name)
        listing = job.output(in_build_root("ninja", "-t", "compdb", "-x", cwd=_OBJECTS))
        commands = {entry["output"]: entry["command"] for entry in json.loads(listing)}
        for output in (*(name for name in commands if name.startswith(ours)), paths.QEMU.name):
            words = shlex.split(commands[output].replace(ours, f"{folder}/"))
            words = [f"{folder}/{word}" if word == paths.QEMU.name else word for word in words]
            job.run(in_build_root(*words, "-Og", "-g", "-Wno-error", cwd=_OBJECTS))


_DOWNLOADED = Step(
    "qemu-download",
    "fetching QEMU's source",
    _download,
    outputs=[_DOWNLOAD],
    uses=[debian.BASE_ROOT],
    shared=True,
)

UNPACKED = Step(
    "qemu-source",
    "unpacking QEMU's source",
    _unpack,
    inputs=lambda: (_CONFIGURE, _patches()),
    outputs=[SOURCE],
    uses=[_DOWNLOADED],
    after=[debian.TOOLCHAIN],
    shared=True,
)

EMULATOR = Step(
    "qemu",
    "compiling QEMU with our devices",
    lambda job: _ninja(job, "qemu-system-x86_64", paths.QEMU),
    inputs=lambda: (DEVICES, contents.device_files()),
    outputs=[paths.QEMU],
    uses=[UNPACKED],
)

QTEST = Step(
    "qtest",
    "compiling the device's tests",
    lambda job: _ninja(job, f"{contents.QTEST_FOLDER}/tfbvc-test", paths.QTEST),
    inputs=lambda: (contents.device_files(), contents.qtest_files()),
    outputs=[paths.QTEST],
    uses=[UNPACKED],
    after=[EMULATOR],
)

FOR_DEBUGGER = Step(
    "qemu-debug",
    "compiling the devices for the debugger",
    _link_for_debugger,
    outputs=[paths.DEBUG_QEMU],
    uses=[EMULATOR],
)
