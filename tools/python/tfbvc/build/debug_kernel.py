# SPDX-License-Identifier: GPL-2.0-or-later
"""Builds the debug kernel: the mainline source, configured small and with its checkers on.

tools/debug-kernel.config lists the checkers, such as KASAN and lockdep.
"""

from pathlib import Path

from .. import paths
from ..errors import Failure
from . import debian, files
from .kernels import KERNELS, Kernel
from .sandbox import JOBS, in_build_root, inside
from .steps import Job, Step

_CONFIG = paths.CHECKOUT / "tools/debug-kernel.config"

KBUILD_TOOLS = debian.build_root_packages(
    "kbuild", "installing kbuild's tools", ("bc bison flex libelf-dev",)
)


def _settings(text: str) -> list[str]:
    return [line for line in text.splitlines() if line.startswith("CONFIG_")]


def require_settings(wanted: str, objects: Path) -> None:
    """Fail if .config lacks a wanted setting. Kconfig silently drops what it cannot satisfy."""
    taken = _settings((objects / ".config").read_text())
    if lost := [line for line in _settings(wanted) if line not in taken]:
        raise Failure(f"the kernel did not take {', '.join(lost)}")


class DebugKernel(Kernel):
    """The debug kernel's folder is laid out like a Debian kernel's; its headers are the tree."""

    module_options = ("CONFIG_DRM_TFBVC_KUNIT_TEST=y",)

    def __init__(self) -> None:
        super().__init__("debug", debian.BACKPORTS)
        self._tree = self._folder / "tree"
        self.unpacked = Step(
            f"linux-{self.name}",
            "compiling the debug kernel, which takes up to 20 minutes on two cores",
            self._compile,
            inputs=lambda: _settings(_CONFIG.read_text()),
            outputs=[self.headers, paths.kernel_image(self.name)],
            uses=[KERNELS["mainline"].unpacked],
            after=[debian.TOOLCHAIN, KBUILD_TOOLS],
            shared=True,
            optional=True,
        )
        self.decompressed = self.unpacked
        self.module_built = self._module_step()

    def _fetch(self, job: Job) -> None:
        """Extract the source. An interrupted build's tree is kept, unless the release changed."""
        stamp, release = self._folder / "source-of", KERNELS["mainline"].modules.name
        if stamp.exists() and stamp.read_text() == release:
            return
        files.empty_folder(self._folder)
        KERNELS["mainline"].extract_source(job, self._tree)
        stamp.write_text(release)

    def _compile(self, job: Job) -> None:
        def make(*words: str) -> None:
            job.run(in_build_root("make", JOBS, *words, cwd=self._tree))

        self._fetch(job)
        make("allnoconfig", f"KCONFIG_ALLCONFIG={inside(_CONFIG)}")
        require_settings(_CONFIG.read_text(), self._tree)

        make("vmlinux", "modules")
        usr = files.empty_folder(self._folder / "usr")
        make("modules_install", f"INSTALL_MOD_PATH={inside(usr)}")
        files.publish(self._tree / "vmlinux", paths.kernel_image(self.name))
        self.headers.unlink(missing_ok=True)
        self.headers.symlink_to(self._tree.name)


DEBUG = DebugKernel()
