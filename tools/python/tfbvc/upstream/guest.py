# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs one suite on one display, in a guest."""

import dataclasses
import json
import re
import shutil
import subprocess
from collections.abc import Generator, Sequence
from pathlib import Path

from .. import paths
from ..build import files
from ..build.sandbox import inside
from ..errors import Failure
from ..igt.results import OUTCOMES
from . import system
from .suite import Program, Suite

KERNEL = "mainline"
SCRIPTS = paths.CHECKOUT / "selftests/upstream"

_LIMIT_SECONDS = 4 * 3600
_RESULT = re.compile(rf"([ -~]+),({'|'.join(OUTCOMES)})\n")


def _drive(disk: Path) -> list[str]:
    name = str(disk).replace(",", ",,")
    return ["--qemu-arg=-drive", f"--qemu-arg=file={name},format=raw,if=virtio,snapshot=on"]


def command(suite: Suite, display: str, folder: Path, programs: Sequence[Program]) -> list[str]:
    """Fill the folder with what the guest needs, and return the command that runs the guest."""
    # The guest gets only a subfolder, since it could put a link in the place of the kernel's log.
    shared = files.empty_folder(folder / "guest")
    for script in ("enter.sh", "run_programs.py"):
        shutil.copy(SCRIPTS / script, shared)
    listing = [dataclasses.asdict(program) for program in programs]
    (shared / "programs.json").write_text(json.dumps(listing, indent=2))
    return [
        *(str(paths.CHECKOUT / "tools/tfbvc-vm"), f"--board={suite.boards[display]}"),
        *(f"--kernel={KERNEL}", "--memory=2G", "--strict", f"--timeout={_LIMIT_SECONDS}"),
        # The tests give up after a few seconds. On this clock, a slow host cannot fail them.
        "--deterministic",
        *(f"--share={shared}", f"--log={folder / 'kernel.log'}"),
        *_drive(system.DISK),
        *_drive(suite.disk),
        *("--", "./enter.sh", inside(suite.folder), *suite.wrapper(suite.source)),
        *("./run_programs.py", "programs.json"),
    ]


def run(words: Sequence[str], folder: Path) -> Generator[tuple[str, str], None, None]:
    """Run a command(), and yield each result's name and outcome as it comes."""
    log = folder / "launcher.log"
    with (
        log.open("wb") as errors,
        subprocess.Popen(
            words, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors
        ) as launcher,
    ):
        assert launcher.stdout
        try:
            for line in launcher.stdout:
                if result := _RESULT.fullmatch(line.decode(errors="replace")):
                    yield result[1], result[2]
            launcher.wait()
        finally:
            launcher.terminate()
    if launcher.returncode:
        raise Failure(f"the guest ended with status {launcher.returncode}: see {paths.shown(log)}")
