# SPDX-License-Identifier: GPL-2.0-or-later
"""The build backend (PEP 517) through which pip installs the Python API and the pytest plugin.

The package needs the QEMU and the guest that its checkout has built, and must match them. So the
wheel holds no code, only a .pth file that puts the checkout on Python's path. That also lets pip
install it with no build tool and no network.
"""

import zipfile
from pathlib import Path

from ..paths import CHECKOUT
from . import VERSION

_INFO = f"tfbvc-{VERSION}.dist-info"
METADATA = {
    f"{_INFO}/METADATA": f"""\
Metadata-Version: 2.1
Name: tfbvc
Version: {VERSION}
Summary: Test a compositor or a KMS client in a guest with a tfbvc display
License: GPL-2.0-or-later
Requires-Python: >=3.10
Requires-Dist: pytest>=7
""",
    f"{_INFO}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    f"{_INFO}/entry_points.txt": """\
[console_scripts]
tfbvc-vm = tfbvc.vm.cli:main
tfbvc-host = tfbvc.started.host_cli:main

[pytest11]
tfbvc = tfbvc.pytest_plugin
""",
}


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    name = f"tfbvc-{VERSION}-py3-none-any.whl"
    record = f"{_INFO}/RECORD"
    contents = {"tfbvc.pth": f"{CHECKOUT}/tools/python\n", **METADATA}
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for member, content in contents.items():
            wheel.writestr(member, content)
        wheel.writestr(record, "".join(f"{member},,\n" for member in [*contents, record]))
    return name


build_editable = build_wheel
