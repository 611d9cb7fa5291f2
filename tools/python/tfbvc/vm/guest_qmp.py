# SPDX-License-Identifier: GPL-2.0-or-later
"""Passes the commands of `tfbvc-host qmp` to QEMU, and limits what an untrusted guest may ask.

A guest is untrusted unless the launcher has --trust-guest. It may then use only the commands and
properties listed here, all of which act on the virtual machine alone. QEMU never sees a file name
that the guest chose: it gets a descriptor that the launcher opened beneath the shared folder, so a
symbolic link that appears later cannot lead QEMU elsewhere.
"""

import json
import os
import re
from collections.abc import Mapping
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path
from typing import Any

from ..errors import Failure
from . import share
from .boards import EDID_PROPERTY
from .qmp import Message, Monitor
from .share import Untrusted

_COMMANDS_WITH_ANY_ARGUMENTS = """
    qmp_capabilities stop cont quit system_reset system_powerdown system_wakeup inject-nmi
    set-action balloon set_link send-key input-send-event device_del device-list-properties
    qom-get qom-list qom-list-types trace-event-get-state trace-event-set-state
    query-balloon query-block query-blockstats query-chardev query-commands query-cpus-fast
    query-current-machine query-display-options query-kvm query-machines
    query-memory-size-summary query-mice query-migrate query-name query-pci query-qmp-schema
    query-status query-target query-uuid query-version query-vnc
"""
_COMMANDS_THAT_WRITE_A_FILE = ("screendump", "memsave", "pmemsave")

_LIVE_PROPERTY = re.compile(
    r"xres|yres|refresh|fault|bandwidth|head\d-(mode|connected)|input-connected"
)
_PROPERTY_OF_A_NEW_BOARD = re.compile(
    r"driver|id|bus|addr|msi|report-breaches|stock|heads|overlays|cursor|vram_kb|slave"
    r"|(head\d-)?connector|head\d-orientation|hdr|scalers|tearing|mcds|input-mode|x-caps"
)
_RECORDING_PROPERTY = re.compile(r"head\d-(record|trace)")

# The commands of QEMU's human monitor that a guest may use. They print up to 9,999 words of the
# guest's memory, or a description of the machine.
_HUMAN_COMMAND = re.compile(
    r"xp? *(/[0-9]{0,4}[xduocbhwg]{0,2})? +(0x[0-9a-fA-F]{1,16}|[0-9]{1,20})"
    r"|info (cpus|irq|mice|mtree|pci|pic|qtree|registers|status|version)"
)

_MAX_NESTING = 32
_MAX_EDID_FILES = 500


def _require_plain(value: object, depth: int = 0) -> None:
    """Refuse JSON that would break the exchange with QEMU.

    QEMU answers a request that it cannot parse with several errors, which would put the replies out
    of step. It writes a huge number back as inf, which is not JSON.
    """
    if depth > _MAX_NESTING:
        raise ValueError(f"it is nested more than {_MAX_NESTING} deep")
    if isinstance(value, int) and value.bit_length() > 64:
        raise ValueError("a number has more than 64 bits")
    if isinstance(value, dict | list):
        for member in value.values() if isinstance(value, dict) else value:
            _require_plain(member, depth + 1)


def _parse(text: str) -> Message:
    try:
        request = json.loads(text)
        _require_plain(request)
        json.dumps(request, allow_nan=False, ensure_ascii=False).encode()
    except (ValueError, RecursionError) as error:
        raise Failure(f"the command is not JSON that QEMU takes: {error}") from None
    if not isinstance(request, dict):
        raise Failure('a QMP command is an object, such as {"execute": "query-status"}')
    return request


def _text(arguments: Message, key: str) -> str:
    if not isinstance(value := arguments.get(key), str):
        raise Failure(f"the command needs {key!r}, as a string")
    return value


