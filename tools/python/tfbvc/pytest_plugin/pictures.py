# SPDX-License-Identifier: GPL-2.0-or-later
"""Compares a head with a reference picture, or updates that picture."""

import shutil
import time
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pytest

from ..api import Guest, PictureTimeout


@dataclass(frozen=True)
class ExpectPicture:
    guest: Guest
    references: Path
    artifacts: Path
    updates: bool

    def __call__(
        self,
        name: str,
        *,
        head: int = 0,
        timeout: int = 30,
        tolerance: int | None = None,
        region: str | None = None,
        ignore: Sequence[str] = (),
        mask: str | Path | None = None,
    ) -> None:
        __tracebackhide__ = True
        reference = self.references / f"{name}.png"
        seen, expected, diff = (
            self.artifacts / f"{reference.stem}-{kind}.png" for kind in ("seen", "expected", "diff")
        )
        if reference.exists():
            try:
                self.guest.wait(
                    "match",
                    reference,
                    head=head,
                    timeout=timeout,
                    tolerance=tolerance,
                    region=region,
                    ignore=ignore,
                    mask=mask,
                    diff=diff,
                    save=seen,
                )
            except PictureTimeout as failure:
                shutil.copyfile(reference, expected)
                complaint = f"{reference} does not match: {failure}"
            else:
                diff.unlink(missing_ok=True)
                return
        else:
            # Nothing else can say when the picture is complete, so it gets all the time allowed.
            time.sleep(timeout if self.updates else 0)
            self.guest.screenshot(seen, head)
            complaint = f"there is no {reference}; --tfbvc-update makes it"

        if not self.updates:
            pytest.fail(complaint)
        reference.parent.mkdir(parents=True, exist_ok=True)
        shutil.move(seen, reference)
        expected.unlink(missing_ok=True)
        diff.unlink(missing_ok=True)
        warnings.warn(f"{reference} was written; look at it before you commit it", stacklevel=2)
