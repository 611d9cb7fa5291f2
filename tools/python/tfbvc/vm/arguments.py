# SPDX-License-Identifier: GPL-2.0-or-later
"""The launcher's command line: its words, and which of them go together."""

import argparse
import math
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from .. import accel, tutorial
from ..build.debian import BACKPORTS
from ..errors import Failure
from ..package import VERSION
from ..paths import ALL_KERNELS
from . import qemu_words, sessions

_MIN_MEMORY_MIB = 256
_MAX_CPUS = 255

# The options that act on a started guest, each with the other options that it takes
_ACTIONS = {"inside": {"env", "user", "timeout", "interactive"}, "stop": set(), "list": set()}
# Any of the first options boots the user's own system. The others act on our guest alone.
_OWN_SYSTEM = {"disk", "cdrom", "firmware"}
_FOR_OUR_GUEST = {
    *("kernel", "tutorial", "root", "packages", "env", "user", "systemd", "session"),
    *("interactive", "append", "deterministic", "on_failure"),
}
_MAX_CDROMS = 6
_FLAGS = {"inside": "in", "packages": "with"}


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


def _image(text: str) -> Path:
    path = Path(text).absolute()
    try:
        # Without O_NONBLOCK, opening a FIFO would wait for a writer.
        os.close(os.open(path, os.O_RDONLY | os.O_NONBLOCK))
    except OSError as error:
        raise argparse.ArgumentTypeError(f"{text}: {error.strerror}") from None
    if not path.is_block_device() and not (path.is_file() and path.stat().st_size):
        raise argparse.ArgumentTypeError(f"{text} is empty, or is not a file")
    return path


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
    add("--version", action="version", version=f"%(prog)s {VERSION}")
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
    add(
        "--root", type=_folder, metavar="DIR", help="run COMMAND in this tree, which is not written"
    )
    add("--share", type=_folder, metavar="DIR", help="mount DIR at /mnt, and start there")
    add(
        "--trust-guest",
        action="store_true",
        help="let the guest send any QMP command, and so act on the host with your rights",
    )
    add("--timeout", type=seconds, metavar="SECONDS", help="for the boot and COMMAND together")
    add("--cpus", type=_cpus, metavar="N", help="default: 2, or 1 if deterministic")
    add("--memory", type=_mebibytes, metavar="SIZE", help="default: 1G, or what the guest needs")
    add("--accel", choices=accel.NAMES, help="default: $TFBVC_ACCEL, or kvm where it works")
    add("--strict", action="store_true", help="fail if the guest breaks a rule of a chip's manual")
    add(
        "--deterministic",
        action="store_true",
        help="count the guest's time in instructions, so that runs repeat exactly",
    )
    add("--cold", action="store_true", help="boot afresh, not from a saved boot")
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

    add = parser.add_argument_group("your own system, booted through the firmware").add_argument
    add("--disk", type=_image, action="append", metavar="FILE", help="raw or qcow2; repeatable")
    add("--cdrom", type=_image, action="append", metavar="FILE", help="an ISO image; repeatable")
    add("--firmware", choices=("bios", "uefi"), help="default: uefi")
    add("--write-disks", action="store_true", help="keep what the guest writes to each --disk")
    add("--driver-disk", action="store_true", help="add a disk with the driver's source for DKMS")

    actions = parser.add_argument_group("a guest that stays up").add_mutually_exclusive_group()
    add = actions.add_argument
    add("--start", metavar="NAME", help="boot a guest with the options above, and leave it running")
    add("--in", dest="inside", metavar="NAME", help="run COMMAND or a shell in that guest")
    add("--stop", metavar="NAME", help="turn that guest off")
    add("--list", action="store_true", help="list your started guests")
    return parser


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
    for own in sorted(present & _OWN_SYSTEM):
        if others := present & _FOR_OUR_GUEST:
            raise Failure(
                f"{_flag(own)} boots your own system, so it excludes {_flag(min(others))}"
            )
        if has_command:
            raise Failure(f"{_flag(own)} boots your own system, in which we cannot run a command")
    if len(given.cdrom or []) > _MAX_CDROMS:
        raise Failure(f"the machine has room for {_MAX_CDROMS} CD-ROMs")
    if given.write_disks and not given.disk:
        raise Failure("--write-disks needs --disk")
    if given.driver_disk and not present & _OWN_SYSTEM:
        raise Failure("--driver-disk needs --disk or --cdrom; our own guest has the driver")
    for other in present & {"systemd", "session"}:
        if given.root:
            raise Failure(
                f"--root starts none of the tree's services, so it excludes {_flag(other)}"
            )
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
