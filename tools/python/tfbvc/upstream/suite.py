# SPDX-License-Identifier: GPL-2.0-or-later
"""What KWin's and Mutter's suites have in common: the step that builds one, and its programs."""

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..build import debian, files
from ..build.sandbox import in_root
from ..build.steps import Job, Step
from . import system


@dataclass(frozen=True)
class Program:
    """One run of a test program, as selftests/upstream/run_programs.py takes it."""

    name: str
    command: Sequence[str]
    env: Mapping[str, str]
    uses_glib: bool


@dataclass(frozen=True, eq=False)
class Suite:
    name: str
    """The name of Debian's source package."""
    compile: Callable[[Job, Path, Path], None]
    """Builds the tests, given the source folder and the build folder."""
    settings: Sequence[object]
    """The options and targets of `compile`. A change to them builds the tests again."""
    programs: Callable[[Path], Sequence[Program]]
    """Lists the programs, given the build folder."""
    boards: Mapping[str, str]
    """The launcher's --board for each display."""
    wrapper: Callable[[Path], Sequence[str]] = lambda _source: ()
    """The words of a command under which all the programs run, given the source folder."""

    @property
    def folder(self) -> Path:
        return system.HOME / self.name

    @property
    def source(self) -> Path:
        return self.folder / "source"

    @property
    def build(self) -> Path:
        return self.folder / "build"

    @property
    def disk(self) -> Path:
        return system.HOME / f"{self.name}.img"

    @property
    def _tarball(self) -> Path:
        return next(system.TARBALLS.glob(f"{self.name}_*.orig.tar.*"))

    @property
    def version(self) -> str:
        return self._tarball.name.partition("_")[2].partition(".orig")[0]

    def _make(self, job: Job) -> None:
        files.empty_folder(self.folder)
        self.source.mkdir()
        options = ("--strip-components=1", "--no-same-owner")
        job.run(in_root(system.ROOT, "tar", "-xf", self._tarball, *options, cwd=self.source))
        self.compile(job, self.source, self.build)
        system.make_disk(job, self.folder, "tests", self.disk)

    @functools.cached_property
    def built(self) -> Step:
        return Step(
            f"upstream-{self.name}",
            f"compiling {self.name}'s KMS tests",
            self._make,
            inputs=lambda: self.settings,
            outputs=[self.folder, self.disk],
            uses=[system.INSTALLED],
            after=[debian.TOOLCHAIN],
            shared=True,
        )
