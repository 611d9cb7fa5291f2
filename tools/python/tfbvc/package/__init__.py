# SPDX-License-Identifier: GPL-2.0-or-later
"""make install and make deb, and what pip and DKMS install."""

import re

from ..paths import CHECKOUT

VERSION: str = re.findall(r'"(.*)"', (CHECKOUT / "tools/include/version.h").read_text())[0]
