# SPDX-License-Identifier: GPL-2.0-or-later
"""The driver's source as DKMS wants it, and a disk that brings it to any distribution."""

from pathlib import Path

from .. import paths
from ..build import debian, files
from ..build.kernels import module_sources
from ..build.sandbox import in_build_root
from ..build.steps import Job, Step
from . import VERSION

FOLDER_NAME = f"tfbvc-{VERSION}"
DISK = paths.BUILD / "driver-disk.img"
_SETTINGS = paths.CHECKOUT / "tools/packaging/dkms.conf"


def write_source(folder: Path) -> None:
    for name, path in module_sources().items():
        files.update(folder / FOLDER_NAME / name, path.read_bytes())
    settings = _SETTINGS.read_text().replace("#MODULE_VERSION#", VERSION)
    files.update(folder / FOLDER_NAME / "dkms.conf", settings.encode())


def _make_disk(job: Job) -> None:
    stage = files.empty_folder(DISK.with_suffix(""))
    write_source(stage)
    job.run(["chmod", "-R", "a+rX", stage])
    with files.replacing(DISK) as image:
        job.run(
            in_build_root("mke2fs", "-q", "-t", "ext2", "-L", "tfbvc", "-d", stage, image, "8M")
        )
    files.remove(stage)


DISK_MADE = Step(
    "driver-disk",
    "making a disk with the driver's source",
    _make_disk,
    inputs=lambda: (module_sources(), _SETTINGS.read_text(), VERSION),
    outputs=[DISK],
    after=[debian.TOOLCHAIN],
)
