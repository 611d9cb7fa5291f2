# SPDX-License-Identifier: GPL-2.0-or-later
"""The launcher's command line."""

import argparse
import math
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

from .. import accel, tutorial
from ..build.debian import BACKPORTS
from ..errors import Failure
from ..paths import ALL_KERNELS
from . import boards, qemu_words, sessions, share

_MIN_MEMORY_MIB = 256
_MAX_CPUS = 255

# The options that act on a started guest, each with the other options that it takes
_ACTIONS = {"inside": {"env", "user", "timeout", "interactive"}, "stop": set(), "list": set()}
_FLAGS = {"inside": "in", "packages": "with"}


@dataclass(frozen=True)
class Options:
    boards: Sequence[boards.Board]
    kernel: str | Path
    """The name of one of ours, or the folder of the user's own."""
    tutorial_step: int | None
    """The step of the tutorial's driver that takes the full driver's place."""
    share: Path | None
    trust_guest: bool
    timeout_seconds: float | None
    cpus: int
    memory_mib: int
    accel: str
    strict: bool
    deterministic: bool
    display: str
    log: Path | None
    packages: Sequence[str | Path]
    """Each a name, a name and "/" and the backports suite, or the path of a .deb file."""
    net: bool
    interactive: bool
    """Whether the command gets the launcher's standard input."""
    environment: Sequence[str]
    """Each NAME=VALUE."""
    user: str | None
    systemd: bool
    session: str | None
    """The desktop in which the command runs. A session implies systemd."""
    qmp: Path | None
    qemu_arguments: Sequence[str]
    kernel_arguments: Sequence[str]
    """What the user adds to the kernel's command line."""
    command: Sequence[str]
    """Empty for a shell on the terminal, and in a guest that stays up."""
    stays_up: bool
    """Whether the guest waits for commands, which a keeper passes on. See started/keeper.py."""

    @property
    def has_shell(self) -> bool:
        return not self.command and not self.stays_up

    @property
    def guarded_folder(self) -> Path | None:
        """The shared folder, if an untrusted guest can write to it."""
        return None if self.trust_guest else self.share

    @property
    def lends_terminal(self) -> bool:
        """Whether the command runs on a terminal that stands for the launcher's."""
        return self.interactive and has_terminal()


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise Failure(f"{message} (see --help)")


def seconds(text: str) -> float:
    if not re.fullmatch(r"\d+\.?\d*|\.\d+", text) or not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive number of seconds")
    return float(text)


def _cpus(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= _MAX_CPUS:
        raise argparse.ArgumentTypeError(f"'{text}' is not a number from 1 to {_MAX_CPUS}")
    return int(text)


def _mebibytes(text: str) -> int:
    size = re.fullmatch(r"(\d+)([MG]?)", text.upper())
    if not size:
        raise argparse.ArgumentTypeError(f"'{text}' is not a size such as 512M or 2G")
    mebibytes = int(size[1]) * (1024 if size[2] == "G" else 1)
    if mebibytes < _MIN_MEMORY_MIB:
        raise argparse.ArgumentTypeError(f"the guest needs at least {_MIN_MEMORY_MIB}M")
    return mebibytes


def _folder(text: str) -> Path:
    if not text or not Path(text).is_dir():
        raise argparse.ArgumentTypeError(f"'{text}' is not a folder")
    return Path(text).resolve()


def _kernel(text: str) -> str | Path:
    if text in ALL_KERNELS:
        return text
    if not text or not Path(text).is_dir():
        raise argparse.ArgumentTypeError(f"'{text}' is not {', '.join(ALL_KERNELS)} or a folder")
    return Path(text).resolve()


def _package(text: str) -> str | Path:
    if text.endswith(".deb"):
        if not Path(text).is_file():
            raise argparse.ArgumentTypeError(f"there is no file {text!r}")
        return Path(text).absolute()
    name, slash, suite = text.partition("/")
    if not re.fullmatch(r"[a-z0-9][a-z0-9+.-]+", name):
        raise argparse.ArgumentTypeError(f"{text!r} is not the name of a Debian package")
    if slash and suite != BACKPORTS:
        raise argparse.ArgumentTypeError(f"the only suite to name is {BACKPORTS}, not {suite!r}")
    return text


def _packages(text: str) -> list[str | Path]:
    # A file's name can have a comma in it.
    is_one_file = text.endswith(".deb") and Path(text).is_file()
    return [_package(item) for item in ([text] if is_one_file else text.split(","))]


def _variable(text: str) -> str:
    name, equals, _ = text.partition("=")
    if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name):
        raise argparse.ArgumentTypeError(f"{name!r} is not the name of a variable")
    if not equals and name not in os.environ:
        raise argparse.ArgumentTypeError(f"{name} is not set here; give it as {name}=VALUE")
    return text if equals else f"{name}={os.environ[name]}"


