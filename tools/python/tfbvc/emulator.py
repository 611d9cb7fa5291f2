# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs the built QEMU on the host, with the build root's libraries.

The build root's dynamic loader starts it, so there is no container between
QEMU and the user's files, terminal, desktop or debugger.
"""

import os
import re
import sys
from pathlib import Path
from typing import NoReturn

from . import accel, paths
from .errors import Failure, run_main

DEBUGGED = "TFBVC_DEBUG_QEMU"
"""make debug sets this variable, to choose the build of QEMU that has debug information."""

LIBRARIES = paths.BUILD_ROOT / "usr/lib/x86_64-linux-gnu"
_LOADER = LIBRARIES / "ld-linux-x86-64.so.2"
_SHARE = paths.BUILD_ROOT / "usr/share"
FIRMWARE: tuple[Path, ...] = (
    paths.ROMS,
    _SHARE / "qemu",
    _SHARE / "seabios",
    paths.BUILD_ROOT / "usr/lib/ipxe/qemu",
)
if paths.PREFIX:
    # tools/packaging/tfbvc-qemu-bundled and tfbvc-qemu-debian name these folders.
    FIRMWARE = (
        *(paths.PREFIX / name for name in ("lib/tfbvc/firmware", "share/tfbvc/firmware")),
        *map(Path, ("/usr/share/qemu", "/usr/share/seabios", "/usr/lib/ipxe/qemu")),
    )

# These keep GTK from loading the host's plug-ins, which were built for other libraries.
_GTK_UNSET = ("GTK_MODULES", "GTK3_MODULES", "GTK_PATH")
_GTK_SETTINGS = {
    "GDK_PIXBUF_MODULE_FILE": os.devnull,
    "GIO_MODULE_DIR": os.devnull,
    "GSETTINGS_BACKEND": "memory",
    "GTK_IM_MODULE": "gtk-im-context-simple",
    "GTK_THEME": "Adwaita",
    "NO_AT_BRIDGE": "1",
}


def require_built(what: str, *needed: Path, by: str = "make") -> None:
    if not all(map(Path.exists, needed)):
        raise Failure(f"{what} is not built yet: run {by} in {paths.CHECKOUT}")


def on_host(program: Path, *arguments: str) -> list[str]:
    """Return the command that runs a program with the build root's libraries."""
    return [str(_LOADER), "--library-path", str(LIBRARIES), str(program), *arguments]


def files() -> list[Path]:
    """Return the files that change when QEMU is rebuilt or upgraded."""
    if paths.PREFIX:
        return [paths.PREFIX / "bin/tfbvc-qemu", *paths.PREFIX.glob("lib*/tfbvc/qemu-system-*")]
    return [paths.QEMU]


def firmware_files() -> list[Path]:
    """Return the firmware and keymaps. QEMU first looks for their names in the current folder."""
    found = (file for place in FIRMWARE for file in (*place.glob("*"), *place.glob("keymaps/*")))
    return sorted(found)


def command(*arguments: str) -> list[str]:
    if paths.PREFIX:
        return [str(paths.PREFIX / "bin/tfbvc-qemu"), *arguments]
    program = paths.DEBUG_QEMU if DEBUGGED in os.environ else paths.QEMU
    require_built("QEMU", program, _LOADER)
    firmware = (word for folder in FIRMWARE for word in ("-L", str(folder)))
    return on_host(program, *arguments, *firmware)


def environment() -> dict[str, str]:
    """The environment in which to run command(): the user's, with the build root's GTK."""
    if paths.PREFIX:
        return dict(os.environ)
    data_folders = os.environ.get("XDG_DATA_DIRS", "/usr/local/share:/usr/share")
    return {
        **{name: value for name, value in os.environ.items() if name not in _GTK_UNSET},
        **_GTK_SETTINGS,
        "GCONV_PATH": str(LIBRARIES / "gconv"),
        "GTK_EXE_PREFIX": str(paths.BUILD_ROOT / "usr"),
        "XDG_DATA_DIRS": f"{_SHARE}:{data_folders}",
    }


def gtk_settings_script() -> str:
    """The settings for GTK as shell commands, which the installed tfbvc-qemu reads."""
    exports = "".join(f"export {name}={value}\n" for name, value in _GTK_SETTINGS.items())
    return f"unset {' '.join(_GTK_UNSET)}\n{exports}"


def pid_under(launcher: int) -> int:
    """Return QEMU's process ID. Once a guest is up, QEMU is the launcher's youngest child."""
    return int(Path(f"/proc/{launcher}/task/{launcher}/children").read_text().split()[-1])


def _become_qemu() -> NoReturn:
    words = sys.argv[1:]
    chooses_itself = any(re.search("^--?(accel|enable-kvm)$|(^|,)accel=", word) for word in words)
    if not chooses_itself and accel.forced():
        words = ["-accel", accel.choose(), *words]
    os.execve(_LOADER, command(*words), environment())


def main() -> NoReturn:
    run_main("tfbvc-qemu", _become_qemu)
