# SPDX-License-Identifier: GPL-2.0-or-later
"""What goes into each kind of tree."""

import re
from pathlib import Path

from .. import paths
from ..build import files
from .addition import Addition, Hook, after, before

DEVICE_FOLDER = "hw/display/tfbvc"
QTEST_FOLDER = "tests/qtest/tfbvc"
_DRIVER = "drivers/gpu/drm/tfbvc"
_SHIM = "create-state.h"

_MAINTAINERS = f"""\
DRM DRIVER FOR QEMU'S TFBVC VIDEO BOARDS
L:\tdri-devel@lists.freedesktop.org
S:\tOrphan
F:\tDocumentation/gpu/tfbvc.rst
F:\t{_DRIVER}/

"""


def _contents(folder: str, tree: files.Tree) -> dict[str, bytes]:
    return {f"{folder}/{name}": path.read_bytes() for name, path in tree.items()}


def _page(name: str, title: str) -> bytes:
    """One of ours, with a title for its new place, and no links to pages that stay behind."""
    text = (paths.CHECKOUT / f"Documentation/{name}.rst").read_text()
    rule = "=" * len(title)
    text = re.sub(r"=+\n.*\n=+", f"{rule}\n{title}\n{rule}", text, count=1)
    return re.sub(r":doc:`(?:[^`<]*<)?([\w-]+)>?`", r"tfbvc's ``\1.rst``", text).encode()


def _in_alphabetical_order(text: str) -> int:
    titles = re.finditer(r"^DRM DRIVER FOR .*", text, re.MULTILINE)
    return min(title.start() for title in titles if title[0].upper() > _MAINTAINERS)


def _driver_files(tree: Path) -> dict[str, bytes]:
    """The driver's folder. Linux 7.2 lacks atomic_create_state, and gets compat/'s stand-in."""
    found = _contents(_DRIVER, files.sources(paths.CHECKOUT / _DRIVER, "."))
    header = tree / "include/drm/drm_mode_config.h"
    if header.is_file() and b"create_initial_state" not in header.read_bytes():
        found[f"{_DRIVER}/{_SHIM}"] = (paths.CHECKOUT / "compat" / _SHIM).read_bytes()
        found[f"{_DRIVER}/Makefile"] += f"\nccflags-y += -include $(src)/{_SHIM}\n".encode()
    return found


def linux(tree: Path) -> Addition:
    return Addition(
        {
            **_driver_files(tree),
            "Documentation/gpu/tfbvc.rst": _page("driver", "drm/tfbvc QEMU video boards"),
        },
        [
            Hook(
                "drivers/gpu/drm/Kconfig",
                f'source "{_DRIVER}/Kconfig"\n',
                before('source "drivers/gpu/drm/tidss/Kconfig"'),
            ),
            Hook("drivers/gpu/drm/Makefile", "obj-$(CONFIG_DRM_TFBVC) += tfbvc/\n"),
            Hook("Documentation/gpu/drivers.rst", "   tfbvc\n", after("   tegra\n")),
            Hook("MAINTAINERS", _MAINTAINERS, _in_alphabetical_order),
        ],
    )


def device_files() -> files.Tree:
    """regs/ is named apart because it is a link to the driver's folder, which a search skips."""
    found = files.sources(paths.CHECKOUT / "qemu-device", ".", "regs")
    return {name: path for name, path in found.items() if not name.startswith("qtest/")}


def qtest_files() -> files.Tree:
    return files.sources(paths.CHECKOUT / "qemu-device/qtest", ".")


def qemu_device() -> Addition:
    return Addition(
        {
            **_contents(DEVICE_FOLDER, device_files()),
            **_contents(QTEST_FOLDER, qtest_files()),
            "docs/specs/tfbvc.rst": _page("carrier", "The tfbvc video boards' carrier"),
        },
        [
            Hook("hw/display/Kconfig", "source tfbvc/Kconfig\n"),
            Hook("hw/display/meson.build", "subdir('tfbvc')\n"),
            Hook("meson.build", f"    '{DEVICE_FOLDER}',\n", after("    'hw/display',\n")),
            Hook("tests/qtest/meson.build", "subdir('tfbvc')\n"),
            Hook("docs/specs/index.rst", "   tfbvc\n", after("   edu\n")),
        ],
    )