def _user(text: str) -> str:
    if not re.fullmatch(r"[a-z_][a-z0-9_-]{0,31}", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a user's name")
    return text


def _parser() -> Parser:
    parser = Parser(
        prog="tfbvc-vm",
        usage="%(prog)s [options] [-- COMMAND [ARG...]]",
        description="Boot a guest, run COMMAND in it, and pass on its output and "
        "exit status. With no COMMAND, give a shell.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add(
        "--board",
        action="append",
        metavar="NAME[,PROP=VALUE...]",
        help="one of ours (default: c80), or the peer bochs, virtio or vkms; repeatable",
    )
    add(
        "--kernel",
        type=_kernel,
        metavar="|".join([*ALL_KERNELS, "DIR"]),
        help="DIR is where you have built your own; default: lts",
    )
    add(
        "--tutorial",
        type=tutorial.parse_step,
        metavar="STEP",
        help="load that step of the tutorial's driver in place of the full driver",
    )
    add("--share", type=_folder, metavar="DIR", help="mount DIR at /mnt, and start there")
    add(
        "--trust-guest",
        action="store_true",
        help="let the guest send any QMP command, and so act on the host with your rights",
    )
    add("--timeout", type=seconds, metavar="SECONDS", help="for the boot and COMMAND together")
    add("--cpus", type=_cpus, metavar="N", help="default: 2, or 1 if deterministic")
    add("--memory", type=_mebibytes, metavar="SIZE", help="default: 1G, or what a session needs")
    add("--accel", choices=accel.NAMES, help="default: $TFBVC_ACCEL, or kvm where it works")
    add("--strict", action="store_true", help="fail if the guest breaks a rule of a chip's manual")
    add(
        "--deterministic",
        action="store_true",
        help="count the guest's time in instructions, so that runs repeat exactly",
    )
    add(
        "--display",
        choices=("window", "private-vnc", "vnc", "none"),
        help="default: none for a COMMAND; for a shell, a window on a desktop, else private-vnc",
    )
    add("--log", type=Path, metavar="FILE", help="save the kernel's log and QEMU's messages")
    add(
        "--with",
        dest="packages",
        type=_packages,
        action="extend",
        metavar="PACKAGE,...",
        help=f"add Debian packages, as NAME, NAME/{BACKPORTS} or FILE.deb; or igt. "
        "The disk is made once, and cached",
    )
    add(
        "--env",
        type=_variable,
        action="append",
        metavar="NAME[=VALUE]",
        help="set a variable, by default to its value here; repeatable",
    )
    add("--user", type=_user, metavar="NAME", help="run as this user, made if need be")
    add("--systemd", action="store_true", help="boot with systemd, logind and D-Bus")
    add("--session", choices=sessions.NAMES, help="start this desktop, and run COMMAND in it")
    add("--net", action="store_true", help="let the guest reach what the host can reach")
    add("--interactive", action="store_true", help="give COMMAND this standard input and terminal")
    add("--append", action="append", metavar="WORDS", help="add to the kernel's command line")
    add("--qmp", type=Path, metavar="SOCKET", help="serve QMP on this Unix socket")
    add("--qemu-arg", action="append", metavar="WORD", help="one argument for QEMU; repeatable")
    add("--on-failure", choices=["shell"], help="if COMMAND fails, open a shell in the same guest")

    actions = parser.add_argument_group("a guest that stays up").add_mutually_exclusive_group()
    add = actions.add_argument
    add("--start", metavar="NAME", help="boot a guest with the options above, and leave it running")
    add("--in", dest="inside", metavar="NAME", help="run COMMAND or a shell in that guest")
    add("--stop", metavar="NAME", help="turn that guest off")
    add("--list", action="store_true", help="list your started guests")
    return parser


def has_desktop() -> bool:
    return bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def has_terminal() -> bool:
    return os.isatty(0) and os.isatty(1)


def terminal_type() -> list[str]:
    """Return TERM as NAME=VALUE, if a command that gets our standard input will need it."""
    return [_variable("TERM")] if has_terminal() and "TERM" in os.environ else []


def _display(wanted: str | None, has_shell: bool) -> str:
    if wanted == "window" and not has_desktop():
        raise Failure("a window needs a desktop, and neither DISPLAY nor WAYLAND_DISPLAY is set")
    if not has_shell:
        return wanted or "none"
    display = wanted or ("window" if has_desktop() else "private-vnc")
    if not (has_terminal() or wanted or has_desktop()):
        raise Failure("a shell needs a terminal or a desktop; give a command after --")
    return display


def _require_repeatable(given: argparse.Namespace, stays_up: bool) -> None:
    if stays_up or given.on_failure:
        raise Failure("--deterministic excludes --start and --on-failure: the host paces those")
    if given.accel == "kvm":
        raise Failure("--deterministic counts instructions, which KVM cannot do")
    if given.cpus not in (None, 1):
        raise Failure("--deterministic needs one CPU: the host would decide when each one runs")
    if given.net or given.interactive:
        raise Failure("--deterministic excludes --net and --interactive: the host paces those")


def _refuse_shared_packages(given: argparse.Namespace) -> None:
    """A package's scripts run on the host, so the guest must not be able to replace the file."""
    for package in given.packages or []:
        if isinstance(package, Path) and share.is_in_reach(given.share, package):
            raise Failure(
                f"{package} is in the shared folder, where a guest could change it; "
                "move it out, or give --trust-guest"
            )


def _flag(name: str) -> str:
    return "--" + _FLAGS.get(name, name).replace("_", "-")


def _refuse_misplaced(
    given: argparse.Namespace, defaults: argparse.Namespace, has_command: bool
) -> None:
    present = {name for name, value in vars(given).items() if value != getattr(defaults, name)}
    for action in present & _ACTIONS.keys():
        if others := present - _ACTIONS[action] - {action}:
            raise Failure(f"{_flag(action)} does not take {_flag(min(others))}")
    for action in present & {"start", "stop", "list"}:
        if has_command:
            raise Failure(f"{_flag(action)} takes no command; run one with --in NAME")
    for other in present & {"interactive", "on_failure"}:
        if "start" in present:
            raise Failure(f"--start does not take {_flag(other)}")
    if given.on_failure and not has_command:
        raise Failure("--on-failure needs a command after --")


def read(words: Sequence[str]) -> argparse.Namespace:
    """Return the options as they were typed, and under "command" the words after "--"."""
    split = words.index("--") if "--" in words else len(words)
    parser = _parser()
    given = parser.parse_args(qemu_words.attach_to_option(words[:split]))
    command = words[split + 1 :]
    if split < len(words) and not command:
        raise Failure("no command follows --")
    _refuse_misplaced(given, parser.parse_args([]), bool(command))
    given.command = command
    return given


def parse(words: Sequence[str], stays_up: bool = False) -> Options:
    """Return all that is needed to boot a guest."""
    given = read(words)
    if stays_up and given.command and not given.on_failure:
        raise Failure("a guest that stays up is started without a command")
    command = [] if stays_up else given.command
    if given.deterministic:
        _require_repeatable(given, stays_up)
    if given.net and given.kernel == "debug":
        raise Failure("the debug kernel has no networking, so it excludes --net")
    if (given.systemd or given.session) and given.kernel == "debug":
        raise Failure("the debug kernel lacks what systemd needs for --systemd and --session")
    if given.session and given.user == "root":
        raise Failure("a desktop runs as an ordinary user, so --session excludes --user root")
    if given.share and not given.trust_guest:
        _refuse_shared_packages(given)
    if given.tutorial and given.kernel:
        tutorial.require_kernel(given.kernel)
    qemu_arguments, kernel_arguments = qemu_words.divide(given.qemu_arg or [])
    interactive = given.interactive and bool(command)
    needs = sessions.needs(given.session, given.systemd)
    user = given.user or needs.user
    return Options(
        boards=[boards.parse(text) for text in given.board or ["c80"]],
        kernel=given.kernel or (tutorial.KERNEL if given.tutorial else "lts"),
        tutorial_step=given.tutorial,
        share=given.share,
        trust_guest=given.trust_guest,
        timeout_seconds=given.timeout,
        cpus=given.cpus or (1 if given.deterministic else 2),
        memory_mib=given.memory or needs.memory_mib,
        accel="tcg" if given.deterministic else accel.choose(given.accel),
        strict=given.strict,
        deterministic=given.deterministic,
        display=_display(given.display, has_shell=not command and not stays_up),
        log=given.log,
        packages=[*needs.packages, *(given.packages or [])],
        net=given.net,
        interactive=interactive,
        environment=[*(terminal_type() if interactive else []), *(given.env or [])],
        user=None if user == "root" else user,
        systemd=given.systemd or bool(given.session),
        session=given.session,
        qmp=given.qmp,
        qemu_arguments=[*needs.qemu_arguments, *qemu_arguments],
        kernel_arguments=[*needs.kernel_arguments, *kernel_arguments, *(given.append or [])],
        command=command,
        stays_up=stays_up,
    )
