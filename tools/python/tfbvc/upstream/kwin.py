# SPDX-License-Identifier: GPL-2.0-or-later
"""KWin's KMS tests: one source file, autotests/integration/drm_test.cpp, built in three ways."""

from pathlib import Path

from ..build.sandbox import JOBS, in_root, inside
from ..build.steps import Job
from . import libraries, system
from .suite import Program, Suite

_TARGETS = ("testDrm", "testDrmLegacy", "testDrmNoModifiers")
# With the build type None, CMake neither optimises nor adds debug information.
_OPTIONS = ("-GNinja", "-DCMAKE_BUILD_TYPE=None", "-DCMAKE_INSTALL_PREFIX=/usr")
# CMake would make these parts of libkwin before any test, although only the library uses them.
_LIBRARY_PARTS = (
    "cmake_object_order_depends_target_kwin",
    "src/kwin_autogen",
    "src/wayland/WaylandProtocols_xml",
)
# With CI=true the tests open the card themselves, and need no logind.
_ENV = {"CI": "true", "KWIN_DRM_DEVICES": "/dev/dri/card0"}


def _compile(job: Job, source: Path, build: Path) -> None:
    job.run(in_root(system.ROOT, "cmake", "-S", source, "-B", build, *_OPTIONS))
    libraries.borrow(build, "libkwin")
    libraries.leave_out(build, _LIBRARY_PARTS)
    job.run(in_root(system.ROOT, "ninja", JOBS, *_TARGETS, cwd=build))


def _programs(build: Path) -> list[Program]:
    return [
        Program(name, ["dbus-run-session", inside(build / "bin" / name), "-tap"], _ENV, False)
        for name in _TARGETS
    ]


SUITE = Suite(
    "kwin",
    _compile,
    (_OPTIONS, _TARGETS),
    _programs,
    boards={"c80": "c80", "vkms": "vkms,enable_cursor=1,enable_overlay=1"},
)
