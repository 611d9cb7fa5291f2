# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs works in a guest, and reads QEMU's costs at each mark that they print."""

import ctypes
import os
import re
import subprocess
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, fields
from itertools import pairwise
from pathlib import Path
from typing import IO

from .. import emulator, paths
from ..errors import Failure
from .viewer import Viewer

KERNEL = "mainline"
FOLDER = paths.BUILD / "bench"
_LOG = FOLDER / "guest.log"
_TIMEOUT_SECONDS = 900

# Each word is a command. The boot's last work and the console's cursor would add to them.
_SCRIPT = """
    sleep 3
    echo 0 >/sys/class/graphics/fbcon/cursor_blink
    for work; do $work || exit; echo end; done
"""


@dataclass(frozen=True)
class Window:
    """What went by between two marks."""

    seconds: float
    cpu_ms: float
    done: float
    missed: float
    viewed_pixels: float
    traced: float
    heap_mib: float
    """At its end."""


def _cpu_ms(pid: int) -> float:
    """Of all its threads, to the nanosecond; /proc has only ticks."""
    clock = ctypes.c_int()
    ctypes.CDLL(None).clock_getcpuclockid(pid, ctypes.byref(clock))
    return time.clock_gettime(clock.value) * 1000


def heap_mib(pid: int) -> float:
    """Anonymous memory, less the guest's RAM and video memory (dc) and translated code (ex)."""
    text = Path(f"/proc/{pid}/smaps").read_text()
    mappings = re.findall(r"^Anonymous: +(\d+).*?^VmFlags:([^\n]*)", text, re.MULTILINE | re.DOTALL)
    return sum(int(kib) for kib, flags in mappings if not {"dc", "ex"} & set(flags.split())) / 1024


def _between(first: Window, last: Window) -> Window:
    changes = {f.name: getattr(last, f.name) - getattr(first, f.name) for f in fields(Window)}
    return Window(**{**changes, "heap_mib": last.heap_mib})


def _totals(
    output: IO[str], launcher: int, viewer: Viewer | None, traces: Sequence[str], heap: bool
) -> Iterator[Window]:
    """Up to the end of one work."""
    for line in output:
        if line == "end\n":
            return
        if not (mark := re.fullmatch(r"mark (\d+) (\d+)\n", line)):
            raise Failure(f"the benchmark's guest said: {line.strip()}")
        qemu = emulator.pid_under(launcher)
        yield Window(
            seconds=time.monotonic(),
            cpu_ms=_cpu_ms(qemu),
            done=int(mark[1]),
            missed=int(mark[2]),
            viewed_pixels=viewer.pixels if viewer else 0,
            traced=sum(_LOG.read_text().count(f"qemu: {trace}") for trace in traces),
            heap_mib=heap_mib(qemu) if heap else 0,
        )


def measure(
    board: str,
    works: Sequence[str],
    options: Sequence[str] = (),
    viewed: bool = False,
    traces: Sequence[str] = (),
    heap: bool = False,
    desktop: str = "",
    environment: Mapping[str, str] | None = None,
) -> list[list[Window]]:
    """The windows of each work. `traces` are trace events of the device's, to be counted.

    A `viewed` guest has a VNC viewer. With a `desktop`, it has QEMU's window on that X display.
    """
    words = [f"--board={board}", f"--kernel={KERNEL}", f"--timeout={_TIMEOUT_SECONDS}", *options]
    # A guest with a viewer boots cold, so the others do too.
    words += ["--display=vnc"] if viewed else ["--cold", *["--display=window"] * bool(desktop)]
    words += [f"--log={_LOG}"] * bool(traces)
    words += [f"--qemu-arg={word}" for trace in traces for word in ("-trace", trace)]
    # QEMU has to outlive the reading of the last mark.
    command = ["bash", "-c", _SCRIPT + "sleep 1", "bash", *works]
    with ExitStack() as stack:
        launcher = stack.enter_context(
            subprocess.Popen(
                [str(paths.CHECKOUT / "tools/tfbvc-vm"), *words, "--", *command],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                text=True,
                env={**os.environ, "DISPLAY": desktop, "GDK_BACKEND": "x11", **(environment or {})},
            )
        )
        stack.callback(launcher.terminate)
        assert launcher.stdout and launcher.stderr
        viewer = None
        if viewed:
            said = launcher.stderr.readline()
            if not (port := re.search(r"vnc://.*:(\d+)", said)):
                raise Failure(f"{board} has no VNC server: {said.strip()}")
            viewer = Viewer(int(port[1]))
            stack.callback(viewer.close)

        results = []
        for work in works:
            totals = list(_totals(launcher.stdout, launcher.pid, viewer, traces, heap))
            if len(totals) < 2:
                launcher.terminate()
                raise Failure(f"'{work}' failed on {board}: {launcher.stderr.read().strip()}")
            results.append([_between(*pair) for pair in pairwise(totals)])
        return results
