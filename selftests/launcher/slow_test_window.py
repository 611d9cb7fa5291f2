# SPDX-License-Identifier: GPL-2.0-or-later
"""The window on a desktop, which Xvfb stands in for."""

import subprocess

from launcher import NO_DESKTOP, PATIENCE_SECONDS, VM, LauncherTest, read_until, wait_for

from tfbvc.build.sandbox import in_build_root


class Window(LauncherTest):
    def test_typing_in_the_window_reaches_a_shell_on_the_display(self):
        # Clients outside the sandbox reach it by its abstract socket.
        server = in_build_root("Xvfb", "-displayfd", "1", "-screen", "0", "1600x1200x24")
        xvfb = self.start(*server, stdout=subprocess.PIPE)
        desktop = {"DISPLAY": ":" + read_until(xvfb.stdout, b"\n").decode().strip()}

        def xdotool(*words):
            command = in_build_root("xdotool", *words, env=desktop)
            subprocess.run(command, check=True, timeout=PATIENCE_SECONDS, capture_output=True)

        def typed_command_ran():
            self.assertIsNone(launcher.poll())
            # Keys typed before the guest has booted are lost.
            xdotool("type", "--delay", "50", "\rtty >typed\r")
            return typed.exists() and typed.read_text()

        typed = self.folder / "typed"
        launcher = self.start(
            VM, "--share", self.folder, stdin=subprocess.DEVNULL, env={**NO_DESKTOP, **desktop}
        )
        xdotool("search", "--sync", "--onlyvisible", "--name", "QEMU", "windowfocus", "--sync")
        wait_for(typed_command_ran, "the shell on the display")
        xdotool("type", "--delay", "50", "exit\r")
        self.assertEqual(launcher.wait(PATIENCE_SECONDS), 0)
        self.assertEqual(typed.read_text(), "/dev/tty1\n")
