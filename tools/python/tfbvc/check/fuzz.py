# SPDX-License-Identifier: GPL-2.0-or-later
"""make fuzz: runs libFuzzer on each target, and then checks how many of its lines were reached.

The launcher is written in Python, so it has a fuzzer of its own, in launcher_fuzz/.
"""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .. import paths
from ..build import debian, files, host, qemu, scheduler
from ..build.sandbox import CPUS, JOBS, in_build_root, inside
from ..build.steps import Job, Step
from ..errors import Failure, run_main
from ..vm import arguments
from . import seeds

_OUTPUT = paths.BUILD / "fuzz"
_CORPUS = paths.CACHE / "fuzz-corpus"
_LEAST_PERCENT = 90

# Each target, and the source files in which it must reach _LEAST_PERCENT of the lines.
_TARGETS = {
    "c80": "chips/c80/*.c chips/common/sync-source.c",
    "tfb": "chips/tfb/*.c",
    "vsc": "chips/vsc/*.c",
    "cdi": "chips/cdi/*.c",
    "carrier": (
        "beam.c clock.c connector.c irq.c layer.c list.c memory.c mixer.c overload.c picture.c"
        " registers.c schedule.c tap.c writes.c channels.c ddc.c dp-aux.c dpcd.c fitter.c"
        " transmitter.c dropout.c meter.c packets.c receiver.c screen.c signal.c"
        " deep-layer.c deep-picture.c formats.c pipeline.c placement.c curves.c deep-lanes.h"
        " backlog.c bars.c checksum.c genlock.c input.c codes.c light.c deep-png.c hdr-watch.c"
    ),
    "state": "migration.c colour-migration.c monitor-migration.c output-migration.c",
    "parsers": "dump.c edid-facts.c edid-text.c image-decode.c mode-*.c paste.c video.c y4m.c",
}

_LAUNCHER = "launcher"

_CLANG = debian.build_root_packages("clang", "installing libFuzzer", ["clang libclang-rt-dev llvm"])


def _compile(job: Job) -> None:
    variables = (f"O={inside(_OUTPUT)}", f"QEMU={inside(qemu.SOURCE)}")
    with job.lock(qemu.TREE_LOCK):
        job.run(in_build_root("make", JOBS, "-C", "selftests/fuzz", *variables))


_BUILT = Step(
    "fuzzers",
    "compiling the fuzzers",
    _compile,
    inputs=lambda: (files.sources(paths.CHECKOUT, "drivers", "qemu-device", "selftests", "tools"),),
    outputs=[_OUTPUT / "fuzz"],
    uses=[qemu.EMULATOR, _CLANG],
)


def _logged(log: Path, *command: str | Path, env: dict[str, str] | None = None) -> bool:
    with log.open("ab") as file:
        done = subprocess.run(in_build_root(*command, env=env), stdout=file, stderr=file)
    return done.returncode == 0


def _survives(name: str, kind: str, log: Path, *options: str) -> bool:
    """Run the build `kind` of a target on its corpus, and keep an input that it fails on."""
    keep = f"-artifact_prefix={inside(_OUTPUT)}/{name}-"
    env = {"LLVM_PROFILE_FILE": inside(_OUTPUT / f"{name}.profraw")}
    return _logged(log, _OUTPUT / kind / name, *options, keep, _CORPUS / name, env=env)


def _percent_reached(name: str, log: Path) -> float:
    program, raw = _OUTPUT / "coverage" / name, _OUTPUT / f"{name}.profraw"
    profile = raw.with_suffix(".profdata")
    report = _OUTPUT / f"{name}.coverage"
    _logged(log, "llvm-profdata", "merge", "-o", profile, raw)
    subject = (program, f"-instr-profile={inside(profile)}")
    report.write_bytes(subprocess.check_output(in_build_root("llvm-cov", "show", *subject)))
    summary = subprocess.check_output(
        in_build_root("llvm-cov", "export", "-summary-only", *subject)
    )
    lines = [
        file["summary"]["lines"]
        for file in json.loads(summary)["data"][0]["files"]
        if any(map(Path(file["filename"]).match, _TARGETS[name].split()))
    ]
    return 100 * float(
        sum(part["covered"] for part in lines) / sum(part["count"] for part in lines)
    )


def _fuzz_launcher(seconds: float) -> bool:
    log = _OUTPUT / f"{_LAUNCHER}.log"
    log.parent.mkdir(exist_ok=True)
    command = [sys.executable, "-m", "tfbvc.check.launcher_fuzz", f"--seconds={seconds}"]
    with log.open("wb") as file:
        if subprocess.run(command, stdout=file, stderr=file).returncode:
            print(f"  FAIL  {_LAUNCHER}: a finding; {paths.shown(log)} has its seed", flush=True)
            return False
    rounds = log.read_text(errors="replace").splitlines()[-1]
    print(f"  ok    {_LAUNCHER}: no finding in {seconds:g} s, {rounds}", flush=True)
    return True


def _fuzz(name: str, seconds: float) -> bool:
    if name == _LAUNCHER:
        return _fuzz_launcher(seconds)
    log = _OUTPUT / f"{name}.log"
    log.unlink(missing_ok=True)
    (_CORPUS / name).mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds.of(name)):
        files.update(_CORPUS / name / f"seed-{number}", seed)
    limits = [f"-max_total_time={max(1, round(seconds))}", "-timeout=10", "-max_len=2048"]
    limits += ["-entropic_scale_per_exec_time=1", "-close_fd_mask=2", "-len_control=0"]
    # The second run only counts lines, but its inputs come in a new order, so it can fail too.
    if not (_survives(name, "fuzz", log, *limits) and _survives(name, "coverage", log, "-runs=0")):
        print(f"  FAIL  {name}: a finding; {paths.shown(log)} names its input", flush=True)
        return False
    percent = _percent_reached(name, log)
    enough = percent >= _LEAST_PERCENT
    verdict = "ok  " if enough else "FAIL"
    print(f"  {verdict}  {name}: no finding in {seconds:g} s, {percent:.1f}% of lines", flush=True)
    return enough


def main() -> int:
    parser = arguments.Parser(prog="make fuzz")
    parser.add_argument("--only", default="")
    parser.add_argument("--limit", type=arguments.seconds, default=1200)
    given = parser.parse_args()
    known = [*_TARGETS, _LAUNCHER]
    names = given.only.split() or known
    if unknown := [name for name in names if name not in known]:
        raise Failure(f"no target '{unknown[0]}'; there are {', '.join(known)}")

    host.prepare()
    scheduler.build([qemu.EMULATOR if names == [_LAUNCHER] else _BUILT])
    print(f"Fuzzing {', '.join(names)} for {given.limit:g} s each, {CPUS} at a time", flush=True)
    with ThreadPoolExecutor(CPUS) as pool:
        passed = list(pool.map(lambda name: _fuzz(name, given.limit), names))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    run_main("tfbvc", main)
