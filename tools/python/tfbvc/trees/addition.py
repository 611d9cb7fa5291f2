# SPDX-License-Identifier: GPL-2.0-or-later
"""New files and new lines in someone else's tree, which can be renewed and taken out again."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ..build import files
from ..errors import Failure

_RECORD = ".tfbvc-added.json"


@dataclass(frozen=True)
class Hook:
    """Text for a file of the tree's own."""

    name: str
    text: str
    place: Callable[[str], int] = len
    """Where in that file it goes. Raises ValueError if there is no such place."""


def after(anchor: str) -> Callable[[str], int]:
    return lambda text: text.index(anchor) + len(anchor)


def before(anchor: str) -> Callable[[str], int]:
    return lambda text: text.index(anchor)


@dataclass(frozen=True)
class Addition:
    files: Mapping[str, bytes]
    hooks: Sequence[Hook]


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _hooked(tree: Path, old: Sequence[Sequence[str]], new: Sequence[Hook]) -> dict[str, bytes]:
    texts = {}
    for name in {*(name for name, _ in old), *(hook.name for hook in new)}:
        if not (tree / name).is_file():
            raise Failure(f"{tree} has no {name}; is it the top of the right source tree?")
        texts[name] = (tree / name).read_bytes().decode(errors="surrogateescape")
    for name, line in old:
        texts[name] = texts[name].replace(line, "", 1)
    for hook in new:
        text = texts[hook.name].replace(hook.text, "", 1)
        try:
            place = hook.place(text)
        except ValueError:
            raise Failure(
                f"found no place in {tree / hook.name} for: {hook.text.strip()}"
            ) from None
        texts[hook.name] = text[:place] + hook.text + text[place:]
    return {name: text.encode(errors="surrogateescape") for name, text in texts.items()}


def _remove(tree: Path, name: str) -> None:
    (tree / name).unlink(missing_ok=True)
    for folder in Path(name).parents:
        with suppress(OSError):
            (tree / folder).rmdir()


def make(tree: Path, addition: Addition | None, force: bool) -> None:
    """Replace whatever was added before. All is checked before anything is written."""
    record = tree / _RECORD
    if not addition and not record.exists():
        print(f"Nothing has been added to {tree}")
        return
    old = json.loads(record.read_text()) if record.exists() else {"files": {}, "hooks": []}
    new = addition or Addition({}, [])
    hooked = _hooked(tree, old["hooks"], new.hooks)
    for name in sorted({*old["files"], *new.files}):
        path = tree / name
        if path.exists() and not force:
            content = path.read_bytes()
            if content != new.files.get(name) and _hash(content) != old["files"].get(name):
                raise Failure(f"{path} has changes of yours; save them, then use --force")

    for name in old["files"].keys() - new.files.keys():
        _remove(tree, name)
    for name, content in {**new.files, **hooked}.items():
        files.update(tree / name, content)
    if addition:
        hashes = {name: _hash(content) for name, content in new.files.items()}
        hooks = [(hook.name, hook.text) for hook in new.hooks]
        files.update(record, json.dumps({"files": hashes, "hooks": hooks}).encode())
    else:
        record.unlink()
