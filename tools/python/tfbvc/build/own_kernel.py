# SPDX-License-Identifier: GPL-2.0-or-later
"""Prepares a kernel that the user has built (--kernel DIR), without writing to its folder."""

import os
import re
import tempfile
from pathlib import Path

from .. import paths
from ..errors import Failure
from . import debian, files, guest, module_disk
from .kernels import module_sources
from .sandbox import JOBS, in_build_root
from .steps import Job, Step

# The guest's init needs these options, either built in or as modules.
_NEEDED = """
    X86_64 PCI BLK_DEV_INITRD BINFMT_ELF BINFMT_SCRIPT DEVTMPFS TMPFS EXT4_FS UNIX INOTIFY_USER
    VIRTIO_PCI VIRTIO_BLK VIRTIO_CONSOLE DRM
"""
_NEEDED_TO_SHARE = "NET_9P_VIRTIO 9P_FS"
_NEEDED_FOR_NET = "INET VIRTIO_NET"
_NEEDED_FOR_OUR_MODULE = "MODULES DRM_GEM_SHMEM_HELPER DRM_KMS_HELPER"

_DRIVERS = ("tfbvc.ko", "tfbvc_capture.ko")
_STRIPPED_AT_ONCE = 100


class OwnKernel:
    def __init__(self, folder: Path, shares: bool, has_net: bool) -> None:
        self._folder = folder
        self.name = f"own-{files.digest(str(folder))[:8]}"
        if not (folder / ".config").is_file():
            raise Failure(f"{folder} has no .config; name the folder that the kernel was built in")
        self._options = set(
            re.findall(r"(?m)^CONFIG_(\w+)=[ym]$", (folder / ".config").read_text())
        )
        self._has_driver = "DRM_TFBVC" in self._options

        needed = [
            _NEEDED,
            _NEEDED_TO_SHARE * shares,
            _NEEDED_FOR_NET * has_net,
            _NEEDED_FOR_OUR_MODULE * (not self._has_driver),
        ]
        if lacking := [name for name in " ".join(needed).split() if name not in self._options]:
            raise Failure(
                f"the guest needs {', '.join(f'CONFIG_{n}' for n in lacking)} in {folder}"
            )

        # With PVH, QEMU can boot the uncompressed vmlinux, which is seconds faster than bzImage.
        self.image = folder / ("vmlinux" if "PVH" in self._options else "arch/x86/boot/bzImage")
        for path in (self.image, *([folder / "modules.order"] * ("MODULES" in self._options))):
            if not path.is_file():
                raise Failure(f"{path} is missing: build the kernel and its modules first")

        self._installed = paths.BUILD / f"guest/{self.name}/lib/modules"
        disk = Step(
            f"modules-disk-{self.name}",
            f"making a disk of the modules of {folder}",
            self._make_disk,
            inputs=self._disk_inputs,
            outputs=[module_disk.image(self.name), self._installed],
            after=[debian.TOOLCHAIN],
        )
        self.packed = Step(
            f"guest-modules-{self.name}",
            f"packing the modules of {folder}",
            self._pack,
            inputs=self._inputs,
            outputs=[paths.modules_archive(self.name)],
            uses=[disk],
            after=[debian.TOOLCHAIN],
        )

    def _modules(self) -> list[Path]:
        if "MODULES" not in self._options:
            return []
        names = (self._folder / "modules.order").read_text().split()
        return [(self._folder / name).with_suffix(".ko") for name in names]

    def _release(self) -> str:
        return (self._folder / "include/config/kernel.release").read_text().strip()

    def _disk_modules(self) -> list[Path]:
        """The disk lacks our driver, so that an edit of the driver does not outdate the disk."""
        return [path for path in self._modules() if path.name not in _DRIVERS]

    def _indexes(self) -> dict[str, bytes]:
        names = ("modules.builtin", "modules.builtin.modinfo", "modules.order")
        sources = (self._folder / name for name in names)
        return {path.name: path.read_bytes() if path.exists() else b"" for path in sources}

    def _disk_inputs(self) -> list[object]:
        times = [path.stat().st_mtime_ns for path in self._disk_modules()]
        return [self._release(), times, *self._indexes().values()]

    def _install(self, job: Job, copies: dict[Path, Path]) -> None:
        """Copy and strip each module. A finished copy gets the time of its source."""
        unsigned = []
        for copy, source in copies.items():
            files.update(copy, content := source.read_bytes())
            if not guest.is_signed(content):
                unsigned.append(copy)
        if unsigned:
            job.run(in_build_root("strip", "--strip-debug", *unsigned))
        for copy, source in copies.items():
            os.utime(copy, ns=(source.stat().st_atime_ns, source.stat().st_mtime_ns))

    def _make_disk(self, job: Job) -> None:
        """Install the modules that have changed since the last run, and make a disk of them all."""
        folder = self._installed / self._release()
        for other_release in set(self._installed.glob("*")) - {folder}:
            files.remove(other_release)
        wanted = {
            folder / "kernel" / path.relative_to(self._folder): path
            for path in self._disk_modules()
        }
        for dropped in set(folder.rglob("*.ko")) - wanted.keys():
            dropped.unlink()
        stale = [
            (copy, source)
            for copy, source in wanted.items()
            if not copy.exists() or copy.stat().st_mtime_ns != source.stat().st_mtime_ns
        ]
        for first in range(0, len(stale), _STRIPPED_AT_ONCE):
            self._install(job, dict(stale[first : first + _STRIPPED_AT_ONCE]))
        for name, content in self._indexes().items():
            files.update(folder / name, content)
        module_disk.make(job, folder, module_disk.image(self.name))

    def _inputs(self) -> list[object]:
        times = [path.stat().st_mtime_ns for path in (self.image, *self._modules())]
        return [times, guest.MODULES, *([] if self._has_driver else [module_sources()])]

    def _pack(self, job: Job) -> None:
        release = self._release()
        # The module is built with the host's compiler, as the kernel was. It is built in a
        # temporary folder, because kbuild cannot work in a path with a space.
        with tempfile.TemporaryDirectory() as name:
            modules = self._modules()
            if not self._has_driver:
                files.mirror(module_sources(), Path(name))
                job.run(["make", JOBS, "-C", self._folder, f"M={name}", "modules"])
                modules += Path(name).rglob("*.ko")
            indexes = self._installed / release
            guest.pack_modules(job, self.name, release, indexes, modules, ["vkms"])
