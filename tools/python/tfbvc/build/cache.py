# SPDX-License-Identifier: GPL-2.0-or-later
"""Creates and removes the cache folder, and refuses a folder that holds someone else's files."""

import re

from ..errors import Failure
from ..paths import CACHE, CHECKOUT
from . import files

# Backup programs skip a folder that has this file. The file also marks the folder as tfbvc's cache,
# which the build may delete from.
_TAG = CACHE / "CACHEDIR.TAG"
_TAG_TEXT = "Signature: 8a477f597d28d172789f06886806bc55\n# tfbvc's build cache\n"


def _is_ours() -> bool:
    return _TAG.exists() and _TAG.read_text() in (_TAG_TEXT, "")


def _refuse_foreign() -> None:
    if CACHE.exists() and any(CACHE.iterdir()) and not _is_ours():
        raise Failure(f"{CACHE} holds other files: set TFBVC_CACHE to a new or empty folder")


def create() -> None:
    if re.search("[:;$]", str(CACHE)):
        raise Failure(f"the dynamic loader cannot use {CACHE}: set TFBVC_CACHE to a plainer path")
    if CHECKOUT.is_relative_to(CACHE):
        raise Failure(f"the checkout is inside the cache, {CACHE}: set TFBVC_CACHE to elsewhere")
    _refuse_foreign()
    CACHE.mkdir(parents=True, exist_ok=True)
    if not _TAG.exists():
        _TAG.write_text(_TAG_TEXT)


def remove() -> None:
    _refuse_foreign()
    print(f"Removing {CACHE}")
    files.remove(CACHE)
