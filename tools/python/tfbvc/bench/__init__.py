# SPDX-License-Identifier: GPL-2.0-or-later
"""make bench: our boards beside the other virtual displays."""
