# SPDX-License-Identifier: GPL-2.0-or-later
"""The Debian packages, made by debhelper in the build root."""

import os
from email.utils import formatdate

from .. import paths
from ..build import debian, files, firmware, qemu, userspace
from ..build.sandbox import in_build_root
from ..build.steps import Job, Step
from . import VERSION, launcher, wheel

DIST = paths.CHECKOUT / "dist"
PACKAGES = [
    DIST / f"tfbvc-{name}_{VERSION}_{architecture}.deb"
    for name, architecture in (
        ("dkms", "all"),
        ("tools", "amd64"),
        ("qemu", "amd64"),
        ("vm", "amd64"),
    )
]

_DEBHELPER = debian.build_root_packages(
    "debhelper",
    "installing Debian's packaging tools",
    ["build-essential debhelper dh-dkms dh-python lintian"],
)


def _sources() -> files.Tree:
    tools = ("tools/Makefile", "tools/ctl", "tools/guest/host", "tools/include", "tools/packaging")
    shared = ("Kbuild", "compat", "drivers", "qemu-device/lib")
    return files.sources(paths.CHECKOUT, *shared, *tools)


def _maintainer() -> str:
    """Return whoever builds the packages, from the variables that Debian's own tools read."""
    name = os.environ.get("DEBFULLNAME", "tfbvc local build")
    return f"{name} <{os.environ.get('DEBEMAIL', 'tfbvc@example.org')}>"


def _build(job: Job) -> None:
    top = files.empty_folder(paths.BUILD / "deb")
    tree = top / "tfbvc"
    for name, path in _sources().items():
        files.publish(path, tree / name.replace("tools/packaging/debian", "debian"))
    files.publish(paths.QEMU, tree / paths.QEMU.name)
    files.publish_for_all(files.sources(paths.ROMS, "."), tree / "firmware")
    launcher.write(tree / "usr")
    for name, text in wheel.METADATA.items():
        files.update(tree / "usr/lib/python3/dist-packages" / name, text.encode())
    control = tree / "debian/control"
    control.write_text(control.read_text().replace("@MAINTAINER@", _maintainer()))
    (tree / "debian/changelog").write_text(
        f"tfbvc ({VERSION}) {debian.STABLE}; urgency=medium\n\n  * Built by make deb.\n\n"
        f" -- {_maintainer()}  {formatdate(localtime=True)}\n"
    )

    options = {"DEB_BUILD_OPTIONS": "noautodbgsym"}
    job.run(
        in_build_root("dpkg-buildpackage", "--build=binary", "--no-sign", cwd=tree, env=options)
    )
    built = [top / package.name for package in PACKAGES]
    job.run(in_build_root("lintian", "--allow-root", "--fail-on=error,warning", *built))
    for path in built:
        files.publish(path, DIST / path.name)


BUILT = Step(
    "deb",
    "making the Debian packages, and checking them with lintian",
    _build,
    inputs=lambda: (
        *(_sources(), launcher.sources(), _maintainer()),
        files.sources(paths.CHECKOUT, "Documentation"),
    ),
    outputs=PACKAGES,
    uses=[qemu.EMULATOR, firmware.ROMS],
    after=[_DEBHELPER, userspace.TOOLS],
)
