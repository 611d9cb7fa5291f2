# SPDX-License-Identifier: GPL-2.0-or-later
"""Other people's programs send HDR. The tests leave their screenshots in build/logs."""

import time
import unittest
from collections.abc import Callable
from typing import Any

from tfbvc import paths
from tfbvc.api import Guest
from tfbvc.build import files

WIDTH, HEIGHT = 640, 480
TIMEOUT_SECONDS = 300
SDR_WHITE_NITS = 203
# Neighbouring codes of 10-bit PQ differ by about 1% in luminance.
TOLERANCE = 0.015

# The clip has four grey bars. These are their codes, in limited range, and ST 2084's nits for them.
BARS = {210: 1.372, 356: 15.13, 502: 92.25, 648: 456}
CLIP = (
    "color=s=160x120:r=5:d=1,format=yuv420p10le,geq=lum=210+146*floor(X/40):cb=512:cr=512,"
    "setparams=range=tv:color_primaries=bt2020:color_trc=smpte2084:colorspace=bt2020nc"
)
ENCODING = (
    "lossless=1:max-cll=850,300:"
    "master-display=G(8500,39850)B(6550,2300)R(35400,14600)WP(15635,16450)L(9000000,50)"
)
# With the hint alone, mpv 0.40 announces PQ but its pixels do not have the clip's luminance. With
# --loop, it sends other metadata for part of each round.
MPV = """
    mpv --vo=gpu-next --gpu-context=drm --gpu-sw=yes --drm-format=xrgb2101010
    --target-colorspace-hint=yes --target-trc=pq --target-prim=bt.2020
    --profile=fast --load-scripts=no --osc=no --keep-open=yes clip.mkv
"""


def metadata_of(guest: Guest) -> Any:
    return guest.signal().get("packets", {}).get("hdr", {})


class Hdr(unittest.TestCase):
    def start(self, connector: str, *options: str) -> Guest:
        self.folder = files.empty_folder(paths.BUILD / "logs/tests/desktop" / self._testMethodName)
        board = f"--board=c80,connector={connector},hdr=on,xres={WIDTH},yres={HEIGHT}"
        guest = Guest.start(board, f"--share={self.folder}", "--strict", *options)
        self.addCleanup(guest.stop)
        self.addCleanup(guest.screenshot, self.folder / "last.png")
        return guest

    def wait_for(self, measure: Callable[[], Any], is_right: Callable[[Any], object]) -> None:
        deadline = time.monotonic() + TIMEOUT_SECONDS
        while not is_right(measured := measure()):
            self.assertLess(time.monotonic(), deadline, f"the monitor still has {measured}")
            time.sleep(1)

    def wait_for_pq(self, guest: Guest) -> None:
        self.wait_for(lambda: metadata_of(guest), lambda seen: seen.get("eotf") == "PQ")
        signal = guest.signal()
        self.assertEqual((signal["picture"], signal["colorimetry"]), (True, "BT2020_RGB"))
        self.assertGreaterEqual(signal["bits"], 10)

    def wait_for_nits(self, guest: Guest, x: int, nits: float) -> None:
        self.wait_for(
            lambda: guest.nits(x, HEIGHT // 2), lambda seen: abs(seen / nits - 1) < TOLERANCE
        )

    def test_kwin_sends_pq_with_its_white_at_the_luminance_that_is_set(self) -> None:
        guest = self.start("dp", "--session=kde")
        self.assertNotIn("hdr", guest.signal()["packets"])

        def configure(*settings: str) -> None:
            words = (f"output.DP-1.{setting}" for setting in settings)
            guest.run("kscreen-doctor", *words, timeout=TIMEOUT_SECONDS)

        white = ("--fullscreen", "--override=colors.background=ffffff")
        with guest.spawn("foot", *white, "sleep", "infinity"):
            # kscreen-doctor can hang if it starts while KWin is busy with a new window.
            self.wait_for_nits(guest, WIDTH // 4, SDR_WHITE_NITS)
            configure("hdr.enable", "wcg.enable")
            self.wait_for_pq(guest)
            for nits in (300, 120):
                configure(f"sdr-brightness.{nits}")
                self.wait_for_nits(guest, WIDTH // 4, nits)
            guest.screenshot(self.folder / "mapped.png")

            last_hdr_frame = guest.signal()["frame"]
            configure("hdr.disable", "wcg.disable")
            self.wait_for_nits(guest, WIDTH // 4, SDR_WHITE_NITS)
            self.assertGreater(guest.signal()["hdr-changed-frame"], last_hdr_frame)
        guest.check()

    def test_mpv_passes_on_an_hdr10_clip_and_its_metadata(self) -> None:
        guest = self.start("hdmi", "--with=mpv,ffmpeg,libgl1-mesa-dri")
        encoder = ("-c:v", "libx265", "-preset", "ultrafast", "-x265-params", ENCODING)
        guest.run("ffmpeg", "-f", "lavfi", "-i", CLIP, *encoder, "clip.mkv")
        with guest.spawn(*MPV.split()):
            self.wait_for_pq(guest)
            for bar, nits in enumerate(BARS.values()):
                self.wait_for_nits(guest, (2 * bar + 1) * WIDTH // 8, nits)
            self.wait_for(lambda: metadata_of(guest), lambda seen: seen.get("max-cll-nits"))
            metadata = metadata_of(guest)
            guest.screenshot(self.folder / "mapped.png")
            guest.screenshot(self.folder / "deep.png", deep=True)

        expected = {"max-cll-nits": 850, "max-fall-nits": 300, "max-mastering-nits": 900}
        expected_colours = {"primary-0-x": 0.708, "primary-1-y": 0.797, "white-x": 0.3127}
        for name, value in (expected | expected_colours).items():
            self.assertAlmostEqual(metadata[name], value, delta=0.0001, msg=name)

        # FFmpeg's reader of PNG is a second opinion on the file's tags.
        entries = "stream=pix_fmt,color_range,color_transfer,color_primaries"
        tags = guest.run("ffprobe", "-show_entries", entries, "-of", "csv=p=0", "deep.png").stdout
        self.assertEqual(tags.strip(), "rgb48be,pc,smpte2084,bt2020")
