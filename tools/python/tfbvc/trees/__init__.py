# SPDX-License-Identifier: GPL-2.0-or-later
"""Adds the driver to a kernel tree, or the device to a QEMU tree."""
