# SPDX-License-Identifier: GPL-2.0-or-later
"""Builds a CD-ROM with GRUB and Debian's installer, and reads text off a guest's screen."""

import re
import subprocess
import time

from tfbvc import paths
from tfbvc.build import debian, files, scheduler
from tfbvc.build.sandbox import in_build_root
from tfbvc.build.steps import Step

FOLDER = paths.BUILD / "logs/tests/firmware"
INSTALLER_CD = paths.CACHE / "installer.iso"
TEXT_MENU_CD = paths.CACHE / "text-menu.iso"
PATIENCE_SECONDS = 600

_INSTALLER = "debian-installer-13-netboot-amd64"
# Debian's own CD-ROMs start the graphical installer with the same words.
_MENU = """
insmod all_video
loadfont unicode
terminal_output gfxterm
menuentry "Graphical install" {
    linux /linux vga=788 --- quiet
    initrd /initrd.gz
}
"""
_TOOLS = debian.build_root_packages(
    "boot-media",
    "installing GRUB and a reader of text in pictures",
    ["grub-common grub-pc-bin grub-efi-amd64-bin mtools xorriso tesseract-ocr tesseract-ocr-eng"],
)


def _make_cd(job):
    download = files.empty_folder(paths.CACHE / "installer")
    debian.unpack(job, [_INSTALLER], debian.STABLE, download)
    tree = download / "cd"
    files.update(tree / "boot/grub/grub.cfg", b"menuentry Nothing { true }\n")
    with files.replacing(TEXT_MENU_CD) as image:
        job.run(in_build_root("grub-mkrescue", "-o", image, tree))
    files.update(tree / "boot/grub/grub.cfg", _MENU.encode())
    for name in ("linux", "initrd.gz"):
        next(download.glob(f"usr/lib/**/gtk/debian-installer/amd64/{name}")).rename(tree / name)
    with files.replacing(INSTALLER_CD) as image:
        job.run(in_build_root("grub-mkrescue", "-o", image, tree))
    files.remove(download)


def build_installer_cd():
    step = Step(
        "installer-cd",
        "making a CD-ROM with Debian's installer",
        _make_cd,
        inputs=lambda: (_MENU,),
        outputs=[INSTALLER_CD, TEXT_MENU_CD],
        uses=[_TOOLS],
        shared=True,
    )
    scheduler.build([step])


def _enlarged(picture):
    """Return a PPM's green, as dark text on white at twice the size, which tesseract reads best."""
    header = re.match(rb"P6\n(\d+) (\d+)\n255\n", picture)
    width, height = int(header[1]), int(header[2])
    grey = picture[header.end() + 1 :: 3].translate(bytes(range(255, -1, -1)))
    wide = bytearray(2 * len(grey))
    wide[0::2] = wide[1::2] = grey
    rows = (2 * wide[start : start + 2 * width] for start in range(0, len(wide), 2 * width))
    return b"P5 %d %d 255\n" % (2 * width, 2 * height) + b"".join(rows)


def await_text(guest, pattern, name):
    """Wait until tesseract finds the pattern on the screen. The picture is kept as NAME.png."""
    scheduler.build([_TOOLS])
    FOLDER.mkdir(parents=True, exist_ok=True)
    raw, deadline, last, text = FOLDER / f"{name}.ppm", time.monotonic() + PATIENCE_SECONDS, b"", ""
    while time.monotonic() < deadline:
        guest.screenshot(raw)
        if (picture := raw.read_bytes()) != last:
            reader = in_build_root(
                "tesseract", "-", "-", "--psm", "11", env={"OMP_THREAD_LIMIT": "1"}
            )
            text = subprocess.run(reader, input=_enlarged(picture), capture_output=True).stdout
            if re.search(pattern, text := text.decode()):
                guest.screenshot(FOLDER / f"{name}.png")
                return tuple(map(int, picture.split(maxsplit=3)[1:3]))
        last = picture
        time.sleep(2)
    raise AssertionError(f"{pattern!r} is not in {raw}, which reads {text!r}")
