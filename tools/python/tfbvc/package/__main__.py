# SPDX-License-Identifier: GPL-2.0-or-later
"""The command line behind make deb and make install."""

from pathlib import Path

from .. import emulator, paths
from ..build import host, scheduler
from ..errors import Failure, run_main
from ..vm import arguments
from . import deb, install


def main() -> int:
    parser = arguments.Parser(prog="python3 -m tfbvc.package")
    parser.add_argument("kind", choices=("deb", "install"))
    parser.add_argument("--prefix", default="/usr/local")
    parser.add_argument("--destdir", default="")
    given = parser.parse_args()

    if given.kind == "deb":
        host.prepare()
        scheduler.build([deb.BUILT])
        print("\n".join(map(paths.shown, deb.PACKAGES)))
        return 0

    if not given.prefix.startswith("/"):
        raise Failure(f"PREFIX must be an absolute path, and '{given.prefix}' is not")
    # make install builds nothing, so that under sudo it leaves no root-owned files in the checkout.
    emulator.require_built("tfbvc", paths.QEMU, paths.ROMS, paths.TOOLS / "bin/tfbvc-ctl")
    if not paths.BUILD_ROOT.exists():
        raise Failure(f"{paths.CACHE} has no build root; under sudo, set TFBVC_CACHE to your own")
    root = Path(given.destdir + given.prefix)
    install.install(root)
    print(f"Installed tfbvc-vm, tfbvc-host, tfbvc-qemu and tfbvc-ctl in {root / 'bin'}")
    return 0


run_main("tfbvc", main)
