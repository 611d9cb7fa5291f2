# SPDX-License-Identifier: GPL-2.0-or-later
"""make install: copies files under PREFIX, which then work without the checkout or the cache."""

import compileall
import os
import re
import subprocess
from pathlib import Path

from .. import emulator, paths
from ..build import files
from . import dkms, launcher

_PACKAGING = paths.CHECKOUT / "tools/packaging"
# tfbvc-host runs the tfbvc-ctl that is beside it.
_ON_THE_HOST = ("tfbvc-ctl", "tfbvc-host")
_FIRMWARE = (
    "bios*.bin",
    "vgabios-*.bin",
    "kvmvapic.bin",
    "pvh.bin",
    "*boot*.bin",
    "efi-*.rom",
    "tfbvc-*.rom",
)


def _libraries() -> dict[str, Path]:
    """Return the build root's libraries that QEMU needs. The host's own may be too old."""
    # Ask the dynamic loader on the host, as ldd does. The sandbox would not work under sudo: its
    # root cannot read a checkout that belongs to another user.
    command = emulator.on_host(paths.QEMU)
    listing = subprocess.check_output(command, env={"LD_TRACE_LOADED_OBJECTS": "1"}, text=True)
    names = re.findall(r"/([^/ ]+) \(0x", listing)
    return {f"lib/tfbvc/{name}": emulator.LIBRARIES / name for name in names}


def _firmware() -> dict[str, Path]:
    found = {}
    for folder in emulator.FIRMWARE:
        for pattern in (*_FIRMWARE, "keymaps/*"):
            for path in filter(Path.is_file, folder.glob(pattern)):
                found[f"lib/tfbvc/firmware/{path.relative_to(folder)}"] = path
    return found


def install(root: Path) -> None:
    contents = {
        "bin/tfbvc-ctl": paths.TOOLS / "bin/tfbvc-ctl",
        **{f"libexec/tfbvc/{name}": paths.TOOLS / "bin" / name for name in _ON_THE_HOST},
        "bin/tfbvc-qemu": _PACKAGING / "tfbvc-qemu-bundled",
        "share/man/man1/tfbvc-ctl.1": paths.CHECKOUT / "tools/ctl/tfbvc-ctl.1",
        "share/man/man1/tfbvc-qemu.1": _PACKAGING / "tfbvc-qemu.1",
        f"lib/tfbvc/{paths.QEMU.name}": paths.QEMU,
        "lib/tfbvc/choose-accel.sh": _PACKAGING / "choose-accel.sh",
        **_libraries(),
        **_firmware(),
    }
    os.umask(0o022)
    files.publish_for_all(contents, root)
    launcher.write(root)
    compileall.compile_dir(root / launcher.TREE / "tools/python", quiet=1)
    files.update(root / "lib/tfbvc/gtk-settings.sh", emulator.gtk_settings_script().encode())
    dkms.write_source(root / "src")
