# SPDX-License-Identifier: GPL-2.0-or-later
"""A small kernel with the checkers on, built from the newest one's source."""

from .. import paths
from ..errors import Failure
from . import debian, files
from .kernels import KERNELS, Kernel
from .sandbox import JOBS, in_build_root, inside
from .steps import Job, Step

_CONFIG = paths.CHECKOUT / "tools/debug-kernel.config"
_PACKAGES = ("bc bison flex libelf-dev",)


def _settings(text: str) -> list[str]:
    return [line for line in text.splitlines() if line.startswith("CONFIG_")]


class DebugKernel(Kernel):
    """Its folder is laid out as one of Debian's, with the whole tree for headers."""

    module_options = ("CONFIG_DRM_TFBVC_KUNIT_TEST=y",)

    def __init__(self) -> None:
        super().__init__("debug", debian.BACKPORTS)
        self._tree = self._folder / "tree"
        packages = debian.build_root_packages("kbuild", "installing kbuild's tools", _PACKAGES)
        self.unpacked = Step(
            "linux-debug",
            "compiling the debug kernel, which takes up to 20 minutes on two cores",
            self._compile,
            inputs=lambda: _settings(_CONFIG.read_text()),
            outputs=[self.headers, paths.kernel_image(self.name)],
            uses=[KERNELS["mainline"].unpacked],
            after=[debian.TOOLCHAIN, packages],
            shared=True,
        )
        self.decompressed = self.unpacked
        self.module_built = self._module_step()

    def _fetch(self, job: Job) -> None:
        """An interrupted build keeps its tree, unless Debian has moved on."""
        stamp, release = self._folder / "source-of", KERNELS["mainline"].modules.name
        if stamp.exists() and stamp.read_text() == release:
            return
        package = KERNELS["mainline"].source_package
        debian.unpack(job, [package], debian.BACKPORTS, files.empty_folder(self._folder))
        tarball = self._folder / f"usr/src/{package}.tar.xz"
        options = ("--no-same-owner", "--strip-components=1")
        job.run(in_build_root("tar", *options, "-xf", tarball, cwd=files.empty_folder(self._tree)))
        stamp.write_text(release)

    def _compile(self, job: Job) -> None:
        def make(*words: str) -> None:
            job.run(in_build_root("make", JOBS, *words, cwd=self._tree))

        self._fetch(job)
        make("allnoconfig", f"KCONFIG_ALLCONFIG={inside(_CONFIG)}")
        taken = _settings((self._tree / ".config").read_text())
        if lost := [line for line in _settings(_CONFIG.read_text()) if line not in taken]:
            raise Failure(f"the kernel did not take {', '.join(lost)} from {paths.shown(_CONFIG)}")

        make("vmlinux", "modules")
        usr = files.empty_folder(self._folder / "usr")
        make("modules_install", f"INSTALL_MOD_PATH={inside(usr)}")
        files.publish(self._tree / "vmlinux", paths.kernel_image(self.name))
        self.headers.unlink(missing_ok=True)
        self.headers.symlink_to(self._tree.name)


DEBUG = DebugKernel()
