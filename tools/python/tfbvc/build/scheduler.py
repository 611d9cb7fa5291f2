# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs the build's steps in parallel, each as soon as the steps that it depends on are done."""

import re
import threading
import time
from collections.abc import Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from pathlib import Path

from ..errors import Failure, Refusal
from ..paths import shown
from ..progress import Progress
from .steps import Job, Step

_ERROR = re.compile(r"\b(error|ERROR|Error)\b.*:|^E: |^bwrap: |undefined reference|\*\*\*")
_EXCERPT_LINES = 25


@dataclass
class _Running:
    step: Step
    job: Job
    started: float = field(default_factory=time.monotonic)

    def describe(self) -> str:
        if self.job.waiting:
            return f"{self.step.name}: waiting for its turn"
        lines = _output_lines(self.job.log)
        return f"{self.step.name}: {lines[-1].strip()[:40]}" if lines else self.step.name


def _output_lines(log: Path) -> list[str]:
    lines = log.read_text(errors="replace").splitlines() if log.exists() else []
    return [line for line in lines if line.strip() and not line.startswith("$ ")]


def _explain(step: Step, error: Exception) -> Failure:
    """Make a Failure that quotes the step's log from its first error, or else its last lines."""
    if isinstance(error, Refusal):
        return error
    lines = _output_lines(step.log)
    first = next((i for i, line in enumerate(lines) if _ERROR.search(line)), None)
    excerpt = lines[-5:] if first is None else lines[first : first + _EXCERPT_LINES]
    quoted = "".join(f"\n  | {line[:300]}" for line in excerpt)
    return Failure(f"step '{step.name}' failed: {error}{quoted}\nThe log is {shown(step.log)}")


def _in_order(goals: Iterable[Step]) -> TopologicalSorter[Step]:
    graph: dict[Step, list[Step]] = {}
    pending = list(goals)
    while pending:
        step = pending.pop()
        if step not in graph:
            graph[step] = [*step.uses, *step.after]
            pending += graph[step]
    order = TopologicalSorter(graph)
    order.prepare()
    return order


def build(goals: Iterable[Step]) -> None:
    """Bring the goals up to date. Prints nothing if they already are."""
    _build(goals, go_on=False)


def build_available(goals: Iterable[Step]) -> dict[Step, Failure]:
    """Like build(), but an optional step that fails stops only the steps that need it.

    Returns each step that was not done, with the failure that prevented it.
    """
    return _build(goals, go_on=True)


def _build(goals: Iterable[Step], go_on: bool) -> dict[Step, Failure]:
    order = _in_order(goals)
    progress = Progress()
    cancelled = threading.Event()
    running: dict[Future[None], _Running] = {}
    undone: dict[Step, Failure] = {}

    def describe() -> str:
        return "  ...    " + " | ".join(run.describe() for run in running.values())

    def finish(future: Future[None]) -> None:
        run = running.pop(future)
        try:
            future.result()
        except (Failure, OSError) as error:
            if not (go_on and run.step.optional):
                raise _explain(run.step, error) from None
            undone[run.step] = _explain(run.step, error)
        verdict = "FAIL" if run.step in undone else "done"
        progress.line(f"  {verdict}   {run.step.name} ({time.monotonic() - run.started:.0f} s)")
        order.done(run.step)

    with ThreadPoolExecutor(max_workers=16) as pool:
        try:
            while order.is_active():
                ready = order.get_ready()
                for step in ready:
                    for earlier in (*step.uses, *step.after):
                        if earlier in undone:
                            undone[step] = undone[earlier]
                    if step in undone or step.is_current():
                        order.done(step)
                        continue
                    progress.line(f"  start  {step.name}: {step.title}")
                    job = Job(step.log, cancelled)
                    running[pool.submit(step.run, job)] = _Running(step, job)
                if not ready:
                    progress.status(describe)
                    for future in wait(running, 0.5, FIRST_COMPLETED).done:
                        finish(future)
        finally:
            cancelled.set()
            progress.clear()
    return undone
