# SPDX-License-Identifier: GPL-2.0-or-later
"""make lint: each project's own style checker, and the static analysers."""

import re
import subprocess
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from .. import paths, tutorial
from ..build import debian, files, host, qemu, scheduler
from ..build.kernels import KERNELS, Kernel, module_sources
from ..build.sandbox import CPUS, in_build_root, inside
from ..build.steps import Command, Step
from ..errors import run_main

_SPDX = "SPDX-License-Identifier: GPL-2.0-or-later"
_HEADER_LINES = 30
_WITHOUT_SPDX = ("LICENSE", "*.png", "*.bin")

_CHECKPATCH_OPTIONS = ("--no-tree", "--strict", "--terse", "--no-summary", "--quiet", "--file")
_NOT_FOR_USER_SPACE = (
    # These checks ask for types and macros that only the kernel has.
    "PREFER_KERNEL_TYPES,PREFER_DEFINED_ATTRIBUTE_MACRO,EMBEDDED_FUNCTION_NAME,"
    # These checks trip over libdrm's and QEMU's names, as in "Raster raster".
    "CAMELCASE,REPEATED_WORD"
)
# Testing the kernel's version, and dropping arguments, is what compat/ is for.
_NOT_FOR_COMPAT = "LINUX_VERSION_CODE,CONSTANT_COMPARISON,MACRO_ARG_UNUSED"

# Debian stable has no ruff, and a sparse that new kernels refuse to use.
_FROM_TESTING = ("ruff", "sparse", "libc6", "libgcc-s1")
_TESTING_ROOT = paths.CACHE / "linters"

_TESTING_LINTERS = Step(
    "linters-testing",
    "fetching the linters of Debian testing",
    lambda job: debian.unpack_testing(job, _FROM_TESTING, files.empty_folder(_TESTING_ROOT)),
    inputs=lambda: _FROM_TESTING,
    outputs=[_TESTING_ROOT],
    uses=[debian.BASE_ROOT],
    shared=True,
    optional=True,
)
_STABLE_LINTERS = debian.build_root_packages(
    "linters", "installing the linters", ["git mypy python3-pytest shellcheck"]
)

Check = Callable[[], str]
"""A check returns its complaints, or an empty string if it passes."""


def _from_testing(program: str) -> list[str]:
    libraries = f"{inside(_TESTING_ROOT)}/usr/lib/x86_64-linux-gnu"
    loader = [f"{libraries}/ld-linux-x86-64.so.2", "--library-path", libraries]
    return [*loader, f"{inside(_TESTING_ROOT)}/usr/bin/{program}"]


def _project_files() -> files.Tree:
    top = (path.name for path in paths.CHECKOUT.iterdir())
    names = [name for name in top if name not in ("build", "dist") and not name.startswith(".")]
    found = files.sources(paths.CHECKOUT, ".ci", *names)
    return {name: path for name, path in found.items() if path.suffix != ".symvers"}


def _c_files(*folders: str) -> list[str]:
    return [name for name in files.sources(paths.CHECKOUT, *folders) if name.endswith((".c", ".h"))]


def _scripts(interpreter: bytes, suffix: str) -> list[str]:
    return [
        name
        for name, path in _project_files().items()
        if path.suffix == suffix or re.match(rb"#!.*" + interpreter + rb"\n", path.read_bytes())
    ]


