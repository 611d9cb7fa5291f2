# SPDX-License-Identifier: GPL-2.0-or-later
"""The tools and the selftests, each built by the Makefile in its own folder."""

from .. import paths
from . import debian, files
from .kernels import KERNELS
from .sandbox import JOBS, in_build_root, inside
from .steps import Job, Step

_KSELFTEST = KERNELS["lts"].source / "tools/testing/selftests"


def _sources() -> tuple[files.Tree]:
    """Return every file that the programs might include. Their Makefiles know which they do."""
    tree = files.sources(paths.CHECKOUT, "drivers", "qemu-device", "selftests", "tools")
    return ({name: path for name, path in tree.items() if path.suffix != ".py"},)


def _make(job: Job, folder: str, *variables: str) -> None:
    output = paths.BUILD / folder
    # make would leave the program of a deleted source for the tests to run, and would stop at a
    # source that has moved. So the output is thrown away whenever a source has gone.
    listing = output / "sources"
    names = sorted(_sources()[0])
    if listing.exists() and not set(listing.read_text().splitlines()) <= set(names):
        files.remove(output)
    files.update(listing, "\n".join(names).encode())
    job.run(in_build_root("make", JOBS, "-C", folder, f"O={inside(output)}", *variables))


TOOLS = Step(
    "tools",
    "compiling the guest's tools",
    lambda job: _make(job, "tools"),
    inputs=_sources,
    outputs=[paths.TOOLS],
    uses=[debian.TOOLCHAIN],
)

SELFTESTS = Step(
    "selftests",
    "compiling the selftests",
    lambda job: _make(job, "selftests", f"KSELFTEST_INCLUDE={inside(_KSELFTEST)}"),
    inputs=_sources,
    outputs=[paths.SELFTESTS],
    uses=[debian.TOOLCHAIN, KERNELS["lts"].source_unpacked],
)

ZIMG_PROGRAM = paths.BUILD / "zimg/zimg-reference"


def _make_zimg_test(job: Job) -> None:
    variables = (f"O={inside(ZIMG_PROGRAM.parent)}", f"KSELFTEST_INCLUDE={inside(_KSELFTEST)}")
    job.run(in_build_root("make", "-C", "selftests", *variables, inside(ZIMG_PROGRAM)))


ZIMG_TEST = Step(
    "zimg-test",
    "compiling the comparison with zimg",
    _make_zimg_test,
    inputs=_sources,
    outputs=[ZIMG_PROGRAM],
    uses=[*SELFTESTS.uses, debian.build_root_packages("zimg", "installing zimg", ["libzimg-dev"])],
)
