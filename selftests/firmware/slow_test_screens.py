# SPDX-License-Identifier: GPL-2.0-or-later
"""With the card as the only display, each screen from power-on is legible to tesseract."""

import unittest

from media import INSTALLER_CD, TEXT_MENU_CD, await_text, build_installer_cd

from tfbvc.api import Guest

BOARDS = ("c80", "c80,stock=on", "tfb", "vsc", "cdi")
GRUB_HELP = "keys to select"
FIRST_WORDS = {"bios": "No bootable device", "uefi": "Interactive Shell"}


class Screens(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        build_installer_cd()

    def test_each_board_shows_each_firmware_and_grubs_menu(self):
        for firmware, words in FIRST_WORDS.items():
            for board in BOARDS:
                options = ("--strict", f"--firmware={firmware}", f"--board={board}", "--cpus=1")
                with self.subTest(firmware=firmware, board=board):
                    with Guest.start(*options) as guest:
                        await_text(guest, words, f"{firmware}-{board}")
                        # This also sees the one rule of which --strict only warns.
                        self.assertEqual(guest.qmp("qom-get", path="gpu", property="breaches"), [])
                    # GRUB's graphics need 640x480, which the CD-i's BIOS cannot offer.
                    menu = TEXT_MENU_CD if (firmware, board) == ("bios", "cdi") else INSTALLER_CD
                    with Guest.start(*options, f"--cdrom={menu}") as guest:
                        await_text(guest, GRUB_HELP, f"{firmware}-{board}-grub")

    def install(self, firmware, *options):
        board = "--board=c80,xres=1366,yres=768"
        words = ("--strict", f"--firmware={firmware}", f"--cdrom={INSTALLER_CD}", board, *options)
        with Guest.start(*words) as guest:
            size = await_text(guest, GRUB_HELP, f"{firmware}-preferred")
            self.assertEqual(size, (1366, 768))
            guest.key("enter")
            await_text(guest, "Select a language", f"{firmware}-installer")
            guest.key("enter")
            await_text(guest, "Select your location", f"{firmware}-installer-next")

    def test_debians_installer_under_seabios_with_memory_above_4_gib(self):
        self.install("bios", "--memory=5G")

    def test_debians_installer_under_ovmf(self):
        self.install("uefi")
