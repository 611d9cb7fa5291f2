# SPDX-License-Identifier: GPL-2.0-or-later
"""Builds QEMU, the module, the tools and the guest in a Debian root of our own."""
