# SPDX-License-Identifier: GPL-2.0-or-later
"""A guest in which all four boards flip for ever, which a test controls through QMP."""

import socket
import subprocess
import time

from launcher import VM, read_until, wait_for

from tfbvc.vm.qmp import Monitor

BOARDS = ("c80", "tfb", "vsc", "cdi")
IDS = ("gpu", "gpu1", "gpu2", "gpu3")
FLIP = "for board in c80 tfb vsc cdi; do flip_for_ever $board & done"
LIST_STATUS = 0x10028


class Guest:
    def __init__(self, test, name, *options, script=f"{FLIP}; wait -n"):
        self.folder = test.folder
        path = test.folder / f"{name}.qmp"
        boards = [f"--board={board}" for board in BOARDS]
        command = [VM, "--strict", *boards, f"--qmp={path}", *options, "--", "bash", "-c", script]
        self.process = test.start(*command, stdout=subprocess.PIPE)
        self.connection = socket.socket(socket.AF_UNIX)
        test.addCleanup(self.connection.close)
        wait_for(lambda: self.connection.connect_ex(str(path)) == 0, "QMP")
        self.call = Monitor(self.connection).call

    def human(self, line):
        return self.call("human-monitor-command", **{"command-line": line})

    def await_flips(self):
        """Wait for two lines from each board's client, since the first may be an old line."""
        for board in 2 * BOARDS:
            read_until(self.process.stdout, f"{board} flipped".encode())

    def pictures(self):
        path = self.folder / "screen.ppm"
        for device in IDS:
            self.call("screendump", filename=str(path), device=device)
            yield path.read_bytes()

    def is_in_mid_flip(self, device):
        cards = self.call("query-pci")[0]["devices"]
        carrier = next(card for card in cards if card["qdev_id"] == device)["regions"][0]
        return self.human(f"xp/w {carrier['address'] + LIST_STATUS}").split()[-1] == "0x00000001"

    def set_fault(self, fault):
        for device in IDS:
            self.call("qom-set", path=device, property="fault", value=fault)

    def pause_in_mid_flip(self):
        def all_pending():
            self.call("cont")
            time.sleep(0.2)
            self.call("stop")
            return all(map(self.is_in_mid_flip, IDS))

        # With this fault a board's register list is pending for most of the time, however slowly
        # the clients draw.
        self.set_fault("late-list")
        wait_for(all_pending, "a moment when each board has a list pending")
        self.set_fault("none")
