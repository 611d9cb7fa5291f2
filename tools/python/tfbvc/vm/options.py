# SPDX-License-Identifier: GPL-2.0-or-later
"""Turns the launcher's command line into all that is needed to boot a guest."""

import argparse
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import accel, emulator, tutorial
from ..errors import Failure
from . import arguments, boards, boot_store, qemu_words, sessions, share

_OWN_SYSTEM_MIB = 2048


@dataclass(frozen=True)
class OwnSystem:
    """The user's own media, which the firmware boots in place of our kernel and our disk."""

    firmware: str
    disks: Sequence[Path]
    cdroms: Sequence[Path]
    writes_disks: bool
    has_driver_disk: bool


@dataclass(frozen=True)
class Options:
    own_system: OwnSystem | None
    boards: Sequence[boards.Board]
    kernel: str | Path
    """The name of one of ours, or the folder of the user's own."""
    tutorial_step: int | None
    """The step of the tutorial's driver that takes the full driver's place."""
    root: Path | None
    """The host's tree that the commands see as their root."""
    share: Path | None
    trust_guest: bool
    timeout_seconds: float | None
    cpus: int
    memory_mib: int
    accel: str
    strict: bool
    deterministic: bool
    cold: bool
    """Whether to neither start from a saved boot nor save one."""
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
        return not (self.command or self.stays_up or self.own_system)

    @property
    def guarded_folder(self) -> Path | None:
        """The shared folder, if an untrusted guest can write to it."""
        return None if self.trust_guest else self.share

    @property
    def lends_terminal(self) -> bool:
        """Whether the command runs on a terminal that stands for the launcher's."""
        return self.interactive and has_terminal()


def has_desktop() -> bool:
    return bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def has_terminal() -> bool:
    return os.isatty(0) and os.isatty(1)


def terminal_type() -> list[str]:
    """Return TERM as NAME=VALUE, if a command that gets our standard input will need it."""
    return [f"TERM={os.environ['TERM']}"] if has_terminal() and "TERM" in os.environ else []


def _display(wanted: str | None, is_watched: bool) -> str:
    if wanted == "window" and not has_desktop():
        raise Failure("a window needs a desktop, and neither DISPLAY nor WAYLAND_DISPLAY is set")
    return wanted or ("none" if not is_watched else "window" if has_desktop() else "private-vnc")


def _own_system(given: argparse.Namespace) -> OwnSystem | None:
    if not (given.disk or given.cdrom or given.firmware):
        return None
    media = (given.disk or [], given.cdrom or [])
    return OwnSystem(given.firmware or "uefi", *media, given.write_disks, given.driver_disk)


def _require_repeatable(given: argparse.Namespace, stays_up: bool) -> None:
    if stays_up or given.on_failure:
        raise Failure("--deterministic excludes --start and --on-failure: the host paces those")
    if given.accel == "kvm":
        raise Failure("--deterministic counts instructions, which KVM cannot do")
    if given.cpus not in (None, 1):
        raise Failure("--deterministic needs one CPU: the host would decide when each one runs")
    if given.net or given.interactive:
        raise Failure("--deterministic excludes --net and --interactive: the host paces those")


def _refuse_shared_files(given: argparse.Namespace) -> None:
    """A package's scripts run on the host, and an image can name any file as its backing file."""
    for file in (*(given.packages or []), *(given.disk or []), *(given.cdrom or [])):
        if isinstance(file, Path) and share.is_in_reach(given.share, file):
            raise Failure(
                f"{file} is in the shared folder, where a guest could change it; "
                "move it out, or give --trust-guest"
            )


def _must_boot_cold(given: argparse.Namespace, qemu_arguments: Sequence[str]) -> bool:
    """Whether a saved boot could differ from a fresh one, or could be tampered with."""
    session_needs_share = (given.systemd or given.session) and any(
        "/mnt" in variable for variable in given.env or []
    )
    return bool(
        given.deterministic
        # These reach the machine in ways that a key cannot know of.
        or qemu_arguments
        or given.qmp
        or emulator.DEBUGGED in os.environ
        or any(Path(file.name).is_file() for file in emulator.firmware_files())
        or (given.share and session_needs_share)
        or (given.share and share.is_in_reach(given.share, boot_store.FOLDER))
    )


def parse(words: Sequence[str], stays_up: bool = False) -> Options:
    given = arguments.read(words)
    if stays_up and given.command and not given.on_failure:
        raise Failure("a guest that stays up is started without a command")
    command = [] if stays_up else given.command
    own_system, is_watched = _own_system(given), not command and not stays_up
    if given.deterministic:
        _require_repeatable(given, stays_up)
    if given.net and given.kernel == "debug":
        raise Failure("the debug kernel has no networking, so it excludes --net")
    if (given.systemd or given.session) and given.kernel == "debug":
        raise Failure("the debug kernel lacks what systemd needs for --systemd and --session")
    if given.session and given.user == "root":
        raise Failure("a desktop runs as an ordinary user, so --session excludes --user root")
    if given.share and not given.trust_guest:
        _refuse_shared_files(given)
    if given.tutorial and given.kernel:
        tutorial.require_kernel(given.kernel)
    if is_watched and not (own_system or given.display or has_terminal() or has_desktop()):
        raise Failure("a shell needs a terminal or a desktop; give a command after --")
    qemu_arguments, kernel_arguments = qemu_words.divide(given.qemu_arg or [])
    if own_system and kernel_arguments:
        raise Failure("your own system has its own kernel command line, so it excludes -append")
    interactive = given.interactive and bool(command)
    needs = sessions.needs(given.session, given.systemd)
    user = given.user or needs.user
    display = _display(given.display, is_watched)
    # Whoever watches the display or has the shell would expect to see the boot.
    is_seen_booting = own_system or is_watched or display != "none"
    return Options(
        own_system=own_system,
        boards=[boards.parse(text) for text in given.board or ["c80"]],
        kernel=given.kernel or (tutorial.KERNEL if given.tutorial else "lts"),
        tutorial_step=given.tutorial,
        root=given.root,
        share=given.share,
        trust_guest=given.trust_guest,
        timeout_seconds=given.timeout,
        cpus=given.cpus or (1 if given.deterministic else 2),
        memory_mib=given.memory or (_OWN_SYSTEM_MIB if own_system else needs.memory_mib),
        accel="tcg" if given.deterministic else accel.choose(given.accel),
        strict=given.strict,
        deterministic=given.deterministic,
        cold=bool(given.cold or is_seen_booting or _must_boot_cold(given, qemu_arguments)),
        display=display,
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
