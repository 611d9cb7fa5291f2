# SPDX-License-Identifier: GPL-2.0-or-later
"""Finds the test suites. Each is one command that prints TAP."""

import os
import re
import shlex
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import paths, tutorial
from ..build import tutorial_modules, userspace
from ..build.sandbox import in_build_root, inside
from ..build.steps import Command
from ..errors import Failure

_SELFTESTS = paths.CHECKOUT / "selftests"
_LTS_GUEST = ("qemu", "tools", "module-lts")
_TUTORIAL_STEPS = [tutorial_modules.name(step) for step in tutorial.STEPS]


@dataclass(frozen=True)
class Suite:
    name: str
    command: Command
    goals: Sequence[str] = ()
    """What must be built for it, besides the selftests."""
    quick: bool = True
    alone: bool = False
    """It times the guest by the host's clock, which another suite would upset."""
    partial_goals: Sequence[str] = ()
    """What only some of its cases may need. The suite runs even if these cannot be had."""


def _unit_suites() -> Iterator[Suite]:
    for program in sorted(paths.SELFTESTS.glob("unit/*")):
        if program.is_file() and os.access(program, os.X_OK):
            yield Suite(f"unit/{program.name}", in_build_root(program))


def _qtest_suite() -> Suite:
    env = {
        "G_TEST_SRCDIR": inside(paths.CHECKOUT / "qemu-device/qtest"),
        "QTEST_QEMU_BINARY": inside(paths.CHECKOUT / "tools/qtest/qemu-system-x86_64"),
    }
    command = in_build_root(paths.QTEST, "--tap", "--keep-going", env=env)
    return Suite("qtest", command, goals=["qtest"])


def _guest_goals(launcher_words: Sequence[str]) -> list[str]:
    """What the launcher's options ask for. An option's value may follow a space or "="."""
    options = " ".join(launcher_words[: launcher_words.index("--")])
    kernel = ["lts", *re.findall(r"--kernel[ =](\w+)", options)][-1]
    return [
        *("qemu", "tools", f"module-{kernel}"),
        *([f"vkms-{kernel}"] if re.search(r"--board[ =]vkms\b", options) else []),
        *(["igt"] if re.search(r"--with[ =]\S*\bigt\b", options) else []),
    ]


def guest_suites(listing: Path) -> Iterator[Suite]:
    """Read lines of NAME quick|full [breaks-rules] VM-OPTION... -- PROGRAM [ARG...]."""
    for number, line in enumerate(listing.read_text().splitlines(), 1):
        where = f"{paths.shown(listing)}:{number}"
        try:
            words = shlex.split(line, comments=True)
        except ValueError as error:
            raise Failure(f"{where}: {error}") from None
        if not words:
            continue
        if "--" not in words[2:-1] or words[1] not in ("quick", "full"):
            raise Failure(f"{where}: expected NAME quick|full VM-OPTION... -- PROGRAM [ARG...]")
        name, tier, *launcher_words = words
        log = log_path(f"kms/{name}.kernel")
        if launcher_words[0] == "breaks-rules":
            del launcher_words[0]
        else:
            launcher_words.insert(0, "--strict")
        yield Suite(
            f"kms/{name}",
            [paths.CHECKOUT / "tools/tfbvc-vm", "--cold", "--log", log, *launcher_words],
            goals=_guest_goals(launcher_words),
            quick=tier == "quick",
        )


_IGT_ON_CONNECTORS = {
    "hdmi": "core kms_hdmi_inject kms_3d kms_force_connector_basic",
    "dp": "core kms_dp_aux_dev",
    "edp": "kms_scaling_modes kms_panel_fitting@legacy kms_dp_aux_dev",
    "vga": "kms_force_connector_basic",
}


def _igt_suites() -> Iterator[Suite]:
    command = [sys.executable, "-m", "tfbvc.igt", "--tap"]
    goals = ["qemu", "tools", "module-mainline", "igt"]
    yield Suite("igt/quick", [*command, "--tests=quick"], goals, alone=True)
    timing = ["--tests=timing", "--deterministic", "--board=c80,xres=320,yres=200"]
    yield Suite("igt/timing", [*command, *timing], goals, quick=False)
    last_step = ["--tests=tutorial", "--tutorial=6", "--deterministic"]
    needs = ["qemu", "tools", "tutorial-6", "igt"]
    yield Suite("igt/tutorial", [*command, *last_step], needs, quick=False)
    for connector, tests in _IGT_ON_CONNECTORS.items():
        chosen = [f"--board=c80,heads=2,connector={connector}", f"--tests={tests}"]
        yield Suite(f"igt/{connector}", [*command, *chosen], goals, quick=False, alone=True)
    # kms_color_pipeline fills the screen with each plane, so the mode must fit on the cursor.
    colour = ["--board=c80,connector=dp,hdr=on,xres=512,yres=384", "--tests=colour"]
    yield Suite("igt/colour", [*command, *colour], goals, quick=False)
    debug = ["--kernel=debug", "--deterministic", "--limit=600"]
    small = "--board=c80,heads=2,xres=640,yres=480"
    yield Suite("igt/debug", [*command, *debug, small], [*goals, "module-debug"], quick=False)


def _python_suites(
    folder: str, goals: Sequence[str], partial_goals: Sequence[str] = ("module-mainline",)
) -> Iterator[Suite]:
    """Files named test_*.py, and for make test-all also slow_test_*.py."""
    for path in sorted((_SELFTESTS / folder).glob("*test_*.py")):
        quick = not path.name.startswith("slow_")
        yield Suite(
            f"{folder}/{path.stem.partition('test_')[2]}",
            [sys.executable, "-m", "tfbvc.check.unittest_tap", path],
            goals=[*goals, *(["xvfb"] if "Xvfb" in path.read_text() else [])],
            quick=quick,
            partial_goals=partial_goals,
        )


def log_path(name: str) -> Path:
    return paths.BUILD / f"logs/tests/{name}.log"


def find() -> list[Suite]:
    """The fastest come first. The selftests must have been built."""
    return [
        *_unit_suites(),
        Suite("zimg", in_build_root(userspace.ZIMG_PROGRAM), ["zimg"]),
        *_python_suites("ctl", ["tools"], []),
        _qtest_suite(),
        *guest_suites(_SELFTESTS / "kms/suites.list"),
        *_igt_suites(),
        *_python_suites("igt", [*_LTS_GUEST, "igt"], []),
        *_python_suites("upstream", [], []),
        *_python_suites("build", _LTS_GUEST),
        *_python_suites("outside", _LTS_GUEST),
        *_python_suites("docs", _LTS_GUEST),
        *_python_suites("tutorial", ["qemu", "tools", *_TUTORIAL_STEPS], []),
        *_python_suites("firmware", _LTS_GUEST, []),
        *_python_suites("desktop", _LTS_GUEST),
        *_python_suites(
            "launcher", [*_LTS_GUEST, "vkms-lts"], ["module-mainline", "vkms-mainline", "igt"]
        ),
    ]
