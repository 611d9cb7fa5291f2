# SPDX-License-Identifier: GPL-2.0-or-later
"""tfbvc-host get and set: the first board's properties as text, in place of QMP's JSON."""

import json
import re
from pathlib import Path, PurePosixPath
from typing import Any

from ..errors import Failure
from . import share
from .boards import EDID_PROPERTY
from .guest_qmp import GuestQmp

_BOARD = "/machine/peripheral/gpu"
_SHARE_IN_GUEST = "/mnt"
_TRUTH = {"on": True, "true": True, "yes": True, "off": False, "false": False, "no": False}


class Properties:
    def __init__(self, qmp: GuestQmp) -> None:
        """Requests go through `qmp`, so a guest may set only what tfbvc-host qmp would let it."""
        self._qmp = qmp
        self._share = qmp.folder

    def _call(self, command: str, **arguments: object) -> Any:
        request = {"execute": command, "arguments": {"path": _BOARD, **arguments}}
        reply = json.loads(self._qmp.answer(json.dumps(request)))
        if "error" not in reply:
            return reply["return"]
        if reply["error"]["class"] == "DeviceNotFound":
            raise Failure("this guest has no board with properties")
        raise Failure(reply["error"]["desc"])

    def _type_of(self, name: str) -> str:
        types: dict[str, str] = {each["name"]: each["type"] for each in self._call("qom-list")}
        if name not in types:
            raise Failure(f"the board has no property '{name}'")
        return types[name]

    def _on_host(self, path: str) -> str:
        if not self._share or not PurePosixPath(path).is_relative_to(_SHARE_IN_GUEST):
            raise Failure(f"{path} is not in the shared folder, so QEMU cannot read it")
        return str(self._share / PurePosixPath(path).relative_to(_SHARE_IN_GUEST))

    def _in_guest(self, path: str) -> str:
        if self._share and Path(path).is_relative_to(self._share):
            return str(_SHARE_IN_GUEST / Path(path).relative_to(self._share))
        return path

    def _value(self, name: str, text: str) -> object:
        kind = self._type_of(name)
        if kind == "bool":
            if text.lower() not in _TRUTH:
                raise Failure(f"{name} is on or off, not '{text}'")
            return _TRUTH[text.lower()]
        if re.fullmatch(r"u?int\d*", kind):
            if not re.fullmatch("-?[0-9]{1,18}", text):
                raise Failure(f"{name} is a whole number, not '{text}'")
            return int(text)
        return self._on_host(text) if text and EDID_PROPERTY.fullmatch(name) else text

    def get(self, name: str) -> str:
        self._type_of(name)
        value = self._call("qom-get", property=name)
        if isinstance(value, bool):
            return "on" if value else "off"
        if EDID_PROPERTY.fullmatch(name):
            return self._in_guest(value)
        return value if isinstance(value, str) else json.dumps(value)

    def set(self, name: str, text: str) -> None:
        self._call("qom-set", property=name, value=self._value(name, text))


class HostProperties(Properties):
    """For tfbvc-host on the host, whose names for files are the host's own."""

    def __init__(self, confined: GuestQmp, trusted: GuestQmp) -> None:
        super().__init__(confined)
        self._confined, self._trusted = confined, trusted

    def _on_host(self, path: str) -> str:
        return path

    def _in_guest(self, path: str) -> str:
        return path

    def set(self, name: str, text: str) -> None:
        # The guest could replace a file in the shared folder by a link, so such an EDID is opened
        # as if the guest had named it.
        is_edid = EDID_PROPERTY.fullmatch(name)
        is_shared = is_edid and self._share and share.is_in_reach(self._share, Path(text))
        self._qmp = self._confined if is_shared else self._trusted
        super().set(name, text)
        self._qmp = self._confined
