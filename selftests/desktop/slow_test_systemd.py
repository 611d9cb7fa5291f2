# SPDX-License-Identifier: GPL-2.0-or-later
"""tfbvc-vm --systemd, and what --session does when a desktop fails to start."""

import subprocess
import unittest

from tfbvc import paths

STATUS_FAILED = 125


def run(*options: str, script: str) -> "subprocess.CompletedProcess[str]":
    command = [paths.CHECKOUT / "tools/tfbvc-vm", "--timeout=900", *options]
    return subprocess.run(
        [*command, "--", "bash", "-ec", script], input="", capture_output=True, text=True
    )


class Systemd(unittest.TestCase):
    def test_root_gets_a_running_system_with_cards_in_order(self) -> None:
        script = """
            cat /proc/1/comm
            systemctl is-system-running
            id --user --name
            for card in /sys/class/drm/card?; do basename "$(readlink "$card/device/driver")"; done
            exit 3
        """
        result = run("--systemd", "--board=c80", "--board=bochs", "--board=tfb", script=script)
        expected = ["systemd", "running", "root", "tfbvc", "bochs-drm", "tfbvc"]
        self.assertEqual((result.returncode, result.stdout.split()), (3, expected), result.stderr)

    def test_a_user_can_start_a_compositor_through_logind(self) -> None:
        script = """
            loginctl show-session self --property={Name,Seat,Active} --value
            busctl --user status >/dev/null
            echo 'output * bg #208040 solid_color' >config
            LIBSEAT_BACKEND=logind sway --config config 2>sway.log &
            tfbvc-host wait colour 208040 --region=64x64+0+0 --timeout=300
        """
        result = run("--systemd", "--user=tester", "--with=sway,swaybg", script=script)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertCountEqual(result.stdout.split(), ["tester", "seat0", "yes"])

    def test_ending_the_session_ends_the_run(self) -> None:
        result = run("--systemd", script='loginctl terminate-session ""; sleep infinity')
        self.assertEqual(result.returncode, STATUS_FAILED, result.stderr)
        self.assertIn("the session was terminated", result.stderr)


class FailedStart(unittest.TestCase):
    def assert_log_is_shown(self, session: str, variable: str, message: str) -> None:
        result = run(f"--session={session}", f"--env={variable}", script="echo ran")
        self.assertEqual((result.returncode, result.stdout), (STATUS_FAILED, ""), result.stderr)
        self.assertIn(f"the {session} session did not start", result.stderr)
        self.assertNotIn("has been idle", result.stderr)
        self.assertIn(message, result.stderr)

    def test_sway_without_a_card(self) -> None:
        self.assert_log_is_shown("sway", "WLR_DRM_DEVICES=/dev/dri/card7", "/dev/dri/card7")

    def test_gnome_without_a_renderer(self) -> None:
        self.assert_log_is_shown("gnome", "__EGL_VENDOR_LIBRARY_DIRS=/none", "gnome-shell[")

    def test_kde_without_a_card(self) -> None:
        self.assert_log_is_shown("kde", "KWIN_DRM_DEVICES=/dev/dri/card7", "/dev/dri/card7")
