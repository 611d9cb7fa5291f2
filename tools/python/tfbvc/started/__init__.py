# SPDX-License-Identifier: GPL-2.0-or-later
"""Guests that stay up for many commands.

Each such guest belongs to a process of its own, the keeper. Other processes of the same user find
the keeper by the guest's name, and ask it for a channel to a new command or to the host's side.
"""
