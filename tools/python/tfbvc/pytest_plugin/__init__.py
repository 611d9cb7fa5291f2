# SPDX-License-Identifier: GPL-2.0-or-later
"""The fixtures `guest` and `expect_picture`. See Documentation/python.rst."""

import shlex
import shutil
from collections.abc import Generator, Iterator
from pathlib import Path
from typing import Any

import pytest

from ..api import Failure, Guest
from .artifacts import WatchedGuest
from .boots import Boots
from .pictures import ExpectPicture

_WATCHED = pytest.StashKey[WatchedGuest]()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addini("tfbvc_options", "tfbvc-vm's options for the guest", type="args")
    add = parser.getgroup("tfbvc").addoption
    add("--tfbvc", default="", metavar="OPTIONS", help="more of tfbvc-vm's options for the guest")
    add("--tfbvc-in", metavar="NAME", help="use this started guest, and boot none")
    add("--tfbvc-update", action="store_true", help="rewrite reference pictures that do not match")
    add(
        "--tfbvc-artifacts",
        default="tfbvc-artifacts",
        metavar="DIR",
        help="where a failed test's pictures and logs go (default: tfbvc-artifacts)",
    )


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "tfbvc(*options): more of tfbvc-vm's options for the guest")


@pytest.fixture(scope="session")
def _tfbvc_boots(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Boots]:
    boots = Boots(tmp_path_factory.mktemp("tfbvc") / "kernel.log")
    yield boots
    boots.stop()


def _options(request: pytest.FixtureRequest) -> list[str]:
    """A marker on a test comes after one on its class or module, so that its options win."""
    markers = reversed(list(request.node.iter_markers("tfbvc")))
    return [
        *request.config.getini("tfbvc_options"),
        *(str(word) for marker in markers for word in marker.args),
        *shlex.split(request.config.getoption("--tfbvc")),
    ]


@pytest.fixture
def guest(request: pytest.FixtureRequest, _tfbvc_boots: Boots) -> Iterator[Guest]:
    """A running guest, which tests with the same options share."""
    config = request.config
    top = config.invocation_params.dir / config.getoption("--tfbvc-artifacts")
    name = config.getoption("--tfbvc-in")
    try:
        owner = Guest(name) if name else _tfbvc_boots.guest(_options(request))
        if name:
            owner.check()
    except Failure as failure:
        raise pytest.fail.Exception(f"tfbvc: {failure}", pytrace=False) from None

    watched = WatchedGuest(owner.name, top, request.node.nodeid, None if name else _tfbvc_boots.log)
    request.node.stash[_WATCHED] = watched
    yield watched
    watched.end_processes()
    if not any(watched.folder.iterdir()):
        shutil.rmtree(watched.folder)
    owner.check()


@pytest.fixture
def expect_picture(request: pytest.FixtureRequest, guest: Guest) -> ExpectPicture:
    """Wait until a head shows the reference picture of this name."""
    return ExpectPicture(
        guest,
        references=Path(request.path).parent / "references",
        artifacts=request.node.stash[_WATCHED].folder,
        updates=request.config.getoption("--tfbvc-update"),
    )


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    """Save the artifacts before the fixtures end, while the test's programs are on the screen."""
    report = (yield).get_result()
    if report.failed and (watched := item.stash.get(_WATCHED, None)):
        watched.save_artifacts()
        report.sections.append(("tfbvc", f"The pictures and logs are in {watched.folder}"))
