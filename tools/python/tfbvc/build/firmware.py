# SPDX-License-Identifier: GPL-2.0-or-later
"""The option ROMs: compiles firmware/, and packs its two programs into a ROM for each board.

The layout is that of the PCI Firmware Specification, 5.1, and the UEFI Specification, 14.4.2.
"""

import re
import struct

from .. import paths
from ..errors import Failure
from . import debian, files, qemu
from .sandbox import JOBS, in_build_root, inside
from .steps import Job, Step

# QEMU migrates a ROM as a block of RAM, which must have the same size at both ends. So this size
# must never change.
_ROM_BYTES = 256 << 10
_BLOCK_BYTES = 512
_PCI_DATA_OFFSET, _HEADERS_BYTES = 0x1C, 0x40
_CLASS_OTHER_DISPLAY = b"\x00\x80\x03"
_CODE_X86, _CODE_UEFI, _LAST_IMAGE = 0, 3, 0x80
_UEFI_SIGNATURE, _BOOT_SERVICE_DRIVER, _MACHINE_X64 = 0x0EF1, 11, 0x8664

_OBJECTS = paths.BUILD / "firmware"
_REGISTERS = paths.CHECKOUT / "drivers/gpu/drm/tfbvc/regs/tfbvc_carrier_regs.h"


def _image(content: bytes, ids: tuple[int, int], code_type: int, flags: int) -> bytearray:
    """Fill in the fields that both kinds of image have. `content` leaves room for them."""
    # At least one byte is added, which a BIOS image needs for its checksum.
    blocks = len(content) // _BLOCK_BYTES + 1
    image = bytearray(content.ljust(blocks * _BLOCK_BYTES, b"\0"))
    struct.pack_into("<HB", image, 0, 0xAA55, blocks)
    struct.pack_into("<H", image, 0x18, _PCI_DATA_OFFSET)
    fields = (b"PCIR", *ids, 0, 0x18, 0, _CLASS_OTHER_DISPLAY, blocks, 1, code_type, flags)
    struct.pack_into("<4sHHHHB3sHHBB", image, _PCI_DATA_OFFSET, *fields)
    return image


def _rom(bios: bytes, uefi: bytes, ids: tuple[int, int]) -> bytes:
    first = _image(bios, ids, _CODE_X86, 0)
    first[-1] = -sum(first) % 256
    second = _image(bytes(_HEADERS_BYTES) + uefi, ids, _CODE_UEFI, _LAST_IMAGE)
    fields = (_UEFI_SIGNATURE, _BOOT_SERVICE_DRIVER, _MACHINE_X64, 0, _HEADERS_BYTES)
    struct.pack_into("<IHHH8xH", second, 4, *fields)
    if len(first + second) > _ROM_BYTES:
        raise Failure(f"the option ROM has grown past {_ROM_BYTES >> 10} KiB")
    return bytes(first + second).ljust(_ROM_BYTES, b"\0")


def _build(job: Job) -> None:
    variables = (f"O={inside(_OBJECTS)}", f"QEMU={inside(qemu.SOURCE)}")
    job.run(in_build_root("make", JOBS, "-C", "firmware", *variables))
    bios, uefi = ((_OBJECTS / name).read_bytes() for name in ("bios.bin", "uefi.efi"))
    ids = dict(re.findall(r"#define TFBVC_PCI_(\w+)\s+(0x\w+)", _REGISTERS.read_text()))
    vendor = int(ids.pop("VENDOR"), 16)
    for name, device in ids.items():
        board = name.removeprefix("DEVICE_").lower()
        files.update(paths.ROMS / f"tfbvc-{board}.rom", _rom(bios, uefi, (vendor, int(device, 16))))


_GNU_EFI = debian.build_root_packages("gnu-efi", "installing UEFI's headers", ["gnu-efi"])

OVMF = paths.BUILD_ROOT / "usr/share/ovmf/OVMF.fd"
"""The UEFI firmware of the machine itself."""
OVMF_INSTALLED = debian.build_root_packages("ovmf", "installing OVMF", ["ovmf"])

ROMS = Step(
    "roms",
    "compiling the option ROMs",
    _build,
    inputs=lambda: (files.sources(paths.CHECKOUT, "firmware", "drivers", "tools/include"),),
    outputs=[paths.ROMS],
    uses=[debian.TOOLCHAIN, _GNU_EFI, qemu.UNPACKED],
)
