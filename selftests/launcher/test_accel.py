# SPDX-License-Identifier: GPL-2.0-or-later
"""The choice between KVM and TCG, with mock-ups of /dev/kvm and /proc/cpuinfo."""

import errno
import os
import subprocess
from unittest import mock

from launcher import NO_DESKTOP, LauncherTest

from tfbvc import accel
from tfbvc.errors import Failure
from tfbvc.paths import CHECKOUT
from tfbvc.vm import options


class Accel(LauncherTest):
    def patch(self, patcher):
        self.addCleanup(patcher.stop)
        return patcher.start()

    def setUp(self):
        super().setUp()
        self.kvm = self.patch(mock.patch.object(accel, "_KVM", self.folder / "kvm"))
        self.kvm.touch()
        self.cpuinfo = self.patch(mock.patch.object(accel, "_CPUINFO", self.folder / "cpuinfo"))
        self.cpuinfo.write_text("flags : fpu vmx sse")
        self.create_vm = self.patch(mock.patch("fcntl.ioctl"))
        self.create_vm.side_effect = lambda *_: os.open(os.devnull, os.O_RDONLY)
        self.hints = []
        self.patch(mock.patch("tfbvc.streams.say", self.hints.append))
        self.patch(mock.patch.dict(os.environ, TFBVC_ACCEL=""))

    def chosen(self, *words):
        return options.parse([*words, "--", "true"]).accel

    def test_kvm_is_used_if_it_creates_a_vm(self):
        self.assertEqual((self.chosen(), self.hints), ("kvm", []))

    def test_there_is_no_hint_where_nothing_can_be_done(self):
        self.create_vm.side_effect = OSError(errno.EIO, "Input/output error")
        self.assertEqual(self.chosen(), "tcg")
        self.assertRaisesRegex(Failure, "cannot create a VM", self.chosen, "--accel=kvm")
        self.kvm.unlink()
        self.cpuinfo.write_text("flags : fpu sse")
        self.assertEqual((self.chosen(), self.hints), ("tcg", []))

    def test_each_obstacle_that_the_user_can_remove_gets_its_hint(self):
        self.create_vm.side_effect = OSError(errno.EBUSY, "Device or resource busy")
        self.assertEqual(self.chosen(), "tcg")
        with mock.patch.object(accel, "_KVM") as kvm:
            kvm.open.side_effect = OSError(errno.EACCES, "Permission denied", "kvm")
            self.assertEqual(self.chosen(), "tcg")
        self.kvm.unlink()
        self.assertEqual(self.chosen(), "tcg")
        remedies = ("other hypervisor", "group kvm", "kvm_intel")
        for hint, remedy in zip(self.hints, remedies, strict=True):
            self.assertIn(remedy, hint)

    def test_many_launchers_print_one_hint(self):
        self.kvm.unlink()
        accel.choose_for_children()
        self.assertEqual((self.chosen(), self.chosen(), len(self.hints)), ("tcg", "tcg", 1))

    def test_variable_forces_the_choice_unless_an_option_does(self):
        os.environ["TFBVC_ACCEL"] = "tcg"
        self.assertEqual((self.chosen(), self.chosen("--accel=kvm")), ("tcg", "kvm"))
        os.environ["TFBVC_ACCEL"] = "kvm"
        self.kvm.unlink()
        self.assertRaisesRegex(Failure, "cannot use KVM", self.chosen)
        self.assertEqual((self.chosen("--deterministic"), self.hints), ("tcg", []))

    def test_each_command_refuses_an_unknown_name(self):
        for words in (["tfbvc-vm", "--", "true"], ["tfbvc-qemu", "-version"]):
            result = subprocess.run(
                [CHECKOUT / "tools" / words[0], *words[1:]],
                env={**NO_DESKTOP, "TFBVC_ACCEL": "xen"},
                capture_output=True,
                text=True,
            )
            self.assertEqual(
                result.stderr, f"{words[0]}: TFBVC_ACCEL must be kvm or tcg, not 'xen'\n"
            )
