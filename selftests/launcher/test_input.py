# SPDX-License-Identifier: GPL-2.0-or-later
"""tfbvc-host's keyboard and tablets, as the guest's kernel sees them."""

import struct

from launcher import LauncherTest

EV_KEY, EV_REL, EV_ABS = 1, 2, 3
KEY_LEFTCTRL, KEY_LEFTSHIFT, KEY_LEFT = 29, 42, 105
BTN_LEFT, BTN_RIGHT = 0x110, 0x111
REPEATED = 2
EVENT = struct.Struct("16xHHi")

TABLETS = """
    for node in /sys/class/input/event*; do
        name=$(<$node/device/uniq)
        [[ $name ]] || continue
        exec {fd}</dev/input/${node##*/}
        declare $name=$fd
        udevadm info --query=property --property=WL_OUTPUT --value $node
    done
"""


class Input(LauncherTest):
    def events(self, name: str, width: int, height: int) -> list[tuple[object, int]]:
        """Return a tablet's button events, and its axes scaled to pixels as libinput would."""
        found: list[tuple[object, int]] = []
        for kind, code, value in EVENT.iter_unpack((self.folder / name).read_bytes()):
            if kind == EV_ABS:
                found.append(("xy"[code], value * (width, height)[code] // 0x8000))
            elif kind == EV_REL:
                found.append(("wheel", value))
            elif kind == EV_KEY and value != REPEATED:
                found.append((code, value))
        return found

    def test_keys_and_the_pointer_of_each_head_arrive(self) -> None:
        text = "".join(map(chr, range(32, 127))) + "\tend"
        lines = self.script(
            TABLETS
            + """
            # No console is on the second board, so nothing has set its mode yet.
            head -n 1 /sys/class/graphics/fb1/modes >/sys/class/graphics/fb1/mode
            exec </dev/tty1
            tfbvc-host type "$TEXT"; tfbvc-host key enter
            head -n 1
            tfbvc-host key x ctrl+u shift+a b backspace c Enter
            head -n 1
            tfbvc-host move 0 0
            tfbvc-host click 1365 767
            tfbvc-host click right 333 201 1
            dd bs=4096 count=1 status=none <&$head0 >first
            dd bs=4096 count=1 status=none <&$head1 >second
            """,
            *("--board=c80,xres=1366,yres=768", "--board=c80,xres=800,yres=600"),
            f"--env=TEXT={text}",
        )
        self.assertEqual(lines, ["Virtual-1", "Virtual-2", text, "Ac"])
        self.assertEqual(
            self.events("first", 1366, 768),
            [("x", 0), ("y", 0), ("x", 1365), ("y", 767), (BTN_LEFT, 1), (BTN_LEFT, 0)],
        )
        self.assertEqual(
            self.events("second", 800, 600),
            [("x", 333), ("y", 201), (BTN_RIGHT, 1), (BTN_RIGHT, 0)],
        )

    def test_keys_and_buttons_are_held_dragged_and_scrolled(self) -> None:
        self.script(
            TABLETS
            + """
            node=$(dirname "$(grep -l 'Virtio Keyboard' /sys/class/input/event*/device/name)")
            cat /dev/input/$(basename ${node%/device}) >keys &
            cat <&$head0 >pointer &
            tfbvc-host drag 1 1 640 0 && exit 1
            tfbvc-host drag 100 300 200 50
            tfbvc-host scroll down 2; tfbvc-host scroll up
            tfbvc-host press ctrl+shift+Right; tfbvc-host press arrow_left
            # The button is released on the tablet where it was pressed.
            tfbvc-host move 5 5 1
            tfbvc-host release arrow_left; tfbvc-host release ctrl+shift+Right
            sleep 1
            """,
            "--board=c80,heads=2,xres=640,yres=480",
        )
        path = [(("x", 100 + 10 * step), ("y", 300 - 25 * step)) for step in range(11)]
        drag = [*path[0], (BTN_LEFT, 1), *sum(path[1:], ()), (BTN_LEFT, 0)]
        wheel = [("wheel", -1), ("wheel", -1), ("wheel", 1)]
        self.assertEqual(
            self.events("pointer", 640, 480), [*drag, *wheel, (BTN_RIGHT, 1), (BTN_RIGHT, 0)]
        )
        keys = [KEY_LEFTCTRL, KEY_LEFTSHIFT, KEY_LEFT]
        self.assertEqual(
            self.events("keys", 1, 1),
            [(key, 1) for key in keys] + [(key, 0) for key in reversed(keys)],
        )

    def test_wait_finds_a_small_picture_once_it_appears(self) -> None:
        (self.folder / "part.ppm").write_bytes(b"P6\n4 1\n255\n" + 2 * b"\xff\0\0\0\0\xff")
        (self.folder / "pixels").write_bytes(2 * b"\0\0\xff\0\xff\0\0\0")
        lines = self.script(
            """
            tfbvc-host wait find part.ppm --timeout 1 2>&1 && exit 1
            dd if=pixels of=/dev/fb0 bs=4 seek=$((640 * 400 + 500)) status=none
            tfbvc-host wait find part.ppm
            """,
            "--board=c80,xres=640,yres=480",
        )
        self.assertIn("head 0 did not show the picture within 1 s", lines[0])
        self.assertEqual(lines[1:], ["502 400"])

    def test_wait_ends_on_its_condition_and_not_before(self) -> None:
        for name, pixel in ("red", b"\0\0\xff\0"), ("blue", b"\xff\0\0\0"):
            (self.folder / name).write_bytes(pixel * 640 * 480)
        lines = self.script(
            """
            fails() { tfbvc-host wait --timeout 1 "$@" 2>error && exit 1; head -n 1 error; }
            echo 0 >/sys/class/vtconsole/vtcon1/bind
            cat red >/dev/fb0
            tfbvc-host wait colour ff0000
            tfbvc-host screenshot red.png
            tfbvc-host wait stable 5
            fails change
            fails colour fe0000 --save last.ppm
            tfbvc-ctl compare last.ppm red.png >/dev/null
            tfbvc-host wait colour fe0000 --tolerance=1

            head -c $((640 * 4 * 10)) blue >/dev/fb0
            tfbvc-host wait change red.png
            tfbvc-host wait match red.png --ignore 640x10+0+0
            fails match red.png

            while :; do head -c 25600 /dev/urandom >/dev/fb0; done &
            tfbvc-host wait change
            # Time enough to see that many frames
            fails stable 12 --timeout 8
            tfbvc-host wait stable 5 --region 640x470+0+10
            """,
            "--board=c80,xres=640,yres=480",
        )
        self.assertEqual(
            lines,
            [
                f"tfbvc-host: head 0 did not {what} within {seconds} s; its last picture is {name}"
                for what, seconds, name in (
                    ("change", 1, "wait-failed.png"),
                    ("take the colour", 1, "last.ppm"),
                    ("match", 1, "wait-failed.png"),
                    ("hold still", 8, "wait-failed.png"),
                )
            ],
        )
