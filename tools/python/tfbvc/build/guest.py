# SPDX-License-Identifier: GPL-2.0-or-later
"""Packs the module, the tools and the selftests into cpio archives for the guest.

The guest's disk holds only Debian. The launcher joins these archives into an initramfs, whose
/overlay is copied over the disk at boot. So neither an edit nor a change of kernel rebuilds the
disk.
"""

import functools
import lzma
import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from .. import cpio, paths
from ..errors import Failure
from . import disks, files, module_disk, module_index, userspace
from .kernels import Kernel
from .sandbox import in_build_root
from .steps import Job, Step

# The initramfs holds these modules, tfbvc, and all that they depend on. The guest needs them to
# reach its disks, or loads them so often that they are worth decompressing on the host. A kernel
# may have some of them built in.
MODULES = """
    virtio_pci virtio_blk virtio_console ext4 crc32c_generic 9p 9pnet_virtio
    evdev joydev virtio_input virtio_net configfs bochs virtio_gpu vgem uinput autofs4
"""

_CAPTURE = "tfbvc_capture"
_SIGNED = b"~Module signature appended~\n"
_BUSYBOX_INDEXES = ("modules.dep", "modules.alias", "modules.builtin")
_SCRIPTS = paths.CHECKOUT / "tools/guest"


def _write_archive(target: Path, members: Mapping[str, Path | bytes]) -> None:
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


def _closure(available: Mapping[str, Path], wanted: Iterable[str]) -> dict[str, bytes]:
    """Return the contents of the wanted modules and of their dependencies, by name.

    The modules are decompressed here, because the guest's emulated CPU would be slow at that.
    """
    found: dict[str, bytes] = {}
    pending = list(wanted)
    while pending:
        name = pending.pop()
        if name in available and name not in found:
            content = available[name].read_bytes()
            found[name] = lzma.decompress(content) if available[name].suffix == ".xz" else content
            pending += module_index.needs(found[name])
    return found


def is_signed(module: bytes) -> bool:
    """Stripping would break a signature. Debian's signed modules have no debug information."""
    return module.endswith(_SIGNED)


def _listing(kernel: str) -> Path:
    """The modules.dep of all that a kernel's guest can load, vkms aside."""
    return paths.modules_archive(kernel).with_suffix(".dep")


def pack_modules(
    job: Job, name: str, release: str, indexes: Path, modules: Iterable[Path], also: Iterable[str]
) -> None:
    """Pack those of `modules` that the guest needs, and those named in `also`, for one kernel.

    `indexes` is the folder from which the kernel's disk of modules was made.
    """
    stage = files.empty_folder(paths.BUILD / f"guest/modules-{name}")
    folder = stage / "lib/modules" / release
    listing = (indexes / "modules.dep").read_text()
    on_disk = {module_index.name_of(line.partition(":")[0]) for line in listing.splitlines()}
    packed: dict[str, bytes] = {}
    aliases = ""
    available = {module_index.name_of(path): path for path in modules}
    chosen = _closure(available, ["tfbvc", *MODULES.split(), *also])
    # Few guests capture video, so what the capture driver needs is left on the disk.
    if _CAPTURE in available:
        chosen[_CAPTURE] = available[_CAPTURE].read_bytes()
    for module, content in chosen.items():
        # If the user runs depmod in the guest, it prefers the modules in "updates" too.
        path = folder / ("tfbvc.ko" if module == "tfbvc" else f"updates/{module}.ko")
        files.update(path, content)
        if not is_signed(content):
            job.run(in_build_root("strip", "--strip-debug", path))
        packed[str(path.relative_to(folder))] = content = path.read_bytes()
        if module not in on_disk:
            aliases += "".join(f"alias {each} {module}\n" for each in module_index.aliases(content))
    listing = module_index.extended(listing, packed)
    files.update(_listing(name), listing.encode())

    # The initramfs's modprobe reads the whole of each index, so it gets indexes of its own.
    for index in ("modules.builtin", "modules.builtin.modinfo", "modules.order"):
        files.update(folder / index, (indexes / index).read_bytes())
    job.run(in_build_root("depmod", "--basedir", stage, release))
    home = f"lib/modules/{release}"
    members: dict[str, Path | bytes] = {
        **{f"{home}/{index}": folder / index for index in _BUSYBOX_INDEXES},
        **{f"overlay/usr/{home}/{file}": content for file, content in packed.items()},
        f"overlay/usr/{home}/modules.dep.bin": module_index.binary(listing),
        "overlay/usr/lib/modprobe.d/tfbvc.conf": aliases.encode(),
    }
    _write_archive(paths.modules_archive(name), members)
    files.remove(stage)


def _pack_modules(job: Job, kernel: Kernel) -> None:
    if not (theirs := list(kernel.modules.rglob("*.ko.xz"))):
        raise Failure(f"{kernel.modules} has no .ko.xz modules")
    ours = kernel.module.parent.rglob("*.ko")
    pack_modules(job, kernel.name, kernel.modules.name, kernel.modules, [*theirs, *ours], [])


def _pack_vkms(job: Job, kernel: Kernel) -> None:
    stripped = paths.vkms_archive(kernel.name).with_suffix(".ko")
    stripped.parent.mkdir(exist_ok=True)
    job.run(in_build_root("strip", "--strip-debug", "-o", stripped, kernel.vkms))
    added = {"vkms.ko": stripped.read_bytes()}
    listing = module_index.extended(_listing(kernel.name).read_text(), added)
    added["modules.dep.bin"] = module_index.binary(listing)
    home = f"overlay/usr/lib/modules/{kernel.modules.name}"
    members = {f"{home}/{file}": content for file, content in added.items()}
    _write_archive(paths.vkms_archive(kernel.name), members)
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


@functools.cache
def modules(kernel: Kernel) -> Step:
    return Step(
        f"guest-modules-{kernel.name}",
        "packing the modules for the guest",
        lambda job: _pack_modules(job, kernel),
        inputs=lambda: (MODULES,),
        outputs=[paths.modules_archive(kernel.name), _listing(kernel.name)],
        uses=[kernel.module_built, module_disk.made(kernel)],
        after=[kernel.decompressed],
    )


def vkms(kernel: Kernel) -> Step:
    return Step(
        f"guest-vkms-{kernel.name}",
        "packing vkms for the guest",
        lambda job: _pack_vkms(job, kernel),
        outputs=[paths.vkms_archive(kernel.name)],
        uses=[kernel.vkms_built, modules(kernel)],
    )
