# SPDX-License-Identifier: GPL-2.0-or-later
"""The EDIDs of a monitor whose two halves each have a cable, after VESA's DisplayID 1.3."""

import struct
from pathlib import Path

BLOCK_BYTES = 128
VENDOR = b"\x44\xb5"
PRODUCT = 0x5000
TYPE_I_TIMING, TILED_TOPOLOGY = 0x03, 0x12


def with_checksum(data):
    return data + bytes([-sum(data) % 256])


def base_block():
    """An EDID 1.4 of a DisplayPort monitor of 60x34 cm, whose only mode is 640x480."""
    block = b"\x00" + b"\xff" * 6 + b"\x00" + VENDOR + struct.pack("<HI", PRODUCT, 1)
    block += bytes([1, 30, 1, 4, 0xA5, 60, 34, 120, 0x04])
    block += bytes.fromhex("ee91a3544c99260f5054") + b"\x20\x00\x00" + b"\x01" * 16
    block += b"\x00\x00\x00\xfc\x00" + b"Two tiles\n   "
    block += (b"\x00\x00\x00\x10" + bytes(14)) * 3
    return with_checksum(block + b"\x01")


def display_id(column, width, height):
    # Each field of these two blocks holds its value less one.
    clock_10khz = (width + 160) * (height + 82) * 60 // 10_000
    fields = (width, 160, 48, 32, height, 82, 3, 10)
    timing = (clock_10khz - 1).to_bytes(3, "little") + b"\x88"
    timing += struct.pack("<8H", *(field - 1 for field in fields))
    # The monitor is one enclosure of two tiles across and one down.
    tile = bytes([0x80, 0x10, column << 4, 0]) + struct.pack("<HH", width - 1, height - 1)
    tile += bytes(5) + b"QEM" + struct.pack("<HI", PRODUCT, 1)

    blocks = bytes([TILED_TOPOLOGY, 0, len(tile)]) + tile
    blocks += bytes([TYPE_I_TIMING, 0, len(timing)]) + timing
    section = with_checksum(bytes([0x12, len(blocks), 3, 0]) + blocks)
    return with_checksum((b"\x70" + section).ljust(BLOCK_BYTES - 1, b"\x00"))


def board(folder: Path, width, height):
    """Write both tiles' EDIDs into the folder, and return the launcher's option for them."""
    words = ["--board=c80", "heads=2", "connector=dp"]
    for column in range(2):
        file = folder / f"tile{column}.bin"
        file.write_bytes(base_block() + display_id(column, width, height))
        words.append(f"head{column}-edid=" + str(file).replace(",", ",,"))
    return ",".join(words)
