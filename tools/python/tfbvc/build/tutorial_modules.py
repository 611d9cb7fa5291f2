# SPDX-License-Identifier: GPL-2.0-or-later
"""The tutorial's driver at each of its steps, packed for the guest in place of the full driver."""

from .. import paths, tutorial
from . import debian, guest, module_disk
from .kernels import KERNELS
from .steps import Job, Step

_KERNEL = KERNELS[tutorial.KERNEL]


def name(step: int) -> str:
    """The name of the step's goal and of its archive."""
    return f"tutorial-{step}"


def _build(job: Job, step: int) -> None:
    tutorial.write(step)
    job.run(_KERNEL.kbuild(tutorial.folder(step), "KCFLAGS=-Werror"))
    modules = [*_KERNEL.modules.rglob("*.ko.xz"), tutorial.folder(step) / f"{tutorial.DRIVER}.ko"]
    release = _KERNEL.modules.name
    guest.pack_modules(job, name(step), release, _KERNEL.modules, modules, [tutorial.DRIVER])


def _packed(step: int) -> Step:
    return Step(
        name(step),
        f"compiling step {step} of the tutorial",
        lambda job: _build(job, step),
        inputs=lambda: (tutorial.code(step), guest.MODULES),
        outputs=[paths.modules_archive(name(step)), tutorial.folder(step) / tutorial.SOURCE.name],
        uses=[_KERNEL.unpacked, module_disk.made(_KERNEL)],
        after=[debian.TOOLCHAIN, _KERNEL.decompressed],
    )


PACKED = {step: _packed(step) for step in tutorial.STEPS}
