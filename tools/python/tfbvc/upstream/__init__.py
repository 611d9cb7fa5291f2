# SPDX-License-Identifier: GPL-2.0-or-later
"""Builds KWin's and Mutter's own KMS tests, and runs them on c80 and on vkms."""
