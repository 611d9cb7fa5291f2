# SPDX-License-Identifier: GPL-2.0-or-later
"""make docs. Any warning fails it, and so does a quotation that the code no longer has."""

import subprocess

from . import paths, tutorial
from .build import debian, files, host, scheduler
from .build.sandbox import in_build_root
from .errors import Failure, run_main

_SPHINX = debian.build_root_packages("sphinx", "installing Sphinx", ["python3-sphinx"])


def main() -> int:
    host.prepare()
    scheduler.build([_SPHINX])
    # The tutorial's page quotes these files.
    for step in tutorial.STEPS:
        tutorial.write(step)
    folder = files.empty_folder(paths.BUILD / "docs")
    command = in_build_root("sphinx-build", "-q", "-W", "--keep-going", "Documentation", folder)
    if subprocess.run(command, check=False).returncode:
        raise Failure("Sphinx found fault with the documentation")
    print(f"The documentation starts at {paths.shown(folder / 'index.html')}")
    return 0


run_main("tfbvc", main)
