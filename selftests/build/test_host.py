# SPDX-License-Identifier: GPL-2.0-or-later
"""On a host where the build cannot work, it tells the user why. Each such host is a mock-up."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from tfbvc import paths
from tfbvc.build import host, namespaces
from tfbvc.errors import Failure

NO_NAMESPACES = "echo 'bwrap: No permissions to create new namespace' >&2; exit 1"
# This is the real bwrap, but the program that it starts is left with no capability.
NO_CAPABILITIES = f"""
    for word; do
        shift
        [ "$word" = --cap-add ] && word=--cap-drop
        set -- "$@" "$word"
    done
    exec '{shutil.which("bwrap")}' "$@"
"""


class MockHost(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        for patch in (
            mock.patch.dict(os.environ, PATH=f"{self.folder}:{os.environ['PATH']}"),
            mock.patch.object(host, "KEYRING", self.folder / "keyring"),
            mock.patch.multiple(
                namespaces,
                _APPARMOR_SWITCH=self.folder / "switch",
                _BWRAP_PROFILE=self.folder / "bwrap-userns-restrict",
                _CONTAINER_SIGNS=[self.folder / "dockerenv"],
            ),
        ):
            patch.start()
            self.addCleanup(patch.stop)

    def replace_bwrap(self, script):
        (self.folder / "bwrap").write_text(f"#!/bin/sh\n{script}\n")
        (self.folder / "bwrap").chmod(0o755)


class Diagnosis(MockHost):
    def diagnosis(self, bwrap, *present):
        self.replace_bwrap(bwrap)
        for name in present:
            (self.folder / name).write_text("1\n")
        with self.assertRaises(Failure) as caught:
            namespaces.require()
        return str(caught.exception)

    def test_unknown_cause_is_given_in_bwraps_words(self):
        said = self.diagnosis(NO_NAMESPACES)
        self.assertIn("No permissions to create new namespace", said)
        self.assertNotIn("AppArmor", said)

    def test_apparmors_switch_is_named(self):
        self.assertIn("sudo sysctl", self.diagnosis(NO_NAMESPACES, "switch"))

    def test_container_on_such_a_host_is_not_told_to_use_the_switch(self):
        said = self.diagnosis(NO_NAMESPACES, "switch", "dockerenv")
        self.assertIn("--security-opt seccomp=unconfined", said)
        self.assertNotIn("sysctl", said)

    def test_profile_that_denies_capabilities_is_named(self):
        said = self.diagnosis(NO_CAPABILITIES, "switch", "bwrap-userns-restrict")
        self.assertRegex(said, "(?s)needs root's capabilities.*bwrap-userns-restrict denies")

    def test_keyring_needs_one_of_the_keys_that_sign_the_release(self):
        host.KEYRING.write_bytes(b"\x99Debian Archive Automatic Signing Key (11/bullseye)")
        with self.assertRaisesRegex(Failure, "too old to verify Debian trixie"):
            host.require_debian_key("trixie", "bookworm")
        host.KEYRING.write_bytes(b"\x99Debian Archive Automatic Signing Key (12/bookworm)")
        host.require_debian_key("trixie", "bookworm")


class Installing(MockHost):
    def test_needs_no_sandbox_and_leaves_files_that_everyone_can_read(self):
        """Under sudo, the sandbox cannot read a checkout in a private home folder."""
        self.replace_bwrap(NO_NAMESPACES)
        stage = self.folder / "stage"
        command = ["make", "-C", paths.CHECKOUT, "install", f"DESTDIR={stage}"]
        result = subprocess.run(command, capture_output=True, text=True, umask=0o077)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertTrue((stage / "usr/local/lib/tfbvc/libpixman-1.so.0").is_file())
        self.assertEqual({path.stat().st_mode & 0o777 for path in stage.rglob("*")}, {0o644, 0o755})

    def test_installed_qemu_takes_the_accelerator_from_the_setting_unless_told(self):
        command = ["make", "-C", paths.CHECKOUT, "install", f"PREFIX={self.folder}"]
        subprocess.run(command, capture_output=True, check=True)
        # In place of the dynamic loader, this prints the arguments that QEMU would get.
        loader = self.folder / "lib/tfbvc/ld-linux-x86-64.so.2"
        loader.write_text('#!/bin/sh\nshift 3\necho "$@"\n')
        for setting, words, said in (
            ("", "-S", "-S -L"),
            ("kvm", "-S", "-accel kvm -S -L"),
            ("kvm", "-accel tcg", "-accel tcg -L"),
            ("tcg", "-M pc,accel=kvm", "-M pc,accel=kvm -L"),
            ("xen", "-S", "tfbvc-qemu: TFBVC_ACCEL must be kvm or tcg, not 'xen'"),
        ):
            command = [self.folder / "bin/tfbvc-qemu", *words.split()]
            env = {**os.environ, "TFBVC_ACCEL": setting}
            result = subprocess.run(command, env=env, capture_output=True, text=True)
            self.assertRegex(result.stdout + result.stderr, f"^{said}")
