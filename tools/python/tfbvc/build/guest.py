# SPDX-License-Identifier: GPL-2.0-or-later
"""The guest: a disk that holds only Debian, and archives that hold the rest.

The launcher joins the archives into an initramfs, whose /overlay is copied
over the disk at boot. So no edit and no change of kernel rebuilds the disk.
"""

import lzma
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from .. import cpio, paths
from ..errors import Failure
from . import disks, files, userspace
from .kernels import Kernel
from .sandbox import in_build_root
from .steps import Job, Step

# With what they and our module depend on. A kernel may have some built in.
_MODULES = """
    virtio_pci virtio_blk virtio_console ext4 crc32c_generic 9p 9pnet_virtio
    evdev virtio_input configfs bochs virtio_gpu vgem
"""

_SCRIPTS = paths.CHECKOUT / "tools/guest"


def _write_archive(target: Path, members: Mapping[str, Path]) -> None:
    files.update(target, cpio.archive(members))


def _programs(folder: Path, target: str) -> dict[str, Path]:
    found = sorted(path for path in folder.glob("*") if path.is_file())
    return {f"overlay/{target}/{path.name}": path for path in found if os.access(path, os.X_OK)}


def _pack_tools(_job: Job) -> None:
    members = {
        "init": _SCRIPTS / "initramfs-init",
        "bin/busybox": paths.BUILD_ROOT / "usr/bin/busybox",
        "overlay/usr/sbin/init": _SCRIPTS / "init",
        "overlay/usr/local/libexec/igt-loop": _SCRIPTS / "igt-loop",
        **_programs(paths.TOOLS / "bin", "usr/local/bin"),
    }
    _write_archive(paths.TOOLS_ARCHIVE, members)
    with files.replacing(paths.GUEST_DISK) as link:
        link.symlink_to(disks.BASE.path)


def _pack_selftests(_job: Job) -> None:
    members = _programs(paths.SELFTESTS / "kms", "usr/libexec/tfbvc")
    _write_archive(paths.SELFTESTS_ARCHIVE, members)


def _needs(module: bytes) -> list[str]:
    """The modules that a module's .modinfo section says must be loaded first."""
    field = re.search(rb"\0depends=([\w,-]+)", module)
    return field[1].decode().split(",") if field else []


def _debian_modules(kernel: Kernel, wanted: Iterable[str]) -> dict[str, bytes]:
    """Uncompressed, since an emulated CPU is slow to do that."""
    available = {
        path.name.removesuffix(".ko.xz").replace("-", "_"): path
        for path in kernel.modules.rglob("*.ko.xz")
    }
    if not available:
        raise Failure(f"{kernel.modules} has no .ko.xz modules")
    found: dict[str, bytes] = {}
    pending = list(wanted)
    while pending:
        name = pending.pop().replace("-", "_")
        if name in available and name not in found:
            found[name] = lzma.decompress(available[name].read_bytes())
            pending += _needs(found[name])
    return found


def _pack_modules(job: Job, kernel: Kernel) -> None:
    stage = files.empty_folder(paths.BUILD / f"guest/modules-{kernel.name}")
    release = kernel.modules.name
    folder = stage / "usr/lib/modules" / release
    wanted = [*_MODULES.split(), *_needs(kernel.module.read_bytes())]
    for name, module in _debian_modules(kernel, wanted).items():
        files.update(folder / f"kernel/{name}.ko", module)
    for index in ("modules.builtin", "modules.builtin.modinfo", "modules.order"):
        files.publish(kernel.modules / index, folder / index)
    job.run(in_build_root("strip", "--strip-debug", "-o", folder / "tfbvc.ko", kernel.module))
    job.run(in_build_root("depmod", "--basedir", stage / "usr", release))
    members = {
        f"overlay/{path.relative_to(stage)}": path for path in stage.rglob("*") if path.is_file()
    }
    _write_archive(paths.modules_archive(kernel.name), members)
    files.remove(stage)


def _pack_vkms(job: Job, kernel: Kernel) -> None:
    stripped = paths.vkms_archive(kernel.name).with_suffix(".ko")
    stripped.parent.mkdir(exist_ok=True)
    job.run(in_build_root("strip", "--strip-debug", "-o", stripped, kernel.vkms))
    name = f"overlay/usr/lib/modules/{kernel.modules.name}/vkms.ko"
    _write_archive(paths.vkms_archive(kernel.name), {name: stripped})
    stripped.unlink()


TOOLS = Step(
    "guest-tools",
    "packing the tools for the guest",
    _pack_tools,
    outputs=[paths.TOOLS_ARCHIVE, paths.GUEST_DISK],
    uses=[userspace.TOOLS, disks.BASE.made],
)

SELFTESTS = Step(
    "guest-selftests",
    "packing the selftests for the guest",
    _pack_selftests,
    outputs=[paths.SELFTESTS_ARCHIVE],
    uses=[userspace.SELFTESTS],
)


def modules(kernel: Kernel) -> Step:
    return Step(
        f"guest-modules-{kernel.name}",
        "packing the modules for the guest",
        lambda job: _pack_modules(job, kernel),
        inputs=lambda: (_MODULES,),
        outputs=[paths.modules_archive(kernel.name)],
        uses=[kernel.module_built],
        after=[kernel.decompressed],
    )


def vkms(kernel: Kernel) -> Step:
    return Step(
        f"guest-vkms-{kernel.name}",
        "packing vkms for the guest",
        lambda job: _pack_vkms(job, kernel),
        outputs=[paths.vkms_archive(kernel.name)],
        uses=[kernel.vkms_built],
    )
