# SPDX-License-Identifier: GPL-2.0-or-later
"""Mutter's KMS tests, as its own build defines them for the suite mutter/tty."""

import json
import re
from pathlib import Path

from ..build.sandbox import JOBS, in_root, inside
from ..build.steps import Job
from . import libraries, system
from .suite import Program, Suite

# The rest of mutter/tty tests Wayland's protocols and input.
_KMS_TESTS = r"tty-(kms\b.*|.*drm-lease.*)"
_OPTIONS = (
    *("--prefix=/usr", "--buildtype=plain", "-Dtty_tests=true", "-Dintrospection=false"),
    # These are Debian's options. The tests must see the same structures as Debian's libraries.
    *("-Dauto_features=enabled", "-Degl_device=true", "-Dwayland_eglstream=true"),
)
# The tests use these files, but do not tell the build so.
_HELPERS = (
    "data/gschemas.compiled",
    "src/tests/gschemas.compiled",
    "src/tests/mutter-test-client",
    "src/tests/wayland-test-clients/dma-buf-scanout",
    "src/tests/wayland-test-clients/drm-lease",
    "src/tests/wayland-test-clients/kms-cursor-hotplug-helper",
)


def _programs(build: Path) -> list[Program]:
    tests = json.loads((build / "meson-info/intro-tests.json").read_text())
    return [
        Program(chosen[1], test["cmd"], test["env"], True)
        for test in tests
        if (chosen := re.fullmatch(_KMS_TESTS, test["name"]))
    ]


def _compile(job: Job, source: Path, build: Path) -> None:
    job.run(in_root(system.ROOT, "meson", "setup", build, source, *_OPTIONS))
    libraries.borrow(build, "libmutter")
    tests = {program.command[0].removeprefix(f"{inside(build)}/") for program in _programs(build)}
    job.run(in_root(system.ROOT, "ninja", JOBS, *sorted(tests), *_HELPERS, cwd=build))


def _mocked_services(source: Path) -> list[str]:
    """Mutter's own wrapper starts D-Bus with stand-ins for logind, colord and others."""
    return [
        *("env", "META_DBUS_RUNNER_DISABLE_UMOCKDEV=1"),
        "META_DBUS_RUNNER_DISABLE_LOGIND_PASSTHROUGH=1",
        *(inside(source / "src/tests/meta-dbus-runner.py"), "--"),
    ]


SUITE = Suite(
    "mutter",
    _compile,
    (_OPTIONS, _KMS_TESTS, _HELPERS),
    _programs,
    boards={"c80": "c80", "vkms": "vkms,enable_cursor=1"},
    wrapper=_mocked_services,
)
