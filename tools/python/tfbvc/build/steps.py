# SPDX-License-Identifier: GPL-2.0-or-later
"""A step of the build: what it depends on, its lock, its stamp and its log."""

import fcntl
import shlex
import subprocess
import threading
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ..errors import Failure
from ..paths import BUILD, CACHE
from . import files

Command = Sequence[str | Path]


class Cancelled(Exception):
    """Another step failed, or the user interrupted the build."""


class Job:
    """One run of a step. Its commands write to its log."""

    def __init__(self, log: Path, cancelled: threading.Event) -> None:
        self.log = log
        self.waiting = False
        self._cancelled = cancelled

    def run(self, command: Command) -> None:
        self._run(command, capture=False)

    def output(self, command: Command) -> str:
        return self._run(command, capture=True)

    @contextmanager
    def lock(self, path: Path) -> Iterator[None]:
        """Hold a lock against other steps and other builds. It is released if its holder dies."""
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("w") as file:
            while True:
                try:
                    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    break
                except BlockingIOError:
                    self.waiting = True
                    if self._cancelled.wait(0.1):
                        raise Cancelled from None
            self.waiting = False
            yield

    def _run(self, command: Command, capture: bool) -> str:
        if self._cancelled.is_set():
            raise Cancelled
        with self.log.open("a") as log:
            print("$", shlex.join(map(str, command)).replace("\n", " "), file=log, flush=True)
            process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE if capture else log,
                stderr=log,
                text=True,
            )
        while True:
            try:
                output, _ = process.communicate(timeout=0.2)
                break
            except subprocess.TimeoutExpired:
                if self._cancelled.is_set():
                    process.terminate()
        if self._cancelled.is_set():
            raise Cancelled
        if process.returncode:
            raise Failure(f"a command ended with status {process.returncode}")
        return output or ""


@dataclass(frozen=True, eq=False)
class Step:
    """One unit of the build, like a rule in a Makefile.

    A step runs when its `inputs` have changed, one of its `outputs` is missing, or a step that it
    `uses` has run. Its stamp file records the last complete run.
    """

    name: str
    title: str
    action: Callable[[Job], None]
    inputs: Callable[[], Sequence[object]] = tuple
    outputs: Sequence[Path] = ()
    uses: Sequence["Step"] = ()
    after: Sequence["Step"] = ()
    """Steps that must come first but, unlike `uses`, do not outdate this step when they run."""
    shared: bool = False
    """Whether the results are in the cache, where every checkout shares them."""
    optional: bool = False
    """Whether the build can go on without this step, if Debian stops offering what it needs."""
    usable: Callable[[], bool] = lambda: True
    """Whether the results of an earlier run, which all exist, are still what is wanted."""

    @property
    def _home(self) -> Path:
        return CACHE if self.shared else BUILD

    @property
    def log(self) -> Path:
        return self._home / f"logs/{self.name}.log"

    @property
    def lock(self) -> Path:
        return self._home / f"stamps/{self.name}.lock"

    @property
    def _stamp(self) -> Path:
        return self._home / f"stamps/{self.name}"

    def stamp(self) -> str:
        """Return the last complete run's key (a hash of its inputs) and a token unique to it.

        The token makes every run outdate the steps that use this step.
        """
        try:
            return self._stamp.read_text()
        except FileNotFoundError:
            return ""

    def _key(self) -> str:
        return files.digest(*self.inputs(), *(step.stamp() for step in self.uses))

    def is_current(self) -> bool:
        complete = self.stamp().startswith(self._key()) and all(map(Path.exists, self.outputs))
        return complete and self.usable()

    def run(self, job: Job) -> None:
        with job.lock(self.lock):
            if self.is_current():
                return
            # The key is taken before the action, so that a file edited meanwhile outdates the step.
            key = self._key()
            self._stamp.unlink(missing_ok=True)
            self.log.parent.mkdir(exist_ok=True)
            self.log.write_text("")
            self.action(job)
            files.update(self._stamp, f"{key} {uuid.uuid4()}\n".encode())
