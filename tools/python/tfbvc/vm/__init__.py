# SPDX-License-Identifier: GPL-2.0-or-later
"""tfbvc-vm: boots a guest and runs a command in it."""
