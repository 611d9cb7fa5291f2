# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian's kernels, unpacked into the cache, and modules built against them."""

import re
import struct
from collections.abc import Sequence
from pathlib import Path

from .. import paths
from . import debian, files
from .sandbox import JOBS, in_build_root, inside
from .steps import Command, Job, Step

_VERSIONED_PACKAGE = re.compile(r"linux-[a-z]+-\d+\.\d+")

# What we use of a kernel's source: vkms, the checkers, and the kselftest headers
_SOURCE_FILES = ("drivers/gpu/drm/vkms", "scripts", "tools")

# BTF would cost seconds on each edit, and nothing here reads it.
_WITHOUT_BTF = ("CONFIG_DEBUG_INFO_BTF_MODULES=", "CONFIG_PAHOLE_VERSION=0")


def module_sources() -> files.Tree:
    return files.sources(paths.CHECKOUT, "Kbuild", "compat", "drivers")


def _payload(bzimage: bytes) -> bytes:
    """The compressed kernel, as the kernel's Documentation/arch/x86/boot.rst locates it."""
    setup_sectors = bzimage[0x1F1] + 1
    offset, length = struct.unpack_from("<II", bzimage, 0x248)
    start = setup_sectors * 512 + offset
    return bzimage[start : start + length - 4]  # It ends with its uncompressed size.


class Kernel:
    """The kernel that a Debian suite has today, and the steps that concern it."""

    module_options: tuple[str, ...] = ()

    def __init__(self, name: str, suite: str) -> None:
        self.name = name
        self._suite = suite
        self._folder = paths.kernel_image(name).parent
        self.headers = self._folder / "headers"
        self.source = paths.CACHE / f"linux-source-{name}"
        self.module = paths.BUILD / f"modules/{name}/drivers/gpu/drm/tfbvc/tfbvc.ko"
        self.vkms = self.source / "drivers/gpu/drm/vkms/vkms.ko"

        self.unpacked = Step(
            f"linux-{name}",
            f"fetching the kernel of {suite}",
            self._unpack,
            inputs=lambda: (suite,),
            outputs=[self.headers],
            uses=[debian.BASE_ROOT],
            shared=True,
        )
        self.decompressed = Step(
            f"vmlinux-{name}",
            "decompressing the kernel",
            self._decompress,
            outputs=[paths.kernel_image(name)],
            uses=[self.unpacked],
            after=[debian.TOOLCHAIN],
            shared=True,
        )
        self.source_unpacked = Step(
            f"linux-source-{name}",
            "fetching parts of the kernel's source",
            lambda job: self.extract_source(job, self.source, _SOURCE_FILES),
            inputs=lambda: _SOURCE_FILES,
            outputs=[self.source],
            uses=[self.unpacked],
            after=[debian.TOOLCHAIN],
            shared=True,
        )
        self.module_built = self._module_step()
        self.vkms_built = Step(
            f"vkms-{name}",
            "compiling vkms, which Debian leaves out",
            lambda job: job.run(self.kbuild(self.vkms.parent, "CONFIG_DRM_VKMS=m")),
            outputs=[self.vkms],
            uses=[self.source_unpacked],
            shared=True,
        )

    def _module_step(self) -> Step:
        return Step(
            f"module-{self.name}",
            "compiling the driver",
            self._build_module,
            inputs=lambda: (module_sources(),),
            outputs=[self.module],
            uses=[self.unpacked],
            after=[debian.TOOLCHAIN],
        )

    @property
    def modules(self) -> Path:
        """The folder of Debian's modules. Its name is the kernel's release."""
        return next(self._folder.glob("usr/lib/modules/*"))

    def kbuild(self, folder: Path, *arguments: str) -> Command:
        """The command that builds the external module in a folder."""
        options = (f"M={inside(folder)}", *_WITHOUT_BTF, *arguments)
        return in_build_root("make", JOBS, "-C", self.headers, *options, "modules")

    def _packages(self, job: Job, *meta_packages: str) -> list[str]:
        """The packages of one version that the meta-packages stand for."""
        found: list[str] = []
        pending = list(meta_packages)
        while pending:
            for name in debian.dependencies(job, pending.pop(), self._suite):
                if _VERSIONED_PACKAGE.match(name) and name not in found:
                    found.append(name)
                    pending.append(name)
        return found

    def _unpack(self, job: Job) -> None:
        packages = self._packages(job, "linux-image-amd64", "linux-headers-amd64")
        debian.unpack(job, packages, self._suite, files.empty_folder(self._folder))
        self.headers.symlink_to(f"usr/src/linux-headers-{self.modules.name}")
        # The headers' two halves find each other by the path they are installed at.
        makefile = self.headers / "Makefile"
        moved = makefile.read_text().replace("/usr/src/", f"{inside(self._folder)}/usr/src/")
        makefile.write_text(moved)

    def _decompress(self, job: Job) -> None:
        """QEMU boots a plain ELF kernel through PVH, seconds sooner than a bzImage."""
        images = [*self.modules.glob("vmlinuz*"), *self._folder.glob("boot/vmlinuz-*")]
        packed = self._folder / "vmlinux.zst"
        packed.write_bytes(_payload(next(filter(Path.is_file, images)).read_bytes()))
        with files.replacing(paths.kernel_image(self.name)) as image:
            job.run(in_build_root("zstd", "--decompress", "--rm", packed, "-o", image))

    def extract_source(self, job: Job, tree: Path, parts: Sequence[str] = ()) -> None:
        """Replace a folder with the kernel's source, or with only these parts of it."""
        package = "linux-source-" + ".".join(self.modules.name.split(".")[:2])
        download = files.empty_folder(tree.with_name(f"{tree.name}-download"))
        debian.unpack(job, [package], self._suite, download)
        tarball = download / f"usr/src/{package}.tar.xz"
        options = ("--no-same-owner", "--strip-components=1", f"--exclude={package}/tools/perf")
        members = (f"{package}/{name}" for name in parts)
        files.empty_folder(tree)
        job.run(in_build_root("tar", *options, "-xf", tarball, *members, cwd=tree))
        files.remove(download)

    def _build_module(self, job: Job) -> None:
        # Linux 6.12 can only build a module beside its sources, so it gets a copy.
        folder = paths.BUILD / f"modules/{self.name}"
        files.mirror(module_sources(), folder, keep=("Module.symvers",))
        job.run(self.kbuild(folder, "KCFLAGS=-Werror", *self.module_options))


KERNELS = {
    "lts": Kernel("lts", debian.STABLE),
    "mainline": Kernel("mainline", debian.BACKPORTS),
}
