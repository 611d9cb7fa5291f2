# SPDX-License-Identifier: GPL-2.0-or-later
"""make debug: a guest that flips for ever, and gdb stopped in the driver or in the device."""

import os
import re
import signal
import subprocess
import tempfile
from pathlib import Path

from . import emulator, paths
from .build import debian, goals, qemu, scheduler
from .build.kernels import KERNELS
from .build.sandbox import inside
from .errors import Failure, run_main
from .trees.contents import DEVICE_FOLDER
from .vm import arguments, boards, options

_GDB = debian.build_root_packages("gdb", "installing gdb", ["gdb-minimal"])

_SECTIONS = (".text", ".data", ".rodata")
_GUEST = """
    cd /sys/module/tfbvc/sections && echo $(cat "$@")
    while :; do tfbvc-ctl flip --seconds 3600 >/dev/null; done
"""


def _for_driver(kernel: str, addresses: list[str], stub: Path) -> list[str]:
    places = " ".join(f"-s {name} {at}" for name, at in zip(_SECTIONS, addresses, strict=True))
    module = KERNELS[kernel].module.relative_to(paths.CHECKOUT)
    return [
        f"set substitute-path {inside(paths.BUILD)}/modules/{kernel} .",
        f"target remote {stub}",
        f"add-symbol-file {module} {places}",
        "break tfbvc_flips_start",
    ]


def _for_device(launcher: int) -> list[str]:
    """The dynamic loader is the program that was run, so gdb has to be told of QEMU itself."""
    pid = emulator.pid_under(launcher)
    base = re.search(r"(?m)^(\w+)-.*/qemu-system-x86_64$", Path(f"/proc/{pid}/maps").read_text())
    assert base
    return [
        f"set substitute-path ../{DEVICE_FOLDER} qemu-device",
        "handle SIGUSR1 nostop noprint",
        f"attach {pid}",
        f"add-symbol-file {paths.DEBUG_QEMU.relative_to(paths.CHECKOUT)} -o 0x{base[1]}",
        "break tfbvc_list_run",
    ]


def _run_gdb(commands: list[str]) -> int:
    settings = ["set confirm off", "set pagination off", "set print thread-events off"]
    words = [word for line in (*settings, *commands, "continue") for word in ("-ex", line)]
    program = emulator.on_host(paths.BUILD_ROOT / "usr/bin/gdb", "-nx", "-quiet", *words)
    # Ctrl-C is for gdb, which installs its own handler.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    return subprocess.run(program, cwd=paths.CHECKOUT, check=False).returncode


def main() -> int:
    parser = arguments.Parser(prog="make debug")
    parser.add_argument("--in", dest="side", choices=("driver", "device"), required=True)
    parser.add_argument("--board", required=True)
    parser.add_argument("--kernel", choices=KERNELS, required=True)
    given = parser.parse_args()
    in_driver = given.side == "driver"
    if boards.driver(given.board) != "tfbvc":
        raise Failure(f"{given.board} is not one of our boards")
    goals.build(boards.goals(given.board, given.kernel))
    scheduler.build([_GDB, *([] if in_driver else [qemu.FOR_DEBUGGER])])

    with tempfile.TemporaryDirectory() as folder:
        stub = Path(folder, "gdb")
        # With QMP, the launcher lets the guest be stopped.
        words = [f"--board={given.board}", f"--kernel={given.kernel}", f"--qmp={folder}/qmp"]
        words += ["--cpus=1", "--qemu-arg=-gdb", f"--qemu-arg=unix:{stub},server=on,wait=off"]
        words += ["--display=window"] * options.has_desktop()
        print("Booting. Quit gdb to power the guest off.", flush=True)
        with subprocess.Popen(
            [paths.CHECKOUT / "tools/tfbvc-vm", *words, "--", "sh", "-c", _GUEST, "sh", *_SECTIONS],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            env={**os.environ, **({} if in_driver else {emulator.DEBUGGED: "1"})},
            start_new_session=True,
            text=True,
        ) as launcher:
            try:
                assert launcher.stdout
                if not (addresses := launcher.stdout.readline().split()):
                    raise Failure("the guest did not load the driver")
                if in_driver:
                    return _run_gdb(_for_driver(given.kernel, addresses, stub))
                return _run_gdb(_for_device(launcher.pid))
            finally:
                launcher.terminate()


run_main("tfbvc", main)
