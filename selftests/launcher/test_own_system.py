# SPDX-License-Identifier: GPL-2.0-or-later
"""--disk, --cdrom, --firmware and --root, and the video BIOS that the first three show."""

import os
import re
import subprocess
import sys
from pathlib import Path

from launcher import NO_DESKTOP, VM, LauncherTest

from tfbvc import paths
from tfbvc.api import Failure, Guest
from tfbvc.build import files, qemu
from tfbvc.build.sandbox import in_build_root

# This boot sector waits for a key, writes itself with that key to the disk's second sector, and
# prints "got" and the key through the video BIOS. It turns the machine off at the power button,
# through the ACPI registers from port 0x600.
BOOT_SECTOR = """
    .code16
    pushw %dx
    movw $0x602, %dx; movw $0x100, %ax
    outw %ax, %dx
    xorb %ah, %ah
    int $0x16
    movb %al, 0x7c00 + key
    popw %dx
    movw $0x0301, %ax; movw $0x7c00, %bx; movw $2, %cx; xorb %dh, %dh
    int $0x13
    movw $0x1301, %ax; movw $0x001e, %bx; movw $5, %cx; movw $0x140a, %dx; movw $0x7c00 + text, %bp
    int $0x10
    movw $0x600, %dx
1:  inw %dx, %ax
    testw $0x100, %ax
    jz 1b
    movw $0x604, %dx; movw $0x2000, %ax
    outw %ax, %dx
text: .ascii "got "
key: .byte 0
    .org 510
    .word 0xaa55
"""
# This is the launcher, less the firmware's folder that its first argument names.
WITHOUT_FIRMWARE = """
import sys
from tfbvc import emulator
from tfbvc.vm import cli
lost = sys.argv.pop(1)
emulator.FIRMWARE = [folder for folder in emulator.FIRMWARE if folder.name != lost]
cli.main()
"""
YELLOW, BLUE = b"\xff\xff\x55", b"\x00\x00\xaa"


def picture_of(text):
    """Return a PPM of the text in the PC's font, yellow on blue."""
    source = (qemu.SOURCE / "ui/vgafont.h").read_text()
    font = [int(byte, 16) for byte in re.findall(r"(?m)^\s+(0x\w\w),", source)]
    rows = (font[16 * ord(letter) + y] for y in range(16) for letter in text)
    pixels = b"".join(YELLOW if row << x & 0x80 else BLUE for row in rows for x in range(8))
    return b"P6 %d 16 255\n" % (8 * len(text)) + pixels


class Disks(LauncherTest):
    def make_disk(self):
        folder = files.empty_folder(paths.BUILD / "boot-sector")
        (folder / "boot.s").write_text(BOOT_SECTOR)
        script = "as --32 -o boot.o boot.s && ld -m elf_i386 -Ttext=0 -e0 --oformat binary boot.o"
        subprocess.run(in_build_root("sh", "-c", script, cwd=folder), check=True)
        disk = self.folder / "my:disk"
        disk.write_bytes((folder / "a.out").read_bytes().ljust(1 << 20, b"\0"))
        return disk

    def type_on(self, disk, *options):
        wanted = self.folder / "wanted.ppm"
        wanted.write_bytes(picture_of("got k"))
        with Guest.start("--firmware=bios", "--strict", f"--disk={disk}", *options) as guest:
            guest.type("k")
            guest.find(wanted, tolerance=7)
            with self.assertRaisesRegex(Failure, "your own system, in which we cannot run"):
                guest.run("true")

    def test_each_board_shows_the_bioss_text_and_the_disk_is_not_written(self):
        disk = self.make_disk()
        before = disk.read_bytes()
        for board in ("c80", "c80,stock=on", "tfb", "vsc", "cdi"):
            with self.subTest(board):
                self.type_on(disk, f"--board={board}")
        self.assertTrue(disk.read_bytes() == before)

    def test_the_disk_is_written_when_asked_and_the_bios_works_with_much_memory(self):
        disk = self.make_disk()
        self.type_on(disk, "--write-disks", "--memory=5G")
        self.assertIn(b"got k", disk.read_bytes()[512:1024])

    def test_mistakes_are_named(self):
        blank = self.folder / "blank"
        blank.write_bytes(bytes(1 << 20))
        (self.folder / "empty").touch()
        for pattern, words in {
            "absent: No such file": ["--disk=absent"],
            "empty is empty": ["--cdrom", self.folder / "empty"],
            "BIOS found nothing to boot in .*blank; try --firmware uefi": [
                *("--firmware=bios", "--display=none", "--disk", blank)
            ],
            "--disk boots your own system, so it excludes --with": ["--disk", blank, "--with=foot"],
            "cannot run a command": ["--cdrom", blank, "--", "true"],
            "blank is in the shared folder": ["--disk", blank, "--share", self.folder],
            "--write-disks needs --disk": ["--write-disks", "--", "true"],
            "excludes --systemd": ["--root=/", "--systemd", "--", "true"],
            "has no /bin/sh that runs": ["--root", self.folder, "--", "true"],
        }.items():
            self.assert_one_line(self.vm(*words), pattern)

    def test_absent_firmware_is_named(self):
        words = ["--firmware=bios", "--display=none", "--timeout=60"]
        for lost, pattern in {
            "roms": "the option ROM tfbvc-c80.rom is missing: run make",
            "seabios": "could not load PC BIOS",
        }.items():
            command = [sys.executable, "-c", WITHOUT_FIRMWARE, lost, *words]
            result = subprocess.run(
                command, cwd=paths.CHECKOUT / "tools/python", env=NO_DESKTOP, capture_output=True
            )
            self.assert_one_line(result, pattern)


class Root(LauncherTest):
    def test_the_hosts_programs_run_where_we_are_and_change_nothing(self):
        (self.folder / "note").write_text("the host's\n")
        self.folder.chmod(0o777)
        script = """
            cat note /etc/os-release && echo mine >new && cat new && rm -f note
            ls /dev/dri/card0; id -u; tfbvc-host get head0-connected
        """
        command = [VM, "--root=/", "--user=ann", "--", "sh", "-ec", script]
        result = subprocess.run(
            command, cwd=self.folder, env=NO_DESKTOP, capture_output=True, text=True
        )
        release = Path("/etc/os-release").read_text()
        user_id = os.getuid() or 1000
        self.assertEqual(
            result.stdout, f"the host's\n{release}mine\n/dev/dri/card0\n{user_id}\non\n"
        )
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        self.assertEqual([path.name for path in self.folder.iterdir()], ["note"])

    def test_a_tree_needs_only_a_shell(self):
        tree, shared = self.folder / "tree", self.folder / "shared"
        shared.mkdir()
        files.publish(paths.BUILD_ROOT / "usr/bin/busybox", tree / "bin/sh")
        command = ("sh", "-c", "tfbvc-host screenshot shot.ppm; exit 3")
        result = self.vm("--root", tree, "--share", shared, "--", *command)
        self.assertEqual((result.returncode, result.stderr), (3, b""))
        self.assertTrue((shared / "shot.ppm").read_bytes().startswith(b"P6\n1024 768\n"))
        self.assertEqual([path.name for path in tree.rglob("*")], ["bin", "sh"])