class GuestQmp:
    def __init__(
        self, monitor: Monitor, folder: Path | None, trusted: bool, file_names: Mapping[str, str]
    ) -> None:
        """`file_names` gives the user's name for each file that QEMU inherited as a descriptor."""
        self._monitor = monitor
        self.folder = folder
        self._trusted = trusted
        self._file_names = dict(file_names)
        self._edid_files: dict[tuple[int, int], str] = {}
        self._during_command = ExitStack()

    def answer(self, text: str) -> bytes:
        request = _parse(text)
        if self._trusted:
            return json.dumps(self._monitor.send(request)).encode()
        with self._during_command:
            reply = json.dumps(self._monitor.send(self._confined(request)))
            escaped = {key: json.dumps(name)[1:-1] for key, name in self._file_names.items()}
            return share.restore_names(reply, escaped).encode()

    @cached_property
    def _commands_of_qemu(self) -> set[str]:
        return {command["name"] for command in self._monitor.call("query-commands")}

    def _confined(self, request: Message) -> Message:
        """Return the request with descriptors in place of file names, or raise if forbidden."""
        if others := request.keys() - {"execute", "arguments", "id"}:
            raise Untrusted(f"a guest's QMP command may not have {min(others)!r}")
        command, arguments = _text(request, "execute"), request.get("arguments", {})
        if not isinstance(arguments, dict):
            raise Failure("the command's 'arguments' must be an object")

        if command in _COMMANDS_THAT_WRITE_A_FILE:
            self._require_size_of_memory(arguments.get("size", 0))
            arguments["filename"] = self._output_file(_text(arguments, "filename"))
        elif command == "qom-set":
            self._confine_setting(arguments)
        elif command == "device_add":
            self._confine_new_device(arguments)
        elif command == "human-monitor-command":
            if not _HUMAN_COMMAND.fullmatch(line := _text(arguments, "command-line")):
                raise Untrusted(f"a guest may not give QEMU's monitor the line {line!r}")
        elif command not in self._commands_of_qemu:
            # QEMU has no such command, so --trust-guest would not help. Pass the name on without
            # arguments, and let QEMU's own error be the answer.
            arguments = {}
        elif command not in _COMMANDS_WITH_ANY_ARGUMENTS.split():
            raise Untrusted(f"a guest may not send {command!r}")
        return {**request, "arguments": arguments}

    def _require_size_of_memory(self, size: object) -> None:
        """Limit a memory dump: QEMU would save any size, and answer nobody meanwhile."""
        memory_bytes = self._monitor.call("query-memory-size-summary")["base-memory"]
        if isinstance(size, int) and not 0 <= size <= memory_bytes:
            raise Untrusted(f"a guest may save at most the {memory_bytes} bytes of its memory")

    def _confine_setting(self, arguments: Message) -> None:
        path, name = _text(arguments, "path"), _text(arguments, "property")
        kind = self._monitor.send(
            {"execute": "qom-get", "arguments": {"path": path, "property": "type"}}
        )
        if "error" in kind:
            raise Failure(kind["error"]["desc"])
        if not kind["return"].startswith("tfbvc-"):
            raise Untrusted(f"a guest may set properties only of tfbvc boards, not of {path!r}")
        if not _RECORDING_PROPERTY.fullmatch(name):
            arguments["value"] = self._confined_value(name, arguments, "value")
        elif isinstance(value := arguments.get("value"), dict) and "file" in value:
            value["file"] = self._output_file(_text(value, "file"))

    def _confine_new_device(self, arguments: Message) -> None:
        if not (driver := _text(arguments, "driver")).startswith("tfbvc-"):
            raise Untrusted(f"a guest may add only tfbvc boards, not {driver!r}")
        for name in arguments:
            # Any other input is a file of the host's.
            is_bars = (name, arguments[name]) == ("input", "bars")
            if not is_bars and not _PROPERTY_OF_A_NEW_BOARD.fullmatch(name):
                arguments[name] = self._confined_value(name, arguments, name)

    def _confined_value(self, name: str, arguments: Message, key: str) -> Any:
        """Return the value to send for the board's property `name` in place of arguments[key]."""
        if EDID_PROPERTY.fullmatch(name):
            file_name = _text(arguments, key)
            return file_name and self._edid_file(file_name)
        if not _LIVE_PROPERTY.fullmatch(name):
            raise Untrusted(f"a guest may not set the property {name!r}")
        return arguments.get(key)

    def _output_file(self, name: str) -> str:
        descriptor = share.open_file(self.folder, name, writing=True)
        self._during_command.callback(os.close, descriptor)
        lent = self._during_command.enter_context(self._monitor.lending(descriptor))
        self._file_names[lent] = name
        self._during_command.callback(self._file_names.pop, lent)
        return lent

    def _edid_file(self, name: str) -> str:
        """Give QEMU an EDID file to keep, and return the name by which QEMU can open it.

        The descriptor is not merely lent, because a board reads its EDID file again whenever its
        monitor changes.
        """
        descriptor = share.open_file(self.folder, name, writing=False)
        self._during_command.callback(os.close, descriptor)
        status = os.fstat(descriptor)
        identity = (status.st_dev, status.st_ino)
        if identity not in self._edid_files:
            if len(self._edid_files) == _MAX_EDID_FILES:
                raise Untrusted(f"a guest may use {_MAX_EDID_FILES} different EDID files in a run")
            self._edid_files[identity] = self._monitor.give(descriptor)
        self._file_names[self._edid_files[identity]] = name
        return self._edid_files[identity]
