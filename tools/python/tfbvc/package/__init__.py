# SPDX-License-Identifier: GPL-2.0-or-later
"""make install and make deb."""

VERSION = "0.1"
