# SPDX-License-Identifier: GPL-2.0-or-later
"""The display devices that the launcher's --board can name: our boards, and their peers."""

import os
import re
import subprocess
from dataclasses import dataclass

from .. import emulator
from ..errors import Failure

EDID_PROPERTY = re.compile(r"(head\d-)?edid")

# vkms is all software, so QEMU has no device for it.
_PEERS = {"bochs": "bochs-display", "virtio": "virtio-gpu-pci", "vkms": None}
_PEER_DRIVERS = {"bochs": "bochs-drm", "virtio": "virtio_gpu", "vkms": "vkms"}


@dataclass(frozen=True)
class Board:
    name: str
    device: str | None
    properties: tuple[str, ...]
    """Each is NAME=VALUE. As on QEMU's command line, a comma in a value is doubled."""

    @property
    def heads(self) -> int:
        """The number of heads that was asked for. QEMU refuses an impossible one later."""
        counts = (re.fullmatch(r"(?:heads|max_outputs)=(1?\d)", text) for text in self.properties)
        return [1, *(int(count[1]) for count in counts if count)][-1]

    def files(self) -> dict[int, str]:
        """Return the EDID files and clips that exist, each under the index of its property."""
        settings = (text.replace(",,", ",").split("=", 1) for text in self.properties)
        return {
            index: value
            for index, (name, value) in enumerate(settings)
            if EDID_PROPERTY.fullmatch(name) or (name == "input" and value != "bars")
            # Unlike Path.is_file(), this takes a value that is too long for a file's name.
            if os.path.isfile(value)  # noqa: PTH113
        }

    @property
    def place(self) -> str:
        """How the guest's init finds the board: "vkms", "SLOT.FUNCTION", or "next" on the bus."""
        if not self.device:
            return self.name
        settings = dict(text.split("=", 1) for text in self.properties)
        address = re.fullmatch(r"(?:0x)?([0-9a-f]+)(?:\.(\d))?", settings.get("addr", "").lower())
        if not address or "bus" in settings:
            return "next"
        return f"{int(address[1], 16):02x}.{address[2] or 0}"


def _devices() -> dict[str, str | None]:
    """Our boards are whichever tfbvc-NAME devices QEMU was built with."""
    listing = subprocess.run(
        emulator.command("-device", "help"),
        env=emulator.environment(),
        capture_output=True,
        text=True,
        check=False,
    )
    if listing.returncode:
        raise Failure(f"QEMU does not start: {listing.stderr.strip()}")
    names = re.findall(r'^name "tfbvc-(\w+)"', listing.stdout, re.MULTILINE)
    return {**{name: f"tfbvc-{name}" for name in names}, **_PEERS}


def driver(text: str) -> str:
    """The name that DRM has for the driver of NAME[,PROPERTY=VALUE...]."""
    return _PEER_DRIVERS.get(text.partition(",")[0], "tfbvc")


def goals(text: str, kernel: str) -> list[str]:
    """Return the goals of make that a guest with this board needs."""
    peer = [f"vkms-{kernel}"] if driver(text) == "vkms" else []
    return ["qemu", "tools", f"module-{kernel}", *peer]


def parse(text: str) -> Board:
    """Read NAME[,PROPERTY=VALUE...]."""
    name, *properties = re.findall(r"(?:,,|[^,])+", text) or [""]
    devices = _devices()
    if name not in devices:
        raise Failure(f"unknown board '{name}'; the boards are {', '.join(devices)}")
    for setting in properties:
        if not re.match(r"[\w.-]+=", setting):
            raise Failure(f"board {name}: '{setting}' is not PROPERTY=VALUE")
        if setting.startswith(("id=", "driver=")):
            raise Failure(f"board {name}: '{setting}' is for the launcher to set")
    return Board(name, devices[name], tuple(properties))
