# SPDX-License-Identifier: GPL-2.0-or-later
"""The options that give a guest input, a network, kernel arguments and the user's own packages."""

import os
import random
import socket
import subprocess
import termios
import threading

from launcher import NO_DESKTOP, PATIENCE_SECONDS, VM, LauncherTest, read_until

from tfbvc import paths
from tfbvc.build import files
from tfbvc.build.debian import BACKPORTS
from tfbvc.build.sandbox import in_build_root

CONTROL = """\
Package: mine
Version: 1
Architecture: all
Maintainer: tfbvc
Depends: hello
Description: a package of the user's own
"""


class Interactive(LauncherTest):
    def test_piped_input_arrives_whole_and_ends(self):
        data = random.Random(1).randbytes(1 << 20)
        command = [VM, "--interactive", "--user=ann", "--", "sh", "-c", "cat; echo end >&2; exit 7"]
        result = subprocess.run(command, input=data, capture_output=True, timeout=PATIENCE_SECONDS)
        self.assertEqual((result.returncode, result.stderr), (7, b"end\n"))
        self.assertTrue(result.stdout == data)

    def open_terminal(self):
        near, far = os.openpty()
        self.addCleanup(os.close, far)
        terminal = os.fdopen(near, "r+b", buffering=0)
        self.addCleanup(terminal.close)
        return terminal, far

    def test_a_guest_that_ignores_ctrl_c_can_be_left(self):
        terminal, far = self.open_terminal()
        command = ("sh", "-c", "trap '' INT; echo ready; sleep 999")
        vm = self.start(VM, "--interactive", "--", *command, stdin=far, stdout=far, stderr=far)
        read_until(terminal, b"ready")
        terminal.write(3 * b"\x1d")
        read_until(terminal, b"Ctrl-] ended the run")
        self.assertEqual(vm.wait(PATIENCE_SECONDS), 125)

    def test_a_terminal_is_lent_with_its_type_size_and_ctrl_c(self):
        terminal, far = self.open_terminal()
        termios.tcsetwinsize(far, (31, 99))
        settings = termios.tcgetattr(far)
        script = """
            trap 'seq 20000; exit 9' INT
            echo "$TERM $(stty size)."; read -r line; echo "got $line."
            until [ "$(stty size)" = "40 120" ]; do sleep 0.1; done
            echo resized; sleep 999
        """
        streams = {"stdin": far, "stdout": far, "stderr": far}
        env = {**NO_DESKTOP, "TERM": "vt220"}
        vm = self.start(VM, "--interactive", "--", "sh", "-c", script, env=env, **streams)

        read_until(terminal, b"vt220 31 99.")
        terminal.write(b"abx\x7fc\r")
        read_until(terminal, b"got abc.")
        termios.tcsetwinsize(far, (40, 120))
        read_until(terminal, b"resized")
        terminal.write(b"\x03")
        self.assertEqual(read_until(terminal, b"\n20000\r\n").count(b"0\r\n"), 2000)
        self.assertEqual(vm.wait(PATIENCE_SECONDS), 9)
        self.assertEqual(termios.tcgetattr(far), settings)


class Machine(LauncherTest):
    def test_only_a_guest_with_a_network_reaches_the_host(self):
        server = socket.create_server(("127.0.0.1", 0))
        self.addCleanup(server.close)

        def greet():
            with server.accept()[0] as client:
                client.sendall(b"from the host\n")

        threading.Thread(target=greet, daemon=True).start()
        fetch = f"cat </dev/tcp/10.0.2.2/{server.getsockname()[1]} || echo unreachable"
        self.assertEqual(self.script(fetch), ["unreachable"])
        lines = self.script(
            f"{fetch}; cat /etc/resolv.conf /proc/cmdline",
            *("--net", "--append", "one=1 two", "--append=three"),
        )
        self.assertEqual(lines[:2], ["from the host", "nameserver 10.0.2.3"])
        self.assertRegex(lines[2], "oops=panic .* one=1 two three$")

    def test_mistakes_are_named(self):
        deb = self.folder / "text.deb"
        deb.write_text("not a package")
        for pattern, words in {
            "there is no file 'absent.deb'": ["--with=absent.deb"],
            f"the only suite to name is {BACKPORTS}, not 'sid'": ["--with=hello/sid"],
            "--deterministic excludes --net": ["--deterministic", "--net"],
            "the debug kernel has no networking": ["--kernel=debug", "--net"],
            "text.deb is in the shared folder": ["--share", self.folder, "--with", deb],
        }.items():
            self.assert_one_line(self.vm(*words, "--", "true"), pattern)

        for pattern, package in {
            "text.deb is not a Debian package": deb,
            f"Debian {BACKPORTS} has no package 'hello'": f"hello/{BACKPORTS}",
        }.items():
            result = self.vm("--with", package, "--", "true")
            self.assertRegex(result.stderr.decode(), rf"\ntfbvc-vm: .*{pattern}\n\Z")
            self.assertEqual(result.returncode, 125)

    def test_backport_comes_with_the_backports_that_it_needs(self):
        # kmscon needs a newer libtsm than stable's.
        lines = self.script(
            "kmscon --version; dpkg-query --show kmscon libtsm4 udev", f"--with=kmscon/{BACKPORTS}"
        )
        self.assertEqual(["bpo" in line for line in lines[-3:]], [True, True, False])

    def make_package(self, text):
        """Return a package that holds the text. Its path is fixed, so its disk is reused."""
        root = files.empty_folder(paths.BUILD / "own-package")
        files.update(root / "mine/DEBIAN/control", CONTROL.encode())
        files.update(root / "mine/etc/mine", text.encode())
        build = ("dpkg-deb", "--root-owner-group", "--build", "mine", "mine.deb")
        command = in_build_root(*build, cwd=root)
        subprocess.run(command, check=True, capture_output=True)
        return root / "mine.deb"

    def test_own_package_brings_its_dependencies_and_is_renewed(self):
        for text in ("first", "second"):
            lines = self.script("hello; cat /etc/mine", "--with", self.make_package(text))
            self.assertEqual(lines, ["Hello, world!", text])
