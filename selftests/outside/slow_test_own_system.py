# SPDX-License-Identifier: GPL-2.0-or-later
"""The installed launcher sets itself up, boots a distribution's disk, and serves virtme-ng."""

import re
import shutil
import subprocess
import time
import unittest

from installed import BACKGROUND, DISK, FOLDER, GUEST, HOST, WITH_VIRTME, on_clean_host

from tfbvc import paths
from tfbvc.api import Guest
from tfbvc.build import files, scheduler
from tfbvc.package import VERSION

DOCS = paths.CHECKOUT / "Documentation"
PATIENCE_SECONDS = 600
SPLASH_CORNER = {"operand": "003a71", "region": "4x4+20+20"}


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = files.empty_folder(FOLDER / self._testMethodName)


class CleanHost(Case):
    def run_as_user(self, script, **settings):
        command = on_clean_host(self.folder, script, **settings)
        result = subprocess.run(command, input="", capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result

    def test_each_command_has_a_version_a_manual_page_and_completion(self):
        scheduler.build([HOST])
        names = ("tfbvc-vm", "tfbvc-host", "tfbvc-ctl")
        said = self.run_as_user("; ".join(f"{name} --version" for name in names)).stdout
        self.assertEqual(said, "".join(f"{name} {VERSION}\n" for name in names))
        self.run_as_user("python3 -c 'import tfbvc.api'")
        listed = self.run_as_user("dpkg --listfiles tfbvc-vm").stdout.split()
        for name in names[:2]:
            self.assertIn(f"/usr/share/man/man1/{name}.1.gz", listed)
            self.assertIn(f"/usr/share/bash-completion/completions/{name}", listed)

    def test_the_first_use_sets_up_a_guest_and_the_second_is_quiet(self):
        scheduler.build([HOST])
        self.addCleanup(files.remove, self.folder / "tfbvc")
        script = "XDG_CACHE_HOME=/mnt tfbvc-vm -- modetest -M tfbvc -c"
        first = self.run_as_user(script, has_network=True)
        self.assertRegex(first.stdout, r"connected\s+Virtual-1")
        self.assertIn("bootstrapping Debian", first.stderr)
        second = self.run_as_user(script)
        self.assertEqual((second.stdout, second.stderr), (first.stdout, ""))

    def test_virtme_ng_takes_our_qemu_device_and_module(self):
        scheduler.build([WITH_VIRTME])
        shutil.copy(DOCS / "examples/with-virtme-ng", self.folder)
        shutil.copy(paths.BUILD / "modules/lts/drivers/gpu/drm/tfbvc/tfbvc.ko", self.folder)
        script = "./with-virtme-ng /boot/vmlinuz-* /mnt/tfbvc.ko 'modetest -M tfbvc -c'"
        self.assertRegex(self.run_as_user(script).stdout, r"connected\s+Virtual-1")


class Distribution(Case):
    def start(self, kernel_words, *options):
        scheduler.build([GUEST])
        self.log = self.folder / "log"
        smbios = ("--qemu-arg=-smbios", f"--qemu-arg=type=11,value={kernel_words}")
        guest = Guest.start(f"--disk={DISK}", f"--log={self.log}", "--strict", *smbios, *options)
        self.addCleanup(guest.stop)
        guest.failed_picture = self.folder / "failed.png"
        return guest

    def await_log(self, pattern, seconds=PATIENCE_SECONDS):
        deadline = time.monotonic() + seconds
        while not (found := re.search(pattern, self.log.read_text(errors="replace"))):
            self.assertLess(time.monotonic(), deadline, f"no {pattern!r} in {self.log}")
            time.sleep(1)
        return found

    def test_plymouth_goes_on_when_the_driver_takes_over(self):
        masked = ("desktop", "plymouth-quit", "plymouth-quit-wait")
        words = ["splash", "plymouth.ignore-serial-consoles", "loglevel=7", "rootdelay=20"]
        guest = self.start(" ".join(words + [f"systemd.mask={name}.service" for name in masked]))
        guest.wait("colour", **SPLASH_CORNER, timeout=PATIENCE_SECONDS)
        self.assertNotIn("tfbvcdrmfb", self.log.read_text(errors="replace"))
        self.await_log("tfbvcdrmfb")
        guest.wait("colour", **SPLASH_CORNER, timeout=PATIENCE_SECONDS)
        guest.wait("change")
        guest.screenshot(self.folder / "splash.png")

    def test_the_documented_command_builds_the_driver_from_its_disk(self):
        (command,) = re.findall(r"mount -r -L tfbvc .*", (DOCS / "own-system.rst").read_text())
        guest = self.start("quiet", "--driver-disk")
        guest.wait("colour", BACKGROUND, region="64x64+500+400", timeout=PATIENCE_SECONDS)
        # The debugging shell is on the ninth terminal, and Weston has keys for only eight.
        guest.key("ctrl+alt+f8")
        guest.wait("colour", "000000", region="64x64+500+400")
        guest.screenshot(self.folder / "empty.png")
        guest.key("ctrl+alt+f9")
        # Until the shell's prompt shows, keys still go to the eighth terminal.
        guest.wait("change", self.folder / "empty.png", region="48x16+16+0")
        guest.type("dpkg --purge tfbvc-dkms && ! modinfo tfbvc && ")
        guest.type(f'{command} && modinfo tfbvc >/dev/ttyS0; echo "status $?" >/dev/ttyS0\n')
        self.assertEqual(self.await_log(r"status (\d+)", 4 * PATIENCE_SECONDS)[1], "0")
        self.assertRegex(self.log.read_text(errors="replace"), r"filename: .*/dkms/tfbvc\.ko")
