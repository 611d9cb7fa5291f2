# SPDX-License-Identifier: GPL-2.0-or-later
"""tfbvc-host, mostly on bochs and virtio-gpu, so that a bug in our device cannot hide its bugs."""

import json
import struct

from launcher import LauncherTest


class HostCalls(LauncherTest):
    def test_screenshot_is_the_chosen_boards_picture(self):
        # A row of 333 pixels is not a multiple of four bytes.
        width, height = 333, 201
        pixels = [(x % 256, y, (x + y) % 256) for y in range(height) for x in range(width)]
        (self.folder / "frame").write_bytes(b"".join(bytes((b, g, r, 0)) for r, g, b in pixels))
        rgb = b"".join(map(bytes, pixels))
        (self.folder / "wanted.ppm").write_bytes(b"P6\n%d %d\n255\n" % (width, height) + rgb)
        self.script(
            """
            # No console is on the second board, so nothing has set its mode yet.
            cat /sys/class/graphics/fb1/modes >/sys/class/graphics/fb1/mode
            cat frame >/dev/fb1
            # The framebuffer device flushes in its own time.
            until tfbvc-host screenshot second.ppm 1 && cmp -s second.ppm wanted.ppm; do :; done
            tfbvc-host screenshot first.png
            """,
            "--board=bochs,xres=800,yres=600",
            f"--board=virtio,xres={width},yres={height}",
        )
        png = (self.folder / "first.png").read_bytes()
        self.assertEqual((png[1:4], struct.unpack_from(">II", png, 16)), (b"PNG", (800, 600)))

    def test_qmp_replies_reach_their_own_callers(self):
        lines = self.script(
            """
            # A caller that was killed before it read its large answer
            printf '\\n1 ppm 0\\n' >/dev/virtio-ports/tfbvc.host
            for id in 1 2 3 4 5 6; do
                tfbvc-host qmp '{"execute": "qom-get", "id": '$id',
                    "arguments": {"path": "gpu", "property": "xres"}}' >$id &
            done
            wait
            cat 1 2 3 4 5 6
            """,
            "--board=bochs,xres=800,yres=600",
        )
        self.assertEqual(
            [json.loads(line) for line in lines], [{"return": 800, "id": n} for n in range(1, 7)]
        )

    def test_properties_are_read_and_written_as_text(self):
        lines = self.script(
            """
            monitor=/sys/class/drm/card0-Virtual-1
            probe() { (cd $monitor; echo detect >status; echo $(<status) $(head -n 1 modes)); }
            mkdir 'my monitors'; cp $monitor/edid 'my monitors/first.bin'
            tfbvc-host set head0-mode 800x500; probe
            tfbvc-host set head0-connected off; tfbvc-host get head0-connected; probe
            tfbvc-host set head0-connected true
            (cd 'my monitors'; tfbvc-host set head0-edid first.bin); probe
            tfbvc-host get xres; tfbvc-host get head0-edid
            tfbvc-host set head0-connected maybe 2>&1 || true
            tfbvc-host set head0-edid /etc/passwd 2>&1 || true
            """,
            "--board=c80,xres=1366,yres=768",
        )
        self.assertEqual(
            lines,
            [
                *("connected 800x500", "off", "disconnected", "connected 1366x768", "1366"),
                "/mnt/my monitors/first.bin",
                "tfbvc-host: head0-connected is on or off, not 'maybe'",
                "tfbvc-host: /etc/passwd is not in the shared folder, so QEMU cannot read it",
            ],
        )

    def test_mistakes_are_named_and_fail(self):
        mistakes = {
            "screenshot a.gif": "must end in .png or .ppm",
            "screenshot a.png 1": "no head '1'",
            "screenshot absent/a.png": "absent/a.png: No such file",
            "type é": "cannot type byte 1",
            "key ctrl+dance": "no key 'dance'",
            "move 9999 0": "9999,0 is outside",
            "move -1 0": "X must be a whole number",
            "screenshot --deep a.ppm": "must end in .png",
            "screenshot --deep a.png": "has no monitor",
            "nits 1 x": "Y must be a whole number",
            "click fourth": "no button 'fourth'",
            "press dance": "no key 'dance'",
            "scroll up 1001": "at most 1000",
            "get colour": "no property 'colour'",
            "set xres wide": "xres is a whole number, not 'wide'",
            "set xres 800": "only of tfbvc boards",
            "wait": "wait for one of",
            "wait match absent.png": "absent.png: No such file",
            "wait colour red": "RRGGBB",
            "wait stable 5 --head 1": "no head '1'",
            "wait change --dance 1": "no option --dance",
            "wait change --timeout 0 --region 1x1+600+400": "did not change",
            "qmp '{'": "not JSON",
            "qmp 7": "a QMP command is an object",
            """qmp '{"execute": "dance"}'""": "CommandNotFound",
        }
        script = "".join(f"tfbvc-host {words} 2>&1 && exit 1\n" for words in mistakes) + "true"
        lines = self.script(script, "--board=bochs")
        for line, expected in zip(lines, mistakes.values(), strict=True):
            self.assertIn(expected, line)

    def test_trouble_is_named_and_is_not_taken_for_a_timeout(self):
        outcomes = {
            "trace full/a.vcd 2": "full/a.vcd: No space left on device 1",
            "wait change --head 3": "there is no head '3'; the last is 0 2",
            "wait stable 2 --mask absent.png": "absent.png: No such file or directory 2",
            "wait stable 2 --tolerance 999": "--tolerance.*999.* 2",
            "wait change --timeout 0 --region 1x1+300+190 --save read-only/a.png": (
                "did not change within 0 s.* read-only/a.png: Read-only file system 1"
            ),
            "wait colour 123456 --timeout 0 --region 9x2+300+190 --ignore 2x1+300+190": (
                "wanted 123456, but saw 000000 at 302,190 1"
            ),
        }
        script = """
            cd /tmp; mkdir full read-only; set +e
            mount -t tmpfs -o size=4k tmpfs full; mount -t tmpfs -o ro tmpfs read-only
        """
        script += "".join(f"echo $(tfbvc-host {words} 2>&1; echo $?)\n" for words in outcomes)
        lines = self.script(script, "--board=c80,xres=320,yres=200")
        for line, expected in zip(lines, outcomes.values(), strict=True):
            self.assertRegex(line, f"{expected}$")
