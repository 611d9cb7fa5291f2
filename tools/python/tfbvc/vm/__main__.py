# SPDX-License-Identifier: GPL-2.0-or-later
"""make run, desktop and tutorial: build what one guest needs, boot it, and show its display.

With neither a terminal nor a desktop to show the display on, they save a screenshot instead.
"""

import argparse
import os
import tempfile
from pathlib import Path

from .. import paths, tutorial
from ..build import goals, tutorial_modules
from ..errors import Failure, run_main
from . import boards, launch, options, sessions, share

# This script runs in the guest. modetest shows its pattern until it has read a line of input. It
# prints "setting mode" before the mode is set, so the script waits instead until modetest is
# blocked in read(0), and then takes the screenshot.
_PATTERN_SCRIPT = r"""
    coproc modetest -M "$0" -r >&2
    until [[ $(<"/proc/$COPROC_PID/syscall") == "0 0x0 "* ]]; do
        [[ $COPROC_PID ]] || exit 1
        sleep 0.1
    done
    tfbvc-host screenshot picture.png || exit
    echo >&"${COPROC[1]}"
"""

# This script runs in the guest, and ends when the user has left the desktop.
_UNTIL_LOGOUT_SCRIPT = r"""
    leader=$(loginctl show-session "$XDG_SESSION_ID" --property=Leader --value) &&
        tail --follow --pid="$leader" /dev/null
"""
_PICTURE_SECONDS = 300
_DESKTOP_PICTURE_SECONDS = 1200


def _save_picture(launcher_words: list[str], command: list[str], seconds: int) -> int:
    picture = paths.BUILD / "screenshot.png"
    with tempfile.TemporaryDirectory() as folder:
        words = [*launcher_words, "--share", folder, f"--timeout={seconds}", "--", *command]
        if launch.run(options.parse(words)):
            raise Failure("could not take a picture of the display")
        taken = share.open_file(Path(folder).resolve(), f"{folder}/picture.png", writing=False)
        with os.fdopen(taken, "rb") as file:
            picture.write_bytes(file.read())
    print(f"There is no terminal or desktop, so here is what the display showed:\n{picture}")
    return 0


def _is_watched() -> bool:
    return options.has_terminal() or options.has_desktop()


def _show_shell(words: list[str], driver: str) -> int:
    if not _is_watched():
        return _save_picture(words, ["bash", "-c", _PATTERN_SCRIPT, driver], _PICTURE_SECONDS)
    chosen = options.parse(words)
    print("Booting. Leave the guest's shell to power it off.", flush=True)
    return launch.run(chosen)


def _show_desktop(words: list[str], session: str) -> int:
    words = [*words, f"--session={session}"]
    if not _is_watched():
        command = ["tfbvc-host", "screenshot", "picture.png"]
        return _save_picture(words, command, _DESKTOP_PICTURE_SECONDS)
    display = "window" if options.has_desktop() else "private-vnc"
    chosen = options.parse([*words, f"--display={display}", "--", "sh", "-c", _UNTIL_LOGOUT_SCRIPT])
    leaving = "Ctrl-Alt-Backspace" if session == "weston" else "Logging out"
    print(f"Booting. {leaving} there, or Ctrl-C here, powers the guest off.", flush=True)
    return launch.run(chosen)


def _show_tutorial(step: int, board: str, script: str) -> int:
    goals.build(["qemu", "tools", tutorial_modules.name(step)])
    print(f"Step {step} is {paths.shown(tutorial.folder(step) / tutorial.SOURCE.name)}", flush=True)
    words = [f"--board={board}", f"--tutorial={step}", "--strict"]
    if not script and not _is_watched() and step < tutorial.FIRST_WITH_A_MODE:
        print("There is no terminal or desktop, and no picture yet. The kernel said:", flush=True)
        script = f"dmesg --notime | grep -w {tutorial.DRIVER}"
    if script:
        return launch.run(options.parse([*words, "--", "bash", "-c", script]))
    return _show_shell(words, tutorial.DRIVER)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m tfbvc.vm")
    parser.add_argument("--board", required=True)
    parser.add_argument("--kernel", default="lts")
    parser.add_argument("--desktop", metavar="SESSION")
    parser.add_argument("--tutorial", metavar="STEP")
    parser.add_argument("--shell", metavar="SCRIPT", help="run this in the tutorial's guest")
    given = parser.parse_args()
    if given.tutorial == "":
        raise Failure("which step? Start with make tutorial STEP=1")
    if given.tutorial:
        return _show_tutorial(tutorial.parse_step(given.tutorial), given.board, given.shell)
    if given.desktop and given.desktop not in sessions.NAMES:
        raise Failure(f"SESSION is one of {', '.join(sessions.NAMES)}, not {given.desktop!r}")
    paths.require_kernel(given.kernel)
    goals.build(boards.goals(given.board, given.kernel))

    words = [f"--board={given.board}", f"--kernel={given.kernel}"]
    if given.desktop:
        return _show_desktop(words, given.desktop)
    return _show_shell(words, boards.driver(given.board))


run_main("tfbvc", main)
