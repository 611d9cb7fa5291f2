# SPDX-License-Identifier: GPL-2.0-or-later
"""The Python side of tfbvc: the build, the launcher (tfbvc-vm), the test runner and the linters."""
