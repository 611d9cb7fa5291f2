# SPDX-License-Identifier: GPL-2.0-or-later
"""Ten minutes of flips to new buffers on every board, with screenshots, must not leak memory."""

import re
import time

from flipping import FLIP, Guest
from launcher import LauncherTest, read_until

from tfbvc import emulator
from tfbvc.bench.guest import heap_mib

WARM_UP_SECONDS = 60
SOAK_SECONDS = 600
# The guest reports its slab and its free memory. MemAvailable leaves out the free pages that each
# CPU keeps at hand, whose number varies by megabytes, so the "count" lines are added to it.
REPORT = """while sleep 5; do
    echo $(grep -hE '^(MemAvailable|SUnreclaim| *count):' /proc/meminfo /proc/zoneinfo) measured
done"""
PAGE_KIB = 4


class Soak(LauncherTest):
    def measure(self, guest, seconds):
        """Return the flips so far, and the guest's, its slab's and QEMU's use of memory in KiB.

        Each figure is the least in the last half minute, because the flips' buffers come and go.
        """
        qemu = emulator.pid_under(guest.process.pid)
        samples, output, end = [], b"", time.monotonic() + seconds
        while time.monotonic() < end:
            output += read_until(guest.process.stdout, b"measured\n")
            list(guest.pictures())
            report = re.findall(rb"Available:.*measured", output)[-1]
            free, slab, *at_hand = map(int, re.findall(rb"\d+", report))
            # Only QEMU's heap counts. Its cache of translated code keeps growing, up to a limit of
            # its own, as the guest runs rare paths.
            host = round(1024 * heap_mib(qemu))
            samples.append((-free - PAGE_KIB * sum(at_hand), slab, host))
        flips = sum(map(int, dict(re.findall(rb"(\w+) flipped (\d+)", output)).values()))
        return flips, [min(column) for column in zip(*samples[-6:], strict=True)]

    def test_the_guests_and_qemus_memory_stay_flat(self):
        guest = Guest(
            self, "soak", "--qemu-arg=-mem-prealloc", script=f"{FLIP}; {REPORT} & wait -n"
        )
        guest.await_flips()
        first_flips, before = self.measure(guest, WARM_UP_SECONDS)
        flips, after = self.measure(guest, SOAK_SECONDS)
        used, slab, host = (late - early for early, late in zip(before, after, strict=True))
        print(
            f"# {flips - first_flips} flips; in KiB: guest {used:+}, slab {slab:+}, QEMU {host:+}"
        )

        self.assertGreater(flips - first_flips, 10000)
        self.assertLess(used, 8192)
        self.assertLess(slab, 512)
        self.assertLess(host, 4096)
