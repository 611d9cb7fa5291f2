# SPDX-License-Identifier: GPL-2.0-or-later
"""What is kept of a test that fails: the pictures, the logs and each command's output."""

import hashlib
import itertools
import re
import shlex
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..api import Failure, Guest, Process, Word

_MAX_NAME_CHARACTERS = 120
_PATIENCE_SECONDS = 30
_SCRIPTS = {
    "drm-state.txt": "cat /sys/kernel/debug/dri/[0-9]/state",
    "journal.log": "test -d /run/systemd/system && journalctl --no-pager --output=short-monotonic",
}


def _folder_name(test_id: str) -> str:
    """A parametrised test's ID can hold anything, so a digest keeps changed names apart."""
    name = test_id.replace("::", ".").replace("/", ".")
    plain = re.sub(r"[^\w.\[\]=,-]", "_", name, flags=re.ASCII)[:_MAX_NAME_CHARACTERS]
    if plain == name:
        return name
    return f"{plain}-{hashlib.sha1(test_id.encode(errors='replace')).hexdigest()[:8]}"


class WatchedGuest(Guest):
    """The guest as one test sees it, which remembers the commands that the test starts."""

    def __init__(self, name: str, artifacts: Path, test_id: str, log: Path | None) -> None:
        super().__init__(name)
        self.folder = artifacts / _folder_name(test_id)
        self.failed_picture = self.folder / "wait-failed.png"
        self._log = log
        self._processes: list[Process] = []
        self._is_saved = False
        shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir(parents=True)

    def spawn(self, *words: Word, **settings: Any) -> Process:
        self._processes.append(super().spawn(*words, **settings))
        return self._processes[-1]

    def end_processes(self) -> None:
        for process in self._processes:
            process.end()

    def _transcript(self) -> str:
        return "".join(
            f"$ {shlex.join(process.words)}\n{process.stdout}{process.stderr}"
            f"[{'no status' if process.status is None else f'status {process.status}'}]\n"
            for process in self._processes
        )

    def save_artifacts(self) -> None:
        """Save what can be had: the guest may be hung or dead."""
        if self._is_saved:
            return
        self._is_saved = True
        self.folder.mkdir(parents=True, exist_ok=True)
        (self.folder / "commands.log").write_text(self._transcript(), "utf-8", "replace")
        # The first head that does not exist ends the loop.
        with suppress(Failure):
            for head in itertools.count():
                self.screenshot(self.folder / f"head{head}.png", head)

        scripts = dict(_SCRIPTS)
        if self._log and self._log.exists():
            shutil.copyfile(self._log, self.folder / "kernel.log")
        else:
            scripts["kernel.log"] = "dmesg"
        with suppress(Failure):
            for name, script in scripts.items():
                done = self.run(
                    "sh", "-c", script, user="root", timeout=_PATIENCE_SECONDS, check=False
                )
                if done.stdout:
                    (self.folder / name).write_text(done.stdout, "utf-8")
