# SPDX-License-Identifier: GPL-2.0-or-later
"""Makes a project's own build use Debian's binary libraries, so that it compiles only the tests.

The libraries are nearly all of the work of building KWin or Mutter. Debian built them from the same
source, and they export all that the tests call.
"""

import re
import shutil
from collections.abc import Iterable
from pathlib import Path

from ..errors import Failure
from . import system

_INSTALLED = system.ROOT / "usr/lib/x86_64-linux-gnu"
_LINK_RULE = re.compile(r"^build (\S+\.so[.\d]*): \w*LINKER", re.MULTILINE)


def leave_out(build: Path, targets: Iterable[str]) -> None:
    """In a Ninja build folder, make the targets phony and take away their inputs.

    Ninja then builds nothing for such a target. If the target exists, it counts as a source file.
    """
    path = build / "build.ninja"
    rules = path.read_text()
    for target in targets:
        rule = re.compile(rf"^(build {re.escape(target)}): .*", re.MULTILINE)
        rules = rule.sub(r"\1: phony", rules)
    path.write_text(rules)


def borrow(build: Path, prefix: str) -> None:
    """In a Ninja build folder, put Debian's copy in place of each library named PREFIX*."""
    installed = {path.name: path for path in _INSTALLED.rglob(f"{prefix}*.so*")}
    linked = _LINK_RULE.findall((build / "build.ninja").read_text())
    borrowed = [target for target in linked if Path(target).name in installed]
    if not borrowed:
        raise Failure(f"Debian's {prefix} is not of the version that its source package builds")
    for target in borrowed:
        library = build / target
        library.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(installed[library.name], library)
    leave_out(build, borrowed)
