# SPDX-License-Identifier: GPL-2.0-or-later
"""The installed form of tfbvc-vm and tfbvc-host, which make install and make deb both use.

The launcher builds its guest from source on first use, since the module must match the kernel that
Debian has on that day. So what is installed is the part of the checkout that this takes.
"""

import subprocess
from pathlib import Path

from .. import paths
from ..build import files
from ..build.kernels import module_sources
from . import VERSION

TREE = "share/tfbvc-vm"
COMMANDS = {
    "tfbvc-vm": "boot a guest with a tfbvc display, and run a command in it",
    "tfbvc-host": "look at a guest's screen, and send it input",
}

_PARTS = (
    *("pyproject.toml", "qemu-device/lib", "tutorial", "tools/Makefile", "tools/ctl"),
    *("tools/guest", "tools/include", "tools/python", "tools/debug-kernel.config"),
    *("tools/packaging/dkms.conf", *(f"tools/{name}" for name in COMMANDS)),
)


def sources() -> files.Tree:
    return {**module_sources(), **files.sources(paths.CHECKOUT, *_PARTS)}


def _manual_page(name: str) -> str:
    """The page is the command's own --help, so the two cannot come to differ."""
    command = [str(paths.CHECKOUT / "tools" / name), "--help"]
    usage = subprocess.run(["env", "COLUMNS=72", *command], capture_output=True, check=True).stdout
    text = usage.decode().replace("\\", "\\e").replace("-", "\\-")
    others = "\n".join(f".BR {other} (1)" for other in (*COMMANDS, "tfbvc-ctl") if other != name)
    return (
        f'.TH {name.upper()} 1 "" "tfbvc {VERSION}"\n.SH NAME\n{name} \\- {COMMANDS[name]}\n'
        f".SH DESCRIPTION\n.nf\n{text}.fi\n.SH SEE ALSO\n{others}\n.PP\n"
        "The whole manual is in share/doc/tfbvc\\-vm, under the prefix of this installation.\n"
    )


def write(root: Path) -> None:
    """Write all but the compiled programs under `root`, which stands for the prefix."""
    files.remove(root / TREE)
    completion = paths.CHECKOUT / "tools/packaging/completion.bash"
    manual = files.sources(paths.CHECKOUT / "Documentation", ".")
    copies = {
        **{f"{TREE}/{name}": path for name, path in sources().items()},
        **{
            f"share/doc/tfbvc-vm/{name}": path
            for name, path in manual.items()
            if name.endswith(".rst")
        },
        **{
            f"share/bash-completion/completions/{name}": completion
            for name in (*COMMANDS, "tfbvc-ctl")
        },
    }
    files.publish_for_all(copies, root)
    files.update(root / TREE / paths.INSTALLED_MARK, f"{files.digest(sources())}\n".encode())
    for name in COMMANDS:
        files.update(root / f"share/man/man1/{name}.1", _manual_page(name).encode())
        with files.replacing(root / "bin" / name) as link:
            link.symlink_to(f"../{TREE}/tools/{name}")
