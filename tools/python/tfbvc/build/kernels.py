# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian's kernels, unpacked into the cache, and modules built against them."""

import re
import struct
from collections.abc import Collection, Sequence
from pathlib import Path

from .. import paths
from ..errors import Refusal
from . import debian, files
from .sandbox import JOBS, in_build_root, inside
from .steps import Command, Job, Step

_VERSIONED_PACKAGE = re.compile(r"linux-[a-z]+-\d+\.\d+")
# A release is named as in 7.3.8+deb13-amd64. Other flavours have a word before "-amd64".
_HEADERS_PACKAGE = re.compile(r"linux-headers-(\d+\.\d+[^-]*-amd64)")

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


def _series_of(release: str) -> str:
    return ".".join(re.findall(r"\d+", release)[:2])


def newest_release(series: str, packages: Collection[str]) -> str:
    """Debian keeps some images for longer than their headers, and we need both."""
    found = (match[1] for match in map(_HEADERS_PACKAGE.fullmatch, packages) if match)
    releases = sorted(
        (release for release in found if f"linux-image-{release}" in packages),
        key=lambda release: [list(map(int, re.findall(r"\d+", p))) for p in release.split("+")],
    )
    if wanted := [release for release in releases if _series_of(release) == series]:
        return wanted[-1]
    offered = ", ".join(dict.fromkeys(map(_series_of, releases)))
    raise Refusal(
        f"Debian {debian.BACKPORTS} has no Linux {series} to be the mainline kernel; Debian has "
        f"{offered}, and TFBVC_MAINLINE chooses a series of the backports"
    )


class Kernel:
    """A kernel of a Debian suite, and the steps that concern it.

    It is the newest of a series if one is given, and otherwise the suite's default. A suite
    can drop a series, so the steps that fetch one are optional.
    """

    module_options: tuple[str, ...] = ()

    def __init__(self, name: str, suite: str, series: str | None = None) -> None:
        self.name = name = paths.with_series(name)
        self._suite = suite
        self._series = series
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
            optional=bool(series),
            usable=lambda: series in (None, _series_of(self.modules.name)),
        )
        self.decompressed = Step(
            f"vmlinux-{name}",
            "decompressing the kernel",
            self._decompress,
            outputs=[paths.kernel_image(name)],
            uses=[self.unpacked],
            after=[debian.TOOLCHAIN],
            shared=True,
            optional=bool(series),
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
            optional=bool(series),
        )
        self.module_built = self._module_step()
        self.vkms_built = Step(
            f"vkms-{name}",
            "compiling vkms, which Debian leaves out",
            lambda job: job.run(self.kbuild(self.vkms.parent, "CONFIG_DRM_VKMS=m")),
            outputs=[self.vkms],
            uses=[self.source_unpacked],
            shared=True,
            optional=bool(series),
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

    def _packages(self, job: Job) -> list[str]:
        """The image and the headers, with the other packages of their version that they need."""
        release = "amd64"  # The meta-packages have this in place of a release.
        if self._series:
            release = newest_release(self._series, set(debian.package_names(job, "linux-")))
        pending = [f"linux-image-{release}", f"linux-headers-{release}"]
        found = list(filter(_VERSIONED_PACKAGE.match, pending))
        while pending:
            for name in debian.dependencies(job, pending.pop(), self._suite):
                if _VERSIONED_PACKAGE.match(name) and name not in found:
                    found.append(name)
                    pending.append(name)
        return found

    def _unpack(self, job: Job) -> None:
        files.empty_folder(self._folder)
        debian.unpack(job, self._packages(job), self._suite, self._folder)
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
        package = f"linux-source-{_series_of(self.modules.name)}"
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
    "mainline": Kernel("mainline", debian.BACKPORTS, paths.MAINLINE_SERIES),
}
