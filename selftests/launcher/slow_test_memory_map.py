# SPDX-License-Identifier: GPL-2.0-or-later
"""The race that tools/qemu-patches/tcg-stale-section.patch closes."""

from launcher import LauncherTest

# One CPU keeps reading a timer's registers, at uneven intervals, while the other CPU takes a card's
# memory out of QEMU's memory map and puts it back.
SCRIPT = """
    echo hpet >/sys/devices/system/clocksource/clocksource0/current_clocksource
    taskset -c 1 bash -c '
        while :; do
            : $EPOCHREALTIME
            for ((i = 0; i < RANDOM % 20; i++)); do :; done
        done' &
    for i in {1..10000}; do writes+=(COMMAND=0:2 COMMAND=2:2); done
    taskset -c 0 setpci -d 1234:1111 "${writes[@]}"
    echo survived
"""


class MemoryMap(LauncherTest):
    def test_one_cpu_may_change_the_map_while_another_uses_it(self):
        self.assertEqual(self.script(SCRIPT, "--board=bochs", "--accel=tcg"), ["survived"])
