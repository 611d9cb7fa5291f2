# SPDX-License-Identifier: GPL-2.0-or-later
"""Applies our patches to a source tree that Debian may have updated."""

import re
from pathlib import Path

from .. import paths
from ..errors import Failure, Refusal
from .sandbox import in_build_root
from .steps import Job

# Upstream's fix can differ from ours. A patch may then name a file, and text that the fix
# puts there, in a line such as "Fixed-if: include/a.h has int count;".
_FIXED_IF = re.compile(r"^Fixed-if: (\S+) has (.+)", re.MULTILINE)


def _patch(job: Job, patch: Path, tree: Path, *options: str) -> None:
    job.run(in_build_root("patch", "--force", "--strip=1", *options, "-i", patch, cwd=tree))


def _would_apply(job: Job, patch: Path, tree: Path, *options: str) -> bool:
    try:
        _patch(job, patch, tree, "--dry-run", *options)
    except Failure:
        return False
    return True


def _has_upstream_fix(patch: Path, tree: Path) -> bool:
    return any(
        (tree / name).is_file() and text in (tree / name).read_text()
        for name, text in _FIXED_IF.findall(patch.read_text())
    )


def apply(job: Job, patch: Path, tree: Path) -> None:
    """Apply the patch, unless the tree has its fix already. Fail if the patch no longer fits."""
    # Look for the fix first, because a patch that only adds lines would apply a second time.
    if _has_upstream_fix(patch, tree) or _would_apply(job, patch, tree, "--reverse"):
        return
    if not _would_apply(job, patch, tree):
        raise Refusal(
            f"{paths.shown(patch)} no longer applies to {tree}, which does not have its fix; "
            f"bring the patch up to date, or remove it. The log is {paths.shown(job.log)}"
        )
    _patch(job, patch, tree)
