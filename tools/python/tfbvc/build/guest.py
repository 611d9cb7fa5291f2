# SPDX-License-Identifier: GPL-2.0-or-later
"""Packs the module, the tools and the selftests into cpio archives for the guest.

The guest's disk holds only Debian. The launcher joins these archives into an initramfs, whose
/overlay is copied over the disk at boot. So neither an edit nor a change of kernel rebuilds the
disk.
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

# The guest gets these modules, tfbvc, and all that they depend on. A kernel may have some of them
# built in.
MODULES = """
    virtio_pci virtio_blk virtio_console ext4 crc32c_generic 9p 9pnet_virtio
    evdev virtio_input virtio_net configfs bochs virtio_gpu vgem uinput autofs4
"""

_SIGNED = b"~Module signature appended~\n"
_SCRIPTS = paths.CHECKOUT / "tools/guest"


def _write_archive(target: Path, members: Mapping[str, Path]) -> None:
    files.update(target, cpio.archive(members))


def _programs(folder: Path, target: str) -> dict[str, Path]:
    found = sorted(path for path in folder.glob("*") if path.is_file())
    return {f"overlay/{target}/{path.name}": path for path in found if os.access(path, os.X_OK)}


def _tree(folder: Path, target: str) -> dict[str, Path]:
    found = sorted(path for path in folder.rglob("*") if path.is_file())
    return {f"overlay/{target}/{path.relative_to(folder)}": path for path in found}


def _pack_tools(_job: Job) -> None:
    members = {
        "init": _SCRIPTS / "initramfs-init",
        "bin/busybox": paths.BUILD_ROOT / "usr/bin/busybox",
        "overlay/usr/local/libexec/tfbvc-init": _SCRIPTS / "init",
        **_tree(_SCRIPTS / "init.d", "usr/local/libexec/tfbvc-init.d"),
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


def _closure(modules: Iterable[Path], wanted: Iterable[str]) -> dict[str, bytes]:
    """Return the contents of the wanted modules and of their dependencies, by name.

    The modules are decompressed here, because the guest's emulated CPU would be slow at that.
    """
    available = {path.name.partition(".")[0].replace("-", "_"): path for path in modules}
    found: dict[str, bytes] = {}
    pending = list(wanted)
    while pending:
        name = pending.pop().replace("-", "_")
        if name in available and name not in found:
            content = available[name].read_bytes()
            found[name] = lzma.decompress(content) if available[name].suffix == ".xz" else content
            pending += _needs(found[name])
    return found


def pack_modules(
    job: Job, name: str, release: str, indexes: Path, modules: Iterable[Path], also: Iterable[str]
) -> None:
    """Pack those of `modules` that the guest needs, and those named in `also`, for one kernel.

    `indexes` is the folder that holds the kernel's modules.builtin.
    """
    stage = files.empty_folder(paths.BUILD / f"guest/modules-{name}")
    folder = stage / "usr/lib/modules" / release
    for module, content in _closure(modules, ["tfbvc", *MODULES.split(), *also]).items():
        path = folder / ("tfbvc.ko" if module == "tfbvc" else f"kernel/{module}.ko")
        files.update(path, content)
        # Stripping would break a signature. Debian's signed modules have no debug information
        # anyway.
        if not content.endswith(_SIGNED):
            job.run(in_build_root("strip", "--strip-debug", path))
    for index in ("modules.builtin", "modules.builtin.modinfo", "modules.order"):
        source = indexes / index
        files.update(folder / index, source.read_bytes() if source.exists() else b"")
    job.run(in_build_root("depmod", "--basedir", stage / "usr", release))
    members = {
        f"overlay/{path.relative_to(stage)}": path for path in stage.rglob("*") if path.is_file()
    }
    _write_archive(paths.modules_archive(name), members)
    files.remove(stage)


def _pack_modules(job: Job, kernel: Kernel) -> None:
    if not (theirs := list(kernel.modules.rglob("*.ko.xz"))):
        raise Failure(f"{kernel.modules} has no .ko.xz modules")
    pack_modules(
        job, kernel.name, kernel.modules.name, kernel.modules, [*theirs, kernel.module], []
    )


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
        inputs=lambda: (MODULES,),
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
