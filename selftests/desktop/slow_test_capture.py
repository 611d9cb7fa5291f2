# SPDX-License-Identifier: GPL-2.0-or-later
"""Other people's programs capture the video input: v4l2-compliance, GStreamer and ffmpeg."""

import csv
import itertools
import struct
import subprocess
import unittest
import zlib

from tfbvc import paths
from tfbvc.build import files

GSTREAMER = "gstreamer1.0-tools,gstreamer1.0-plugins-good,gstreamer1.0-plugins-bad"
RECORDED_FRAMES = 60
NUMBER_BITS = 24

# The monitor has the source's size, so the plane is not scaled.
SHOW = f"""
    gst-launch-1.0 v4l2src ! kmssink driver-name=tfbvc $SINK_OPTIONS >gstreamer.log 2>&1 &
    tfbvc-host wait colour bfbf00 --region=8x8+100+100 --timeout=120
    tfbvc-host record film {RECORDED_FRAMES}
    cat /sys/kernel/debug/dri/0/state >state
    cat /sys/kernel/debug/dma_buf/bufinfo >dma-bufs
"""


def number_in(png):
    """Read the binary digits in the last row of a recording's PNG, whose rows are unfiltered."""
    content = png.read_bytes()
    (width,) = struct.unpack_from(">I", content, 16)
    row = zlib.decompressobj().decompress(content.partition(b"IDAT")[2])[-3 * width :]
    middles = ((2 * bit + 1) * width // (2 * NUMBER_BITS) for bit in range(NUMBER_BITS))
    return int("".join("01"[row[3 * x] > 127] for x in middles), 2)


class Capture(unittest.TestCase):
    def setUp(self):
        self.folder = files.empty_folder(paths.BUILD / "logs/tests/capture" / self._testMethodName)

    def guest(self, script, *options):
        command = [paths.CHECKOUT / "tools/tfbvc-vm", "--strict", "--timeout=900"]
        command += [f"--share={self.folder}", *options, "--", "sh", "-ec", script]
        result = subprocess.run(command, capture_output=True, text=True)
        said = f"{result.stdout[-3000:]}{result.stderr}See {paths.shown(self.folder)}"
        self.assertEqual(result.returncode, 0, said)
        return result.stdout

    def assert_compliant(self, kernel, mode):
        # The second card's node exports the buffers that the first imports.
        board = f"--board=c80,input=bars,input-mode={mode}"
        report = self.guest(
            "v4l2-compliance --streaming=20 --expbuf-device=1",
            *(board, board, f"--kernel={kernel}", f"--with={GSTREAMER},v4l-utils"),
            "--deterministic",
        )
        self.assertRegex(report, r"test DMABUF \(select.*\): OK\n")
        self.assertRegex(report, r"Failed: 0, Warnings: 0")

    def test_v4l2_compliance_passes_on_lts(self):
        self.assert_compliant("lts", "320x240@30")

    def test_v4l2_compliance_passes_on_mainline_with_interlace(self):
        self.assert_compliant("mainline", "320x240i@60")

    def assert_shows_every_frame_once(self, source, rate, *options):
        board = f"--board=c80,{source},xres=640,yres=480,refresh=60"
        self.guest(SHOW, board, f"--with={GSTREAMER},v4l-utils", "--deterministic", *options)

        with (self.folder / "film/frames.csv").open() as index:
            numbers = [
                number_in(self.folder / "film" / row["file"]) for row in csv.DictReader(index)
            ]
        shown = [number for number, _ in itertools.groupby(numbers)]
        self.assertEqual(shown, list(range(shown[0], shown[0] + len(shown))))
        self.assertAlmostEqual(len(shown), RECORDED_FRAMES * rate / 60, delta=1)

        # The plane's buffer is one that videobuf2 exported, so kmssink has not copied the frame.
        self.assertIn("imported=yes", (self.folder / "state").read_text())
        self.assertIn("videobuf2_dma_sg", (self.folder / "dma-bufs").read_text())

    def test_gstreamer_shows_every_frame_once_on_lts(self):
        self.assert_shows_every_frame_once("input=bars", 25)

    def test_gstreamer_shows_every_frame_once_on_mainline_at_50_hz(self):
        options = ("--kernel=mainline", "--env=SINK_OPTIONS=skip-vsync=true")
        self.assert_shows_every_frame_once("input=bars,input-mode=640x480@50", 50, *options)

    def test_ffmpeg_captures_what_it_would_itself_make_of_its_clips(self):
        clips = {
            "yuv420p": "null",
            "yuv422p": "setfield=bff",
            "yuv444p": "setfield=tff",
            "gray": "null",
        }
        ffmpeg = "ffmpeg -nostdin -loglevel error"
        # Without these flags ffmpeg would interpolate chroma, and round more coarsely.
        to_rgb = "-sws_flags neighbor+accurate_rnd+full_chroma_int -pix_fmt bgr0 -f rawvideo"
        self.guest(
            "\n".join(
                f"{ffmpeg} -f lavfi -i testsrc2=160x120:25 -frames 3 -vf {field_order} "
                f"-pix_fmt {name} {name}.y4m; {ffmpeg} -i {name}.y4m {to_rgb} {name}.expected"
                for name, field_order in clips.items()
            ),
            "--with=ffmpeg",
        )
        self.guest(
            "\n".join(
                f"{ffmpeg} -f v4l2 -i /dev/v4l/by-path/*00:1{slot}.0* -frames 6 -c copy "
                f"-f rawvideo {name}.seen"
                for slot, name in enumerate(clips)
            ),
            *(
                f"--board=c80,addr=1{slot},input={self.folder / name}.y4m"
                for slot, name in enumerate(clips)
            ),
            *("--with=ffmpeg", "--deterministic"),
        )

        for name in clips:
            with self.subTest(name):
                expected, seen = (self.frames(f"{name}.{kind}") for kind in ("expected", "seen"))
                order = [
                    [n for n, wanted in enumerate(expected) if self.is_close(frame, wanted)]
                    for frame in seen
                ]
                self.assertIn(order, [[[(first + n) % 3] for n in range(6)] for first in range(3)])

    def frames(self, name):
        """Return each frame's blue, green and red bytes, without the fourth of each pixel."""
        content, size = bytearray((self.folder / name).read_bytes()), 160 * 120 * 3
        del content[3::4]
        return [content[start : start + size] for start in range(0, len(content), size)]

    @staticmethod
    def is_close(seen, expected):
        return all(abs(a - b) <= 1 for a, b in zip(seen, expected, strict=True))
