# SPDX-License-Identifier: GPL-2.0-or-later
"""The driver takes the display over from the firmware's frame, and gets it back after upheavals.

The launcher's own guest is booted with the ROM, and with the kernel's packed image, which has the
code that asks the firmware for a mode.
"""

import shutil
import tempfile
import time
import unittest
from pathlib import Path

from tfbvc import paths
from tfbvc.api import Guest
from tfbvc.vm import initramfs, options, provide

RED, GREEN = (1, "aa0000"), (2, "00aa00")
CORNER = "64x64+500+400"


def wait_until(condition):
    deadline = time.monotonic() + 600
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.2)


class UnderSeabios(unittest.TestCase):
    first_framebuffer = "VESA VGA"

    def firmware_options(self):
        return ["--append=vga=788"]

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.kernel = next(paths.kernel_image("lts").parent.glob("boot/vmlinuz-*"))

    def start(self, *more):
        self.words = [
            *("--board=c80,romfile=tfbvc-c80.rom", "--strict", "--timeout=600"),
            *("--qemu-arg=-kernel", f"--qemu-arg={self.kernel}"),
            *self.firmware_options(),
            *more,
        ]
        guest = Guest.start(*self.words)
        self.addCleanup(guest.stop)
        guest.failed_picture = paths.BUILD / f"logs/tests/{self.id()}.png"
        return guest

    def assert_console_works(self, guest, colour):
        number, seen = colour
        guest.run("sh", "-c", rf"printf '\033[4{number}m\033[2J' >/dev/tty1", timeout=600)
        guest.wait("colour", seen, region=CORNER)
        self.assertEqual(guest.run("cat", "/proc/fb").stdout, "0 tfbvcdrmfb\n")

    def restart(self, guest, *command):
        """Run a command that restarts the guest, and return once the new console shows."""
        self.assert_console_works(guest, RED)
        # A closed terminal would drop the key, so the script ends only once its child has it open.
        script = '({ echo; read line; "$@"; } </dev/tty1 &) | read opened'
        guest.run("sh", "-c", script, "sh", *command)
        guest.key("enter")
        wait_until(lambda: self.log.read_text().count("Run /init") == 2)
        self.assert_console_works(guest, GREEN)

    def test_the_driver_leaves_one_framebuffer_and_wakes_from_s3(self):
        guest = self.start()
        self.assertIn(f"fb0: {self.first_framebuffer} frame buffer", guest.run("dmesg").stdout)
        self.assert_console_works(guest, RED)
        guest.run("sh", "-c", "echo deep >/sys/power/mem_sleep")
        sleeper = guest.spawn("sh", "-c", "echo mem >/sys/power/state", timeout=600)
        wait_until(lambda: guest.qmp("query-status")["status"] == "suspended")
        guest.qmp("system_wakeup")
        self.assertEqual(sleeper.wait(), 0)
        guest.wait("colour", RED[1], region=CORNER)
        self.assert_console_works(guest, GREEN)

    def test_a_reboot_comes_back_to_a_picture(self):
        self.log = self.folder / "log"
        guest = self.start(f"--log={self.log}")
        guest.qmp("set-action", reboot="reset")
        self.restart(guest, "sh", "-c", "echo b >/proc/sysrq-trigger")
        self.assertIn(f"fb0: {self.first_framebuffer} frame buffer", guest.run("dmesg").stdout)

    def test_kexec_comes_back_to_a_picture(self):
        self.log = self.folder / "log"
        guest = self.start(f"--log={self.log}", f"--share={self.folder}", "--with=kexec-tools")
        shutil.copy(self.kernel, self.folder / "kernel")
        chosen = options.parse(self.words, stays_up=True)
        initramfs.write(self.folder / "initrd", chosen, "lts")
        guest.run("kexec", "--load", "kernel", "--initrd=initrd", "--reuse-cmdline")
        self.restart(guest, "kexec", "--exec")

    def test_a_desktop_takes_the_card_although_it_is_no_vga(self):
        # Of the desktops, Xorg relies most on the firmware's choice of a primary card.
        guest = self.start("--session=xorg")
        guest.run("xsetroot", "-solid", "#204080")
        guest.wait("colour", "204080", region="256x256+0+0")

    def test_a_vga_card_works_beside_it(self):
        guest = self.start("--qemu-arg=-device", "--qemu-arg=VGA,id=vga")
        for head, driver in enumerate(("tfbvc", "bochs-drm")):
            with guest.spawn("sh", "-c", 'sleep infinity | modetest -M "$0" -r', driver):
                guest.wait("colour", "c0c000", head=head, region="16x16+240+100")


class UnderOvmf(UnderSeabios):
    first_framebuffer = "EFI VGA"

    def firmware_options(self):
        return ["--qemu-arg=-bios", f"--qemu-arg={provide.ovmf()}"]
