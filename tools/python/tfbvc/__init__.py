# SPDX-License-Identifier: GPL-2.0-or-later
"""The glue around tfbvc: its build, its launcher and its checks."""
