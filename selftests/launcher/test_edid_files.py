# SPDX-License-Identifier: GPL-2.0-or-later
"""An EDID from a bug report reaches the guest as it is, be it text or damaged."""

import json

from launcher import LauncherTest

# This CTA data block is HDMI's, and announces 10 and 12 bits.
DEEP_COLOUR = bytes.fromhex("66 030c00 1000 30")


def edid(serial, data_blocks=b""):
    """Return the EDID 1.3 of a digital monitor, with one CTA extension."""
    base = bytes.fromhex("00ffffffffffff00").ljust(12, b"\0") + bytes([serial])
    base = (base.ljust(18, b"\0") + b"\1\3\x80").ljust(126, b"\0") + b"\1"
    extension = bytes([2, 3, 4 + len(data_blocks), 0, *data_blocks]).ljust(127, b"\0")
    return b"".join(block + bytes([-sum(block) % 256]) for block in (base, extension))


def as_xrandr_prints(data):
    rows = "".join(f"\t\t{data[at : at + 16].hex()}\n" for at in range(0, len(data), 16))
    return f"HDMI-1 connected primary\n\tEDID: \n{rows}\tnon-desktop: 0\n".encode()


class EdidFiles(LauncherTest):
    def board(self, properties, name, content):
        path = self.folder / name
        path.write_bytes(content)
        return f"--board=c80,{properties},edid=" + str(path).replace(",", ",,")

    def test_text_gives_its_bytes_and_damage_gives_one_warning(self):
        damaged = edid(2)[:-1] + bytes([edid(2)[-1] ^ 1])
        script = """cd /sys/class/drm
            for each in *-HDMI-A-1 *-DP-1 *-DP-2; do
                echo detect > $each/status
                od -An -v -tx1 $each/edid | tr -d ' \\n'; echo
            done"""
        result = self.vm(
            self.board("connector=hdmi", "report.txt", as_xrandr_prints(edid(1))),
            self.board("heads=2,connector=dp", "damaged.bin", damaged),
            *("--", "bash", "-ec", script),
        )
        self.assertEqual(result.returncode, 0, result)
        # Linux keeps a CTA extension whose checksum is wrong.
        self.assertEqual(result.stdout.decode().split(), [edid(1).hex(), *[damaged.hex()] * 2])
        self.assertRegex(result.stderr.decode(), r"\Atfbvc-vm: warning: .*checksum is wrong\n\Z")

    def test_a_television_on_displayport_is_not_sent_hdmis_depth(self):
        board = self.board("connector=dp", "television.bin", edid(1, DEEP_COLOUR))
        lines = self.script("echo 0 > /sys/class/graphics/fb0/blank; tfbvc-host signal", board)
        signal = json.loads("".join(lines))
        self.assertEqual((signal["bits"], signal["picture"]), (8, True))

    def test_text_with_two_monitors_is_refused(self):
        text = as_xrandr_prints(edid(1)) + as_xrandr_prints(edid(2))
        result = self.vm(self.board("connector=hdmi", "report.txt", text), "--", "true")
        self.assert_one_line(result, r"report\.txt.*different EDIDs")
