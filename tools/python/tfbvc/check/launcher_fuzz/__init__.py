# SPDX-License-Identifier: GPL-2.0-or-later
"""Feeds each of the launcher's channels what a hostile guest might send."""
