# SPDX-License-Identifier: GPL-2.0-or-later
"""make run: builds what one guest needs, and shows it in the best way there is."""

import argparse
import shutil
import tempfile
from pathlib import Path

from .. import paths
from ..build import goals
from ..errors import Failure, run_main
from . import boards, options, session

# modetest shows its pattern until it has read a line. It prints "setting mode"
# before the mode is set, so the sign that it is done is that it reads.
_PATTERN_SCRIPT = r"""
    coproc modetest -M "$0" -r >&2
    until [[ $(<"/proc/$COPROC_PID/syscall") == "0 0x0 "* ]]; do
        [[ $COPROC_PID ]] || exit 1
        sleep 0.1
    done
    tfbvc-host screenshot pattern.png || exit
    echo >&"${COPROC[1]}"
"""


def _save_pattern(launcher_words: list[str], board: str) -> int:
    picture = paths.BUILD / "screenshot.png"
    command = ["bash", "-c", _PATTERN_SCRIPT, boards.driver(board)]
    with tempfile.TemporaryDirectory() as folder:
        words = [*launcher_words, "--share", folder, "--timeout", "300", "--", *command]
        if session.run(options.parse(words)):
            raise Failure("could not take a picture of modetest's pattern")
        shutil.copy(Path(folder, "pattern.png"), picture)
    print(f"There is no terminal or desktop, so here is what the display showed:\n{picture}")
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m tfbvc.vm")
    parser.add_argument("--board", required=True)
    parser.add_argument("--kernel", required=True)
    given = parser.parse_args()
    paths.require_kernel(given.kernel)
    goals.build(boards.goals(given.board, given.kernel))

    words = [f"--board={given.board}", f"--kernel={given.kernel}"]
    if not options.has_terminal() and not options.has_desktop():
        return _save_pattern(words, given.board)
    chosen = options.parse(words)
    print("Booting. Leave the guest's shell to power it off.", flush=True)
    return session.run(chosen)


run_main("tfbvc", main)
