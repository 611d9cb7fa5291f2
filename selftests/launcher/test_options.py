# SPDX-License-Identifier: GPL-2.0-or-later
"""The options that fit a guest to the user's own program."""

import json
import socket
import subprocess

from launcher import PATIENCE_SECONDS, VM, LauncherTest, read_until


class Options(LauncherTest):
    def test_user_has_the_packages_the_variables_the_display_and_the_share(self) -> None:
        text = "a 'b' $c,\nd=é"
        lines = self.script(
            """
            id -un; hello >/dev/stdout; printf %s "$TEXT" >text
            test "$UID" != 0 -a -w /dev/dri/card0 -a -O "$XDG_RUNTIME_DIR" -a -O "$HOME"
            tfbvc-host screenshot picture.png
            """,
            *("--user=ann", "--with=hello", f"--env=TEXT={text}"),
        )
        self.assertEqual(lines, ["ann", "Hello, world!"])
        self.assertEqual((self.folder / "text").read_text(), text)
        again = self.vm("--with=hello", "--board=c80,colour=red", "--", "true")
        # A single line also shows that the disk was not made again.
        self.assert_one_line(again, "colour")

    def test_qmp_socket_reaches_a_qemu_with_our_arguments(self) -> None:
        path = self.folder / "qmp"
        with socket.socket(socket.AF_UNIX) as abandoned:
            abandoned.bind(str(path))
        options = ["--qmp", path, "--qemu-arg", "-name", "--qemu-arg", "two words"]
        script = "type -P kms_flip; sleep infinity"
        guest = self.start(VM, *options, "--", "bash", "-c", script, stdout=subprocess.PIPE)
        self.assertEqual(read_until(guest.stdout, b"\n"), b"/usr/libexec/igt-gpu-tools/kms_flip\n")
        self.assert_one_line(self.vm("--qmp", path, "--", "true"), "exists already")

        with socket.socket(socket.AF_UNIX) as client:
            client.settimeout(PATIENCE_SECONDS)
            client.connect(str(path))
            client.sendall(b'{"execute": "qmp_capabilities"}{"execute": "query-name"}')
            replies = client.makefile()
            answer = [json.loads(replies.readline()) for _ in range(3)][-1]
        self.assertEqual(answer, {"return": {"name": "two words"}})
        guest.terminate()
        guest.wait()
        self.assertFalse(path.exists())

    def test_kernel_gets_further_words_and_the_guest_has_a_loopback(self) -> None:
        lines = self.script(
            """
            cat /proc/cmdline; uname -n
            perl -MSocket -e '
                for $name ("localhost", "tfbvc") {
                    socket(SERVER, AF_INET, SOCK_STREAM, 0);
                    socket(CLIENT, AF_INET, SOCK_STREAM, 0);
                    $address = sockaddr_in(7000, inet_aton($name));
                    bind(SERVER, $address) && listen(SERVER, 1) && connect(CLIENT, $address) or die;
                }'
            """,
            *("--board=bochs", "--qemu-arg=-append", "--qemu-arg=drm.debug=4"),
        )
        self.assertRegex(lines[0], "oops=panic .* drm.debug=4$")
        self.assertEqual(lines[1], "tfbvc")

    def test_mistakes_are_named(self) -> None:
        precious = self.folder / "precious"
        precious.write_text("kept")
        for pattern, words in {
            "'a b' is not the name of a Debian package": ["--with", "a b"],
            "'1' is not the name of a variable": ["--env", "1=2"],
            "TFBVC_UNSET is not set": ["--env", "TFBVC_UNSET"],
            "'a:b' is not a user's name": ["--user", "a:b"],
            "precious: it exists already": ["--qmp", precious],
            "absent/qmp: No such file": ["--qmp", self.folder / "absent/qmp"],
            "-dance: invalid option": ["--qemu-arg", "-dance"],
            "-daemonize would let QEMU outlive": ["--qemu-arg", "-daemonize"],
            "-append needs another": ["--qemu-arg", "-append"],
            "append= would replace": ["--qemu-arg=-M", "--qemu-arg=pc,append=quiet"],
        }.items():
            self.assert_one_line(self.vm(*words, "--", "true"), pattern)
        self.assertEqual(precious.read_text(), "kept")

    def test_package_that_debian_lacks_is_named(self) -> None:
        result = self.vm("--with", "hell.", "--", "true")
        self.assertRegex(
            result.stderr.decode(), r"\ntfbvc-vm: Debian \w+ has no package 'hell.'\n\Z"
        )
        self.assertEqual(result.returncode, 125)
