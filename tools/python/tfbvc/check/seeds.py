# SPDX-License-Identifier: GPL-2.0-or-later
"""The inputs that the fuzzers start from, which reach code that random bytes would rarely reach.

A board's seeds are scripts in the format that selftests/fuzz/boards.c reads.
"""

from collections.abc import Iterator
from itertools import product

from .. import paths


def _parsers() -> Iterator[bytes]:
    """Yield valid files, since chance would not find a PNG's checksums. Byte 0 picks the parser."""
    yield b'\0Modeline "640x480_60.00" 23.75 640 664 720 800 480 483 487 500 -hsync Interlace'
    yield (
        b"\0  1024x768 (0x4a) 65.000MHz -HSync -VSync *current +preferred\n"
        b"        h: width  1024 start 1048 end 1184 total 1344 skew    0 clock  48.36KHz\n"
        b"        v: height  768 start  771 end  777 total  806           clock  60.00Hz\n"
    )
    yield b"\0  #0 384x280 50.08 384 400 436 480 280 286 289 312 7500 flags: nhsync; type: driver"
    yield b"\1" + (paths.CHECKOUT / "Documentation/images/cdi-modetest.png").read_bytes()
    yield b"\1P6\n# two pixels\n2 1\n255\nabcdef"
    yield b"\2[carrier]\nCAPS = 0x0f\n"


def _cdi() -> Iterator[bytes]:
    """Yield CD-i control programs. Its frames are slow to draw, so the fuzzer gets few tries."""
    for number in range(16):
        codings = ("0001", "0100", "0505", "0b0b", "0304")[number % 5]
        program = f"c000{codings} c100{number:02x}{number:02x} c4900008 7800{number:04x}"
        # The script runs the prelude, writes the program's 16 bytes at 0x400, and lets two fields
        # pass.
        yield bytes.fromhex(f"01 390400 {program} fe14")
    # A slave, which this length selects, has external video as its backdrop, and is genlocked to
    # 624 half lines of 960 dots.
    program = "c0040000 c1000000 00000000 00000000"
    yield bytes.fromhex(f"01 390400 {program} 3a 03c0 0048 0270 0006 fe14 fe14 fe14")


def _c80() -> Iterator[bytes]:
    """Yield each pixel mode, with frame memory 1 displaying or capturing on frame timer 0."""
    pixel_modes = ((0x46, 3, 0x40), (0x06, 3, 0x40), (0x80, 0x19, 0x40), (0x80, 0x14, 0x52))
    for (mux1, mux2, clock), fmemctl in product(pixel_modes, (0, 0x4201, 0x4301, 0x221, 0x5021)):
        # These RAMDAC registers are MUX1, MUX2, the clock dividers, and the controls of the sprite,
        # the overscan and the colour key.
        tvp = {0x18: mux1, 0x19: mux2, 0x1B: clock, 6: 0x40, 0x1D: fmemctl >> 2 & 0x40, 0x38: 0x12}
        script = "01" + "".join(f"07{index + 1:02x}{value:02x}" for index, value in tvp.items())
        # Each write is a register window, an offset and a 32-bit value. These writes set the
        # display area and both frame memories.
        script += "200014 00020002 200018 000a000c 200100 00004001 200110 000003fc"
        script += f"200400 {fmemctl:08x} 200408 000007f0 200404 000007f0 200410 000003fc"
        yield bytes.fromhex(f"{script} 8e10 0c")


def _deep_scenes() -> Iterator[str]:
    """Yield six steps that show a layer of each format, as selftests/fuzz/colours.c reads them."""
    for number in range(22):
        layer = f"11 {number % 2:02x} ff00{number % 8:x}0{number % 2}0 00010001 00050010"
        layer += f"{'00018000' * 2} {'00090000' * 2} {'00000040' * 4}"
        stages = f"{number:04x} 04 {4 * (number % 8):02x} 01 06 07"
        layer += f"{number:02x} ffff000{number // 2 % 2} 0100 20 {stages} 01"
        head = f"81 {stages} 91 {stages} a1 12345678 80001234 b1 {number:02x} 00040008"
        # The last step lets enough time pass for the card's timer to fire.
        yield f"{layer} {head} eeff"


def _state() -> Iterator[bytes]:
    """Yield states that have the deep path's subsection, with no damage yet."""
    for scene in _deep_scenes():
        yield bytes.fromhex(f"05 01 06 {scene} 00 eeff")


def _carrier() -> Iterator[bytes]:
    """Yield a lit transmitter with each packet, in the steps of selftests/fuzz/outputs.c."""
    for slot, head, packet in product((5, 6), (0, 1), range(6)):
        train, send, start, fit = (f"{2 * step + head:x}f" for step in (3, 4, 5, 6))
        script = f"{slot:02x} 01 {train} 00020000 {send} 00{packet:02x} 00010d{'45' * 33}"
        script += f"{start} 05000080 {fit} 00040010 00010001 00080018"
        # Time passes, and the host reads the signal and takes a picture.
        yield bytes.fromhex(f"{script} 8eff 8b {4 + head:x}b")

    # These read each part of the DPCD, on a trained link and then under each fault.
    read_dpcd = "".join(f"4f 0910{part:02x} 00000000" for part in range(8))
    for fault in range(8):
        yield bytes.fromhex(f"06 01 6f 02020000 {read_dpcd} ef 0000{fault:02x} {read_dpcd}")
    for scene in _deep_scenes():
        yield bytes.fromhex(f"05 01 {scene}")
    # This locks head 1 to the video input, gives it a bus of one pixel, and has it capture. It then
    # submits a list for the input's next frame, and reads the input's registers.
    lock = "03 0338 01 03 0300 01 00 020e 19 00 020f 03 00 020e 1b 00 020f 40 b0 0400 00004303"
    yield bytes.fromhex(f"08 01 {lock} 17 00 00 05 feff feff 66 060000a0")
    # This sets the SCDC's TMDS_Config, and reads its status.
    yield bytes.fromhex("05 01 2f 0215 2003 2f 0227 200000")


def of(target: str) -> Iterator[bytes]:
    makers = {"parsers": _parsers, "cdi": _cdi, "c80": _c80, "carrier": _carrier, "state": _state}
    yield from makers.get(target, lambda: iter(()))()
    for finding in sorted(paths.CHECKOUT.glob(f"selftests/fuzz/findings/{target}-*")):
        yield finding.read_bytes()
