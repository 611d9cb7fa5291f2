# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian's QEMU source with our device added.

The cache holds one tree. A checkout locks it, copies its own files in, runs
ninja and copies the result out, so checkouts share all that they have in common.
"""

from pathlib import Path

from .. import paths
from . import debian, files
from .sandbox import JOBS, in_build_root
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

# Enough for the launcher and for an ordinary PC guest; each device costs build time.
_DEVICES = """
    TFBVC I440FX Q35 HPET VTD PCIE_PORT PCI_BRIDGE PVPANIC_ISA ISA_DEBUG
    VGA_PCI BOCHS_DISPLAY VIRTIO_GPU VIRTIO_VGA
    VIRTIO_PCI VIRTIO_BLK VIRTIO_SERIAL VIRTIO_9P VIRTIO_INPUT VIRTIO_NET VIRTIO_RNG VIRTIO_BALLOON
    E1000_PCI E1000E_PCI_EXPRESS USB_XHCI_PCI USB_HID
"""

# File, the text to follow (or none, for the end), and the line to add.
_HOOKS = (
    ("hw/display/Kconfig", "", "source tfbvc/Kconfig\n"),
    ("hw/display/meson.build", "", "subdir('tfbvc')\n"),
    ("meson.build", "    'hw/display',\n", "    'hw/display/tfbvc',\n"),
    ("tests/qtest/meson.build", "", "subdir('tfbvc')\n"),
)


def _device_files() -> files.Tree:
    own = files.sources(paths.CHECKOUT / "qemu-device", ".")
    headers = sorted(paths.CHECKOUT.glob("drivers/gpu/drm/tfbvc/*_regs.h"))
    return {
        **{name: path for name, path in own.items() if not name.startswith("qtest/")},
        **{f"regs/{header.name}": header for header in headers},
    }


def _patches() -> files.Tree:
    return files.sources(paths.CHECKOUT / "tools/qemu-patches", ".")


def _qtest_files() -> files.Tree:
    return files.sources(paths.CHECKOUT / "qemu-device/qtest", ".")


def _copy_in() -> None:
    files.mirror(_device_files(), SOURCE / "hw/display/tfbvc")
    tests = _qtest_files()
    folder = SOURCE / "tests/qtest/tfbvc"
    files.mirror(tests, folder, keep=("meson.build",))
    units = [name for name in tests if name.endswith(".c")]
    rule = f"executable('tfbvc-test', files({units}), dependencies: [qemuutil, qos, zlib])\n"
    files.update(folder / "meson.build", rule.encode() if units else b"")


def _download(job: Job) -> None:
    debian.download_source(job, "qemu", files.empty_folder(_DOWNLOAD))


def _unpack(job: Job) -> None:
    with job.lock(TREE_LOCK):
        files.remove(SOURCE)
        job.run(in_build_root("dpkg-source", "--no-copy", "-x", *_DOWNLOAD.glob("*.dsc"), SOURCE))
        for patch in _patches().values():
            # Debian's next update may mend the same lines, and must not break the build.
            script = 'if patch -fp1 --dry-run <"$0"; then patch -fp1 <"$0"; fi'
            job.run(in_build_root("sh", "-c", script, patch, cwd=SOURCE))
        for name, anchor, line in _HOOKS:
            text = (SOURCE / name).read_text()
            text = text.replace(anchor, anchor + line, 1) if anchor else text + line
            files.update(SOURCE / name, text.encode())


def _ninja(job: Job, target: str, result: Path) -> None:
    with job.lock(TREE_LOCK):
        _copy_in()
        devices = "".join(f"CONFIG_{name}=y\n" for name in _DEVICES.split())
        files.update(SOURCE / "configs/devices/x86_64-softmmu/tfbvc.mak", devices.encode())
        configured = _OBJECTS / "configured"
        if not configured.exists():
            files.empty_folder(_OBJECTS)
            job.run(in_build_root("../configure", *_CONFIGURE.split(), cwd=_OBJECTS))
            configured.touch()
        job.run(in_build_root("ninja", JOBS, target, cwd=_OBJECTS))
        files.publish(_OBJECTS / target, result)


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
    inputs=lambda: (_HOOKS, _CONFIGURE, _patches()),
    outputs=[SOURCE],
    uses=[_DOWNLOADED],
    after=[debian.TOOLCHAIN],
    shared=True,
)

EMULATOR = Step(
    "qemu",
    "compiling QEMU with our devices",
    lambda job: _ninja(job, "qemu-system-x86_64", paths.QEMU),
    inputs=lambda: (_DEVICES, _device_files()),
    outputs=[paths.QEMU],
    uses=[UNPACKED],
)

QTEST = Step(
    "qtest",
    "compiling the device's tests",
    lambda job: _ninja(job, "tests/qtest/tfbvc/tfbvc-test", paths.QTEST),
    inputs=lambda: (_device_files(), _qtest_files()),
    outputs=[paths.QTEST],
    uses=[UNPACKED],
    after=[EMULATOR],
)
