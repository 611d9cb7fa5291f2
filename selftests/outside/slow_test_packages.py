# SPDX-License-Identifier: GPL-2.0-or-later
"""With only the packages, a user's own disk boots to a desktop."""

import re
import subprocess
import time
import unittest

from installed import ACCEL, BACKGROUND, DISK, FOLDER, GUEST, HOST, WITH_LIBVIRT, on_clean_host

from tfbvc import paths
from tfbvc.build import files, scheduler

PATIENCE_SECONDS = 600
QEMU = """
    exec tfbvc-qemu -m 2G -device tfbvc-c80,id=gpu -drive file=disk.img,if=virtio \
        -display none -serial file:console -monitor stdio \
"""
LIBVIRT = """
    export LIBVIRT_DEFAULT_URI=qemu:///session
    virsh define domain.xml
    virsh start tfbvc
    while read -r line; do virsh qemu-monitor-command --hmp tfbvc "$line"; done
"""
DOCS = paths.CHECKOUT / "Documentation"
DOMAIN = (DOCS / "libvirt.xml").read_text()


def is_desktop(path):
    """Whether the picture has Weston's panel at the top, and its background in the lower half."""
    _, size, _, pixels = path.read_bytes().split(b"\n", 3)
    width, height = map(int, size.split())
    row = bytes.fromhex(BACKGROUND) * width
    panel = pixels[10 * len(row) :][: len(row)]
    return height >= 768 and pixels.endswith(row * (height // 2)) and panel != row


class OwnDisk(unittest.TestCase):
    def setUp(self):
        scheduler.build([HOST, GUEST])
        self.folder = files.empty_folder(FOLDER / self._testMethodName)
        subprocess.run(["cp", "--sparse=always", DISK, self.folder], check=True)
        self.addCleanup((self.folder / DISK.name).unlink)

    def await_desktop(self, script, displays=("gpu",)):
        """Run a script that passes its input to QEMU's monitor, and wait for each desktop."""
        log = self.folder / "log"
        with log.open("w") as output:
            pipes = {"stdin": subprocess.PIPE, "stdout": output, "stderr": output}
            host = subprocess.Popen(on_clean_host(self.folder, script), **pipes, bufsize=0)
        self.addCleanup(host.communicate)
        self.addCleanup(host.kill)
        deadline = time.monotonic() + PATIENCE_SECONDS

        def screenshot(display):
            """Take two screenshots: once the second file exists, the first is complete."""
            first, second = self.folder / f"{display}.ppm", self.folder / "second.ppm"
            second.unlink(missing_ok=True)
            for path in (first, second):
                host.stdin.write(f"screendump /mnt/{path.name} {display}\n".encode())
            while not second.exists():
                time.sleep(2)
                self.assertIsNone(host.poll(), log.read_text())
                self.assertLess(time.monotonic(), deadline, f"no desktop; see {self.folder}")
            return first

        for display in displays:
            while not is_desktop(screenshot(display)):
                time.sleep(2)

    def test_alone_under_seabios(self):
        self.await_desktop(f"tfbvc-ctl timing 640x480; {QEMU} -vga none")

    def test_beside_a_vga_card(self):
        self.await_desktop(f"{QEMU} -vga none -device VGA,id=vga", ("gpu", "vga"))

    def test_under_ovmf(self):
        scheduler.build([WITH_LIBVIRT])
        self.await_desktop(f"{QEMU} -vga none -machine q35 -bios /usr/share/ovmf/OVMF.fd")

    def through_libvirt(self, domain):
        scheduler.build([WITH_LIBVIRT])
        if ACCEL == "kvm":
            domain = domain.replace("<domain type='qemu'", "<domain type='kvm'")
        (self.folder / "domain.xml").write_text(domain.replace("/path/to/", "/mnt/"))
        self.await_desktop(LIBVIRT)

    def test_through_libvirt_under_seabios(self):
        self.through_libvirt(DOMAIN)

    def test_through_libvirt_under_ovmf(self):
        page = (DOCS / "installing.rst").read_text()
        self.assertIn("<os>", DOMAIN)
        self.through_libvirt(DOMAIN.replace("<os>", re.search("<os firmware=.*", page)[0]))
