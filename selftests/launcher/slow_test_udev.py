# SPDX-License-Identifier: GPL-2.0-or-later
"""udev in a guest that has no systemd."""

from launcher import LauncherTest

# The daemon's setsockopt() comes 3 s after its accept(), and udevadm sends after 2 s and after 4 s.
STALLED_DAEMON = """
    daemon=$(pgrep --oldest systemd-udevd)
    strace -qq -o /dev/null -p $daemon -e inject=setsockopt:delay_enter=3s &
    until grep -q 'TracerPid:.[1-9]' /proc/$daemon/status; do sleep 0.1; done
    strace -qq -o /dev/null -e inject=sendto:delay_enter=2s udevadm settle 2>&1
    echo "status $?"
    kill $!
"""


class Udev(LauncherTest):
    def test_udevadm_reaches_a_daemon_that_stalls_after_it_accepts(self):
        self.assertEqual(self.script(STALLED_DAEMON, "--with=strace"), ["status 0"])
