# SPDX-License-Identifier: GPL-2.0-or-later
"""A QMP client that threads can share."""

import json
import socket
import threading
from typing import Any

from ..errors import Failure

Message = dict[str, Any]


class Monitor:
    """Raises ConnectionError once QEMU has gone."""

    def __init__(self, connection: socket.socket) -> None:
        self._connection = connection
        self._replies = connection.makefile("rb")
        self._lock = threading.Lock()
        self._greeted = False

    def _exchange(self, request: Message) -> Message:
        self._connection.sendall(json.dumps(request).encode() + b"\n")
        for line in self._replies:
            message: Message = json.loads(line)
            for outcome in ("return", "error"):
                if outcome in message:
                    return {outcome: message[outcome], **message}
        raise ConnectionError("QEMU closed its monitor")

    def send(self, request: Message) -> Message:
        """The reply, with "return" or "error" as its first key. Events are dropped."""
        with self._lock:
            if not self._greeted:
                self._exchange({"execute": "qmp_capabilities"})
                self._greeted = True
            return self._exchange(request)

    def call(self, command: str, **arguments: object) -> Any:
        reply = self.send({"execute": command, "arguments": arguments})
        if "error" in reply:
            raise Failure(f"QEMU refused {command}: {reply['error']['desc']}")
        return reply["return"]
