# SPDX-License-Identifier: GPL-2.0-or-later
"""make igt: runs IGT's subtests in guests, and compares the results with those expected."""
