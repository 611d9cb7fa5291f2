# SPDX-License-Identifier: GPL-2.0-or-later
"""What a guest needs from the launcher for --systemd, and for each desktop of --session.

The guest's side of each desktop is the file of the same name in tools/guest/init.d/desktops.
"""

from collections.abc import Sequence
from dataclasses import dataclass

# Without polkit, logind does not let a compositor switch to another virtual terminal.
_SYSTEMD = "systemd systemd-sysv libpam-systemd dbus dbus-user-session polkitd"
# The two libraries are for tfbvc-pointer.
_ANY_DESKTOP = "fonts-dejavu-core libgl1-mesa-dri libwayland-client0 libxrandr2"

# Each desktop has its packages and its memory in MiB.
_DESKTOPS = {
    "weston": ("weston foot dmz-cursor-theme", 1024),
    "sway": ("sway swaybg sway-backgrounds foot dmz-cursor-theme", 1024),
    "xorg": (
        "xserver-xorg-core xserver-xorg-input-libinput xinit x11-xserver-utils openbox xterm "
        "dmz-cursor-theme",
        1024,
    ),
    # GNOME has no night light without colord.
    "gnome": ("gnome-session gnome-shell mutter-common-bin colord xwayland foot", 3072),
    # Without PipeWire, Plasma logs an error every few seconds.
    "kde": (
        "plasma-desktop kwin-wayland kscreen libkscreen-bin qt6-wayland pipewire xwayland foot",
        3072,
    ),
}
NAMES = tuple(_DESKTOPS)


@dataclass(frozen=True)
class Needs:
    packages: Sequence[str] = ()
    memory_mib: int = 1024
    """The default for --memory."""
    user: str | None = None
    """The default for --user."""
    kernel_arguments: Sequence[str] = ()
    qemu_arguments: Sequence[str] = ()


def needs(session: str | None, systemd: bool) -> Needs:
    if not session:
        return Needs(_SYSTEMD.split() if systemd else ())
    packages, memory_mib = _DESKTOPS[session]
    return Needs(f"{_SYSTEMD} {_ANY_DESKTOP} {packages}".split(), memory_mib, user="user")
