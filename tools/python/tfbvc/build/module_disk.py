# SPDX-License-Identifier: GPL-2.0-or-later
"""Makes the read-only disk that holds all of a kernel's modules, with depmod's indexes of them.

The initramfs has only the modules that a boot needs. All of them would be too much to copy at each
boot, and a shared folder would keep QEMU from saving the guest.
"""

import functools
import io
import tarfile
from pathlib import Path

from .. import paths
from . import debian, files
from .kernels import Kernel
from .sandbox import in_build_root
from .steps import Job, Step

_BLOCK_BYTES = 4096
_INODE_BYTES = 256
_SPARE_BYTES = 16 << 20
_SPARE_INODES = 64


def _beside(kernel: str) -> Path:
    return paths.kernel_image(kernel).with_name("modules.img")


def image(kernel: str) -> Path:
    """Return the disk of one of our kernels, or of a kernel of the user's own."""
    if kernel in paths.ALL_KERNELS:
        return _beside(kernel)
    return paths.BUILD / f"guest/modules-{kernel}.img"


def _device_nodes(folder: Path) -> bytes:
    """Return a tar archive of the nodes, such as /dev/fuse, that load a module when opened."""
    archive = io.BytesIO()
    with tarfile.open(fileobj=archive, mode="w") as tar:
        for line in (folder / "modules.devname").read_text().splitlines():
            if not line.startswith("#"):
                _module, name, number = line.split()
                node = tarfile.TarInfo(name)
                node.type = tarfile.CHRTYPE if number[0] == "c" else tarfile.BLKTYPE
                node.devmajor, node.devminor = map(int, number[1:].split(":"))
                node.mode = 0o600
                tar.addfile(node)
    return archive.getvalue()


def make(job: Job, folder: Path, target: Path) -> None:
    """Index a folder BASE/lib/modules/RELEASE where it is, and make a disk of it."""
    (folder / "kernel").mkdir(exist_ok=True)
    job.run(in_build_root("depmod", "--basedir", folder.parents[2], folder.name))
    files.update(folder / "nodes.tar", _device_nodes(folder))

    sizes = [path.lstat().st_size + _BLOCK_BYTES + _INODE_BYTES for path in folder.rglob("*")]
    blocks = (sum(sizes) + _SPARE_BYTES) // _BLOCK_BYTES
    options = ["-q", "-t", "ext4", "-O", "^has_journal,^resize_inode", "-b", str(_BLOCK_BYTES)]
    options += ["-I", str(_INODE_BYTES), "-N", str(len(sizes) + _SPARE_INODES)]
    with files.replacing(target) as partial:
        job.run(in_build_root("mke2fs", *options, "-d", folder, partial, str(blocks)))


@functools.cache
def made(kernel: Kernel) -> Step:
    target = _beside(kernel.name)
    return Step(
        f"modules-disk-{kernel.name}",
        "making a disk of the kernel's modules",
        lambda job: make(job, kernel.modules, target),
        outputs=[target],
        uses=[kernel.unpacked],
        after=[debian.TOOLCHAIN],
        shared=True,
        optional=kernel.unpacked.optional,
    )
