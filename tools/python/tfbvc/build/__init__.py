# SPDX-License-Identifier: GPL-2.0-or-later
"""Builds QEMU, the module, the tools and the guest.

The compilers run in the build root: a Debian tree in the cache folder, entered with bubblewrap.
steps.py defines a step of the build, goals.py lists what can be built, and scheduler.py runs it.
"""