def _complaints(command: Command, must_be_silent: bool = False) -> str:
    result = subprocess.run(command, input=b"", stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    output = result.stdout.decode(errors="replace")
    if result.returncode or (must_be_silent and output):
        return output or f"ended with status {result.returncode}"
    return ""


def _tool(*command: str | Path) -> Check:
    return partial(_complaints, in_build_root(*command))


def _checkpatch(*folders: str, ignore: str = "", more: Command = ()) -> Check:
    script = KERNELS["mainline"].source / "scripts/checkpatch.pl"
    options = (*_CHECKPATCH_OPTIONS, "--show-types", f"--ignore={ignore},", *more)
    return _tool(script, *options, *_c_files(*folders))


def _checkpatch_driver() -> str:
    """Outside a kernel's tree, checkpatch does not know that DRM_MODE_CONNECTOR_eDP is DRM's."""
    names_edp = "drivers/gpu/drm/tfbvc/connectors/tfbvc_edp.c"
    others = [name for name in _c_files("drivers") if name != names_edp]
    return _checkpatch(*others)() + _checkpatch(names_edp, ignore="CAMELCASE")()


def _checkpatch_firmware() -> str:
    """Name UEFI's types to checkpatch, which would take their pointers for multiplications."""
    text = "".join((paths.CHECKOUT / name).read_text() for name in _c_files("firmware"))
    types = paths.BUILD / "lint/uefi-types"
    files.update(types, "\n".join(set(re.findall(r"\b(EFI_\w+|UINTN) \*\w", text))).encode())
    # The firmware defines readl() and its kin itself, which takes volatile.
    ignored = f"{_NOT_FOR_USER_SPACE},VOLATILE"
    return _checkpatch("firmware", ignore=ignored, more=["--typedefsfile", types])()


def _qemu_checkpatch() -> str:
    """QEMU's checkpatch has other rules for tests/, so give it a copy with qtest/ so named."""
    real, renamed = "qemu-device/qtest/", "tests/"
    tree = {name.replace(real, renamed): paths.CHECKOUT / name for name in _c_files("qemu-device")}
    copy = paths.BUILD / "lint/qemu"
    files.mirror(tree, copy)
    script = qemu.SOURCE / "scripts/checkpatch.pl"
    output = _complaints(in_build_root(script, *_CHECKPATCH_OPTIONS, *tree, cwd=copy))
    return re.sub(f"(?m)^{renamed}", real, output)


def _kernel_doc() -> str:
    script = KERNELS["mainline"].source / "tools/docs/kernel-doc"
    command = in_build_root("python3", "-B", script, "-none", *_c_files("drivers"))
    return _complaints(command, must_be_silent=True)


def _analyse_module(kernel: Kernel) -> str:
    folder = files.empty_folder(paths.BUILD / f"lint/{kernel.name}")
    files.mirror(module_sources(), folder)
    return _analyse_folder(kernel, folder)


def _analyse_tutorial() -> str:
    """Each step is checked as the reader sees it, and all are built in one run of kbuild."""
    folder = files.empty_folder(paths.BUILD / "lint/tutorial")
    steps = {folder / f"step{step}.c": tutorial.code(step) for step in tutorial.STEPS}
    for path, code in steps.items():
        path.write_text(code)
    (folder / "Kbuild").write_text("".join(f"obj-m += {path.stem}.o\n" for path in steps))
    kernel = KERNELS[tutorial.KERNEL]
    checkpatch = (kernel.source / "scripts/checkpatch.pl", *_CHECKPATCH_OPTIONS, "--show-types")
    style = _complaints(in_build_root(*checkpatch, tutorial.SOURCE, *steps))
    return style + _analyse_folder(kernel, folder)


def _analyse_folder(kernel: Kernel, folder: Path) -> str:
    # Newer kernels run this script before they use sparse, and Debian's headers lack it.
    validator = "scripts/checker-valid.sh"
    if (kernel.source / validator).exists() and not (kernel.headers / validator).exists():
        files.publish(kernel.source / validator, kernel.headers / validator)
    checker = " ".join(_from_testing("sparse"))
    command = kernel.kbuild(folder, "-s", "W=1", "C=1", f"CHECK={checker}")
    # sparse only warns, and so does kbuild when it will not use sparse.
    return _complaints(command, must_be_silent=True)


def _licence_lines() -> str:
    return "".join(
        f"{name}: no '{_SPDX}' at its top\n"
        for name, path in _project_files().items()
        if not any(map(path.match, _WITHOUT_SPDX))
        and _SPDX.encode() not in b"".join(path.read_bytes().splitlines()[:_HEADER_LINES])
    )


def _checks() -> Iterator[tuple[str, Check, Sequence[Step]]]:
    """Yield each check's name, the check, and the steps it needs besides _STABLE_LINTERS."""
    scripts, testing = [KERNELS["mainline"].source_unpacked], [_TESTING_LINTERS]
    yield "licence lines", _licence_lines, []
    yield "checkpatch, driver", _checkpatch_driver, scripts
    yield "checkpatch, compat", _checkpatch("compat", ignore=_NOT_FOR_COMPAT), scripts
    yield "checkpatch, firmware", _checkpatch_firmware, scripts
    user_space = _checkpatch("tools", "selftests", ignore=_NOT_FOR_USER_SPACE)
    yield "checkpatch, user space", user_space, scripts
    yield "QEMU's checkpatch", _qemu_checkpatch, [qemu.UNPACKED]
    yield "kernel-doc", _kernel_doc, scripts
    for name, kernel in KERNELS.items():
        needs = [kernel.source_unpacked, *testing]
        yield f"sparse and W=1, {name}", partial(_analyse_module, kernel), needs
    yield "checkpatch, sparse and W=1, tutorial", _analyse_tutorial, [*scripts, *testing]
    yield "shellcheck", _tool("shellcheck", *_scripts(rb"sh", ".sh")), []
    ruff, python = _from_testing("ruff"), _scripts(rb"python3", ".py")
    yield "ruff", _tool(*ruff, "check", "--no-cache", *python), testing
    yield "ruff's formatter", _tool(*ruff, "format", "--no-cache", "--diff", *python), testing
    yield "mypy", _tool("mypy", "--cache-dir=build/lint/mypy", "tools/python/tfbvc"), []


def main() -> int:
    host.prepare()
    checks = list(_checks())
    needed = [_STABLE_LINTERS, *(step for _, _, needs in checks for step in needs)]
    undone = scheduler.build_available(needed)

    def run(check: Check, needs: Sequence[Step]) -> str:
        return next((f"not run: {undone[step]}" for step in needs if step in undone), "") or check()

    failed = []
    with ThreadPoolExecutor(CPUS) as pool:
        results = {name: pool.submit(run, check, needs) for name, check, needs in checks}
        for name, result in results.items():
            complaints = result.result()
            print(f"  {'FAIL' if complaints else 'ok  '}  {name}", flush=True)
            if complaints:
                print(complaints.rstrip(), flush=True)
                failed.append(name)
    print(f"lint failed: {'; '.join(failed)}" if failed else "lint passed")
    return 1 if failed else 0


if __name__ == "__main__":
    run_main("tfbvc", main)
